# SPDX-License-Identifier: GPL-2.0
"""Chips that lose their registers get them back, and nothing else is rewritten."""
import contextlib

import numpy as np
import pytest

import boards
import bus
import chipdriver
import livenodes
import picture
import signals
import tool
import v4l2
from chipdriver import sent

NTSC = 910, 525
BUTTONS = {"tc90a80": "Comb", "tc90a11": "DNR", "ta8880": "Decoder", "tc9083": "PIP Inset",
           "tc90a67": "PIP"}


def all_chips():
    return [bus.Chip(path.read_text().strip().split(",")[1], int(path.parent.name, 16),
                     bus.adapter_name(path.parents[1].name))
            for path in sorted(bus.DEBUGFS.glob("i2c-*/*/compatible"))]


def registers(chips):
    """The TC9083's BACKC says only which colour was written last."""
    found = [chip.registers() for chip in chips]
    for chip, values in zip(chips, found):
        if chip.name == "tc9083":
            values[4:6] = values[4] | 1, 0
    return found


def switch_off_and_on(chips):
    for chip in chips:
        chip.glitch()


@pytest.fixture(autouse=True)
def defaults_afterwards(lab_board):
    yield
    if lab_board != "none":
        tool.run("restore", "--defaults")
        assert not bus.violations()


@pytest.mark.board("vcr", "full")
def test_a_conversion_after_a_power_cycle_is_as_before(tmp_path, lab_board):
    words = [signals.write(tmp_path / "in.tbc", frames=2)]
    if lab_board == "full":
        words += ["--sub", words[0], "--set", "pip_inset_enable=1"]
    before = tool.convert(*words)[0]
    with chipdriver.without_polling():
        switch_off_and_on(all_chips())
        assert tool.convert(*words)[0] == before


@pytest.mark.board("vcr", "full")
def test_a_running_picture_comes_back_with_its_insets_in_place(lab_board):
    clip = signals.generate("ntsc", 2)
    inset = signals.generate("ntsc", 2, pattern="flat", colour=(.8, .8, .8))
    with contextlib.ExitStack() as stack:
        node = stack.enter_context(v4l2.Device())
        stream = stack.enter_context(v4l2.Stream(node, *NTSC))
        if lab_board == "full":
            for name, value in ("PIP Enable", 1), ("PIP Left", 100), ("PIP Top", 60), (
                    "PIP Inset Enable", 1), ("PIP Inset Size", 1), ("PIP Inset H Trim", -20):
                node.set(name, value)
            stack.enter_context(chipdriver.sub_picture(np.concatenate([inset] * 10)))

        def play(count):
            frames = [stream.play(clip[number % 2]) for number in range(count)]
            return picture.from_yuyv(frames[-1].data)

        before = play(6)
        switch_off_and_on(all_chips())
        assert np.abs(play(12) - before).max() < 8


@pytest.mark.board("full")
def test_the_poll_restores_an_idle_board():
    chips = all_chips()
    with v4l2.Device() as main, v4l2.Device("/dev/video1") as sub:
        for node in main, sub:
            node.set_std(v4l2.STD_NTSC)
        main.set("PIP Inset H Trim", 9)
    before = registers(chips)
    with chipdriver.without_polling():
        switch_off_and_on(chips)
    boards.wait_until(lambda: registers(chips) == before)


@pytest.mark.board("vcr")
def test_a_chip_whose_power_comes_late_is_tried_again():
    comb, decoder = bus.Chip("tc90a80"), bus.Chip("ta8880")
    with v4l2.Device() as node, chipdriver.without_polling():
        node.set("Comb CNR Gain", 3)
        before = comb.registers()
        switch_off_and_on([comb, decoder])
        comb.nak(1)
        node.query_std()
        assert comb.nak(0) == 0
        boards.wait_until(lambda: comb.registers() == before)


@pytest.mark.board("full")
@pytest.mark.parametrize("name", BUTTONS)
def test_the_button_rewrites_its_chip(name):
    chip = bus.Chip(name)
    with chipdriver.without_polling(), v4l2.Device() as node:
        node.set_std(v4l2.STD_NTSC)
        for control in chipdriver.settable(node):
            if control.name.decode().startswith(BUTTONS[name]):
                node.set(control.id, control.maximum)
        before = registers([chip])
        chip.glitch()
        assert registers([chip]) != before
        node.set(f"{BUTTONS[name]} Rewrite Registers", 1)
        assert registers([chip]) == before


@pytest.mark.board("vcr")
def test_restore_writes_chips_that_report_nothing(tmp_path):
    chips = [bus.Chip("tc90a80"), bus.Chip("tc90a11")]
    boards.run("v4l2-ctl", "-c", "comb_cnr_gain=3")
    tool.run("save", tmp_path / "set.conf")
    for source in "strong", tmp_path / "set.conf":
        before = registers(chips)
        switch_off_and_on(chips)
        tool.run("restore", source)
        assert registers(chips) == before


@pytest.mark.board("vcr")
def test_an_unchanged_value_reaches_the_chip_and_only_its_own_register():
    """The bytes are those of the datasheet's map: colour, the sharpness switch, and the system."""
    chip = bus.Chip("ta8880")
    with chipdriver.without_polling(), v4l2.Device() as node:
        assert sent(chip, node.set, "Saturation", 64) == "00 c0"
        assert sent(chip, node.set, "Decoder Sharpness Mode", "Auto") == ""
        node.set("Decoder Sharpness Mode", "Off")
        assert sent(chip, node.set, "Decoder Sharpness Mode", "Off") == "01 c0"
        assert sent(chip, node.set_std, node.get_std()) == "06 00"


@pytest.mark.board("vcr")
def test_a_raw_write_lasts_through_later_streams(tmp_path):
    chips = all_chips()
    ntsc, pal = (signals.write(tmp_path / f"{name}.tbc", name, frames=1)
                 for name in ("ntsc", "pal"))
    tool.convert(ntsc)
    bus.Chip("ta8880").transfer(b"\x00\x80")
    bus.Chip("tc90a80").transfer(b"\x00\xfc\x00\x00")
    before = registers(chips)
    tool.convert(pal, "--board", "vcr")
    assert tool.convert(ntsc)[0].frames[0][..., 1:].std() < 1
    assert registers(chips) == before


@pytest.mark.board("none")
@pytest.mark.parametrize("interval", [100, 5])
def test_periodic_refresh(tmp_path, interval):
    """The board has no TA8880. A refresh keeps the TC9083's size, which its interlock would not."""
    (tmp_path / "blind.dts").write_text(f"""/dts-v1/;
        #include "{signals.ROOT}/tests/boards/parts.dtsi"
        / {{ in {{ CONNECTOR(a) }}; inset {{ CONNECTOR(d) }};
            i2c {{ BUS comb@5a {{ CHIP("toshiba,tc90a80", 0x5a, THROUGH(a, b)) }};
                       pip@17 {{ CHIP("toshiba,tc9083", 0x17, THROUGH(e, f)) }}; }};
            main {{ compatible = "tvchips,plain-decoder"; ports {{ CELLS THROUGH(b, c) }}; }};
            sub {{ compatible = "tvchips,plain-decoder"; ports {{ CELLS THROUGH(d, e) }}; }};
            ys {{ compatible = "tvchips,ys-switch";
                 ports {{ CELLS THROUGH(c, g) PORT(2, TAKE(f)) }}; }};
            blind {{ tvchips,refresh-interval-ms = <{interval}>; REAL_BOARD(g) }}; }};""")
    with boards.loaded():
        done = tool.call("load", tmp_path / "blind.dts")
        if interval < 100:
            assert done.returncode and b"write 100 to" in done.stderr
            return
        assert done.returncode == 0, done.stderr
        (tmp_path / "set.conf").write_text("pip_inset_size=1\ncomb_cnr_gain=3\n")
        tool.run("restore", tmp_path / "set.conf")
        chips, pip = all_chips(), bus.Chip("tc9083")
        before = registers(chips)
        pip.clear()
        switch_off_and_on(chips)
        boards.wait_until(lambda: registers(chips) == before)
        assert {data[1] >> 7 for data in pip.writes() if data[0] == 0x30} == {1}
        assert not bus.violations()
        assert tool.run("save")[0].count("standard=") == 2


@pytest.mark.board("pip67")
def test_the_standard_is_saved_and_the_defaults_come_back(tmp_path):
    with v4l2.Device() as main, v4l2.Device("/dev/video1") as sub, livenodes.device() as live:
        def state():
            return main.get_std(), sub.get_std(), live.get("Contrast"), main.get("PIP Left")

        defaults = state()
        main.set_std(v4l2.STD_NTSC_M_JP)
        sub.set_std(v4l2.STD_PAL)
        main.set("Contrast", 9)
        main.set("PIP Left", 90)
        tool.run("save", tmp_path / "set.conf")
        tool.run("restore", "--defaults")
        assert state() == defaults
        tool.run("restore", tmp_path / "set.conf")
        assert state() == (v4l2.STD_NTSC_M_JP, v4l2.STD_PAL, 9, 90)
        tool.run("restore", "--defaults", "-", input=b"standard=SECAM\nsub:standard=ntsc 4.43")
        assert state() == (v4l2.STD_SECAM, v4l2.STD_NTSC_443, *defaults[2:])
    for value, cause in ("pal-m", "does not have PAL-M"), ("255", "must be auto, a name"):
        assert cause in tool.refusal("restore", "-", input=f"standard={value}".encode())
    assert "--defaults" in tool.refusal("restore")
