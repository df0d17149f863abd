# SPDX-License-Identifier: GPL-2.0
"""The TA8880's pins: in the model alone, and as boards strap them and their controls drive them."""
import numpy as np
import pytest
from PIL import Image

import engine
import picture
import signals
import tc90a67
import tool
import v4l2
from decoder import MIDDLE, decode, pin_volts

BARS = {"system": "ntsc-j", "frames": 1, "svideo": True}


def edge_ns(plane):
    """The time of the step from yellow to cyan: the area under it, in a part that holds both."""
    row = plane[MIDDLE, 150:210].mean(axis=0, dtype=float)
    return ((row - row[-1]) / (row[0] - row[-1])).sum() / 13.5e-3


@pytest.mark.parametrize("bypassed, off, late_ns", [(1, 0, 125), (0, 0, 0), (0, 1, -125)])
def test_the_sharpness_circuit_delays_luma_alone(bypassed, off, late_ns):
    clip = signals.generate(**BARS)
    plain = decode(clip)
    found = decode(clip, bypassed=bypassed, sharpness_off=off, sharpness=0x10)
    assert edge_ns(found[..., 0]) - edge_ns(plain[..., 0]) == pytest.approx(late_ns, abs=10)
    assert np.array_equal(found[..., 1:], plain[..., 1:])
    assert late_ns or np.array_equal(found, plain)


@pytest.mark.parametrize("settings, black", [
    ({"mute_level": 1}, True), ({"mute_level": 1, "blk_off": 1}, True),
    ({"blanking_input": 1}, True), ({"blanking_input": 1, "blk_off": 1}, False)])
def test_pins_21_and_64(settings, black):
    assert (decode(signals.generate(**BARS), **settings)[MIDDLE] == (16, 128, 128)).all() == black


@pytest.fixture(scope="module")
def greys(tmp_path_factory):
    """A ramp that begins above black, so that there is something to stretch."""
    folder = tmp_path_factory.mktemp("greys")
    ramp = np.linspace(64, 255, 720).astype("u1")
    Image.fromarray(np.tile(ramp, (576, 1))).save(folder / "a.png")
    return signals.write(folder / "in.tbc", "pal", frames=2, picture=folder / "a.png")


@pytest.mark.parametrize("strap, control, value, off", [
    ("black-stretch-microvolt = <3150000>", "black_stretch_mv", 3150, 2100),
    ("gamma-microvolt = <3500000>", "gamma_mv", 3500, 5000),
    ("dc-restoration-percent = <80>", "dc_restoration", 80, 100)])
def test_a_control_does_what_its_strap_does(tmp_path, greys, strap, control, value, off):
    def frames(board, *value):
        options = [f"--set=board_decoder_{control}={each}" for each in value]
        return tool.convert(greys, "--engine=embedded", "-b", board, *options)[0].frames

    strapped = tool.board_file(tmp_path, "multi", "decoder@44", f"toshiba,{strap};")
    assert frames("multi", value) == frames(strapped) == frames(strapped, value)
    assert frames("multi") == frames(strapped, off)
    assert not frames("multi") == frames(strapped)


def inset_volts(ire, pins={}, **registers):
    """The G pin for a flat picture at the external RGB input."""
    bench = tc90a67.Bench()
    for name, level in pins.items():
        bench.main[0].pin(f"Board Decoder {name}", level)
    for address, value in registers.items():
        bench.main[0].write(int(address[1:]), value)
    return pin_volts(bench.play(tc90a67.flat("ntsc", ire))[380, 150])[1]


@pytest.mark.parametrize("ire, settings, volts", [
    (50, {}, 3.85), (50, dict(pins={"ABL mV": 1500}), 3.35), (50, dict(r2=0xff), 5.35),
    (50, dict(pins={"ACL mV": 2500}), 2 + 1.85 * 10 ** (2.5 / 20)),
    (50, dict(pins={"ACL mV": 1500}), 2 + 1.85 * 10 ** (-17.5 / 20)),
    (50, dict(pins={"Mute Level": 1}), 2), (50, dict(r6=0x40), 2), (50, dict(r6=0xc0), 3.85),
    (50, dict(pins={"Blanking Input": 1}), 2), (100, dict(r0=0x40, r3=0x7f), 6),
    (50, dict(r0=0x80, r4=0x3f, r9=0x10, pins={"DC Restoration": 50}), 3.85)])
def test_what_acts_on_the_external_input(ire, settings, volts):
    assert inset_volts(ire, **settings) == pytest.approx(volts, abs=.05)


@pytest.mark.parametrize("settings, reaches", [
    (dict(tint=0), True), (dict(pn_amplitude=1), True), (dict(bw=1), True),
    (dict(color=0, unicolor=0x7f, brightness=0, acl_mv=1500, abl_mv=3000), False),
    (dict(sharpness_off=0, sharpness=0x3f, ynr=1, gamma=3000000, dc_restoration=50), False),
    (dict(mute=1, blue_back=3, blanking_input=1), False), (dict(mute=3, wpl_off=0), False)])
def test_what_reaches_the_colour_difference_pins(settings, reaches):
    clip = signals.generate(**BARS)
    assert np.array_equal(decode(clip, differences=1, **settings), decode(clip)) != reaches


@pytest.mark.parametrize("board, reaches", [
    ("pip83", False), (signals.ROOT / "tests/released/boards/pip83.dts", True)])
def test_the_tc9083_gets_the_colour_differences_unless_the_board_gives_it_rgb(tmp_path, board,
                                                                              reaches):
    path = signals.write(tmp_path / "in.tbc", frames=1)

    def frames(board, *options):
        return tool.convert(path, "--sub", path, "--engine=embedded", "-b", board,
                            *options)[0].frames

    assert frames(board) == frames("pip83")
    assert (frames(board, "--set=ta8880@45:brightness=200") == frames(board)) != reaches


def test_controls_that_do_not_reach_the_pins_are_inactive():
    with engine.Board("pip83") as board:
        inactive = [{name for name, query in board.nodes[node].controls().items()
                     if query.flags & v4l2.CTRL_FLAG_INACTIVE}
                    for node in ("ta8880@44", "ta8880@45")]
    assert inactive[1] - inactive[0] == {
        "Brightness", "Contrast", "Saturation", "Sharpness", "Decoder Sharpness Mode",
        "Decoder YNR", "Decoder White Peak Limiter", "Decoder Mute", "Decoder Blanking",
        "Decoder Blue Back"}


@pytest.mark.parametrize("board, system, hz", [
    ("multi", "ntsc", 3579545), ("multi", "pal", 4433619), ("latam", "pal-m", 3575611),
    ("latam", "pal-n", 3582056)])
def test_the_subcarrier_output_is_the_crystal_in_use(board, system, hz):
    with engine.Board(board) as opened:
        list(opened.play(signals.generate(system, 1)))
        assert opened.nodes["main"].get("Decoder Subcarrier Output") == hz


@pytest.mark.parametrize("properties, in_colour", [
    ("toshiba,mn-crystal;", {"pal-m", "pal-n"}),
    ("toshiba,mn-crystal-hz = <3582056>, <3575611>;", {"pal-m", "pal-n"}),
    ("toshiba,mn-crystal-hz = <3575611>;", {"pal-m"}),
    ("toshiba,mn-crystal; toshiba,mn-crystal-hz = <3582056>;", {"pal-n"})])
def test_each_crystal_decodes_its_own_system(tmp_path, properties, in_colour):
    board = tool.board_file(tmp_path, "multi", "decoder@44", properties)
    for system in "pal-m", "pal-n":
        path = signals.write(tmp_path / "in.u16", system, frames=1, raw="u16")
        rate = round(signals.sample_rate(signals.generate(system, 1)))
        frame = tool.convert(path, "--rate", rate, "--engine=embedded", "-b", board)[0].frames[0]
        assert (np.abs(picture.chroma(frame)).max() > .1) == (system in in_colour), system


@pytest.mark.parametrize("board, properties, cause", [
    ("multi", "toshiba,mn-crystal-hz = <3579545>;", "3579545; write 3575611 or 3582056"),
    ("multi", "toshiba,mn-crystal-hz;", "toshiba,mn-crystal-hz has no value"),
    ("pip67", "toshiba,color-difference-output;", "the RGB input cannot be shown")])
def test_wrong_straps_are_refused(tmp_path, greys, board, properties, cause):
    done = tool.call("convert", greys, "-o-", "--engine=embedded", "-b",
                     tool.board_file(tmp_path, board, "decoder@44", properties))
    assert done.returncode == 1 and cause in done.stderr.decode()
