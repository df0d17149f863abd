# SPDX-License-Identifier: GPL-2.0
"""Imperfect signals give the picture that the perfect one gives."""
import functools

import numpy as np
import pytest

import picture
import signals
from decoder import MIDDLE, SYSTEMS, Decoder, assert_bars

THREE = ["ntsc", "pal", "secam"]

FAULTS = {
    "mid-frame": {"start": 140.37},
    "second-field": {"start": 400.81},
    "half-amplitude": {"gain": 0.5},
    "offset-up": {"gain": 0.7, "offset": 35},
    "offset-down": {"gain": 0.5, "offset": -20},
    "hum": {"gain": 0.8, "hum": 16},
    "over-white": {"over_white": 130},
    "copy-protection": {"copy_protection": True},
    "missing-burst": {"missing_burst": 120},
    "fast": {"line_rate": 0.5},
    "slow": {"line_rate": -0.5},
    "jitter": {"jitter": 80},
    "head-switch": {"head_switch": 4},
    "head-switch-early": {"head_switch": -9},
    "weak-chroma": {"chroma_level": 0.4},
}
CASES = [pytest.param(system, options, id=f"{system}-{name}")
         for system in THREE for name, options in FAULTS.items()] + [
    pytest.param("ntsc", {"phase_jump": 180}, id="ntsc-phase-reversal"),
    pytest.param("ntsc", {"phase_jump": 67}, id="ntsc-phase-jump"),
    pytest.param("pal", {"phase_jump": 90}, id="pal-phase-jump"),
    pytest.param("pal-m", {"phase_jump": -150}, id="pal-m-phase-jump"),
    pytest.param("ntsc", {"subcarrier_offset": 200}, id="ntsc-detuned"),
    pytest.param("pal", {"subcarrier_offset": -200}, id="pal-detuned"),
    pytest.param("secam", {"secam_flip": 1}, id="secam-flip"),
    pytest.param("secam", {"secam_flip": 2, "field_id": True}, id="secam-flip-field-id"),
]


@pytest.fixture(scope="module")
def card(tmp_path_factory):
    """A photograph, which shows any displacement, with colour bars across it."""
    codes = picture.load(picture.photograph(), 576).copy()
    codes[130:360] = picture.from_rgb(np.repeat(picture.BARS_RGB, 90, axis=0))
    path = tmp_path_factory.mktemp("card") / "card.png"
    picture.save(codes, path)
    return path


@functools.cache
def perfect(system, card):
    """Two frames, with opposite subcarrier phase or SECAM line order, and their mean."""
    first, second = (coarse(frame.picture) for frame
                     in Decoder(system).play(signals.generate(system, 2, picture=card)))
    return np.array([first, second, (first + second) / 2])


def coarse(codes):
    """Means of four pixels, which hide the subcarrier's residue."""
    return sum(codes[:, 40 + i:680:4] for i in range(4)) / 4


def assert_same_luma(found, wanted):
    """Nothing is displaced or shaded. The lowest rows hold the head switch."""
    error = (found - wanted[2])[2:-14, :, 0]
    assert picture.psnr(error, 219) > 36
    assert picture.psnr(error[np.square(error).sum(axis=1).argmax()], 219) > 26


def assert_same_picture(found, wanted, system, spare=slice(0)):
    assert_bars(found, system)
    found = coarse(found)
    found[spare] = wanted[2, spare]
    assert_same_luma(found, wanted)
    # Each row has its colour, the first rows after the vertical interval too.
    error = (found - wanted)[:, 4:-14, :, 1:].reshape(3, -1, 20, 8, 2).mean(axis=3)
    assert abs(error).mean(axis=(2, 3)).min(axis=0).max() < (6 if system == "secam" else 3)


@pytest.mark.parametrize("system, options", CASES)
def test_fault(card, system, options):
    frames = Decoder(system).play(signals.generate(system, 3, picture=card, **options))
    # The first buffer is rehearsed as a loop. At another line rate it is not a whole frame, and
    # where it begins within a line, the subcarrier is broken on that line.
    field_line = int(options.get("start", 0) % (signals.SYSTEMS[system].lines / 2))
    splice = slice(2 * field_line - 52, 2 * field_line - 36) if field_line else slice(0)
    for number, frame in enumerate(frames):
        if number or "line_rate" not in options:
            assert frame.status == SYSTEMS[system].status
            assert_same_picture(frame.picture, perfect(system, card), system,
                                slice(0) if number else splice)


@pytest.mark.parametrize("system", THREE)
def test_progressive(card, system):
    first_field = perfect(system, card)[:, int(system == "ntsc")::2]
    for frame in Decoder(system).play(signals.generate(system, 4, picture=card,
                                                       progressive=True))[1:]:
        assert frame.status == SYSTEMS[system].status
        assert_same_luma(coarse(frame.picture), np.repeat(first_field, 2, axis=1))
        assert_bars(frame.picture, system)


@pytest.mark.parametrize("system", THREE)
def test_copy_protection_does_not_pump_the_gain(system):
    clip = signals.generate(system, 8, copy_protection=True)
    whites = [picture.bar_colours(frame.picture)[[0, 7], 0] for frame in Decoder(system).play(clip)]
    assert abs(np.array(whites) - [235, 16]).max() < 2


@pytest.mark.parametrize("noise", [0, 20])
@pytest.mark.parametrize("system", THREE)
def test_lock_returns_within_four_fields_of_a_break(card, system, noise):
    before = signals.generate(system, 2, picture=card)
    gap = signals.generate(system, 2, gain=0, noise=noise)
    after = signals.generate(system, 3, picture=card, start=97.6, gain=0.8)
    frames = Decoder(system).play(np.concatenate([before, gap, after]))
    assert not frames[3].has_signal
    assert frames[5].has_signal and frames[5].status == SYSTEMS[system].status
    assert_same_picture(frames[6].picture, perfect(system, card), system)


@pytest.mark.parametrize("system", THREE)
def test_a_few_lost_lines_leave_the_rest_alone(card, system):
    frames = Decoder(system).play(signals.generate(system, 2, picture=card, loss=(2.2, 0.02)))
    top = len(frames[1].picture) // 9
    assert frames[1].status == SYSTEMS[system].status
    assert_same_picture(frames[1].picture, perfect(system, card), system, slice(top, top + 50))


@pytest.mark.parametrize("system", THREE)
def test_noise_on_sync_does_not_shake_the_picture(system):
    noisy = signals.generate(system, 3, chroma_level=0, noise=4)
    clip = signals.generate(system, 3, chroma_level=0).copy()
    blanking = np.r_[:clip.shape[2] // 8, -16:0]
    clip[..., blanking] = noisy[..., blanking]
    assert picture.edge_positions(Decoder(system).play(clip)[-1].picture[MIDDLE]).std() < 0.2
