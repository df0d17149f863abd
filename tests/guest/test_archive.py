# SPDX-License-Identifier: GPL-2.0
"""The board archive, through its node."""
import numpy as np
import pytest

import boards
import picture
import signals
import v4l2

pytestmark = pytest.mark.board("archive")
GREYS = .2, .35, .5, .65, .8


def numbered(path):
    """A capture whose frames can be told apart by their grey."""
    frames = [signals.generate("ntsc", len(GREYS), pattern="flat", colour=(grey,) * 3)[number]
              for number, grey in enumerate(GREYS)]
    np.array([np.vstack([frame, frame[-1:]]) for frame in frames]).tofile(path)
    return path


def numbers(lumas):
    return [int(np.argmin(abs(16 + 219 * np.array(GREYS) - luma))) for luma in lumas]


def stream(source, pixels, count):
    boards.run("v4l2-ctl", "--set-fmt-video-out=width=910,height=526,pixelformat=Y16 ",
               f"--set-fmt-video=width=720,height=480,pixelformat={pixels}", "--stream-out-mmap",
               f"--stream-from={source}", "--stream-loop", "--stream-mmap",
               f"--stream-to={source}.out", f"--stream-count={count}")
    data = np.fromfile(f"{source}.out", "u1" if pixels == "YUYV" else "<u2")
    return data.reshape(-1, 480, 720, 2)


def test_it_starts_with_nothing_but_the_separator_at_work():
    with v4l2.Device() as node:
        controls = node.controls()
    for name in "DNR Enable", "Board Look-Ahead Frames", "Board Denoise Level":
        assert controls[name].default == 0
    assert boards.run("v4l2-ctl", "-C", "dnr_active_mode").split()[1] == "0"


@pytest.mark.parametrize("ahead, wanted", [(0, [0, 1, 2, 3, 4]), (1, [0, 0, 1, 2, 3])])
def test_results_are_as_late_as_the_control_says(tmp_path, ahead, wanted):
    boards.run("v4l2-ctl", "-c", f"board_look_ahead_frames={ahead}")
    try:
        found = stream(numbered(tmp_path / "in.tbc"), "YUYV", 5)
    finally:
        boards.run("v4l2-ctl", "-c", "board_look_ahead_frames=0")
    assert numbers(found[:, 240, 360, 0]) == wanted


def test_a_still_comes_out_in_3d_and_ten_bits(tmp_path):
    found = stream(signals.write(tmp_path / "in.tbc", picture=picture.photograph()), "Y210", 4)
    assert not (found % 64).any() and len(np.unique(found[3, ..., 0])) > 700
    first, last = (picture.score(picture.load(picture.photograph(), 480), picture.from_planes(
        frame[..., 0], frame[:, 0::2, 1], frame[:, 1::2, 1])).y_db for frame in found[::3] / 256)
    assert last > 46 and last > first + 8
