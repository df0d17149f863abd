# SPDX-License-Identifier: GPL-2.0
"""The modules give the stored checksums, whatever a board has played before."""
import platform
import subprocess
from pathlib import Path

import pytest

import boards
import checksums
import signals
import tool

pytestmark = pytest.mark.board("none")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("clips")


def test_every_shipped_board_has_checksums():
    assert sorted(checksums.SYSTEMS) == boards.SHIPPED
    assert sorted(checksums.stored()) == sorted(checksums.CASES)


@pytest.mark.parametrize("board", boards.SHIPPED)
def test_one_result_for_one_input(folder, board):
    """The first clip is converted three times, and each of the others follows another system."""
    stored = checksums.stored()
    first, *others = (case for case in checksums.CASES if case.board == board)
    with boards.loaded(board):
        for case in first, *others, first:
            assert checksums.compute(case, folder) == stored[case], case
        tool.run("convert", checksums.clip(folder, "pal-n", board.startswith("svhs")), "--board",
                 board, "--frames", 1,
                 "-o", folder / ("other.u16" if board == "yc" else "other.y4m"))
        assert checksums.compute(first, folder) == stored[first]


def test_a_signal_for_which_a_chip_has_no_crystal(folder, tmp_path):
    """The decoder finds PAL-M, which the TC90A11 refuses. It must not keep its last standard."""
    (tmp_path / "bare.dts").write_text(f"""
        #include "{signals.ROOT}/dt-bindings/boards/svhs-multi.dts"
        &{{/i2c/noise-reducer@5f}} {{ toshiba,vcxo-subcarrier-hz = <4433619>; }};""")
    videos = []
    with boards.loaded():
        tool.run("load", tmp_path / "bare.dts")
        for system in "pal", "pal-m", "ntsc", "pal-m":
            videos.append(tool.convert(checksums.clip(folder, system, True), "--frames", 2,
                                       "--board", "/dev/video0")[0])
    assert videos[1] == videos[3]


@pytest.mark.parametrize("options, level", [
    ("simd=0", "scalar"), ("cpu_mask=scalar", "scalar"), ("simd=0 cpu_mask=avx2", "scalar"),
    ("cpu_mask=ssse3", "ssse3")])
def test_a_limited_module(folder, options, level):
    def parameter(name):
        return Path("/sys/module/vicvbs/parameters", name).read_text().strip()

    if level == "ssse3" and platform.machine() != "x86_64":
        level = "scalar"
    for board in ["vcr"] + ["archive"] * (level != "scalar"):
        with boards.loaded(board, options=options.split()):
            assert parameter("cpu_mask") == level
            assert parameter("simd") == ("N" if level == "scalar" else "Y")
            case = checksums.Case(board, "ntsc")
            assert checksums.compute(case, folder) == checksums.stored()[case]


def test_an_unknown_cpu_mask_is_refused():
    done = subprocess.run(["modprobe", "vicvbs", "cpu_mask=mmx"], capture_output=True, text=True)
    boards.unload()
    assert done.returncode and "Invalid argument" in done.stderr
    assert "cpu_mask is 'mmx', not scalar, ssse3" in subprocess.getoutput("dmesg")
