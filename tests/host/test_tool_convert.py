# SPDX-License-Identifier: GPL-2.0
"""tvchips convert, on the boards that it makes for itself in the embedded engine."""
import json
import os
import signal
import sqlite3
import subprocess
import time

import numpy as np
import pytest
from PIL import Image

import picture
import signals
import tool

NTSC_FIELD = 2 * 910 * 263
SHARED = signals.ROOT.parent / "shared/signals"


@pytest.fixture(scope="module")
def bars(tmp_path_factory):
    return signals.write(tmp_path_factory.mktemp("tbc") / "bars.tbc", frames=2)


@pytest.fixture(scope="module")
def panning(tmp_path_factory):
    """Three frames whose fields all differ, and their pictures."""
    path = signals.write(tmp_path_factory.mktemp("tbc") / "pan.tbc", frames=3, pan=8)
    return path.read_bytes(), tool.convert(path)[0].frames


def same(first, second):
    """Whether two pictures show the same fields; loops that began elsewhere move some codes."""
    return np.abs(first - second)[8:-8].mean() < 0.5


def write_sidecar(path, parities, **video):
    path.with_suffix(".tbc.json").write_text(json.dumps({
        "videoParameters": {"fieldWidth": 910, "fieldHeight": 263, **video},
        "fields": [{"isFirstField": bool(first)} for first in parities]}))


@pytest.mark.parametrize("system, standard, board, header", [
    ("ntsc", "NTSC", "archive", "W720 H480 F30000:1001 Ib A10:11"),
    ("ntsc-j", "NTSC", "archive", "H480"),
    ("ntsc-443", "NTSC 4.43", "multi", "H480"),
    ("pal", "PAL", "archive", "W720 H576 F25:1 It A12:11"),
    ("pal-m", "PAL-M", "archive-latam", "H480"),
    ("pal-n", "PAL-N", "archive-latam", "H576"),
    ("secam", "SECAM", "multi", "H576"),
])
def test_one_frame_gives_one_in_colour(tmp_path, system, standard, board, header):
    video, said = tool.convert(signals.write(tmp_path / "in.tbc", system, frames=1))
    assert header in " ".join(video.header) and len(video.frames) == 1
    assert f" embedded engine, {standard}, board {board}\n" in said
    tool.assert_bars(video.frames[0], *((5, 10) if system == "secam" else ()))


@pytest.mark.parametrize("system, kind, width, rate", [
    ("ntsc", "s16", 910, "14318182"),
    ("ntsc", "u8", 1820, "28636363"),
    ("ntsc", "u8", 1820, "28.6M"),
    ("ntsc", "u16", 858, "13.5 MHz"),
    ("pal", "u16", 2560, "40e6"),
    ("pal-m", "s16", 1287, "20250000"),
])
def test_raw_at_any_rate(tmp_path, system, kind, width, rate):
    path = signals.write(tmp_path / "in", system, raw=kind, width=width, frames=2, gain=0.6,
                         offset=20)
    video, said = tool.convert(path, "--raw", kind, "--rate", rate)
    assert len(video.frames) == 2 and f" {system.upper()}, " in said
    tool.assert_bars(video.frames[1])


def test_pal_at_four_times_the_subcarrier(tmp_path):
    """As a stream, and as the .tbc layout with 1131 samples of padding."""
    with subprocess.Popen(["hacktv", "-m", "pal", "-s", "17734475", "--pixelrate", "13500000",
                           "-t", "uint16", "-o", "file:-", "test:colourbars"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as encoder:
        frames = np.frombuffer(encoder.stdout.read(2 * 2 * 709379), "<u2").reshape(2, -1)
        encoder.kill()
    frames.tofile(tmp_path / "in.u16")
    np.pad(frames, ((0, 0), (0, 1131))).tofile(tmp_path / "in.tbc")
    for words in (tmp_path / "in.u16", "--rate", 17734475), (tmp_path / "in.tbc",):
        video, said = tool.convert(*words)
        assert len(video.frames) == 2 and "tvchips:" not in said
        tool.assert_bars(video.frames[1])


def test_raw_that_starts_with_snow(tmp_path):
    path = signals.write(tmp_path / "in.u16", raw="u16", frames=9, loss=(0, 10), start=100)
    video, _ = tool.convert(path, "--rate", 14318182)
    assert len(video.frames) == 9
    tool.assert_bars(video.frames[-1])


@pytest.mark.parametrize("system, width, rate", [("pal", 1135, 17734475), ("ntsc", 858, 13500000)])
def test_raw_whose_clock_is_off(tmp_path, system, width, rate):
    """By 180 ppm. A part of a frame is left out; then each field is 7 pixels past the last."""
    path = signals.write(tmp_path / "in", system, raw="u8", frames=41, width=width, pan=7,
                         line_rate=-0.018)
    with path.open("rb", buffering=0) as stream:
        stream.seek(200000)
        video, said = tool.convert("-", "--raw=u8", "--rate", rate, stdin=stream)
    assert len(video.frames) == 40 and "starts within a frame" in said
    earlier = 0 if system == "pal" else 1
    for index in range(1, 39):
        for field in 0, 1:
            rows = video.frames.luma(index)[4 + (field ^ earlier):-4:2].astype(int)
            black_to_white = (rows[:, 18:-12] - rows[:, 12:-18]).argmax(axis=1) + 15
            assert np.abs(black_to_white - 7 * (2 * index + 2 + field)).max() < 3.5, index


def test_reading_decoding_and_writing_overlap(bars):
    """Frames go in while the output is blocked, and come out while the input is."""
    with subprocess.Popen([signals.tool(), "convert", "-", "-o-", "-qbntsc"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        process.stdin.write(bars.read_bytes() * 2)
        process.stdin.flush()
        header = process.stdout.readline()
        assert len(tool.parse_y4m(header + process.stdout.read(4 * 691206)).frames) == 4
        process.stdin.close()
        assert not process.stdout.read() and process.wait() == 0


def test_pipes_give_what_files_do(panning, tmp_path):
    data, frames = panning
    assert tool.convert("-", input=data)[0].frames == frames
    tool.run("convert", "-", "-o", tmp_path / "out.y4m", input=data)
    probe = subprocess.check_output(
        ["ffprobe", "-v", "error", "-count_frames", "-of", "json", "-show_streams",
         tmp_path / "out.y4m"])
    assert json.loads(probe)["streams"][0].items() >= dict(
        nb_read_frames="3", field_order="bb", r_frame_rate="30000/1001", pix_fmt="yuv422p",
        sample_aspect_ratio="10:11").items()


def test_the_lower_field_is_the_earlier_as_the_header_says(panning):
    edges = picture.edge_positions(panning[1][0], 60, 130)
    assert edges[100:200:2].mean() - edges[101:200:2].mean() == pytest.approx(8, abs=1)


@pytest.mark.parametrize("described", [False, True])
def test_first_field_that_is_a_second_field(panning, tmp_path, described):
    data, frames = panning
    (tmp_path / "in.tbc").write_bytes(data[NTSC_FIELD:])
    if described:
        write_sidecar(tmp_path / "in.tbc", [0, 1, 0, 1, 0])
    video, said = tool.convert(tmp_path / "in.tbc")
    assert len(video.frames) == 2 and same(video.frames[0], frames[1])
    assert "starts with a second field" in said and "without a partner" not in said


def test_field_missing_in_the_middle(panning, tmp_path):
    data, frames = panning
    (tmp_path / "in.tbc").write_bytes(data[:3 * NTSC_FIELD] + data[4 * NTSC_FIELD:])
    write_sidecar(tmp_path / "in.tbc", [1, 0, 1, 1, 0])
    video, _ = tool.convert(tmp_path / "in.tbc")
    assert len(video.frames) == 3 and same(video.frames[2], frames[2])


def test_last_frame_cut_off(panning, tmp_path):
    data, frames = panning
    (tmp_path / "in.tbc").write_bytes(data[:5 * NTSC_FIELD + 12345])
    write_sidecar(tmp_path / "in.tbc", [1, 0] * 3, numberOfSequentialFields=6)
    video, said = tool.convert(tmp_path / "in.tbc")
    assert len(video.frames) == 3 and "the rest is repeated" in said
    assert same(video.frames[2][1::2], frames[2][1::2])
    assert same(video.frames[2][0::2], frames[1][0::2])


@pytest.mark.parametrize("values", ["910, 263, 1, 15360", "'910', '263', 'TRUE', '15360.0'"])
def test_sqlite_sidecar(tmp_path, values):
    path = signals.write(tmp_path / "in.tbc", "ntsc-j", frames=1)
    path.with_suffix(".tbc.json").unlink()
    with sqlite3.connect(path.with_suffix(".tbc.db")) as db:
        db.executescript(f"""
            CREATE TABLE capture (capture_id, system, field_width, field_height, is_widescreen,
                                  black_16b_ire, white_16b_ire);
            INSERT INTO capture VALUES (1, 'NTSC', {values}, 51200);
            CREATE TABLE field_record (capture_id, field_id, is_first_field);
            INSERT INTO field_record VALUES (1, 1, 0), (1, 0, 1);""")
    video, _ = tool.convert(path)
    assert "A40:33" in video.header
    tool.assert_bars(video.frames[0])
    assert picture.bar_errors(tool.convert(path, "--no-sidecar")[0].frames[0]).luma > 8


def test_png(panning, tmp_path):
    data, frames = panning
    tool.run("convert", "-", "-o", tmp_path / "one.png", "--start", 1, input=data)
    tool.run("convert", "-", "-o", tmp_path / "%02d.png", "--frames", 2, input=data)
    assert sorted(os.listdir(tmp_path)) == ["01.png", "02.png", "one.png"]
    for name, index in ("01.png", 0), ("02.png", 1), ("one.png", 1):
        with Image.open(tmp_path / name) as image:
            assert image.info["aspect"] == (11, 10)
            error = np.asarray(image) - 255 * picture.to_rgb(frames[index]).clip(0, 1)
        assert np.abs(error).mean() < 1.5


def test_series_replaces_old_files_only_if_it_succeeds(bars, tmp_path):
    (tmp_path / "1.png").write_text("precious")
    (tmp_path / "2.png").mkdir()
    assert "Is a directory" in tool.refusal("convert", bars, "-o", tmp_path / "%d.png")
    assert (tmp_path / "1.png").read_text() == "precious"
    (tmp_path / "2.png").rmdir()
    tool.run("convert", bars, "-o", tmp_path / "%d.png")
    assert [path.read_bytes()[1:4] for path in tmp_path.iterdir()] == [b"PNG"] * 2


@pytest.mark.parametrize("system, board", [
    ("ntsc", "svhs"), ("pal", "svhs-multi"), ("pal-m", "svhs-multi"), ("secam", "svhs-secam")])
def test_chroma_file_is_found(tmp_path, system, board):
    video, said = tool.convert(signals.write(tmp_path / "in.tbc", system, svideo=True, frames=1))
    assert f"board {board}\n" in said
    tool.assert_bars(video.frames[0], *((5, 10) if system == "secam" else ()))


def test_chroma_named_left_out_and_mixed(tmp_path):
    path = signals.write(tmp_path / "in", raw="u8", svideo=True, frames=1, width=1820)
    raw = path, "--raw", "u8", "--rate", 28636364
    chroma = (tmp_path / "in_chroma").rename(tmp_path / "c")
    assert np.abs(tool.convert(*raw)[0].frames[0][..., 1:] - 128).max() <= 1
    tool.assert_bars(tool.convert(*raw, "--chroma", chroma)[0].frames[0])
    video, said = tool.convert(*raw, "--chroma", chroma, "--board", "ntsc")
    assert "Y and C are mixed" in said
    tool.assert_bars(video.frames[0])


def test_presets_reduce_noise_in_their_order(tmp_path):
    path = signals.write(tmp_path / "in.tbc", pattern="flat", noise=2, frames=6)
    noise = [tool.convert(path, "--board", "vcr", "--preset", name)[0].frames.luma(-1)
             [40:-40, 40:-40].std() for name in ("off", "light", "strong")]
    assert noise[0] > 1.1 * noise[1] > 1.21 * noise[2]
    assert "board archive" in tool.convert(path, "--preset", "light", "--frames", 1)[1]
    assert "needs a TC90A11" in tool.refusal("convert", path, "-o-", "-bntsc", "--preset=light")


@pytest.mark.parametrize("board", ["pip67", "pip83"])
@pytest.mark.parametrize("main, sub", [("ntsc", "pal"), ("pal", "ntsc")])
def test_sub_picture(tmp_path, board, main, sub):
    """Green lies over grey from the first frame on, also where the two frame rates slip."""
    grey = signals.write(tmp_path / "main", main, raw="s16", pattern="flat", frames=7)
    green = signals.write(tmp_path / "sub", sub, raw="s16", pattern="flat", frames=8,
                          colour=(0, .75, 0))
    rate = round(signals.sample_rate(np.empty(signals.SYSTEMS[main][:2])))
    video, said = tool.convert(grey, "--raw", "s16", "--rate", rate, "--sub", green, "-b", board)
    assert len(video.frames) == 7 and f" {main.upper()}, inset {sub.upper()}, " in said
    for index in 0, 1, 6:
        assert 0.07 < tool.share_of(video.frames[index], (0, .75, 0)) < 0.12


def test_sub_picture_keeps_time(tmp_path):
    """A 25 Hz inset changes after 200 ms, which is 6 main frames."""
    main = signals.write(tmp_path / "main.tbc", pattern="flat", frames=8)
    np.concatenate([signals.generate("pal", frames, pattern="flat", colour=(level,) * 3)
                    for frames, level in ((5, 0), (3, 1))]).tofile(tmp_path / "sub.u16")
    video, _ = tool.convert(main, "--sub", tmp_path / "sub.u16")
    assert [(video.frames.luma(i) > 200).mean() > 0.05 for i in range(8)] == [0] * 6 + [1] * 2


def test_set_by_any_spelling(bars):
    grey = tool.convert(bars, "--set", "color_effects=1")[0].frames[0]
    assert np.abs(grey[..., 1:] - 128).max() <= 1
    again = tool.convert(bars, "--set", "ta8880: Color Effects = black & white")[0].frames[0]
    assert np.array_equal(grey, again)


@pytest.mark.parametrize("words, cause", [
    (["--set", "brigthness=1"], "the nearest is brightness"),
    (["--set", "blue_back=1"], "the nearest is decoder_blue_back"),
    (["--set", "hue=5", "--set", "contrast=128"], "from 0 to 127"),
    (["--set", "decoder_mute=loud"], "0 (Off), 1 (RGB)"),
    (["--board", "betamax"], "the shipped ones are"),
    (["--board", "svhs"], "needs --chroma"),
    (["--board", "/dev/video99"], "is no node of a board"),
    (["--board", "/dev/video0", "--engine", "embedded"], "a board's name or a .dts file"),
    (["--board", "absent.dts"], "cannot read absent.dts"),
    (["--engine", "steam"], "auto, kernel or embedded"),
    (["--threads", "0"], "--threads"),
    (["--start", "2"], "ends before --start"),
    (["--format", "tbc", "--board", "ntsc"], "gives pictures"),
])
def test_refusals_keep_the_old_output(bars, tmp_path, words, cause):
    (tmp_path / "old.y4m").write_text("precious")
    assert cause in tool.refusal("convert", bars, "-o", tmp_path / "old.y4m", *words)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


@pytest.mark.parametrize("old", [None, "out.y4m", "out.vbi"])
def test_interrupt_of_a_pipe(bars, tmp_path, old):
    out, vbi = tmp_path / "out.y4m", tmp_path / "out.vbi"
    if old:
        (tmp_path / old).write_text("precious")
    with subprocess.Popen([signals.tool(), "convert", "-", "-o", out, "--vbi", vbi, "-bmulti",
                           "--set=hue=9"], stdin=subprocess.PIPE,
                          # A shell's background job would ignore the signal.
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                          ) as process:
        process.stdin.write(bars.read_bytes() * 2)
        process.stdin.flush()
        while not any(path.stat().st_size > 100000 for path in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT
    if old:
        assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {old: "precious"}
    else:
        assert set(tmp_path.iterdir()) == {out, vbi} and tool.parse_y4m(out.read_bytes()).frames


@pytest.mark.skipif(not SHARED.exists(), reason="there are no captures beside the checkout")
@pytest.mark.parametrize("name, standard", [
    ("ntsc_composite", "NTSC"), ("pal_composite", "PAL"), ("ntsc_svideo", "NTSC"),
    ("palm_svideo", "PAL-M")])
def test_real_captures(name, standard):
    video, said = tool.convert(SHARED / f"{name}.tbc")
    assert len(video.frames) == 1 and f" {standard}, " in said
