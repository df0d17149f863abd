# SPDX-License-Identifier: GPL-2.0
"""The TA8880 and its board parts find every colour system and decode it faithfully."""
import json
import subprocess

import numpy as np
import pytest

import picture
import signals
from decoder import ACROSS, MIDDLE, SYSTEMS, Decoder, assert_bars, luma_ire

SHARED = signals.ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the outside captures are absent")


def tbc(name, width, lines):
    return np.fromfile(SHARED / "signals" / name, "<u2").reshape(-1, lines + 1, width)


@pytest.mark.parametrize("svideo", [False, True], ids=["composite", "svideo"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_bars_are_identified_and_true_from_the_first_frame(system, svideo):
    for frame in Decoder(system).play(signals.generate(system, 3, svideo=svideo)):
        assert frame.status == SYSTEMS[system].status
        assert_bars(frame.picture, system)
        assert picture.edge_positions(frame.picture[MIDDLE]).mean() == pytest.approx(89.5, abs=1.5)


@pytest.mark.parametrize("width", [858, 1013, 1200])
@pytest.mark.parametrize("system", ["ntsc", "ntsc-443", "pal", "pal-n", "secam"])
def test_any_width_and_eight_bits(system, width):
    clip = signals.generate(system, 2, width=width)
    frame = Decoder(system).play((clip >> 8).astype(np.uint8))[-1]
    assert frame.status == SYSTEMS[system].status
    assert_bars(frame.picture, system)


@pytest.mark.parametrize("system", ["ntsc", "pal", "secam"])
def test_hacktv(system):
    frame = Decoder(system).play(signals.hacktv(system))[-1]
    assert frame.status == SYSTEMS[system].status
    assert_bars(frame.picture, system)


@pytest.mark.parametrize("system", SYSTEMS)
def test_photograph(system):
    path = picture.photograph("chelsea")
    found = Decoder(system).play(signals.generate(system, 2, picture=path))[-1].picture
    score = picture.score(picture.load(path, len(found)), found)
    secam = system == "secam"
    assert abs(score.hue) < (5 if secam else 2)
    assert score.saturation == pytest.approx(1, abs=0.1 if secam else 0.05)
    assert score.gain == pytest.approx(1, abs=0.02)
    assert abs(score.shift) < 0.5
    assert score.y_db > (34.5 if secam else 38.2) and score.rgb_db > (29.7 if secam else 33)


@pytest.mark.parametrize("system", ["ntsc", "pal", "secam"])
def test_colour_lies_on_its_luma(system):
    found = Decoder(system).play(signals.generate(system, 2))[-1].picture[MIDDLE]
    # Green to magenta, where both colour differences change sign.
    for plane in (1, 2):
        edge = picture.edge_positions(found[..., plane:], 330, 390).mean()
        assert edge == pytest.approx(359.5, abs=5 if system == "secam" else 1)


@pytest.mark.parametrize("system", ["ntsc", "pal", "pal-m", "pal-n"])
def test_the_separator_keeps_vertical_detail_as_luma(system):
    found = Decoder(system).play(signals.generate(system, 1, pattern="multiburst"))[0]
    assert found.status == SYSTEMS[system].status
    packets = found.picture[MIDDLE].reshape(-1, 8, 90, 3)[:, 2:7, 18:72]
    assert luma_ire(packets).std(axis=2).mean(axis=0) * np.sqrt(2) == pytest.approx(30, abs=3)
    assert abs(packets[..., 1:] - 128).max() <= 2


@pytest.mark.parametrize("system", SYSTEMS)
def test_no_subcarrier_is_left_in_flat_colours(system):
    found = Decoder(system).play(signals.generate(system, 1))[0].picture
    ripple = found[MIDDLE].reshape(-1, 8, 90, 3)[:, :, 35:57, 0].std(axis=(0, 2))
    assert ripple.max() < (4 if system == "secam" else 1)


@needs_shared
def test_real_pal_capture():
    frame = Decoder().play(tbc("pal_composite.tbc", 1135, 625), repeat=2)[-1]
    assert frame.status == SYSTEMS["pal"].status
    theirs = picture.load(SHARED / "signals/pal_composite.png", 576)
    ratio = np.divide(*(picture.chroma(picture.bar_colours(p, slice(60, 200))[1:7])
                        for p in (frame.picture, theirs)))
    assert np.angle(ratio, deg=True) == pytest.approx(0, abs=3)


@needs_shared
def test_pal_still_scores_as_well_as_pal2d(tmp_path):
    found = Decoder().play(tbc("coffee-pal.tbc", 1135, 625))[-1].picture
    planes = [found[..., 0], found[:, ::2, 1], found[:, ::2, 2]]
    (tmp_path / "out.y4m").write_bytes(b"YUV4MPEG2 W720 H576 F25:1 It C422\nFRAME\n" + b"".join(
        plane.astype(np.uint8).tobytes() for plane in planes))
    score = json.loads(subprocess.check_output(
        [SHARED / "tools/score-picture", SHARED / "signals/coffee-pal.png", tmp_path / "out.y4m"]))
    print(score)
    assert score["y_psnr"] >= 38.2 and score["rgb_psnr"] >= 33


@pytest.mark.parametrize("system", SYSTEMS)
def test_noise_does_not_upset_identification(system):
    frames = Decoder(system).play(signals.generate(system, 5, noise=8, gain=0.8, offset=5))
    assert {frame.status for frame in frames} == {SYSTEMS[system].status}
    assert picture.bar_errors(frames[-1].picture).hue < 10


@pytest.mark.parametrize("noise", [0, 3])
@pytest.mark.parametrize("strap", [0, 1])
@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_monochrome_stays_grey_and_sharp(system, strap, noise):
    clip = signals.generate(system, 4, pattern="multiburst", chroma_level=0, noise=noise)
    for frame in Decoder(mn_crystal=strap).play(clip, repeat=3):
        assert frame.status.system is None and frame.status.is_60hz == (system == "ntsc")
    assert (frame.picture[..., 1:] == 128).all()
    # No trap: every packet keeps half its swing of 30 IRE or more.
    packets = luma_ire(frame.picture)[MIDDLE].mean(axis=0).reshape(8, 90)[2:, 18:72]
    assert (packets.std(axis=1) * np.sqrt(2) > 15).all()


@pytest.mark.parametrize("system, strap", [("secam", 1), ("pal-m", 0), ("pal-n", 0)])
def test_a_system_that_the_strap_excludes_is_monochrome(system, strap):
    frames = Decoder(mn_crystal=strap).play(signals.generate(system, 4), repeat=4)
    assert {frame.status.system for frame in frames} == {None}
    assert (frames[-1].picture[..., 1:] == 128).all()


@pytest.mark.parametrize("system", ["ntsc", "ntsc-443", "pal", "pal-60"])
def test_the_mn_strap_keeps_the_other_crystals(system):
    frame = Decoder(system, mn_crystal=1).play(signals.generate(system, 2))[-1]
    assert frame.status == SYSTEMS[system].status
    assert_bars(frame.picture, system)


@pytest.mark.parametrize("first, second", [
    ("pal", "secam"), ("secam", "pal"), ("ntsc", "ntsc-443"), ("ntsc-443", "pal-60"),
    ("pal-60", "ntsc"), ("ntsc", "pal-m"), ("pal-m", "ntsc"), ("pal", "pal-n"),
    ("pal", "ntsc"), ("ntsc", "pal"), ("ntsc", "secam")])
def test_a_change_of_system_is_followed_within_the_search_period(first, second):
    strap = SYSTEMS[first].strap | SYSTEMS[second].strap
    # Four fields on each crystal, after the four in which the old system is missed.
    frames = 1 + (4 + 4 * (3 if strap else 2)) // 2
    clip = signals.generate(first, frames + 1, switch_to=second, switch_at=1)
    decoder = Decoder(first, mn_crystal=strap, rows=480 if SYSTEMS[second].status.is_60hz else 576)
    played = decoder.play(clip)
    assert played[0].status == SYSTEMS[first].status
    assert played[frames - 1].status == SYSTEMS[second].status
    assert_bars(played[frames].picture, second)


def no_signal(kind, lines, width):
    random = np.random.default_rng(1)
    shape = (3, lines, width)
    if kind == "noise":
        return random.normal(24000, 6000, shape).clip(0, 65535).astype(np.uint16)
    if kind == "full-scale noise":
        return random.integers(0, 65536, shape, np.uint16)
    if kind == "tone":
        return (32768 + 20000 * np.sin(np.arange(np.prod(shape)) / 9)).astype("<u2").reshape(shape)
    return np.full(shape, kind, np.uint16)


@pytest.mark.parametrize("kind", [0, 16000, 65535, "noise", "full-scale noise", "tone"])
@pytest.mark.parametrize("lines, width", [(525, 910), (625, 1135)])
def test_no_signal_is_black_and_monochrome(kind, lines, width):
    for frame in Decoder().play(no_signal(kind, lines, width)):
        assert not frame.has_signal and frame.status.system is None
        assert (frame.picture[:, ACROSS] == picture.BLACK).all()
