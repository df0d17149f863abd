# SPDX-License-Identifier: GPL-2.0
"""TC90A11 register images, worked out from the datasheet's bus table and not from the headers."""

# The driver's defaults for NTSC, on a board that takes Y and C apart.
DEFAULTS = dict(enumerate(bytes.fromhex("cf cf 54 54 64 52 10 00  00 17 40 02 00 00 00 00"
                                        "4d 09 81 18 04 00 02 00  00 00 00 00 00 00"), 0x40))

# The standards table, less its two rows for the outputs. Where it has a dash, the bit is 0.
TABLE_BITS = ((0x46, 0), (0x47, 0), (0x4a, 7), (0x4f, 1), (0x50, 3), (0x50, 2), (0x50, 1),
              (0x51, 7), (0x51, 6), (0x54, 1), (0x55, 2))
TABLE = {
    "ntsc": "0 0 0 0 1 1 0 0 0 0 0",
    "ntsc-443": "1 0 0 0 1 1 0 0 1 0 1",
    "pal": "0 0 1 0 0 0 1 1 1 0 0",
    "secam": "1 1 0 1 1 1 0 1 1 1 0",
    # The PAL column, with another field rate or subcarrier.
    "pal-m": "0 0 1 0 0 0 1 0 0 0 0",
    "pal-n": "0 0 1 0 0 0 1 1 0 0 0",
    "pal-60": "0 0 1 0 0 0 1 0 1 0 0",
}

MODES = {"frame": {}, "field": {0x4c: 0x01}, "line": {0x49: 0x08, 0x51: 0x29}}


def image(system="ntsc", mode=None, **changes):
    """All registers. A change such as r40=0x8f replaces one, but for the standard's bits."""
    registers = DEFAULTS | MODES[mode or ("frame" if system.startswith("ntsc") else "field")]
    registers |= {int(name[1:], 16): value for name, value in changes.items()}
    for (register, bit), value in zip(TABLE_BITS, TABLE[system].split()):
        registers[register] = registers[register] & ~(1 << bit) | int(value) << bit
    return registers


def message(*args, **changes):
    """One message that writes all of image()."""
    return bytes([0xc0, *image(*args, **changes).values()])


def defaults(chip, system="ntsc"):
    """Sets up a hostpath chip as the driver does."""
    assert chip.write(message(system))


def bypass(chip, system="ntsc"):
    """The same on the archive boards: no noise reduction, and no band-pass."""
    assert chip.write(message(system, r46=DEFAULTS[0x46] | 0x04))
    assert chip.write(0x4f, image(system)[0x4f] | 0x02)
