# SPDX-License-Identifier: GPL-2.0
"""The TC90A80 driver and its boards. Every byte is worked out from the datasheet's bus table."""
import fcntl
import os
import struct

import numpy as np
import pytest

import bus
import chipdriver
import picture
import signals
import tc90a80
import v4l2
from chipdriver import sent

STRAPPED = "tests/guest/boards/comb.dts"

# For each control: the data byte that it is in, and that byte for each value, the default last.
# The other controls are at their defaults, which give 00 18 00 0d, or 80 18 00 08 with NR.
EITHER = {
    "C Delay": (0, {"-210 ns": 0x18, "-140 ns": 0x10, "-70 ns": 0x08, "+70 ns": 0x28,
                    "+140 ns": 0x30, "+210 ns": 0x38, "0 ns": 0x00}),
    "Skew Correction": (0, {1: 0x40, 0: 0x00}),
    "Output Range": (0, {"1 Vp-p": 0x04, "2 Vp-p": 0x00}),
    "CNR Gain": (1, {"0.5": 0x58, "0.625": 0x98, "0.75": 0xd8, "Off": 0x18}),
    "CNR Limit": (1, {"1 LSB": 0x00, "3 LSB": 0x08, "5 LSB": 0x10, "9 LSB": 0x20, "11 LSB": 0x28,
                      "13 LSB": 0x30, "15 LSB": 0x38, "7 LSB": 0x18}),
    "CNR Correlation": (1, {0: 0x1c, 1: 0x18}),
    "Y-EQ Frequency": (1, {"3.58 MHz": 0x19, "4.77 MHz": 0x18}),
    "Y-EQ Gain": (2, {"0.125": 0x40, "0.25": 0x80, "0.5": 0xc0, "Off": 0x00}),
    "Y Noise Canceller": (2, {"2 or 4 LSB": 0x10, "4 or 8 LSB": 0x20, "8 or 14 LSB": 0x30,
                              "Off": 0x00}),
    "YNR Correlation": (2, {0: 0x08, 1: 0x00}),
    "Y/C Mix": (2, {1: 0x01, 0: 0x00}),
}
SEPARATION = {
    "V-Emph Gain": (3, {"0.25": 0x2d, "0.25 (Code 2)": 0x4d, "0.5": 0x6d, "0.75": 0x8d, "1.0": 0xad,
                        "1.25": 0xcd, "1.5": 0xed, "Off": 0x0d}),
    "V-Emph Limit": (3, {"4 LSB": 0x01, "8 LSB": 0x05, "12 LSB": 0x09, "20 LSB": 0x11,
                         "24 LSB": 0x15, "28 LSB": 0x19, "32 LSB": 0x1d, "16 LSB": 0x0d}),
    "V-Emph Coring": (3, {"Off": 0x0c, "2 LSB": 0x0e, "3 LSB": 0x0f, "1 LSB": 0x0d}),
}
NOISE_REDUCTION = {
    "YNR Gain": (3, {"0.125": 0x28, "0.25": 0x48, "0.375": 0x68, "0.5": 0x88, "0.625": 0xa8,
                     "0.75": 0xc8, "0.875": 0xe8, "Off": 0x08}),
    "YNR Limit": (3, {"1 LSB": 0x00, "3 LSB": 0x04, "7 LSB": 0x0c, "9 LSB": 0x10, "11 LSB": 0x14,
                      "13 LSB": 0x18, "15 LSB": 0x1c, "5 LSB": 0x08}),
    "YNR Mode": (3, {"YNR-N": 0x09, "YCOMB-W": 0x0a, "YCOMB-N": 0x0b, "YNR-W": 0x08}),
}


@pytest.fixture
def chip():
    with chipdriver.without_polling():
        yield bus.Chip("tc90a80")


@pytest.fixture
def node(chip):
    with chipdriver.opened(chip) as device:
        yield device


def messages(controls, defaults):
    def message(index, byte):
        data = bytearray.fromhex(defaults)
        data[index] = byte | (data[0] & 0x80 if index == 0 else 0)
        return data.hex(" ")
    return {f"Comb {name}": {value: message(index, byte) for value, byte in steps.items()}
            for name, (index, steps) in controls.items()}


def silent(controls):
    """DATA4 has the other meaning, so nothing is sent."""
    return {f"Comb {name}": dict.fromkeys(steps, "") for name, (_, steps) in controls.items()}


def inactive(node):
    return {name.removeprefix("Comb ") for name, control in node.controls().items()
            if control.flags & v4l2.CTRL_FLAG_INACTIVE}


def decode(clip):
    with v4l2.Device() as video:
        return picture.from_yuyv(video.convert(clip, 910, 525)[-1])


@pytest.mark.parametrize("wanted", [
    pytest.param(tc90a80.SEPARATION_DEFAULTS, marks=pytest.mark.board("ntsc")),
    pytest.param(tc90a80.NR_DEFAULTS, marks=pytest.mark.board("svhs")),
    pytest.param("82 18 06 08", marks=pytest.mark.board(STRAPPED))])
def test_probe_follows_the_wiring(chip, wanted):
    chip.unbind()
    chip.glitch()
    assert chip.registers() == [0, 0, 0, 0]
    assert sent(chip, chip.bind) == wanted


@pytest.mark.board("ntsc")
def test_bytes_of_every_control_in_separation(chip):
    chipdriver.check_bytes(chip, {
        "Comb Function": {"Noise Reduction": "80 18 00 08", "Y/C Separation": "00 18 00 0d"},
        **messages(EITHER | SEPARATION, "00 18 00 0d"), **silent(NOISE_REDUCTION)})


@pytest.mark.board("svhs")
def test_bytes_of_every_control_in_noise_reduction(chip):
    chipdriver.check_bytes(chip, {
        "Comb Function": {"Y/C Separation": "00 18 00 0d", "Noise Reduction": "80 18 00 08"},
        **messages(EITHER | NOISE_REDUCTION, "80 18 00 08"), **silent(SEPARATION)})


@pytest.mark.board("ntsc")
def test_data4_keeps_both_meanings(chip, node):
    for name, value in {"V-Emph Gain": "1.0", "YNR Gain": "0.875", "YNR Limit": "15 LSB",
                        "YNR Correlation": 0, "CNR Limit": "1 LSB"}.items():
        node.set(f"Comb {name}", value)
    assert sent(chip, node.set, "Comb Function", "Noise Reduction") == "80 00 08 fc"
    assert sent(chip, node.set, "Comb Function", "Y/C Separation") == "00 00 08 ad"


@pytest.mark.board("ntsc")
def test_inactive_controls_follow_the_function_table(node):
    line_nr = {*NOISE_REDUCTION, "YNR Correlation", "CNR Correlation"}
    assert inactive(node) == line_nr
    node.set("Comb Function", "Noise Reduction")
    assert inactive(node) == set(SEPARATION)
    node.set("Comb Skew Correction", 1)
    assert inactive(node) == line_nr | set(SEPARATION)


def drive_gpio(device, level):
    """Requests line 0 as an output: GPIO_V2_GET_LINE_IOCTL with one attribute, its value."""
    request = bytearray(592)
    struct.pack_into("QI20xI4xQQ", request, 288, 1 << 3, 1, 2, level, 1)
    struct.pack_into("I", request, 560, 1)
    with open(device, "rb") as gpio:
        fcntl.ioctl(gpio, 0xc250b407, request)
    os.close(struct.unpack_from("i", request, 588)[0])


@pytest.mark.board("ntsc")
def test_mode1_is_a_gpio(chip):
    device = "/dev/" + next(chip.sysfs.glob("gpiochip*")).name
    assert sent(chip, drive_gpio, device, 1) == "00 1a 00 0d"
    assert sent(chip, drive_gpio, device, 0) == "00 18 00 0d"


@pytest.mark.board("ntsc")
def test_skew_control_straightens_the_picture(node):
    clip = signals.generate(frames=3, skew=(0, .4, .8, .2, .6))
    assert np.ptp(picture.edge_positions(decode(clip)[:-4])) > 20
    node.set("Comb Skew Correction", 1)
    assert np.ptp(picture.edge_positions(decode(clip)[:-4])) < 1


@pytest.mark.board(STRAPPED)
def test_samples_come_out_separated_until_the_killer_pin_rises(node):
    colour = {"pattern": "flat", "colour": (.7, .2, .2), "frames": 1}
    clip, parts = signals.generate(**colour), signals.generate(svideo=True, **colour)[0]

    def error(video, y, c):
        data, = video.convert(clip, 910, 525, capture="Y16")
        found = np.frombuffer(data, "<u2").reshape(2, 525, 910)[:, 104:204, 200:800]
        return np.abs(found - np.array([y, c], float)[:, 100:200, 200:800]).max()

    node.set("Comb Function", "Y/C Separation")
    with v4l2.Device() as video:
        assert error(video, *parts) < 180
        video.set("Board Comb Killer", 1)
        try:
            assert error(video, clip[0], np.full((525, 910), signals.CHROMA_ZERO)) < 180
        finally:
            video.set("Board Comb Killer", 0)
