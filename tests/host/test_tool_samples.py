# SPDX-License-Identifier: GPL-2.0
"""tvchips convert on a board that ends before a decoder."""
import json

import numpy as np

import signals
import tool

BOARD = "--board", signals.ROOT / "tests/guest/boards/separator.dts"


def test_tbc_comes_out_as_y_and_c_that_decode(tmp_path):
    path = signals.write(tmp_path / "in.tbc", "ntsc-j", frames=2)
    tool.run("convert", path, *BOARD, "-o", tmp_path / "out.tbc")
    for name in "out.tbc", "out_chroma.tbc":
        assert (tmp_path / name).stat().st_size == path.stat().st_size
    sidecar = json.loads((tmp_path / "out.tbc.json").read_text())
    assert sidecar["videoParameters"]["numberOfSequentialFields"] == len(sidecar["fields"]) == 4

    video, said = tool.convert(tmp_path / "out.tbc")
    assert len(video.frames) == 2 and "board svhs" in said
    tool.assert_bars(video.frames[1])


def test_stream_that_starts_anywhere(tmp_path):
    path = signals.write(tmp_path / "in.u16", raw="u16", frames=3, start=10)
    words = "convert", path, *BOARD, "--rate=14318182"
    assert "write .u16" in tool.refusal(*words, "-o", f"{path}.tbc")
    assert "two files" in tool.refusal(*words, "-o-", "--format=u16")
    tool.run(*words, "-o", tmp_path / "out.u16")
    assert np.fromfile(tmp_path / "out_chroma.u16", "<u2").size == 3 * 525 * 910
    tool.assert_bars(tool.convert(tmp_path / "out.u16", "--rate=14318182")[0].frames[2])


def test_second_output_that_is_the_input(tmp_path):
    path = signals.write(tmp_path / "a_chroma.tbc", frames=1)
    assert "both an input and the output" in tool.refusal("convert", path, *BOARD, "-o",
                                                          tmp_path / "a.tbc")
