# SPDX-License-Identifier: GPL-2.0
"""A test bench for the TA8880 model. Its tables come from the datasheet, not from the headers."""
import collections
import functools

import numpy as np

import hostpath
import picture
import signals

# Name: sub-address, lowest bit, bits, and the value at which a standard signal passes unchanged.
FIELDS = {
    "wpl_off": (0, 7, 1, 1), "color": (0, 0, 7, 0x40),
    "sharpness_off": (1, 7, 1, 1), "tint": (1, 0, 7, 0x40),
    "brightness": (2, 0, 8, 0x80),
    "pn_gp": (3, 7, 1, 0), "unicolor": (3, 0, 7, 0x40),
    "vertical_mode": (4, 6, 2, 0), "sharpness": (4, 0, 6, 0x20),
    "v_phase": (5, 5, 3, 0), "h_phase": (5, 0, 5, 0x10),
    "mute": (6, 6, 2, 0), "blk_off": (6, 5, 1, 0), "bw": (6, 4, 1, 0),
    "xtal_mode": (6, 2, 2, 0), "color_system": (6, 0, 2, 0),
    "pn_amplitude": (7, 7, 1, 0), "secam_amplitude": (7, 5, 2, 2), "bell_f0": (7, 2, 3, 4),
    "s_gp": (7, 1, 1, 0), "s_id": (7, 0, 1, 0),
    "secam_black_ry": (8, 4, 4, 8), "secam_black_by": (8, 0, 4, 8),
    "search": (9, 7, 1, 0), "blue_back": (9, 5, 2, 0), "ynr": (9, 4, 1, 0), "afc": (9, 3, 1, 0),
    "test": (9, 0, 3, 0),
}
PINS = {"mn_crystal": "toshiba,mn-crystal", "black_stretch": "toshiba,black-stretch-microvolt",
        "gamma": "toshiba,gamma-microvolt", "dc_restoration": "toshiba,dc-restoration-percent",
        "bypassed": "toshiba,sharpness-bypassed", "mute_level": "Board Decoder Mute Level",
        "blanking_input": "Board Decoder Blanking Input", "acl_mv": "Board Decoder ACL mV",
        "abl_mv": "Board Decoder ABL mV", "differences": "toshiba,color-difference-output"}
SYSTEM_CODES = [None, "PAL", "NTSC", "SECAM"]
CRYSTAL_CODES = [None, "4.43", "3.58", "M/N"]

# Parts of a picture that are clear of blanking and of edge effects.
MIDDLE = slice(140, 280)
ACROSS = slice(60, 660)

Status = collections.namedtuple("Status", "system crystal is_60hz")


class Identity:
    """How the chip should report a system, and the level of pin 44 that it needs."""

    def __init__(self, system, crystal, is_60hz):
        self.status = Status(system, crystal, is_60hz)
        self.system_code = SYSTEM_CODES.index(system)
        self.xtal_code = CRYSTAL_CODES.index(crystal)
        self.strap = int(crystal == "M/N")


SYSTEMS = {
    "ntsc": Identity("NTSC", "3.58", True),
    "ntsc-j": Identity("NTSC", "3.58", True),
    "ntsc-443": Identity("NTSC", "4.43", True),
    "pal": Identity("PAL", "4.43", False),
    "pal-m": Identity("PAL", "M/N", True),
    "pal-n": Identity("PAL", "M/N", False),
    "pal-60": Identity("PAL", "4.43", True),
    "secam": Identity("SECAM", "4.43", False),
}


class Frame:
    """What one buffer gave."""

    def __init__(self, yuyv, status, has_signal):
        self.yuyv, self.has_signal = yuyv, has_signal
        self.status = Status(SYSTEM_CODES[status >> 5 & 3], CRYSTAL_CODES[status >> 3 & 3],
                             bool(status & 4))

    @functools.cached_property
    def picture(self):
        return picture.from_yuyv(self.yuyv)


class Decoder:
    """One stream through a TA8880, with fields and pins as keywords.

    `system` only straps the board for that system and has it remove any set-up; the chip
    must still find it. The first clip decides between composite and S-Video.
    """

    def __init__(self, system="ntsc-j", *, rows=None, tap=False, **settings):
        self.setup = "none" if system == "ntsc-j" else "auto"
        self.rows, self.tap, self.path = rows, tap, None
        self.values = {name: field[3] for name, field in FIELDS.items()}
        self.values.update({"mn_crystal": SYSTEMS[system].strap, **settings})

    def set(self, **settings):
        self.values.update(settings)
        registers = [0] * 10
        for name, value in self.values.items():
            if name in PINS:
                self.path[0].pin(PINS[name], value)
            else:
                address, shift, bits, _ = FIELDS[name]
                assert 0 <= value < 1 << bits
                registers[address] |= value << shift
        for address, value in enumerate(registers):
            assert self.path[0].write(address, value)

    def play(self, clip, repeat=1):
        """A Frame for each buffer. The stream goes on from the last call."""
        if not self.path:
            self.path = hostpath.Path("ta8880", svideo=clip.ndim == 4, setup=self.setup,
                                      tap=self.tap)
            self.set()
        frames = []
        for buffer in list(clip) * repeat:
            self.path.play(buffer)
            frames.append(Frame(self.path.read(height=self.rows), self.path[0].read()[0],
                                self.path.has_signal))
        return frames


def decode(clip, repeat=1, **settings):
    """The last picture of a clip without set-up, before the digitiser rounds and clips it."""
    decoder = Decoder(tap=True, **settings)
    decoder.play(clip, repeat)
    return picture.from_planes(*decoder.path.rows())


def assert_bars(found, system):
    errors = picture.bar_errors(found)
    hue, saturation = (5, 10) if system == "secam" else (3, 5)
    assert errors.hue < hue and errors.saturation < saturation and errors.luma < 3, errors


def luma_ire(codes):
    return (codes[..., 0] - 16) / 2.19


def pin_volts(codes):
    """The RGB pins: the digitiser's black is 2 V and its white 3.7 V more."""
    return 2 + 3.7 * picture.to_rgb(codes)


def amplitude(plane, mhz, rows=MIDDLE, step=1):
    """The mean peak level of a sine along the rows, whatever its phase in each."""
    pixels = np.arange(720)[ACROSS][::step]
    angle = 2 * np.pi * mhz / 13.5 * pixels
    basis = np.stack([np.sin(angle), np.cos(angle), np.ones_like(angle)], axis=1)
    return np.hypot(*(np.linalg.pinv(basis) @ plane[rows][:, pixels].T)[:2]).mean()


def black_clip(system="ntsc-j", colour=(0, 0, 0), **options):
    """One flat S-Video frame, to paint on."""
    return signals.generate(system, 1, svideo=True, pattern="flat", colour=colour, **options)


def paint(clip, luma=None, chroma=None):
    """Replaces the picture in a one-frame S-Video clip.

    Each plane is IRE, as an array of the frame's shape or as a function of the time in
    microseconds after the sync edge and of the picture's row.
    """
    lines, width = clip.shape[-2:]
    time = np.arange(width) / signals.sample_rate(clip) * 1e6
    row = np.arange(480 if lines == 525 else 576)
    line = np.where(row % 2, *((22, 284) if lines == 525 else (335, 22))) + row // 2
    row, line = row[1:-1], line[1:-1]
    inside = (time > 10.6) & (time < 61.8)

    clip = clip.copy()
    for plane, levels, codes in ((0, luma, signals.from_ire), (1, chroma, signals.chroma_from_ire)):
        if levels is None:
            continue
        ire = np.zeros((lines, width))
        ire[line] = levels(time, row[:, None]) if callable(levels) else levels[line]
        clip[0, plane][np.ix_(line, inside)] = codes(ire)[np.ix_(line, inside)]
    return clip


def with_chroma_level(clip, level):
    """An S-Video clip with its C plane multiplied by `level`."""
    clip = clip.copy()
    zero = np.float32(signals.CHROMA_ZERO)
    clip[:, 1] = (clip[:, 1] - zero) * np.float32(level) + (zero + 0.5)
    return clip
