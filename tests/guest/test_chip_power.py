# SPDX-License-Identifier: GPL-2.0
"""Supplies, reset and system sleep of the chip drivers."""
import contextlib
from pathlib import Path

import pytest

import bus
import chipdriver
from chipdriver import suspend_and_resume

SWITCHED = "tests/guest/boards/switched.dts"

# RESETN, which is high while the chip runs, and the enables of the supplies.
LINES = {"tc9083": (0, 1, 2), "ta8880": (3, 4, 5)}


def levels(name):
    folder, = Path("/sys/bus/platform/devices/gpio-sim").glob("gpiochip*/sim_gpio0/..")
    return {int((folder / f"sim_gpio{line}/value").read_text()) for line in LINES[name]}


@pytest.mark.board(SWITCHED)
@pytest.mark.kernel("uml", "uml-7.x", "debug")
@pytest.mark.parametrize("name", LINES)
def test_a_chip_has_power_only_while_it_is_bound(name):
    chip = bus.Chip(name)
    assert levels(name) == {1}
    suspend_and_resume()
    assert levels(name) == {1}
    chip.unbind()
    assert levels(name) == {0}

    chip.nak_write(2)
    with pytest.raises(OSError):
        chipdriver.probe_once(chip)
    assert levels(name) == {0}

    chip.bind()
    assert levels(name) == {1}


@pytest.mark.board(SWITCHED)
@pytest.mark.kernel("uml", "uml-7.x", "debug")
def test_external_clamp_sets_clamps():
    assert bus.Chip("tc9083").registers()[2] == 0x61


@pytest.mark.board("full")
def test_resume_restores_every_chip():
    chipdriver.require_sleep()
    chips = [bus.Chip(name) for name in chipdriver.CHIPS]
    with chipdriver.without_polling(), contextlib.ExitStack() as stack:
        for chip in chips:
            node = stack.enter_context(chipdriver.opened(chip))
            for control in chipdriver.settable(node):
                node.set(control.id, control.maximum)
        before = [chip.registers() for chip in chips]

        for chip in chips:
            chip.glitch()
            chip.clear()
        assert all(chip.registers() != registers for chip, registers in zip(chips, before))
        suspend_and_resume()
        after = [chip.registers() for chip in chips]

    # The TC9083's BACKC says only which colour was written last.
    for registers in before, after:
        registers[chipdriver.CHIPS.index("tc9083")][4] |= 1
    assert after == before
    assert not bus.violations()
