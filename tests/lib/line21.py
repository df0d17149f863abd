# SPDX-License-Identifier: GPL-2.0
"""Closed captions from libzvbi's signal simulator, on lines 21 and 284 of NTSC frames."""
import ctypes
import functools

import numpy as np

import signals

WIDTH = 910
# libzvbi draws bytes between these levels, on the part of a line behind the burst.
BLANKING, WHITE, FIRST, COUNT = 20, 220, 130, 770
ROWS = (20, 283)


class Sampling(ctypes.Structure):
    _fields_ = [*((name, ctypes.c_int) for name in ("scanning", "format", "rate", "bytes", "offset",
                                                    "start1", "start2", "count1", "count2",
                                                    "interlaced", "synchronous")),
                ("private", ctypes.c_char * 4096)]


class Sliced(ctypes.Structure):
    _fields_ = [("id", ctypes.c_uint32), ("line", ctypes.c_uint32), ("data", ctypes.c_uint8 * 56)]


@functools.cache
def zvbi():
    return ctypes.CDLL("libzvbi.so.0")


def waveforms(pairs):
    """IRE (2, COUNT) for the two bytes of each field."""
    sampling = Sampling(525, 1, 14318182, COUNT, FIRST, 21, 284, 1, 1, 0, 1)
    sliced = (Sliced * 2)(*(Sliced(service, line, tuple(map(int, pair)))
                            for service, line, pair in zip((0x20, 0x40), (21, 284), pairs)))
    raw = np.zeros((2, COUNT), np.uint8)
    assert zvbi().vbi_raw_vbi_image(ctypes.c_void_p(raw.ctypes.data), ctypes.c_ulong(raw.size),
                                    ctypes.byref(sampling), BLANKING, WHITE, 0, sliced, 2)
    return (raw.astype(float) - BLANKING) * 100 / (WHITE - BLANKING)


def random_pairs(frames, seed=21):
    """Bytes (frames, field, 2) with odd parity."""
    data = np.random.default_rng(seed).integers(0, 128, (frames, 2, 2), np.uint8)
    return data | (np.unpackbits(data[..., None], axis=-1).sum(axis=-1, dtype="u1") + 1) % 2 << 7


def with_lines(frame, ire, rows=ROWS):
    """A copy of `frame` with waveforms on its caption lines."""
    frame = frame.copy()
    blanking, white = signals.LEVELS[525]
    frame[list(rows), FIRST:FIRST + COUNT] = np.rint(blanking + ire * (white - blanking) / 100)
    return frame


def frames(pairs, snr_db=None, gain=1):
    """Colour bars with captions. The noise is white, and `snr_db` below 100 IRE, on every line."""
    clip = signals.generate("ntsc", 2)
    blanking, white = signals.LEVELS[525]
    random = np.random.default_rng(608)
    if snr_db:
        sigma = (white - blanking) * 10 ** (-snr_db / 20)
        noise = random.normal(0, sigma, 3 * clip[0].size).astype(np.int32)
    for number, pair in enumerate(pairs):
        frame = with_lines(clip[number % 2], gain * waveforms(pair))
        if snr_db:
            added = noise[random.integers(2 * frame.size):][:frame.size].reshape(frame.shape)
            frame = (frame + added).clip(0, 65535).astype("<u2")
        yield frame


def stripes():
    """Patterns for line 21 that have no run-in followed by start bits."""
    bits = (FIRST + np.arange(COUNT)) * 32 / WIDTH
    patterns = [50.0 * ((bits / period + phase) % 1 < .5)
                for period in (.5, .8, 1, 1.2, 1.5, 2, 3, 4, 6) for phase in (0, .25, .5, .75)]
    headless = waveforms([(0x54, 0xd6)] * 2)[0] * (bits > 12)
    return [*patterns, headless]


def write(path, first, second=b""):
    """A capture with these bytes in the two fields."""
    size = max(len(first), len(second))
    pairs = np.array([[byte | ~byte.bit_count() % 2 << 7 for byte in data.ljust(size, b"\0")]
                      for data in (first, second)]).reshape(2, -1, 2).swapaxes(0, 1)
    with open(path, "wb") as file:
        for frame in frames(pairs):
            frame.tofile(file)
    return path
