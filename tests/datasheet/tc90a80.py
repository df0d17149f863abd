# SPDX-License-Identifier: GPL-2.0
"""The TC90A80's AC characteristics, at the datasheet's bytes, levels and frequencies."""
import combbench as bench
import numpy as np
import signals

Y, C = 0, 1
YCS, NR = "00 00 00 00", "80 00 00 00"
FSC, LINE_227 = 3579545, 3571678

# Peaks in IRE of 1 Vp-p, 0.714 Vp-p and 71.4 mVp-p.
FULL, CHROMA, SMALL = 70, 50, 5

# The board's output pads take off this much, which lies in both the Y and the C range.
PAD_DB = 5.7


def gain(data, hz, peak, source, output, pins=None):
    """In dB, to the hundredth that an instrument would show."""
    return round(bench.decibels(bench.response(data, hz, peak, source, pins)[output]), 2)


def white_gain():
    white = signals.to_ire(signals.generate(frames=1, pattern="flat", colour=(1, 1, 1))[0])
    y, _ = bench.play(YCS, white)
    return bench.decibels(np.ptp(y[100, [30, 500]]) / np.ptp(white[100, [30, 500]]))


def differential():
    """Spread of gain in percent and of phase in degrees, over a staircase with 40 IRE of chroma."""
    frame = signals.to_ire(signals.generate(frames=1, pattern="flat", colour=(0, 0, 0))[0])
    wave = bench.carrier(bench.FSC)
    for start in (21, 284):
        lines = np.s_[start:start + 240, 150:870]
        frame[lines] = np.repeat(np.arange(0, 101, 20), 120) + 20 * wave[lines].real
    steps = (bench.play(YCS, frame)[C] * wave.conj())[100:200, 150:870].reshape(-1, 6, 120)
    found = steps[:, :, 32:88].mean(axis=(0, 2))
    return 100 * np.ptp(abs(found)) / abs(found).max(), np.ptp(np.angle(found / found[0], deg=True))


def pull_in(sign):
    """The furthest clock, in steps of 10 kHz, at which the chip still combs."""
    def combs(khz):
        pins = {"clock-frequency": FSC + sign * 1000 * khz}
        return gain(YCS, LINE_227, CHROMA, "YCIN", C, pins) < -35
    return next(khz for khz in (120, 110, 100, 90, 0) if not khz or combs(khz))


def rows():
    killer = {"Board Comb Killer": 1}
    yield "GY, low-frequency gain", "dB", 5.5, PAD_DB + white_gain(), 6.5
    yield ("Ycom, comb characteristic", "dB", 40,
           gain(YCS, LINE_227, FULL, "YCIN", Y) - gain(YCS, FSC, FULL, "YCIN", Y), None)
    yield ("FY, 3 MHz against 0.5 MHz", "dB", -2,
           gain(YCS, 3e6, FULL, "YCIN", Y, killer) - gain(YCS, 5e5, FULL, "YCIN", Y, killer), 0)
    for name, data, source in ("YCS", YCS, "YCIN"), ("NR", NR, "CIN"):
        yield (f"GC, chroma gain, {name}", "dB", 4.5,
               PAD_DB + gain(data, FSC, CHROMA, source, C), 5.8)
    yield ("Ccom, comb characteristic", "dB", 35,
           gain(YCS, FSC, CHROMA, "YCIN", C) - gain(YCS, LINE_227, CHROMA, "YCIN", C), None)
    yield ("BWC, 0.5 MHz below the subcarrier", "dB", -0.5,
           gain(NR, FSC - 5e5, CHROMA, "CIN", C) - gain(NR, FSC, CHROMA, "CIN", C), 0)
    spread, turn = differential()
    yield "DG, differential gain", "%", 0, spread, 5
    yield "DP, differential phase", "deg", 0, turn, 5
    for name, data4, most in (("YNRW1", "fc", -20), ("YNRN1", "fd", -17), ("YCOBW1", "fe", -7),
                              ("YCOBN1", "ff", -10)):
        data = "80 00 08 " + data4
        yield (f"{name}, Y comb depth", "dB", None,
               gain(data, 621493, SMALL, "YIN", Y) - gain(data, 629360, SMALL, "YIN", Y), most)
    data = "80 fc 00 00"
    yield ("CNR, C comb depth", "dB", None,
           gain(data, LINE_227, SMALL, "CIN", C) - gain(data, FSC, SMALL, "CIN", C), -12)
    yield "PLL pull-in, above", "kHz", 100, pull_in(1), None
    yield "PLL pull-in, below", "kHz", 100, pull_in(-1), None
