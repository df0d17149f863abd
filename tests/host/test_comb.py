# SPDX-License-Identifier: GPL-2.0
"""How well the dynamic comb separates, against the Y and C that a signal was made from."""
import combbench as bench
import numpy as np
import picture
import pytest
import signals
from PIL import Image

YCS = "00 00 00 00"
AREA = np.s_[30:255, 150:860]


def parts(**options):
    planes = signals.generate(frames=1, svideo=True, **options)[0]
    return signals.to_ire(planes[0]), signals.chroma_to_ire(planes[1])


def fixed_comb(composite):
    """The textbook filter: (-1 2 -1) / 4 over three lines, and over three half cycles."""
    for axis, step in (0, 1), (1, 2):
        composite = (2 * composite - np.roll(composite, step, axis)
                     - np.roll(composite, -step, axis)) / 4
    return composite


def advantage(y, c):
    """By how many dB the chip's chroma is closer to the truth than a fixed comb's."""
    return (picture.psnr((bench.play(YCS, y + c)[1] - c)[AREA], 100)
            - picture.psnr((fixed_comb(y + c) - c)[AREA], 100))


@pytest.mark.parametrize("name", ["astronaut", "chelsea"])
def test_photographs_beat_a_fixed_comb(name):
    assert advantage(*parts(picture=picture.photograph(name))) > 1


def test_less_cross_colour_than_a_fixed_comb(tmp_path):
    Image.open(picture.photograph()).convert("L").convert("RGB").save(tmp_path / "grey.png")
    assert advantage(*parts(picture=tmp_path / "grey.png")) > 3


def test_less_dot_crawl_than_a_fixed_comb():
    assert advantage(*parts()) > 3


def test_no_hanging_dots(tmp_path):
    stripes = np.repeat(np.tile(picture.BARS_RGB, (3, 1)), 20, axis=0)[:, None].repeat(720, axis=1)
    Image.fromarray((255 * stripes).astype(np.uint8)).save(tmp_path / "stripes.png")
    assert advantage(*parts(picture=tmp_path / "stripes.png")) > 10


def test_multiburst_stays_in_luma():
    y, c = parts(pattern="multiburst")
    assert np.abs(bench.play(YCS, y + c)[0] - y)[AREA].max() < 1


@pytest.mark.parametrize("options", [
    {"line_rate": 0.5}, {"line_rate": -0.5}, {"jitter": 30}, {"width": 900}, {"width": 925},
    {"subcarrier_offset": 400}, {"progressive": True}, {"missing_burst": 150},
], ids=str)
def test_colours_survive_lines_that_are_not_910_samples_apart(options):
    found = bench.bench(YCS, "ta8880").run(signals.generate(frames=3, **options))[-1]
    errors = picture.bar_errors(picture.from_yuyv(found))
    assert errors.hue < 3 and errors.saturation < 5


@pytest.mark.parametrize("cycles", [227 + 1 / 3, 228])
def test_subcarrier_that_does_not_invert_is_band_passed(cycles):
    """Games consoles: a comb would cancel their colour."""
    y, _ = parts(pattern="flat")
    c = 20 * bench.carrier(cycles * bench.FH).real * (y > -10)
    assert np.abs(bench.play(YCS, y + c)[1] - c)[AREA].max() < 1
