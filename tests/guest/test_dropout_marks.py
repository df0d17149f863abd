# SPDX-License-Identifier: GPL-2.0
"""A capture's list of dropouts reaches the TC90A11's DOC pin in the kernel too."""
import subprocess

import numpy as np
import pytest

import captures
import signals
import tool

pytestmark = pytest.mark.board("vcr")


def test_both_engines_conceal_the_same_samples(tmp_path):
    words = captures.write_listed_dropouts(tmp_path, "ntsc", False), "--doc", "-b", "vcr"
    kernel, embedded = (tool.convert(*words, "--engine", name)[0].frames
                        for name in ("kernel", "embedded"))
    unwired = tool.convert(*words, "--engine", "kernel", "--set", "board_dropout_marks=0")[0].frames
    assert kernel == embedded and not kernel == unwired


def test_v4l2_ctl_plays_marks_that_belong_to_one_frame(tmp_path):
    """Both frames have the same black streak and its marks, but only one has the signature."""
    clip = signals.generate(frames=1, pattern="flat")[[0, 0, 0]] & 0xfffe
    clip[1:, 100, 300:500] = signals.LEVELS[525][0] | 1
    clip[1, 0, :64] |= np.unpackbits(np.frombuffer(b"DROPOUTS", np.uint8))
    clip.tofile(tmp_path / "in")
    saved = tool.run("save")[0].encode()
    try:
        subprocess.run("v4l2-ctl -c dnr_line_mode=1,dnr_enable=0 -v pixelformat=YUYV "
                       "-x width=910,height=525 --stream-mmap --stream-out-mmap "
                       "--stream-from in --stream-to out".split(), cwd=tmp_path, check=True)
    finally:
        tool.run("restore", "-", input=saved)
    luma = np.fromfile(tmp_path / "out", np.uint8).reshape(-1, 480, 720, 2)[..., 0]
    assert [frame[100:220, 200:300].min() < 60 for frame in luma] == [False, False, True]
