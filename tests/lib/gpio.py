# SPDX-License-Identifier: GPL-2.0
"""GPIOs: a chip's output pin, and lines of the machine's own."""
import contextlib
import fcntl
import os
import struct
from pathlib import Path

import pytest


def drive(chip, level):
    """Requests line 0 of a bus.Chip as an output: GPIO_V2_GET_LINE_IOCTL with its value."""
    request = bytearray(592)
    struct.pack_into("QI20xI4xQQ", request, 288, 1 << 3, 1, 2, level, 1)
    struct.pack_into("I", request, 560, 1)
    with open("/dev/" + next(chip.sysfs.glob("gpiochip*")).name, "rb") as device:
        fcntl.ioctl(device, 0xc250b407, request)
    os.close(struct.unpack_from("i", request, 588)[0])


@contextlib.contextmanager
def simulated(label):
    """A GPIO controller of the machine. Gives a function that reads its lines."""
    device = Path("/sys/kernel/config/gpio-sim/test")
    if not device.parent.exists():
        pytest.skip("this kernel has no gpio-sim")
    (device / "bank").mkdir(parents=True)
    for name, value in ("bank/label", label), ("bank/num_lines", "2"), ("live", "1"):
        (device / name).write_text(value)
    chip = Path("/sys/bus/gpio/devices", (device / "bank/chip_name").read_text().strip())
    try:
        yield lambda: [int((chip / f"sim_gpio{line}/value").read_text()) for line in range(2)]
    finally:
        (device / "live").write_text("0")
        (device / "bank").rmdir()
        device.rmdir()
