# SPDX-License-Identifier: GPL-2.0
"""Measurements on decoded pictures.

A picture is a float array (rows, 720, 3) of BT.601 codes Y, Cb and Cr.
"""
import collections
import functools
import pathlib

import numpy as np
from PIL import Image

WIDTH = 720
BLACK = np.array([16., 128., 128.])
RGB_TO_CODES = np.array([[.299, .587, .114],
                         [-.299 / 1.772, -.587 / 1.772, .886 / 1.772],
                         [.701 / 1.402, -.587 / 1.402, -.114 / 1.402]]) * [[219], [224], [224]]

# White, yellow, cyan, green, magenta, red, blue and black: 100/0/75/0 bars.
BARS_RGB = np.array([[1, 1, 1], [.75, .75, 0], [0, .75, .75], [0, .75, 0],
                     [.75, 0, .75], [.75, 0, 0], [0, 0, .75], [0, 0, 0]])

# Photographs from Debian's python3-imageio: "astronaut" (public domain) and "chelsea" (CC0).
PHOTOGRAPHS = pathlib.Path("/usr/lib/python3/dist-packages/imageio/resources/images")

BarErrors = collections.namedtuple("BarErrors", "hue saturation luma")
Score = collections.namedtuple("Score", "y_db rgb_db hue saturation gain shift")


def from_rgb(rgb):
    """Codes from R, G and B between 0 and 1."""
    return np.asarray(rgb) @ RGB_TO_CODES.T + BLACK


def to_rgb(codes):
    """R, G and B with black at 0 and white at 1, not clipped."""
    return (codes - BLACK) @ np.linalg.inv(RGB_TO_CODES).T


def from_planes(y, cb, cr):
    """A picture from 4:2:2 planes, whose chroma belongs to the even pixels."""
    out = np.empty(y.shape + (3,), np.float32)
    out[..., 0] = y
    for index, plane in ((1, cb), (2, cr)):
        out[..., 0::2, index] = plane
        out[..., 1:-1:2, index] = (out[..., 0:-2:2, index] + out[..., 2::2, index]) / 2
        out[..., -1, index] = plane[..., -1]
    return out


def from_yuyv(data):
    """A picture from one YUYV frame, as bytes or an array."""
    rows = np.frombuffer(bytes(data), np.uint8).reshape(-1, 2 * WIDTH)
    return from_planes(rows[:, 0::2], rows[:, 1::4], rows[:, 3::4])


def save(picture, path):
    Image.fromarray(np.rint(255 * to_rgb(picture).clip(0, 1)).astype(np.uint8)).save(path)


def photograph(name="astronaut"):
    """The path of a natural picture, for signals.generate(picture=...)."""
    return PHOTOGRAPHS / f"{name}.png"


@functools.lru_cache(maxsize=4)
def load(path, rows):
    """A picture file, stretched to 720 x rows as the generator stretches it."""
    with Image.open(path) as image:
        planes = [np.asarray(plane.convert("F").resize((WIDTH, rows), Image.LANCZOS))
                  for plane in image.convert("RGB").split()]
    return from_rgb(np.stack(planes, axis=-1) / 255)


def chroma(codes):
    """U + jV as a vectorscope shows it, with white as 1."""
    return ((codes[..., 1] - 128) * (1.772 * .492111 / 224)
            + (codes[..., 2] - 128) * (1.402 * .877283 / 224) * 1j)


def bar_colours(picture, rows=None):
    """Codes (8, 3) in the middle of each bar. The default rows suit hacktv's bars too."""
    rows = rows or slice(len(picture) // 4, len(picture) * 3 // 5)
    return picture[rows].reshape(-1, 8, 90, 3)[:, :, 35:57].mean(axis=(0, 2), dtype=float)


def bar_errors(picture, rows=None, bars=BARS_RGB):
    """The worst bar's error of hue in degrees, of saturation in percent and of luma in codes."""
    found, wanted = bar_colours(picture, rows), from_rgb(bars)
    ratio = chroma(found[1:7]) / chroma(wanted[1:7])
    return BarErrors(np.abs(np.angle(ratio, deg=True)).max(), 100 * np.abs(abs(ratio) - 1).max(),
                     np.abs(found - wanted)[:, 0].max())


def edge_positions(picture, left=60, right=120):
    """For each row, where luma crosses half way between its levels at two pixels."""
    luma = picture[:, left - 4:right + 4, 0]
    start, end = luma[:, :8].mean(axis=1), luma[:, -8:].mean(axis=1)
    step = np.where(np.abs(start - end) < 1, 1, start - end)
    return left - 0.5 + ((luma[:, 4:-4] - end[:, None]) / step[:, None]).sum(axis=1)


def psnr(error, peak):
    return 10 * np.log10(peak ** 2 / max(np.mean(np.square(error), dtype=float), 1e-12))


def shifted(picture, pixels):
    """The picture moved right, wrapping round, by Fourier interpolation."""
    turn = np.exp(-2j * np.pi * pixels * np.fft.rfftfreq(WIDTH))[:, None]
    return np.fft.irfft(np.fft.rfft(picture, axis=1) * turn, WIDTH, axis=1)


def find_shift(reference, decoded):
    """Pixels by which the decoded luma lies right of the reference's, to 1/32."""
    window = np.hanning(WIDTH)
    first, second = (np.fft.rfft(np.gradient(p[24:-24:3, :, 0], axis=1) * window)
                     for p in (reference, decoded))
    peak = np.fft.irfft((second * first.conj()).sum(axis=0), 32 * WIDTH).argmax() / 32
    return (peak + WIDTH / 2) % WIDTH - WIDTH / 2


def score(reference, decoded, border=24):
    """Compares a picture with its source. Only a horizontal shift is fitted; levels are not."""
    shift = find_shift(reference, decoded)
    inside = np.s_[border:-border, border:-border]
    wanted, found = shifted(reference, shift)[inside], decoded[inside]
    colour = np.vdot(chroma(wanted), chroma(found)) / np.vdot(chroma(wanted), chroma(wanted))
    return Score(y_db=psnr((found - wanted)[..., 0], 219),
                 rgb_db=psnr(to_rgb(found) - to_rgb(wanted), 1),
                 hue=np.angle(colour, deg=True), saturation=abs(colour),
                 gain=np.polyfit(wanted[..., 0].ravel(), found[..., 0].ravel(), 1)[0], shift=shift)
