# SPDX-License-Identifier: GPL-2.0
"""A chip's output pin, through the GPIO character device."""
import fcntl
import os
import struct


def drive(chip, level):
    """Requests line 0 of a bus.Chip as an output: GPIO_V2_GET_LINE_IOCTL with its value."""
    request = bytearray(592)
    struct.pack_into("QI20xI4xQQ", request, 288, 1 << 3, 1, 2, level, 1)
    struct.pack_into("I", request, 560, 1)
    with open("/dev/" + next(chip.sysfs.glob("gpiochip*")).name, "rb") as device:
        fcntl.ioctl(device, 0xc250b407, request)
    os.close(struct.unpack_from("i", request, 588)[0])
