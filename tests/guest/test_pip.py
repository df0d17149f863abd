# SPDX-License-Identifier: GPL-2.0
"""Insets of the other standard on both chips, by the commands in Documentation/pip.rst."""
import pathlib
import re
import subprocess
import textwrap

import numpy as np
import pytest
from PIL import Image

import bus
import picture
import signals
import subpicture
import tc90a67

pytestmark = pytest.mark.board("pip67", "pip83")

PAGE = pathlib.Path(__file__).resolve().parents[2] / "Documentation/pip.rst"
ROWS = {"ntsc": 480, "pal": 576}
MAIN_GREY = .3
FRAMES = 8


def block(word):
    """The page's first literal block that holds `word`."""
    blocks = re.findall(r"::\n\n((?: {4}.*\n)+)", PAGE.read_text())
    return textwrap.dedent(next(text for text in blocks if word in text))


@pytest.fixture(autouse=True)
def defaults():
    subpicture.reset("/dev/video0", "/dev/video1")
    yield
    subpicture.reset("/dev/video0", "/dev/video1")
    assert bus.violations() == []


@pytest.fixture(scope="module", params=[("ntsc", "pal"), ("pal", "ntsc")], ids="-with-".join)
def pair(request, tmp_path_factory):
    """A grey main picture, and bars over a white box that is a quarter of each side long."""
    main, sub = request.param
    folder = tmp_path_factory.mktemp(main)
    card = np.zeros((480, 720, 3))
    card[:280] = picture.BARS_RGB.repeat(90, axis=0)
    card[300:420, 270:450] = 1
    Image.fromarray(np.rint(255 * card).astype("u1")).save(folder / "card.png")
    signals.write(folder / f"{main}.tbc", main, frames=FRAMES, pattern="flat",
                  colour=(MAIN_GREY,) * 3)
    signals.write(folder / f"{sub}.tbc", sub, frames=FRAMES, picture=folder / "card.png")
    return main, sub, folder


def find_window(shown):
    """The rectangle that is not the main picture's grey, away from the blanked edges."""
    differs = np.abs(shown - picture.from_rgb([MAIN_GREY] * 3))[..., 0] > 3
    differs[:4] = differs[-4:] = differs[:, :20] = differs[:, -20:] = False
    return tc90a67.window(differs[..., None], np.zeros((1, 1, 1)))


def check_inset(shown):
    inset = tc90a67.crop(shown, find_window(shown))
    rows, width = inset.shape[:2]
    found, wanted = tc90a67.bar_colours(inset), picture.from_rgb(picture.BARS_RGB)
    change = picture.chroma(found[1:7]) / picture.chroma(wanted[1:7])
    assert np.abs(np.angle(change, deg=True)).max() < 3
    assert np.abs(np.abs(change) - 1).max() < .05
    assert found[:, 0] == pytest.approx(wanted[:, 0], abs=3)

    below = inset[rows // 2:-6, width // 4:-width // 4, 0]
    box = (below[(below[:, 0] < 24) & (below[:, -1] < 24)] - 16) / 219
    assert subpicture.box_size(box) == pytest.approx((720 / 4 / 3, len(shown) / 4 / 3), rel=.04)


def test_convert(pair, lab_board):
    main, sub, folder = pair
    command = block("pip.y4m").replace("ntsc.tbc --sub pal.tbc", f"{main}.tbc --sub {sub}.tbc")
    subprocess.run(f"{command.strip()} --board {lab_board}", shell=True, cwd=folder, check=True)
    frames = (folder / "pip.y4m").read_bytes().split(b"FRAME\n")[1:]
    assert len(frames) == FRAMES
    for frame in frames[0], frames[-1]:
        y, cb, cr = np.split(np.frombuffer(frame, "u1"), [len(frame) // 2, len(frame) * 3 // 4])
        check_inset(picture.from_planes(*(plane.reshape(ROWS[main], -1) for plane in (y, cb, cr))))


def test_gstreamer(pair):
    main, sub, folder = pair
    choice = f"main=${main} sub=${sub} rows={ROWS[main]}"
    assert choice in PAGE.read_text()
    subprocess.run(f"{block('rawvideoparse')}{choice}\n{block('gst-launch-1.0')}", shell=True,
                   cwd=folder, check=True)
    frames = np.fromfile(folder / "pip.yuyv", "u1").reshape(FRAMES, -1)
    check_inset(picture.from_yuyv(frames[-1]))


@pytest.mark.board("pip67")
def test_window_example(tmp_path):
    subprocess.run(["sh", "-ec", block("tvchips generate") + block("pip_left")], cwd=tmp_path,
                   check=True)
    # The frame is the only mid grey among the bars.
    grey = np.abs(picture.load(tmp_path / "pip.png", 480) - (128, 128, 128)).max(axis=2) < 2
    assert grey[40:42, 480:676].all() and grey[178:180, 480:676].all()
    assert not grey[36:40, 500:520].any() and not grey[180:184, 500:520].any()
