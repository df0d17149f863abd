# SPDX-License-Identifier: GPL-2.0
"""Bus errors and unbinding, for all five chip drivers."""
import errno
import itertools

import pytest

import bus
import chipdriver
import v4l2

pytestmark = pytest.mark.board("full")

# Every register, and a decoder's status. The TC9083 has two colours behind one sub-address,
# and the TC90A67 sets and resets two fields to clear its memory.
PROBE_TRANSFERS = {"tc90a80": 1, "tc90a11": 30, "ta8880": 11, "tc9083": 4, "tc90a67": 32}


@pytest.fixture(params=chipdriver.CHIPS)
def chip(request):
    chip = bus.Chip(request.param)
    with chipdriver.without_polling():
        chip.clear()
        yield chip
        chip.nak(0)
    assert not chip.violations()


def fails(action, *arguments):
    """Whether an action ends with the error of a NAK."""
    try:
        action(*arguments)
    except OSError as error:
        assert error.errno == errno.ENXIO
        return True
    return False


def test_a_nak_at_each_transfer_of_probe(chip):
    chip.unbind()
    chip.glitch()
    chip.bind()
    registers = chip.registers()
    chip.unbind()

    for count in range(1, PROBE_TRANSFERS[chip.name] + 1):
        chip.glitch()
        chip.clear()
        chip.nak(count)
        assert fails(chipdriver.probe_once, chip)
        assert chip.nak(0) == 0 and not (chip.sysfs / "driver").exists()

    chip.bind()
    assert chip.registers() == registers


def refuse_each_transfer(chip, read, write, other):
    """Changes a setting with a NAK at each transfer in turn. Gives the number of transfers."""
    old = read()
    write(other)
    new, changed = read(), chip.registers()
    write(old)
    before = chip.registers()

    for count in itertools.count(1):
        chip.nak(count)
        failed = fails(write, other)
        assert failed == (chip.nak(0) == 0)
        if failed:
            assert read() == old and chip.registers() == before
            write(other)
        assert read() == new and chip.registers() == changed
        write(old)
        if not failed:
            return count - 1


def test_a_nak_at_each_transfer_of_each_control(chip):
    with chipdriver.opened(chip) as node:
        transfers = []
        for control in chipdriver.settable(node):
            key = control.id
            other = control.maximum if node.get(key) != control.maximum else control.minimum
            count = refuse_each_transfer(chip, lambda: node.get(key),
                                         lambda value: node.set(key, value), other)
            transfers.append(count)
        assert sum(map(bool, transfers)) > len(transfers) / 3


@pytest.mark.parametrize("chip", ["tc90a11", "ta8880", "tc9083", "tc90a67"], indirect=True)
def test_a_nak_at_each_transfer_of_a_change_of_standard(chip):
    with chipdriver.opened(chip) as node:
        node.set_std(v4l2.STD_NTSC)
        assert refuse_each_transfer(chip, node.get_std, node.set_std, v4l2.STD_PAL)


def test_a_node_may_stay_open_while_its_chip_is_unbound(chip):
    with v4l2.Device(chip.subdev) as old:
        control = chipdriver.settable(old)[0]
        old.subscribe(v4l2.EVENT_CTRL, control.id)
        chip.unbind()
        chip.bind()
        with pytest.raises(OSError) as error:
            old.get(control.id)
        assert error.value.errno == errno.ENODEV
    with v4l2.Device(chip.subdev) as new:
        assert new.get(control.id) == control.default


@pytest.mark.parametrize("chip", ["tc9083"], indirect=True)
def test_an_open_node_outlasts_another_chips_rebinding(chip):
    with chipdriver.opened(bus.Chip("ta8880")) as decoder:
        chip.unbind()
        chip.bind()
        decoder.set("Brightness", 7)
        with v4l2.Device() as video:
            assert video.get("Brightness") == 7
