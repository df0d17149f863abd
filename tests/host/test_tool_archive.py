# SPDX-License-Identifier: GPL-2.0
"""tvchips convert as an archivist uses it: board, look-ahead, depth, noise and the recipe."""
import json
import os
import re
import subprocess

import numpy as np
import pytest

import picture
import signals
import tool

GREYS = np.linspace(.1, .9, 6)


def convert(source, *words):
    """Ten-bit luma, as 8-bit codes by frame, row and pixel; and the board that gave it."""
    out = source.with_suffix(".y4m")
    said = tool.run("convert", source, "-o", out, "--depth", 10, *words)[1]
    header, body = out.read_bytes().split(b"\n", 1)
    assert b" C422p10 " in header
    rows = 480 if b" H480 " in header else 576
    frames = np.frombuffer(body, "<u2").reshape(-1, 3 + 1440 * rows)
    return frames[:, 3:3 + 720 * rows].reshape(-1, rows, 720) / np.float32(4), said.split()[-1]


def write(path, frames):
    np.array([np.vstack([frame, frame[-1:]]) for frame in frames]).tofile(path)
    return path


def numbered(path, count=len(GREYS)):
    return write(path, [signals.generate("ntsc", len(GREYS), pattern="flat", colour=(grey,) * 3)[n]
                        for n, grey in enumerate(GREYS[:count])])


def numbers(lumas):
    return [int(np.argmin(abs(16 + 219 * GREYS - luma[240, 360]))) for luma in lumas]


def decibels(found, wanted):
    return picture.psnr((found - wanted)[24:-24, 24:-24], 219)


@pytest.mark.parametrize("count, words, wanted", [
    (6, [], range(6)), (1, [], [0]), (6, ["--start", 1, "--frames", 3], [1, 2, 3]),
    (6, ["--frames", 6], range(6)), (3, ["--set", "board_look_ahead_frames=0"], range(3)),
    (3, ["--set", "board_look_ahead_frames=1"], range(3))])
def test_the_same_frames_come_out(tmp_path, count, words, wanted):
    assert numbers(convert(numbered(tmp_path / "in.tbc", count), *words)[0]) == list(wanted)


def test_it_looks_ahead_and_a_png_has_sixteen_bits(tmp_path):
    """Without look-ahead the second frame would be 2D."""
    source = signals.write(tmp_path / "in.tbc", picture=picture.photograph())
    luma = convert(source)[0]
    assert decibels(luma[1], luma[2]) > 50 > decibels(luma[0], luma[2])

    def rgb(depth):
        tool.run("convert", source, "-o", tmp_path / "out.png", "--frames", 2, "--depth", depth)
        assert (tmp_path / "out.png").read_bytes()[24] == depth
        return np.frombuffer(subprocess.check_output(
            ["ffmpeg", "-v", "error", "-i", tmp_path / "out.png", "-f", "rawvideo", "-pix_fmt",
             "rgb24" if depth == 8 else "rgb48be", "-"]), ">u2" if depth == 16 else "u1")

    deep = rgb(16)
    assert len(np.unique(deep)) > 20000 and np.std(deep / 257 - rgb(8)) < .8
    found = picture.from_rgb(deep.reshape(480, 720, 3) / 65535)[..., 0]
    assert np.median(abs(found - luma[1])) < .1


@pytest.mark.parametrize("name, depth", [("out.y4m", 16), ("out.png", 12), ("out.tbc", 10)])
def test_a_wrong_depth_is_refused(tmp_path, name, depth):
    assert "--depth" in tool.refusal("convert", "in.tbc", "-o", tmp_path / name, "--depth", depth)


@pytest.mark.parametrize("system, words, board", [
    ("ntsc", [], "archive"), ("pal", ["--preset", "strong"], "archive"),
    ("pal-m", [], "archive-latam"), ("secam", [], "multi"),
    ("ntsc", ["--set", "comb_y_eq_gain=1"], "ntsc"),
    ("ntsc", ["--set", "board_comb_killer=1"], "ntsc"),
    ("ntsc", ["--set", "Comb Y EQ Gain=1", "--preset", "light"], "vcr")])
def test_the_board_that_it_makes(tmp_path, system, words, board):
    assert convert(signals.write(tmp_path / "in.tbc", system, frames=1), *words)[1] == board


@pytest.mark.parametrize("system, svideo, noise, least", [
    ("pal", False, 2, 3), ("ntsc", False, 1, 3), ("ntsc", True, 2, 4), ("pal", True, 3, 1)])
def test_auto_suits_the_noise(tmp_path, system, svideo, noise, least):
    """For S-Video it is the default."""
    clean, noisy = (signals.write(tmp_path / f"{level}.tbc", system, frames=5, svideo=svideo,
                                  noise=level, picture=picture.photograph())
                    for level in (0, noise))
    auto = [] if svideo else ["--preset", "auto"]
    truth = convert(clean, "--preset", "off")[0]
    assert np.array_equal(convert(clean, *auto)[0], truth)
    off, on = (decibels(convert(noisy, *words)[0][3], truth[3])
               for words in (["--preset", "off"], auto))
    assert on > off + least


def test_auto_is_not_misled_by_rewritten_field_sync(tmp_path):
    frames = signals.generate("ntsc", 4, pattern="flat", noise=3).copy()
    for first in 0, 263:
        frames[:, first:first + 16] = frames[0, 100, 400:420].repeat(46)[:910]
    source = write(tmp_path / "in.tbc", frames)
    off, on = (convert(source, "--preset", preset)[0][3, 40:-40, 40:-40].std()
               for preset in ("off", "auto"))
    assert on < off / 1.5


def test_auto_follows_the_noise_along_a_capture(tmp_path):
    clean, noisy = (signals.generate("ntsc", 2, pattern="flat", noise=level) for level in (0, 3))
    source = write(tmp_path / "in.tbc", [*clean] * 8 + [*noisy] * 10)
    spread = convert(source, "--preset", "auto")[0][:, 40:-40, 40:-40].std((1, 2))
    assert spread[8] < .5 and spread[34] < spread[24] / 2


@pytest.mark.parametrize("system, index, order, aspect, primaries", [
    ("ntsc", 0, "bb", "10:11", "smpte170m"), ("pal", 1, "tt", "12:11", "bt470bg")])
def test_the_recipe(tmp_path, system, index, order, aspect, primaries):
    """Frame 3 is white, and the sound has a click where that begins."""
    page = (signals.ROOT / "Documentation/archive.rst").read_text().replace("\\\n", "")
    rate = 25 if system == "pal" else 30000 / 1001
    black, white = (signals.generate(system, 6, pattern="flat", colour=(v,) * 3) for v in (0, 1))
    write(tmp_path / "disc.tbc", [*black[:3], white[3], *black[4:]])
    sound = np.zeros((round(6 / rate * 44100), 2), "<i2")
    sound[round(3 / rate * 44100)] = 30000
    sound.tofile(tmp_path / "disc.pcm")
    recipe = re.findall("tvchips convert.*ffv1.*", page)[index]
    subprocess.run(["bash", "-o", "pipefail", "-c", recipe], cwd=tmp_path, check=True,
                   stdin=subprocess.DEVNULL, env=os.environ | {
                       "PATH": f"{os.path.dirname(signals.tool())}:{os.environ['PATH']}"})

    def ffmpeg(*words):
        return subprocess.check_output(["ffmpeg", "-v", "error", "-i", "disc.mkv", *words, "-"],
                                       cwd=tmp_path)

    probe = json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", "-show_streams", "-show_frames", "disc.mkv"],
        cwd=tmp_path))
    video, audio = probe["streams"]
    assert [video[key] for key in ("codec_name", "pix_fmt", "field_order", "sample_aspect_ratio",
                                   "color_primaries", "color_transfer", "color_space",
                                   "color_range")] == [
        "ffv1", "yuv422p10le", order, aspect, primaries, "bt709", primaries, "tv"]
    frames = [frame for frame in probe["frames"] if frame["media_type"] == "video"]
    assert {(f["interlaced_frame"], f["top_field_first"]) for f in frames} == {(1, system == "pal")}
    greys = np.frombuffer(ffmpeg("-f", "rawvideo", "-s", "1x1", "-pix_fmt", "gray"), "u1")
    click = np.frombuffer(ffmpeg("-f", "s16le"), "<i2")[::2].argmax() / 44100
    assert len(frames) == 6 and float(frames[greys.argmax()]["pts_time"]) == pytest.approx(
        float(audio["start_time"]) + click, abs=.001)
