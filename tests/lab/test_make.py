# SPDX-License-Identifier: GPL-2.0
"""make demo and make lint."""
import colorsys
import re
import runpy
import subprocess

import numpy as np
from PIL import Image

from tvlab.host import BUILD, TOP

# Yellow, cyan, green, magenta, red and blue, in degrees
BAR_HUES = [60, 180, 120, 300, 0, 240]


def demo(*variables):
    text = subprocess.run(["make", "demo", *variables], cwd=TOP, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True, check=True).stdout
    with Image.open(BUILD / "demo/picture.png") as image:
        return text, np.asarray(image.convert("RGB"), float)


def test_demo_shows_hacktv_bars_and_an_inset():
    text, plain = demo()
    assert "tc90a80" in text and "ta8880" in text and "NTSC" in text
    assert plain.shape == (480, 720, 3)
    for bar, expected in enumerate(BAR_HUES, 1):
        patch = plain[200:240, 90 * bar + 35:90 * bar + 55].mean(axis=(0, 1))
        hue, saturation, _ = colorsys.rgb_to_hsv(*patch)
        assert saturation > 0.7
        assert abs((360 * hue - expected + 180) % 360 - 180) < 15
    text, both = demo("BOARD=full")
    assert "tc90a67" in text and "tc9083" in text
    assert 0.02 < (np.abs(both - plain).max(axis=2) > 60).mean() < 0.3


def test_lint_finds_a_merge_marker(tmp_path):
    page = tmp_path / "page.rst"
    page.write_text("Heading\n=======\n\nText\n=======\n" + "".join(f"{c * 7} x\n" for c in "<|>"))
    found = runpy.run_path(TOP / "scripts/lint")["CHECKS"]["markers"]([str(page)])
    assert re.findall(r"page.rst:(\d)", found) == ["5", "6", "7", "8"]
