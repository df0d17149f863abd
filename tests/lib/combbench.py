# SPDX-License-Identifier: GPL-2.0
"""The TC90A80 on a test bench: tones and frames in, Y and C out."""
import hostpath
import numpy as np
import signals

RATE = 14318181.818
FSC = RATE / 4
FH = RATE / 910

# The converters take 1.33 V in 256 steps, and 1 V is 140 IRE.
LSB = 1.33 / 256 * 140

# Lines and samples of the first field that are well inside the picture.
INSIDE = np.s_[100:240, 200:800]


def bench(data, *stages, pins=None, **options):
    """A path from the chip, set to four bytes, through further stages."""
    path = hostpath.Path("tc90a80", *stages, **options)
    assert path[0].write(data)
    for name, level in (pins or {}).items():
        path[0].pin(name, level)
    return path


def play(data, y, c=None, pins=None):
    """Y and C in IRE at the outputs, for one frame in IRE at YCIN, or at YIN and CIN."""
    frame = signals.from_ire(y)
    if c is not None:
        frame = np.stack([frame, signals.chroma_from_ire(c)])
    # With a padding line, each line comes out where it went in.
    frame = np.concatenate([frame, frame[..., -1:, :]], axis=-2)
    path = bench(data, pins=pins, svideo=c is not None, end="svideo", rehearse=False)
    out = path.run([frame])[0, :, :-1]
    return signals.to_ire(out[0]), signals.chroma_to_ire(out[1])


def carrier(hz):
    """One frame of an unbroken tone, as unit phasors."""
    return np.exp(2j * np.pi * hz / RATE * np.arange(525 * 910)).reshape(525, 910)


def phasor(ire, hz):
    """Amplitude and phase of one frequency in a frame."""
    inside = ire[INSIDE]
    return 2 * np.mean((inside - inside.mean()) * carrier(hz)[INSIDE].conj())


def response(data, hz, peak, source="YCIN", pins=None):
    """The complex gains to the Y and C outputs, for a sine wave without sync at one pin."""
    tone = peak * carrier(hz).real
    grey = np.full(tone.shape, 30.)
    inputs = {"YCIN": (grey + tone,), "YIN": (grey + tone, 0 * tone), "CIN": (grey, tone)}[source]
    return [phasor(ire, hz) / peak for ire in play(data, *inputs, pins=pins)]


def decibels(gain):
    """Not below -80 dB, where the 16-bit output has nothing left to measure."""
    return 20 * np.log10(max(abs(gain), 1e-4))
