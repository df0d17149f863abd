# SPDX-License-Identifier: GPL-2.0
"""The modules give the stored checksums, whatever a board has played before."""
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
        tool.convert(checksums.clip(folder, "pal-n", board.startswith("svhs")), "--board", board,
                     "--frames", 1)
        assert checksums.compute(first, folder) == stored[first]


@pytest.mark.parametrize("system", ["pal-m", "ntsc"])
def test_a_signal_that_a_chip_has_no_standard_for(folder, tmp_path, system):
    """The TC90A11 here lacks the M and N crystals, and the NTSC signal has no burst."""
    options = dict(burst_level=0) if system == "ntsc" else {}
    clip = signals.write(tmp_path / "in.tbc", system, frames=2, noise=2, svideo=True, **options)
    videos = []
    with boards.loaded("svhs-secam"):
        for before in "pal", "ntsc-443":
            tool.convert(checksums.clip(folder, before, True), "--frames", 1)
            videos.append(tool.convert(clip, "--board", "svhs-secam")[0])
    assert videos[0] == videos[1]


def test_scalar_module(folder):
    with boards.loaded("vcr", options=["simd=0"]):
        case = checksums.Case("vcr", "ntsc")
        assert checksums.compute(case, folder) == checksums.stored()[case]
