# SPDX-License-Identifier: GPL-2.0
"""tvchips captions, on lines that libzvbi's simulator draws. Codes are those of CTA-608."""
import pytest

import line21
import signals
import tool

LOAD, ROLL_UP, RETURN, ERASE_HIDDEN, POP_ON = (
    bytes([0x14, code]) * 2 for code in (0x20, 0x25, 0x2d, 0x2e, 0x2f))
ROW_14, ROW_15 = b"\x14\x50" * 2, b"\x14\x70" * 2
RAW = "--raw", "u16", "--rate", 14318182
SLICER = *RAW, "--board", "pip67"


def advisory(first, second):
    packet = bytes([0x01, 0x05, 0x40 | first, 0x40 | second, 0x0f])
    return packet + bytes([-sum(packet) % 128])


@pytest.mark.parametrize("words", [SLICER, RAW, (*RAW, "--engine", "embedded")])
def test_pop_on_and_rating(tmp_path, words):
    text = (LOAD + ROW_14 + b"ONE," + ROW_15 + b"CAF\x5c" + POP_ON
            + ERASE_HIDDEN + ROW_15 + b"CAF\x5c 2" + POP_ON)
    ratings = 2 * advisory(0x08, 0x2d) + advisory(0x03, 0)
    path = line21.write(tmp_path / "in", text, ratings)
    assert tool.run("captions", path, *words)[0].splitlines() == [
        "00:00:00.066 rating TV-14 L V",
        "00:00:00.266 rating PG-13",
        "00:00:00.333 CC1 ONE,",
        "00:00:00.333 CC1 CAFé",
        "00:00:00.633 CC1 CAFé 2"]


def test_roll_up_prints_each_row_once(tmp_path):
    rows = [b"A B C ", b"NO", b"NO", b"THE END."]
    path = line21.write(tmp_path / "in", ROLL_UP + b"".join(row + RETURN for row in rows))
    lines = tool.run("captions", path, *SLICER)[0].splitlines()
    assert [line.split(" CC1 ")[1] for line in lines] == [row.decode().strip() for row in rows]


def test_bytes_from_the_first_field_to_the_last(tmp_path):
    path = line21.write(tmp_path / "in", b"abcd", b"wxyz")
    lines = tool.run("captions", path, *SLICER, "--bytes")[0].splitlines()
    assert [line[13:] for line in lines] == [
        "field1 61 62", "field2 f7 f8", "field1 e3 64", "field2 79 7a"]


def test_capture_without_captions(tmp_path):
    assert tool.run("captions", signals.write(tmp_path / "in.tbc", frames=2)) == (
        "", "tvchips: no captions were found\n")
    assert "needs an INPUT" in tool.refusal("captions", "--engine", "embedded")
    assert "625 lines" in tool.refusal("captions", signals.write(tmp_path / "p", "pal", frames=1))
