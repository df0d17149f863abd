# SPDX-License-Identifier: GPL-2.0
"""What the TC90A11 at its defaults does for whole pictures: `vcr` against `ntsc`."""
import json
import subprocess

import numpy as np
import pytest

import chains
import picture
import signals
import tc90a11

SHARED = signals.ROOT.parent / "shared/signals"
FRAMES = 10
NAMES = ["astronaut", "chelsea", "coffee"]


def source(name):
    if name != "coffee":
        return picture.photograph(name)
    if not SHARED.is_dir():
        pytest.skip("the outside captures are absent")
    return SHARED / "coffee-ntsc.png"


def looped(name):
    return np.tile(signals.generate("ntsc", 2, picture=source(name)), (FRAMES // 2, 1, 1))


def noisy(clip, ire):
    noise = np.random.default_rng(1).standard_normal(clip.shape, np.float32)
    return np.clip(clip + noise * (ire * 358.4), 0, 65535).astype("<u2")


def decode(board, clip, message=None, pins=()):
    path, _ = chains.build(board)
    if message:
        path["tc90a11"].write(message)
    for name in pins:
        path["tc90a11"].pin(name, 0)
    return path.run(clip)


def last(*args, **options):
    return picture.from_yuyv(decode(*args, **options)[-1])


def gains(reference, clip, **options):
    """dB by which `vcr` beats `ntsc`, in Y and in RGB."""
    plain, reduced = (picture.score(reference, frame)
                      for frame in (last("ntsc", clip), last("vcr", clip, **options)))
    return reduced.y_db - plain.y_db, reduced.rgb_db - plain.rgb_db


@pytest.mark.parametrize("name", NAMES[:2])
@pytest.mark.parametrize("noise, least", [(2, 6), (0, 4)])
def test_still_gains(name, noise, least):
    y_db, rgb_db = gains(picture.load(source(name), 480), noisy(looped(name), noise))
    assert y_db >= least and rgb_db >= 2


@pytest.mark.parametrize("noise, least", [(2, 6), (0, 4)])
def test_still_gains_on_another_encoder_s_signal(noise, least, tmp_path):
    pair = np.fromfile(source("coffee").with_suffix(".tbc"), "<u2").reshape(2, 526, 910)
    clip = noisy(np.tile(pair, (FRAMES // 2, 1, 1)), noise)
    scores = {}
    for board in ("ntsc", "vcr"):
        frame = decode(board, clip)[-1]
        planes = (frame[..., 0], frame[:, 0::2, 1], frame[:, 1::2, 1])
        (tmp_path / "out.y4m").write_bytes(b"YUV4MPEG2 W720 H480 F30000:1001 Ib C422\nFRAME\n"
                                           + b"".join(plane.tobytes() for plane in planes))
        scores[board] = json.loads(subprocess.check_output(
            [SHARED.parent / "tools/score-picture", source("coffee"), tmp_path / "out.y4m"]))
    print(scores)
    assert scores["vcr"]["y_psnr"] - scores["ntsc"]["y_psnr"] >= least


def test_without_the_return_path_only_dot_crawl_goes():
    reference, clip = picture.load(source("astronaut"), 480), looped("astronaut")
    alone = gains(reference, clip, pins=["Board Cross-Color Return"])[0]
    assert 1 < alone < gains(reference, clip)[0] - 3


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("noise, least", [(2, 0), (0, -.02)])
def test_a_pan_is_no_worse(name, noise, least):
    """Without noise there is nothing to gain, and the pictures are all but the same."""
    clip = signals.generate("ntsc", 6, picture=source(name), pan=2, noise=noise)
    reference = picture.load(source(name), 480).copy()
    for first_row, field in ((1, 10), (0, 11)):
        reference[first_row::2] = np.roll(reference[first_row::2], 2 * field, axis=1)
    assert gains(reference, clip)[0] >= least


@pytest.mark.parametrize("noise", [0, 2])
@pytest.mark.parametrize("before", [{"picture": picture.photograph("chelsea")},
                                    {"pattern": "multiburst"}, {"pattern": "bars"}])
def test_a_cut_leaves_no_ghost(before, noise):
    after = signals.generate("ntsc", 1, picture=source("astronaut"))
    clip = noisy(np.concatenate([np.tile(signals.generate("ntsc", 2, **before), (4, 1, 1)), after]),
                 noise)
    old, plain = map(picture.from_yuyv, decode("ntsc", clip)[-2:])
    left = last("vcr", clip) - plain
    # The share of the old picture in the new one, and the most that any small area keeps of it
    assert abs(np.vdot(left, old - plain) / np.vdot(old - plain, old - plain)) < .002
    assert np.abs(left[..., 0].reshape(60, 8, 90, 8).mean(axis=(1, 3))).max() < 2.5


def test_a_moving_object_leaves_no_trail_and_the_rest_stays_clean():
    ire = signals.to_ire(signals.generate("ntsc", FRAMES, pattern="flat"))
    for frame in range(FRAMES):
        for top in (100, 362):
            ire[frame, top:top + 40, 200 + 30 * frame:260 + 30 * frame] += 10
    clean = signals.from_ire(ire)
    wanted = last("ntsc", clean)[..., 0]
    plain, reduced = (last(board, noisy(clean, 2))[..., 0] - wanted for board in ("ntsc", "vcr"))
    assert np.abs(reduced[165:225, 40:680].mean(axis=0)).max() < 2.5
    assert reduced[165:225, 480:680].std() < plain[165:225, 480:680].std() / 2


def test_the_first_frame_has_no_history():
    clip = signals.generate("ntsc", 1, picture=source("astronaut"), noise=2)
    assert np.array_equal(decode("vcr", clip), decode("vcr", clip, "46 14"))


@pytest.mark.parametrize("board, system", [("vcr", "ntsc"), ("svhs-multi", "pal")])
def test_dropouts_are_concealed_in_line_mode(board, system):
    def damaged_pixels(switches):
        clean, damaged = (
            last(board, signals.generate(system, 2, svideo=board != "vcr", dropouts=dropouts,
                                         picture=source("astronaut")),
                 tc90a11.message(system, "line", r4f=switches)) for dropouts in (0, 12))
        return (np.abs(damaged - clean)[4:, :, 0] > 60).sum()

    assert damaged_pixels(0x00) > 500
    assert damaged_pixels(0xc0) < damaged_pixels(0x00) / 30


def test_over_white_picture_is_not_taken_for_a_dropout():
    ire = signals.to_ire(signals.generate("ntsc", 1, pattern="flat"))
    ire[0, 100:140, 300:500] = 125
    box = last("vcr", signals.from_ire(ire), tc90a11.message("ntsc", "line", r4f=0xc0))
    assert box[167:230:2, 200:300, 0].min() > 250
