# SPDX-License-Identifier: GPL-2.0
"""What the drivers do on a real board's supplies, reset lines, clocks and odd pins."""
import errno
import re
import select
import struct
import subprocess
import time
from pathlib import Path

import pytest

import boards
import bus
import chipdriver
import tc90a11
import v4l2
from chipdriver import sent, suspend_and_resume

pytestmark = [pytest.mark.board("tests/guest/boards/wired.dts"),
              pytest.mark.kernel("uml", "uml-7.x", "debug")]

with_and_without_vchip = pytest.mark.board("tests/guest/boards/wired.dts",
                                           "tests/guest/boards/polled.dts")


@pytest.fixture(autouse=True)
def complete():
    """A chip whose supplies come after its bus is probed later, by itself."""
    boards.wait_until(lambda: len(list(Path("/dev").glob("v4l-subdev*"))) >= 6)


def simulated(line, name):
    return next(Path("/sys/bus/platform/devices/gpio-sim").glob(f"gpiochip*/sim_gpio{line}/{name}"))


def answers(chip):
    try:
        chip.transfer(b"")
    except OSError:
        return False
    return True


def dnr_registers(on):
    return dict(enumerate(bus.Chip("tc90a11", on=on).registers(), 0x40))


@pytest.mark.parametrize("name", ["tc90a80", "tc90a11", "tc90a67"])
def test_no_pin_exceeds_its_rating_from_boot_to_unbind(name):
    chip = bus.Chip(name, on="tape")
    registers = chip.registers()
    suspend_and_resume()
    assert chip.registers() == registers
    chip.unbind()
    assert not answers(chip) and chip.registers() != registers
    chip.bind()
    assert answers(chip) and chip.registers() == registers
    assert not chip.violations()


@pytest.mark.kernel("debug")
def test_reset_is_pulsed_only_once_the_supply_has_had_time():
    """The trace's clock gives the least time that has passed, however busy the host is."""
    chip, tracing = bus.Chip("tc90a80", on="tape"), Path("/sys/kernel/tracing")
    chip.unbind()
    (tracing / "trace").write_text("")
    (tracing / "events/gpio/gpio_value/enable").write_text("1")
    try:
        chip.bind()
    finally:
        (tracing / "events/gpio/gpio_value/enable").write_text("0")
    supply, reset = map(float, re.findall(r"([\d.]+): gpio_value: \d+ set 1",
                                          (tracing / "trace").read_text()))
    assert reset - supply > 0.009


def test_the_comb_takes_its_clock_s_rate():
    assert bus.Chip("tc90a80", on="tape").registers()[0] == 0x02


def test_four_supplies_of_an_older_tree_are_switched_only_by_binding():
    chip = bus.Chip("tc90a80", on="older")
    assert "feed them from one vdd-supply" in boards.run("dmesg")
    chip.clear()
    suspend_and_resume()
    assert not chip.violations() and answers(chip)
    chip.unbind()
    chip.bind()
    assert "supply pins differ" in chip.violations()[0].violation


def test_a_board_without_a_crystal_keeps_its_clock():
    """Without a signal the decoder says 50 Hz, and the board passes that on."""
    chip = bus.Chip("tc90a11", on="tape")
    with v4l2.Device(bus.Chip("ta8880").subdev) as decoder:
        assert decoder.query_std() & v4l2.STD_PAL
    with v4l2.Device(chip.subdev) as node, pytest.raises(OSError) as error:
        node.set_std(v4l2.STD_PAL)
    assert error.value.errno == errno.EINVAL
    assert dnr_registers("tape") == tc90a11.image("ntsc")


def test_ntsc_from_the_vcxo_and_delays_in_nanoseconds():
    """A clock is 69.8 ns with NTSC and 56.4 ns with PAL. The chip is not wired to acknowledge."""
    chip = bus.Chip("tc90a11", on="older")
    wiring = {0x48: 5 << 3, 0x49: 0x15, 0x53: 0x10, 0x54: 0x04}
    with chipdriver.opened(chip) as node:
        node.set_std(v4l2.STD_NTSC)
        assert dnr_registers("older") == tc90a11.image() | wiring | {
            0x4a: 64 - 8, 0x50: 0x43, 0x51: 0x15, 0x52: 64 + 3 << 1 | 1, 0x55: 0x04}
        node.set_std(v4l2.STD_PAL)
        assert dnr_registers("older") == tc90a11.image("pal") | wiring | {
            0x48: 6 << 3, 0x4a: 0x80 | 64 - 10, 0x51: 0xd5, 0x52: 64 + 4 << 1 | 1}
        with pytest.raises(OSError):
            node.set_std(v4l2.STD_SECAM)
    assert all(message.nak for message in chip.messages()) and not answers(chip)
    assert not chip.violations()


def test_a_chip_that_does_not_answer_is_asked_about_its_ack_pin():
    chip = bus.Chip("tc90a11", on="tape")
    chip.unbind()
    chip.nak(1)
    with pytest.raises(OSError):
        chip.bind()
    chip.bind()
    assert "pin 77" in boards.run("dmesg")


def test_sharpness_is_bypassed_where_the_board_is_made_for_that():
    chip = bus.Chip("ta8880")
    with chipdriver.opened(chip) as node:
        assert chip.registers()[1] == 0xc0
        assert node.controls()["Sharpness"].flags & v4l2.CTRL_FLAG_INACTIVE
        assert sent(chip, node.set, "Decoder Sharpness Mode", "On") == "01 40"


def test_pipen_is_high_only_with_power():
    chip = bus.Chip("tc90a67")
    chip.unbind()
    assert simulated(0, "value").read_text() == "0\n"
    chip.bind()
    assert simulated(0, "value").read_text() == "1\n"


def pulse_vchip():
    for pull in "pull-up", "pull-down":
        simulated(1, "pull").write_text(pull)


def test_the_vchip_pin_gives_an_event():
    with v4l2.Device(bus.Chip("tc90a67").subdev) as node:
        node.subscribe(v4l2.EVENT_VSYNC)
        pulse_vchip()
        assert node.wait(select.POLLPRI, 20) and node.events() == [v4l2.EVENT_VSYNC]


def next_captions(node, frames):
    """The (field, bytes) in the first of these frames that has any."""
    for _ in range(frames):
        lines = struct.iter_unpack("4I2s46x", node.read(128))
        found = [(field, data) for service, field, _, _, data in lines if service]
        if found:
            return found
    return []


def slice_line(chip, field, data, pulse=True):
    """Run-in and start bits were found. CFIELD is set in the first field."""
    (chip.debugfs / "status").write_text(f"1: {data[::-1].hex()}")
    (chip.debugfs / "status").write_text(f"0: {0xba00 | (not field) << 10:x}")
    if pulse:
        pulse_vchip()


def status_reads(chip):
    """How often the driver has asked for the word with the slicer's field."""
    return [message.data for message in chip.messages() if not message.read].count(b"\0")


def test_with_an_interrupt_the_slicer_is_read_once_a_field():
    chip = bus.Chip("tc90a67")
    with open("/dev/vbi0", "rb", buffering=0) as node:
        chip.clear()
        assert not next_captions(node, 3) and status_reads(chip) == 0
        for field in 0, 1:
            slice_line(chip, field, b"ab")
            assert next_captions(node, 40) == [(field, b"ab")]
        assert status_reads(chip) == 2


@with_and_without_vchip
def test_a_real_board_gives_each_field_s_captions_once():
    chip = bus.Chip("tc90a67")
    slice_line(chip, 1, b"--", pulse=False)
    with open("/dev/vbi0", "rb", buffering=0) as node:
        assert not next_captions(node, 2)
        for field, data in ((0, b"He"), (1, b"\x01\x85"), (0, b"ll"), (1, b"\x8f\x20")):
            slice_line(chip, field, data)
            assert next_captions(node, 40) == [(field, data)]
        assert not next_captions(node, 3)
        chip.unbind()
        with pytest.raises(OSError, match="No such device"):
            node.read(128)
    chip.bind()
    boards.run("v4l2-compliance", "-d", "/dev/vbi0", "-s", "4")


@pytest.mark.board("tests/guest/boards/polled.dts")
def test_bus_errors_give_no_flood_of_empty_frames():
    """Without a signal there is one in 50 ms."""
    chip = bus.Chip("tc90a67")
    with v4l2.Device("/dev/vbi0") as node, v4l2.Queue(node, v4l2.SLICED_VBI) as queue:
        start = time.monotonic()
        queue.start()
        for _ in range(30):
            chip.nak(1)
            time.sleep(.005)
        chip.nak(0)
        queue.put()
        assert queue.take().sequence <= (time.monotonic() - start) / .04


def test_the_tool_prints_a_real_board_s_captions():
    chip = bus.Chip("tc90a67")
    with subprocess.Popen(["tvchips", "captions", "/dev/vbi0", "--bytes"], text=True,
                          stdout=subprocess.PIPE) as tool:
        for field in range(100):
            slice_line(chip, field % 2, b"\xc1\xc2")
            if select.select([tool.stdout], [], [], .03)[0]:
                break
        tool.terminate()
        assert "c1" in tool.stdout.read()
