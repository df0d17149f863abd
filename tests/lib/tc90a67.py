# SPDX-License-Identifier: GPL-2.0
"""The TC90A67's registers as the datasheet lists them, and a bench for its model."""
import numpy as np

import hostpath
import picture
import signals

# Sub-address, highest bit and lowest bit. Copied from the datasheet, not from the C header.
FIELDS = dict(
    TRAPFIX=(0x10, 14, 14), TRAP358=(0x10, 13, 13), YDLY1=(0x10, 12, 11), YPKGS=(0x10, 10, 10),
    YLPFS=(0x10, 9, 9), YPKGG=(0x10, 8, 7), CLPF=(0x10, 6, 4), VWS=(0x10, 3, 2), HWS=(0x10, 1, 0),
    MF=(0x11, 13, 13), STRO=(0x11, 12, 9), TATEON=(0x11, 8, 8), PIPNUM=(0x11, 7, 5),
    RON=(0x11, 4, 4), MSNUM=(0x11, 3, 1), MSON=(0x11, 0, 0), PHW=(0x12, 15, 9), PVWN=(0x12, 8, 0),
    BBACK=(0x13, 15, 15), BLEVEL=(0x13, 14, 13), SELGAIN=(0x13, 12, 12), PHW0=(0x13, 11, 9),
    PVWP=(0x13, 8, 0), PHS=(0x14, 15, 8), PVSN=(0x14, 7, 0), PHC=(0x15, 15, 9), PVSP=(0x15, 8, 0),
    CHS=(0x16, 15, 8), CVSN=(0x16, 7, 0), BRTRGB=(0x17, 15, 10), CVSP=(0x17, 8, 0),
    DRAMCLRN=(0x18, 15, 15), WADOS=(0x18, 12, 0), RADOS=(0x19, 12, 0), HSPL=(0x1a, 15, 10),
    CLVL=(0x1a, 9, 5), CTRT=(0x1a, 4, 0), HUEBIAS=(0x1b, 13, 8), HUE=(0x1b, 7, 0),
    MTXCR=(0x1c, 15, 10), MTXCG2=(0x1c, 9, 5), MTXCG1=(0x1c, 4, 0), YGOS=(0x1d, 15, 10),
    ROS=(0x1d, 9, 5), BOS=(0x1d, 4, 0), YSDLY=(0x1e, 15, 14), FRAMEW=(0x1e, 13, 12),
    FRAMEYG=(0x1e, 11, 8), FRAMER=(0x1e, 7, 4), FRAMEB=(0x1e, 3, 0), TYDLY=(0x1f, 15, 14),
    PMDFIX=(0x1f, 12, 12), PMDS=(0x1f, 11, 10), OFF2527=(0x1f, 9, 9), SELREV=(0x1f, 8, 8),
    PFLDREV=(0x1f, 2, 2), CFLDREV=(0x1f, 1, 1), RGBON=(0x1f, 0, 0), CHLOADN=(0x20, 15, 8),
    CHLOADP=(0x20, 7, 0), ACCPAL=(0x21, 13, 7), ACCNTSC=(0x21, 6, 0), KILON=(0x22, 13, 7),
    KILOFF=(0x22, 6, 0), NTSOFF=(0x23, 13, 7), NTSON=(0x23, 6, 0), PIDREF=(0x24, 6, 0),
    FSSTM=(0x25, 5, 4), FSSEL=(0x25, 3, 2), FSMO=(0x25, 1, 0), SSLV=(0x26, 15, 10),
    CCDSBH=(0x26, 9, 5), CCDSBL=(0x26, 4, 0), FLDSEL=(0x27, 2, 2), SELPLOOP=(0x27, 1, 1),
    SLVFIX=(0x27, 0, 0), CCDL=(0x28, 11, 8), SUB_F60=(0x28, 7, 7), SUB_F50=(0x28, 6, 6),
    SUB_WS262=(0x28, 0, 0), MAIN_WS262=(0x29, 12, 12), WVINV=(0x29, 11, 11), WHINV=(0x29, 10, 10),
    MAIN_F60=(0x29, 9, 9), MAIN_F50=(0x29, 8, 8))

STATUS = dict(
    CRI3DET=(0, 15, 15), CRIN=(0, 14, 11), CFIELD=(0, 10, 10), SBDET=(0, 9, 9), AEDGE=(0, 8, 8),
    BEDGE=(0, 7, 7), SLV=(0, 6, 0), CCDDATA=(1, 15, 0), NOSIG=(2, 15, 15), CVMD525=(2, 14, 14),
    CNOVPN=(2, 13, 13), CVDET60=(2, 12, 12), BCF=(2, 11, 10), PVMD525=(2, 9, 9), PNOVPN=(2, 8, 8),
    PVDET60=(2, 7, 7), CKIL=(2, 6, 6), PDUNLOCK=(2, 5, 5), PALDET=(2, 4, 4))

# What the driver writes for a sub-picture without set-up, from sub-address 0x10 on.
DEFAULTS = dict(enumerate((
    0x0800, 0x0000, 0x624a, 0x405c, 0x23ad, 0x00cc, 0x190d, 0x031a, 0x4000, 0x0000, 0xc800, 0x0000,
    0xcda6, 0x0000, 0x4888, 0x1005, 0xfef9, 0x1d51, 0x0614, 0x0a0c, 0x0076, 0x0f21, 0x8184, 0xc001,
    0xa800, 0x6000), 0x10))

# What it changes for black at 7.5 IRE: 0.68 dB more of luma and colour, and 18 codes less.
SET_UP = dict(CTRT=9, BRTRGB=-18, ACCPAL=63, ACCNTSC=88)


def changed(words, **fields):
    """A copy of `words`, by sub-address, with some fields set."""
    words = dict(words)
    for name, value in fields.items():
        address, high, low = FIELDS[name]
        mask = (2 << high) - (1 << low)
        words[address] = words[address] & ~mask | value << low & mask
    return words


def unpack(words, table=FIELDS):
    """The value of each field."""
    return {name: (int(words[word]) & (2 << high) - 1) >> low
            for name, (word, high, low) in table.items()}


def messages(words):
    return [bytes([address, word >> 8, word & 0xff]) for address, word in words.items()]


def clear(chip):
    """Clears the memory to black, as the driver does after power-on."""
    chip.write("18 c000")
    chip.write("18 4000")


def defaults(chip, **fields):
    """Writes what the driver writes at probe, with some fields changed: RON=1 shows the inset."""
    clear(chip)
    for message in messages(changed(DEFAULTS, **fields)):
        chip.write(message)


def window(shown, plain):
    """Left, top, width and height of the pixels whose luma differs between two pictures."""
    rows, columns = np.nonzero(shown[..., 0] != plain[..., 0])
    return (columns.min(), rows.min(), columns.max() + 1 - columns.min(),
            rows.max() + 1 - rows.min())


def crop(shown, rect):
    left, top, width, height = rect
    return shown[top:top + height, left:left + width]


def bar_colours(inset, reduction=3):
    """Codes (8, 3) in the middle of each colour bar of a centred inset."""
    rows, width = inset.shape[:2]
    centres = np.rint(width / 2 + (np.arange(8) - 3.5) * 90 / reduction).astype(int)
    return np.array([inset[rows // 4:rows // 2, x - 2:x + 2].mean(axis=(0, 1), dtype=float)
                     for x in centres])


def flat(system, ire):
    """A frame without colour whose picture is `ire` throughout, or has that for each line."""
    frame = signals.to_ire(signals.generate(system, 1)[0])
    lines, width = frame.shape
    active = np.s_[int(width * .152):int(width * .975)]
    for first, count in ((22, 240), (284, 240)) if lines == 525 else ((22, 288), (335, 287)):
        frame[first:first + count, active] = np.broadcast_to(ire, lines)[first:first + count, None]
    return signals.from_ire(frame)


class Bench:
    """The model behind a TA8880 whose own picture is below black, so that the window shows.

    The outputs go `into` a part: by default the TA8880 if they are RGB, and else a Ys switch.
    """

    def __init__(self, main="ntsc", simd=True, cleared=True, into=None, **fields):
        into = into or ("ta8880" if fields.get("RGBON", 1) & 1 else "ys-switch")
        self.main_frame = flat(main, -6)
        self.main = hostpath.Path(*dict.fromkeys(["ta8880", into]), simd=simd)
        self.sub = hostpath.Path("tc90a67", end=None, simd=simd)
        self.main.insert(into, self.sub, "tc90a67")
        self.chip = self.sub["tc90a67"]
        if cleared:
            clear(self.chip)
        self.words = DEFAULTS
        self.set(**{"RON": 1, **fields})
        self.plain = self.show()

    def set(self, **fields):
        self.words = changed(self.words, **fields)
        for message in messages(self.words):
            self.chip.write(message)

    def show(self):
        self.main.play(self.main_frame)
        return picture.from_yuyv(self.main.read())

    def play(self, *frames):
        """Plays frames of the sub-picture, and returns the last main picture."""
        for frame in frames:
            if not self.sub.format:
                # The chip must see the main picture before it writes.
                self.sub.open(*frame.shape[::-1])
                self.show()
            self.sub.play(frame)
        return self.show()

    def inset(self, *frames):
        shown = self.play(*frames)
        return crop(shown, window(shown, self.plain))

    def status(self):
        words = []
        for address in range(3):
            self.chip.write(address)
            words.append(int.from_bytes(self.chip.read(2), "big"))
        return unpack(words, STATUS)
