# SPDX-License-Identifier: GPL-2.0
"""The TC9083 driver and its board. Every byte is worked out from the datasheet's registers."""
import subprocess

import numpy as np
import pytest

import bus
import chipdriver
import picture
import signals
import tc9083
import v4l2
from chipdriver import sent

pytestmark = pytest.mark.board("pip83")

TRIM = ", 20 00 00 00"
BYTES = {
    "Enable": {1: "10 c1 02 60", 0: "10 c0 02 60"},
    "Corner": {"Top Left": "10 00 02 60" + TRIM, "Top Right": "10 40 02 60" + TRIM,
               "Bottom Left": "10 80 02 60" + TRIM, "Bottom Right": "10 c0 02 60" + TRIM},
    "Frame Color": {"Cyan": "10 d0 02 60", "Red": "10 e0 02 60", "Variable": "10 f0 02 60",
                    "Green": "10 c0 02 60"},
    "Still": {1: "10 c8 02 60", 0: "10 c0 02 60"},
    "No Program": {1: "10 c0 22 60", 0: "10 c0 02 60"},
    "Y Delay": {"-1 Dot": "10 c0 02 20", "+1 Dot": "10 c0 02 a0", "+2 Dots": "10 c0 02 e0",
                "0 Dots": "10 c0 02 60"},
    "Write Position": {"-4 Dots": "10 c0 02 40", "-2 Dots": "10 c0 02 50",
                       "+2 Dots": "10 c0 02 70", "0 Dots": "10 c0 02 60"},
    "H Trim": {-77: "20 b3 00 00", -128: "", -1: "20 ff 00 00", 127: "20 7f 00 00",
               0: "20 00 00 00"},
    "V Trim": {-64: "20 00 80 00", -1: "20 00 fe 00", 63: "20 00 7e 00", 0: "20 00 00 00"},
    "Frame Y": {3: "20 00 00 c0", 0: "20 00 00 00"},
    "Frame R-Y": {-2: "20 00 00 20", 1: "20 00 00 10", 0: "20 00 00 00"},
    "Frame B-Y": {-2: "20 00 00 08", 1: "20 00 00 04", 0: "20 00 00 00"},
    "No Program Y": {3: "20 00 01 c0", 0: "20 00 01 00"},
    "No Program R-Y": {-1: "20 00 01 30", 1: "20 00 01 10", 0: "20 00 01 00"},
    "No Program B-Y": {-1: "20 00 01 0c", 1: "20 00 01 04", 0: "20 00 01 00"},
    "Size": {"1/16": "30 d7 98 b2", "1/9": "30 57 98 b2"},
    "Frame Width": {"None": "30 56 98 b2", "8 Dots": "30 58 98 b2", "4 Dots": "30 57 98 b2"},
    "Frame Height": {"None": "30 57 90 b2", "1 Line": "30 57 94 b2", "2 Lines": "30 57 98 b2"},
    "Ys Delay": {"0.5 Dots": "30 57 99 b2", "1 Dot": "30 57 9a b2", "1.5 Dots": "30 57 9b b2",
                 "0 Dots": "30 57 98 b2"},
    "Ys Center": {0: "30 57 98 00", 127: "30 57 98 fe", 93: "30 57 98 ba", 89: "30 57 98 b2"},
    "Bottom Right H Trim": {3: "20 03 00 00", 0: "20 00 00 00"},
    "Bottom Right V Trim": {3: "20 00 06 00", 0: "20 00 00 00"},
    **{f"{corner} {axis} Trim": {3: "", 0: ""}
       for corner in ("Top Left", "Top Right", "Bottom Left") for axis in "HV"},
}


def set_main_height(chip, height):
    subprocess.run(["v4l2-ctl", "-d", chip.subdev, "--set-subdev-fmt",
                    f"pad=1,width=720,height={height}"], check=True, capture_output=True)


@pytest.fixture
def chip():
    """The chip, with 525 lines on both sides."""
    chip = bus.Chip("tc9083")
    with chipdriver.without_polling():
        set_main_height(chip, 480)
        with v4l2.Device(chip.subdev) as node:
            node.set_std(v4l2.STD_NTSC)
        yield chip


@pytest.fixture
def node(chip):
    with chipdriver.opened(chip) as device:
        yield device


def test_power_on_values_are_the_presets_and_probe_writes_the_same(chip):
    chip.unbind()
    chip.glitch()
    power_on = bytes(chip.registers()[:9])
    # The size comes first, for a chip that still holds 1/16.
    mode, trim, size, back = tc9083.PROBE
    assert sent(chip, chip.bind).startswith(", ".join((size, mode, trim, back)))
    assert power_on == b"".join(bytes.fromhex(message)[1:] for message in tc9083.PRESETS)


def test_bytes_of_every_control(chip):
    chipdriver.check_bytes(chip, {f"PIP Inset {name}": steps for name, steps in BYTES.items()})


def test_the_no_program_colour_carries_the_trims(chip, node):
    node.set("PIP Inset H Trim", 5)
    node.set("PIP Inset V Trim", -3)
    assert sent(chip, node.set, "PIP Inset No Program Y", 1) == "20 05 fb 40"


def test_one_sixteenth_gives_way_while_the_standards_differ(chip, node):
    node.set("PIP Inset Size", "1/16")
    assert sent(chip, node.set_std, v4l2.STD_PAL) == "30 57 98 b2, 10 c0 82 60"
    assert node.controls()["PIP Inset Size"].flags & v4l2.CTRL_FLAG_INACTIVE
    assert sent(chip, set_main_height, chip, 576) == "10 c0 c2 60, 30 d7 98 b2"
    assert not node.controls()["PIP Inset Size"].flags & v4l2.CTRL_FLAG_INACTIVE


def test_a_corner_s_trim_adds_to_the_common_one_up_to_the_limit_of_sync(chip, node):
    for name, value in ("H Trim", 2), ("Top Left H Trim", -5), ("Top Left V Trim", 1):
        node.set(f"PIP Inset {name}", value)
    assert sent(chip, node.set, "PIP Inset Corner", "Top Left") == "10 00 02 60, 20 fd 02 00"
    assert sent(chip, node.set, "PIP Inset Top Left H Trim", -100) == "20 f3 02 00"
    assert sent(chip, node.set, "PIP Inset Corner", "Top Right") == "10 40 02 60, 20 02 00 00"


def test_controls_without_effect_are_inactive(node):
    def inactive():
        return {name.removeprefix("PIP Inset ") for name, control in node.controls().items()
                if control.flags & v4l2.CTRL_FLAG_INACTIVE}

    parts = "Y", "R-Y", "B-Y"
    node.set("PIP Inset Frame Color", "Variable")
    assert inactive() == {f"No Program {part}" for part in parts}
    for name, value in ("No Program", 1), ("Frame Width", "None"), ("Frame Height", "None"):
        node.set(f"PIP Inset {name}", value)
    assert inactive() == {"Y Delay", "Write Position", "Frame Color",
                          *(f"Frame {part}" for part in parts)}


def test_the_driver_leaves_24_ms_before_a_trim(chip, node):
    set_main_height(chip, 576)
    chip.clear()
    node.set("PIP Inset Enable", 1)
    node.set("PIP Inset H Trim", 1)
    mode, trim = chip.messages()
    assert trim.time_us - mode.time_us >= 24000 and not chip.violations()


def main_pictures(system, frames=1):
    clip = signals.generate(system, frames, pattern="flat")
    with v4l2.Device() as main:
        return [picture.from_yuyv(data)
                for data in main.convert(clip, clip.shape[2], clip.shape[1])]


def check_bars(frame, rows):
    """The picture is grey but for a green frame, 6 pixels by 4 rows, round colour bars."""
    green = np.abs(frame - picture.from_rgb((0, .75, 0))).max(axis=2) < 2
    down, across = np.nonzero(green[:, ::2])
    inset = frame[down.min() + 4:down.max() - 3, 2 * across.min() + 6:2 * across.max() - 4]
    assert inset.shape[:2] == (rows, 240)
    found = inset[rows // 4:rows // 2, 15::30].mean(axis=0)
    assert np.abs(found - picture.from_rgb(picture.BARS_RGB)).max() < 7


@pytest.mark.parametrize("main, sub, rows", [("ntsc", "pal", 148), ("pal", "ntsc", 168)])
def test_mixed_standards_from_the_first_frame_of_a_conversion(node, tmp_path, main, sub, rows):
    subprocess.run(["tvchips", "convert", "-o", tmp_path / "out.y4m", "--sub",
                    signals.write(tmp_path / "sub.tbc", sub, frames=2),
                    signals.write(tmp_path / "main.tbc", main, frames=2, pattern="flat")],
                   check=True)
    frames = (tmp_path / "out.y4m").read_bytes().split(b"FRAME\n")[1:]
    assert len(frames) == 2
    for data in frames:
        y, chroma = np.frombuffer(data, np.uint8).reshape(2, -1)
        check_bars(picture.from_planes(y.reshape(-1, 720), *chroma.reshape(2, -1, 360)), rows)


def test_the_inset_can_be_moved_after_its_stream_has_run_out(node):
    node.set("PIP Inset Enable", 1)
    with chipdriver.sub_picture(signals.generate("ntsc", 2)):
        check_bars(main_pictures("ntsc", 3)[-1], 148)
        node.set("PIP Inset Corner", "Top Left")
        moved = main_pictures("ntsc")[0]
    check_bars(moved[:240, :360], 148)


def test_the_no_program_colour_needs_no_sub_picture(node):
    for name, value in ("Enable", 1), ("No Program", 1), ("No Program Y", 1), ("No Program B-Y", 1):
        node.set(f"PIP Inset {name}", value)
    assert list(main_pictures("ntsc")[0][380, 550]) == [16 + 64, 128 + 64, 128]
