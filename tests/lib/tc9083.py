# SPDX-License-Identifier: GPL-2.0
"""The TC9083's datasheet values, for tests."""

PRESETS = ("10 c0 02 60", "20 00 00 00", "30 57 98 b2")

# The no-programme colour is written through the same sub-address, with BACKC set.
PROBE = (*PRESETS, "20 00 01 00")


def defaults(chip):
    """Writes what the driver writes at probe."""
    for message in PROBE:
        chip.write(message)


def show(chip, main_625=False, sub_625=False, first=0xc1):
    """Turns the inset on. `first` is the byte with the corner, the frame colour and STILL."""
    chip.write(0x10, first, 0x02 | sub_625 << 7 | main_625 << 6, 0x60)
