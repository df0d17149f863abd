# SPDX-License-Identifier: GPL-2.0
"""tvchips captions, on lines that libzvbi's simulator draws. Codes are those of CTA-608."""
import select
import signal
import subprocess

import numpy as np
import pytest

import line21
import signals
import tool

pytestmark = pytest.mark.board("pip67")

LOAD, ROLL_UP, RETURN, ERASE_HIDDEN, POP_ON = (
    bytes([0x14, code]) * 2 for code in (0x20, 0x25, 0x2d, 0x2e, 0x2f))
ROW_14, ROW_15 = b"\x14\x50" * 2, b"\x14\x70" * 2
RAW = "--raw", "u16", "--rate", 14318182


def advisory(first, second):
    packet = bytes([0x01, 0x05, 0x40 | first, 0x40 | second, 0x0f])
    return packet + bytes([-sum(packet) % 128])


def write(path, first, second=b""):
    """A capture with these bytes in the two fields."""
    size = max(len(first), len(second))
    pairs = np.array([[byte | ~byte.bit_count() % 2 << 7 for byte in data.ljust(size, b"\0")]
                      for data in (first, second)]).reshape(2, -1, 2).swapaxes(0, 1)
    with open(path, "wb") as file:
        for frame in line21.frames(pairs):
            frame.tofile(file)
    return path


def test_pop_on_and_rating(tmp_path):
    text = (LOAD + ROW_14 + b"ONE," + ROW_15 + b"CAF\x5c" + POP_ON
            + ERASE_HIDDEN + ROW_15 + b"CAF\x5c 2" + POP_ON)
    ratings = 2 * advisory(0x08, 0x2d) + advisory(0x03, 0)
    assert tool.run("captions", write(tmp_path / "in", text, ratings), *RAW)[0].splitlines() == [
        "00:00:00.066 rating TV-14 L V",
        "00:00:00.266 rating PG-13",
        "00:00:00.333 CC1 ONE,",
        "00:00:00.333 CC1 CAFé",
        "00:00:00.633 CC1 CAFé 2"]


def test_roll_up_prints_each_row_once(tmp_path):
    rows = [b"A B C ", b"NO", b"NO", b"THE END."]
    path = write(tmp_path / "in", ROLL_UP + b"".join(row + RETURN for row in rows))
    lines = tool.run("captions", path, *RAW)[0].splitlines()
    assert [line.split(" CC1 ")[1] for line in lines] == [row.decode().strip() for row in rows]


def test_bytes_from_the_first_field_to_the_last(tmp_path):
    path = write(tmp_path / "in", b"abcd", b"wxyz")
    assert [line[13:] for line in tool.run("captions", path, *RAW, "--bytes")[0].splitlines()] == [
        "field1 61 62", "field2 f7 f8", "field1 e3 64", "field2 79 7a"]


def test_capture_without_captions(tmp_path):
    assert tool.run("captions", signals.write(tmp_path / "in.tbc", frames=2)) == (
        "", "tvchips: no captions were found\n")
    assert "625 lines" in tool.refusal("captions", signals.write(tmp_path / "p", "pal", frames=1))


def test_following_the_vbi_node(tmp_path):
    path = write(tmp_path / "in", LOAD + ROW_15 + b"LIVE" + POP_ON)
    with subprocess.Popen([signals.tool(), "captions", "/dev/vbi0", "--bytes"],
                          stdout=subprocess.PIPE, text=True) as listener:
        # Its first output shows that the listener has started.
        while not select.select([listener.stdout], [], [], 0)[0]:
            assert listener.poll() is None
            tool.convert(path, *RAW, "--sub", path)
        tool.convert(path, *RAW, "--sub", path)
        assert any(line.endswith("field1 4c 49\n") for line in listener.stdout)
        listener.send_signal(signal.SIGINT)
        assert listener.wait() == -signal.SIGINT
