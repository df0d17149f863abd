# SPDX-License-Identifier: GPL-2.0
"""Boards with several inputs, in the embedded engine."""
import numpy as np
import pytest

import signals
import tool

BOARDS = signals.ROOT / "dt-bindings/boards"
SELECTORS = signals.ROOT / "tests/boards/selectors.dts"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    for system in "ntsc", "pal":
        signals.write(folder / f"{system}.tbc", system, frames=3, pan=8)
        signals.write(folder / f"{system}-yc.tbc", system, frames=3, pan=8, svideo=True)
    return folder


@pytest.mark.parametrize("name", ["AV1", "av2", "1"])
def test_a_composite_input_gives_what_the_comb_alone_does(folder, name):
    assert (tool.convert(folder / "ntsc.tbc", "--input", name)[0]
            == tool.convert(folder / "ntsc.tbc", "--board", "ntsc")[0])


@pytest.mark.parametrize("board", ["tv", SELECTORS])
def test_y_and_c_go_to_the_s_video_input(folder, board):
    video, said = tool.convert(folder / "ntsc-yc.tbc", "--board", board)
    tool.assert_bars(video.frames[0])
    assert "mixed" not in said


def test_a_connector_limits_the_standard(folder):
    said = tool.convert(folder / "ntsc.tbc", "--board", SELECTORS, "--input", "SCART")[1]
    assert "looks like NTSC, which the board selectors cannot decode" in said


@pytest.mark.parametrize("name, message", [
    ("AV3", "no input 'AV3'; it has 0 (AV1), 1 (AV2), 2 (S-Video)"), ("S-Video", "needs --chroma")])
def test_a_wrong_input(folder, name, message):
    assert message in tool.refusal("convert", folder / "ntsc.tbc", "--input", name, "-o", "-")


@pytest.mark.parametrize("system", ["ntsc", "pal"])
@pytest.mark.parametrize("kind", ["", "-yc"])
def test_samples_need_no_board_of_ones_own(folder, tmp_path, system, kind):
    """Each frame is the generator's own Y and C, within 1 IRE, and not its neighbour's."""
    said = tool.run("convert", folder / f"{system}{kind}.tbc", "-o", tmp_path / "out.tbc")[1]
    assert said.startswith("3 frames, ") and "board yc" in said
    for plane in ".tbc", "_chroma.tbc":
        found, wanted = (np.fromfile(path, "<u2").reshape(3, -1).astype(int) for path in (
            tmp_path / f"out{plane}", folder / f"{system}-yc{plane}"))
        assert np.abs(found - wanted).mean(axis=1).max() < 358
        assert np.abs(found[1:] - wanted[:-1]).mean(axis=1).min() > 358


@pytest.mark.parametrize("base, change, message", [
    (SELECTORS, "&lines { mux-gpios = <&bus 64 0>; };", "1 lines, which cannot choose among 3"),
    (SELECTORS, '&lines { compatible = "mmio-mux"; };', "mux-controls must name a gpio-mux"),
    (SELECTORS, "&lines { mux-gpios = <&bus 64 0>, <&bus 64 0>; };", "takes line 64 of /i2c"),
    (BOARDS / "tv.dts", '&{/connector-1} { compatible = "svideo-connector"; };',
     "an emulated inset takes one kind of connector"),
    (BOARDS / "tv.dts", '&{/connector-2} { compatible = "tvchips,rgb-connector"; };',
     "port 2 takes composite or Y/C, but /connector-2 gives an inset"),
    (BOARDS / "tv.dts", '&{/connector-3} { compatible = "composite-video-connector"; };',
     "port 2 takes an inset, but /connector-3 gives composite or Y/C")])
def test_wrong_boards(folder, tmp_path, base, change, message):
    (tmp_path / "wrong.dts").write_text(f'#include "{base}"\n{change}\n')
    done = tool.call("convert", folder / "ntsc.tbc", "--board", tmp_path / "wrong.dts", "-o", "-")
    assert done.returncode == 1 and message in done.stderr.decode()
