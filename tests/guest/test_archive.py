# SPDX-License-Identifier: GPL-2.0
"""The board archive, through its node."""
import numpy as np
import pytest

import boards
import picture
import signals
import v4l2

pytestmark = pytest.mark.board("archive")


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


def test_a_still_comes_out_in_3d_and_ten_bits(tmp_path):
    found = stream(signals.write(tmp_path / "in.tbc", picture=picture.photograph()), "Y210", 4)
    assert not (found % 64).any() and len(np.unique(found[3, ..., 0])) > 700
    first, last = (picture.score(picture.load(picture.photograph(), 480), picture.from_planes(
        frame[..., 0], frame[:, 0::2, 1], frame[:, 1::2, 1])).y_db for frame in found[::3] / 256)
    assert last > 46 and last > first + 8
