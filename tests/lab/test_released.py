# SPDX-License-Identifier: GPL-2.0
"""What has been released keeps working. tests/released has the record."""
import re

import pytest

import interfaces
import lab
import signals
import tool

RELEASED = signals.ROOT / "tests/released"
FACTS = interfaces.read((RELEASED / "interfaces.txt").read_text())
BOARDS = sorted(path.stem for path in RELEASED.glob("boards/*.dts"))


def in_guest(script, board, folder):
    done = lab.run("sh", "-ec", script, interfaces.__file__, folder, board=board, cwd=signals.ROOT)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def test_every_interface_is_still_there(tmp_path):
    assert not interfaces.lost(FACTS, interfaces.read(in_guest("$0", "none", tmp_path)))


@pytest.mark.parametrize("board", BOARDS)
def test_a_released_board_file_boots_and_decodes(tmp_path, board):
    signals.write(tmp_path / "in.tbc", frames=1, svideo=board.startswith("svhs"))
    listed = in_guest(f"$0 {board}; tvchips convert -b /dev/video0 $1/in.tbc -o $1/out.y4m",
                      RELEASED / f"boards/{board}.dts", tmp_path)
    facts = {place: FACTS[place] for place in FACTS if place.startswith(f"{board}:")}
    assert facts and not interfaces.lost(facts, interfaces.read(listed))
    tool.assert_bars(tool.parse_y4m((tmp_path / "out.y4m").read_bytes()).frames[0], 5, 10)


def settings(text):
    return {(node, *setting) for node, lines in re.findall(r"^\[(.*)\]([^[]*)", text, re.M)
            for setting in re.findall(r"^(\w+)=(-?\d+)", lines, re.M)}


def test_a_saved_control_set_is_restored_whole(tmp_path):
    saved = settings((RELEASED / "full.conf").read_text())
    in_guest(f"tvchips restore {RELEASED}/full.conf; tvchips save $1/now.conf", "full", tmp_path)
    assert len(saved) > 150 and not saved - settings((tmp_path / "now.conf").read_text())


@pytest.mark.parametrize("now, kept", [
    ("range 0x1 0 8 2", True), ("range 0x1 -2 9 1", True), ("range 0x1 0 6 2", False),
    ("range 0x1 2 8 2", False), ("range 0x1 0 8 4", False), ("range 0x1 -1 9 2", False),
    ("range 0x2 0 8 2", False),
])
def test_a_range_may_only_grow(now, kept):
    assert (not interfaces.lost({"node": {"range 0x1 0 8 2"}}, {"node": {now}})) == kept
