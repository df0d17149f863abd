# SPDX-License-Identifier: GPL-2.0
"""Sample output, behind a TC90A80 that passes its input on."""
import combbench as bench
import numpy as np
import pytest
import signals

NR, REMIX = "80 00 00 00", "00 00 01 00"
DELAY = 4

# The input amplifier's gain and clamp are measured from the signal: 0.5% of white.
TOLERANCE = 180


def worst(found, wanted):
    return np.abs(found.astype(int) - wanted).max()


@pytest.mark.parametrize("system", ["ntsc", "pal"])
@pytest.mark.parametrize("data", [NR, REMIX])
@pytest.mark.parametrize("start", [0, 100.3])
def test_unbroken_stream_is_delayed_by_four_lines(system, data, start):
    clip = signals.generate(system, frames=3, start=start)
    found = bench.bench(data, end="composite").run(clip).reshape(-1, clip.shape[-1])
    lines = clip.shape[1]
    assert worst(found[lines:], clip.reshape(found.shape)[lines - DELAY:-DELAY]) < TOLERANCE


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_tbc_frames_keep_their_lines(system):
    clip = signals.generate(system, frames=2)
    padded = np.concatenate([clip, np.full_like(clip[:, :1], 12345)], axis=1)
    found = bench.bench(REMIX, end="composite").run(padded)[-1]
    assert worst(found[:-2], clip[-1, :-1]) < TOLERANCE
    # The comb still holds the last line, so it and the padding repeat earlier ones.
    assert np.array_equal(found[-2:, 20:], found[-2 - DELAY:-DELAY, 20:])


def test_svideo_planes():
    clip = signals.generate(frames=2, svideo=True, pattern="flat", colour=(.7, .2, .2))
    found = bench.bench(NR, svideo=True, end="svideo").run(clip)[-1]
    assert worst(found[0, DELAY:], clip[-1, 0, :-DELAY]) < TOLERANCE
    assert worst(found[1, DELAY:][bench.INSIDE], clip[-1, 1][bench.INSIDE]) < TOLERANCE


def test_corrected_skew_leaves_sync_on_every_line_at_one_place():
    clip = signals.generate(frames=3, skew=(0, .4, .8, .2, .6))
    found = signals.to_ire(bench.bench("40 00 00 00", end="composite").run(clip)[-1])
    tips = (found[np.r_[20:255, 285:520]] < -30).all(axis=0)
    assert 60 <= tips.sum() <= 70
