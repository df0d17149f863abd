# SPDX-License-Identifier: GPL-2.0
"""Teletext and WSS from hacktv, and our captions, as libzvbi reads them from the raw VBI."""
import contextlib
import ctypes as c
import json
import subprocess

import numpy as np
import pytest

import boards
import line21
import livenodes
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("multi")

TELETEXT, WSS = 0x3, 0x400
RATE = 1135 * 15625
RAW = "--raw", "s16", "--rate", RATE
# Bits 0 to 3 in EN 300 294
ASPECTS = {"4:3": 0x8, "16:9": 0x7}
# Magazine 1, row 1, in the Hamming code of EN 300 706, and 40 characters with odd parity
PACKET = b"\xc7\x15" + bytes(byte | ~byte.bit_count() % 2 << 7
                             for byte in b"The quick brown fox jumps over a lazy do")
DISC = signals.ROOT.parent / "shared/signals/pal_composite.tbc"


@pytest.fixture(scope="module")
def broadcasts(tmp_path_factory):
    """Four frames with teletext, for each aspect."""
    folder = tmp_path_factory.mktemp("hacktv")
    (folder / "packets").write_bytes(PACKET * 1000)
    for aspect in ASPECTS:
        boards.run("sh", "-c", f"hacktv -m pal -s {RATE} -t int16 -o file:- --wss {aspect} "
                   f"--teletext raw:packets test:colourbars | head -c {8 * 1135 * 625} >{aspect}",
                   cwd=folder, stdin=subprocess.DEVNULL)
    return folder


@contextlib.contextmanager
def zvbi_capture(services):
    """libzvbi's own way to a card. Gives a function that returns the next frame's lines."""
    zvbi = line21.zvbi()
    zvbi.vbi_capture_v4l2_new.restype = c.c_void_p
    granted, why = c.c_uint(services), c.c_char_p()
    capture = c.c_void_p(zvbi.vbi_capture_v4l2_new(boards.nodes("vicvbs-live-vbi")[0].encode(), 5,
                                                   c.byref(granted), 1, c.byref(why), 0))
    assert capture and granted.value == services, why.value

    def read():
        lines, count = (line21.Sliced * 64)(), c.c_int()
        assert zvbi.vbi_capture_read_sliced(capture, lines, c.byref(count), c.byref(c.c_double()),
                                            (c.c_long * 2)(v4l2.TIMEOUT_S)) == 1
        return {line.line: bytes(line.data) for line in lines[:count.value]}

    try:
        yield read
    finally:
        zvbi.vbi_capture_delete(capture)


def first_with_data(read):
    """A busy host may starve play, and the lines are then blank."""
    return next(filter(None, (read() for _ in range(100))))


@pytest.mark.parametrize("aspect", ASPECTS)
def test_teletext_and_wss(broadcasts, aspect):
    with livenodes.playing(broadcasts / aspect, *RAW), zvbi_capture(TELETEXT | WSS) as read:
        lines = first_with_data(read)
    assert lines.pop(23)[0] & 15 == ASPECTS[aspect]
    assert {number: data[:42] for number, data in lines.items()} == {
        number: PACKET for number in (*range(7, 23), *range(320, 336))}


@pytest.mark.skipif(not DISC.exists(), reason="needs ../shared")
def test_wss_of_a_real_capture():
    with livenodes.playing(DISC), zvbi_capture(WSS) as read:
        assert first_with_data(read)[23][0] & 15 == ASPECTS["4:3"]


@pytest.mark.parametrize("command", [["zvbi-ntsc-cc", "-c", "-p", "-d"], ["tvchips", "captions"]],
                         ids=lambda command: command[0])
def test_live_captions(tmp_path, command):
    with livenodes.playing(signals.write(tmp_path / "in.tbc", frames=12, caption="ON AIR 1")), \
            subprocess.Popen(["timeout", "30", "stdbuf", "-oL", *command,
                              *boards.nodes("vicvbs-live-vbi")], stdout=subprocess.PIPE) as reader:
        assert any(b"ON AIR 1" in line for line in reader.stdout)
        reader.terminate()


@pytest.mark.parametrize("name, options, words", [
    ("in.tbc", {}, []), ("in.u8", dict(width=1820, noise=2), ["--rate", 28636364, "-b", "multi"]),
    ("in.tbc", {}, ["-b", "svhs"])])
def test_captions_in_a_file_without_a_slicer(tmp_path, name, options, words):
    path = signals.write(tmp_path / name, frames=11, caption="Hello", **options)
    assert tool.run("captions", path, *words)[0] == "00:00:00.300 CC1 Hello\n"


def test_convert_takes_the_aspect_from_wss(broadcasts, tmp_path):
    assert "A12:11" in tool.convert(broadcasts / "4:3", *RAW, "--frames", 1)[0].header
    assert "A16:11" in tool.convert(broadcasts / "16:9", *RAW, "--frames", 1)[0].header

    menu = signals.generate("ntsc", 2, width=1128, raw="s16")
    (tmp_path / "late").write_bytes(menu.tobytes() + 2 * (broadcasts / "16:9").read_bytes())
    assert "A16:11" in tool.convert(tmp_path / "late", *RAW, "--frames", 5)[0].header

    frames = np.fromfile(broadcasts / "16:9", "<i2").reshape(-1, 625, 1135)
    frames = signals.from_ire(frames * (100 / 32767 / 0.7))
    np.concatenate([frames, frames[:, :1]], axis=1).tofile(tmp_path / "in.tbc")
    for said, aspect in ({}, "A16:11"), ({"isWidescreen": False}, "A12:11"):
        (tmp_path / "in.tbc.json").write_text(json.dumps({
            "videoParameters": {"fieldWidth": 1135, "fieldHeight": 313, **said}}))
        assert aspect in tool.convert(tmp_path / "in.tbc", "--frames", 1)[0].header


@pytest.mark.board("multi", "archive")
def test_convert_writes_what_the_node_gives(tmp_path):
    """Captions differ from frame to frame, so this also shows that none is out of step."""
    options = dict(frames=9, caption="abcd")
    video = tool.convert(signals.write(tmp_path / "in.tbc", **options), "--vbi", tmp_path / "vbi")
    written = np.fromfile(tmp_path / "vbi", "u1").reshape(-1, 24, 1488).astype(int)
    assert len(written) == len(video[0].frames) == 9

    clip = signals.generate(**options)
    with livenodes.source(910, 525) as source:
        livenodes.play(source, clip[:1])
        with livenodes.viewer(name="vicvbs-live-vbi") as viewer:
            frames = livenodes.play(source, clip[1:], viewer)
    given = np.array([np.frombuffer(frame[-1].data, "u1") for frame in frames]).reshape(8, 24, -1)
    assert np.ptp(given[:, 11], axis=1).min() > 60
    assert np.abs(written[1:] - given).mean(axis=2).max() < 1.5
