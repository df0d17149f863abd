# SPDX-License-Identifier: GPL-2.0
"""With no standard given, v4l2-ctl plays each system in colour and then names it."""
import re
import subprocess

import numpy as np
import pytest

import picture
import signals
from decoder import assert_bars

# v4l2_std_id bits, from the V4L2 specification: those that must be set, and those that may be.
STANDARDS = {"ntsc": (0x1000, 0xb000), "ntsc-443": (0x4000, 0x4000),
             "pal": (0x00ff, 0x00ff), "pal-m": (0x0100, 0x0100), "pal-n": (0x0400, 0x0600),
             "pal-60": (0x0800, 0x0800), "secam": (0x7f0000, 0xff0000)}
CAPTURE = signals.ROOT.parent / "shared/signals/pal_composite.tbc"


def on(board, *systems):
    return [pytest.param(system, marks=pytest.mark.board(board), id=f"{board}-{system}")
            for system in systems]


def v4l2_ctl(*words):
    return subprocess.check_output(["v4l2-ctl", "-d0", *map(str, words)], text=True, timeout=120)


def play(clip, folder):
    """Returns the last picture and the detected standard."""
    height, width = clip.shape[1:]
    rows = 480 if height < 625 else 576
    clip.tofile(folder / "in")
    v4l2_ctl(f"--set-fmt-video-out=width={width},height={height},pixelformat=Y16 ",
             f"--set-fmt-video=width=720,height={rows},pixelformat=YUYV", "--stream-mmap",
             "--stream-out-mmap", "--stream-from", folder / "in", "--stream-to", folder / "out",
             f"--stream-count={len(clip)}")
    detected = re.search(r"= 0x([0-9a-f]+)", v4l2_ctl("--get-detected-standard"))
    return picture.from_yuyv((folder / "out").read_bytes()[-1440 * rows:]), int(detected[1], 16)


def assert_named(standard, system):
    needed, allowed = STANDARDS[system]
    assert standard & needed == needed and not standard & ~allowed, hex(standard)


@pytest.mark.parametrize("system", on("multi", "ntsc", "pal", "secam") + on("latam", "ntsc", "pal"))
def test_hacktv(system, tmp_path):
    found, standard = play(signals.hacktv(system, 2), tmp_path)
    assert_named(standard, system)
    assert_bars(found, system)


@pytest.mark.parametrize("system", on("multi", "ntsc-443", "pal-60", "secam")
                         + on("latam", "pal-m", "pal-n"))
def test_generated(system, tmp_path):
    found, standard = play(signals.generate(system, 2), tmp_path)
    assert_named(standard, system)
    assert_bars(found, system)


@pytest.mark.board("multi")
@pytest.mark.skipif(not CAPTURE.exists(), reason="the outside captures are absent")
def test_real_pal_capture(tmp_path):
    found, standard = play(np.fromfile(CAPTURE, "<u2").reshape(1, 626, 1135), tmp_path)
    assert_named(standard, "pal")
    assert abs(picture.chroma(picture.bar_colours(found)[1:7])).min() > 0.2
