# SPDX-License-Identifier: GPL-2.0
"""The TC90A11 driver and its boards. Every byte is worked out from the datasheet's bus table."""
import subprocess

import numpy as np
import pytest

import bus
import chipdriver
import gpio
import picture
import signals
import tc90a11
import v4l2
from chipdriver import sent

on_svhs = pytest.mark.board("svhs-multi")
SHARED = signals.ROOT.parent / "shared/signals"
PRESETS = signals.ROOT / "userspace/presets"

STANDARDS = {"ntsc": v4l2.STD_NTSC, "ntsc-443": v4l2.STD_NTSC_443, "pal": v4l2.STD_PAL,
             "secam": v4l2.STD_SECAM, "pal-m": v4l2.STD_PAL_M, "pal-n": v4l2.STD_PAL_NC,
             "pal-60": v4l2.STD_PAL_60}

BYTES = {
    "Enable": {0: "46 14", 1: "46 10"},
    "Frame Mode": {0: "4c 01", 1: "4c 00"},
    "Line Mode": {1: "49 08, 4f c0, 51 29", 0: "49 17, 4f 00, 51 09"},
    "Active Mode": {},
    "Signal Type": {"Standard": "50 6d", "Non-Standard": "50 7d", "Auto": "50 4d"},
    "Luma Strength": {0: "40 0f", 13: "40 df", 12: "40 cf"},
    "Luma Limit": {0: "40 c0", 6: "40 c6", 15: "40 cf"},
    "Chroma Strength": {0: "41 0f", 13: "41 df", 12: "41 cf"},
    "Chroma Limit": {0: "41 c0", 6: "41 c6", 15: "41 cf"},
    "Luma Motion Detect": {0: "46 90", 1: "46 10"},
    "Luma Motion Offset": {0: "42 04", 15: "42 f4", 5: "42 54"},
    "Luma Motion Slope": {"Steep": "42 50", "Gentle": "42 58", "Middle": "42 54"},
    "Chroma Y Motion Detect": {0: "46 50", 1: "46 10"},
    "Chroma Y Motion Offset": {0: "43 04", 15: "43 f4", 5: "43 54"},
    "Chroma Y Motion Slope": {"Steep": "43 50", "Gentle": "43 58", "Middle": "43 54"},
    "Chroma C Motion Detect": {0: "46 30", 1: "46 10"},
    "Chroma C Motion Offset": {0: "44 04", 15: "44 f4", 6: "44 64"},
    "Chroma C Motion Slope": {"Steep": "44 60", "Gentle": "44 68", "Middle": "44 64"},
    "Wide Motion": {0: "46 00", 1: "46 10"},
    "Cross-Color Motion Level": {0: "45 02", 15: "45 f2", 5: "45 52"},
    "Cross-Color Chroma Level": {0: "45 50", 15: "45 5f", 2: "45 52"},
    "Luma Dropout Compensation": {0: "", 1: ""},
    "Chroma Dropout Compensation": {0: "", 1: ""},
    "Chroma Noise Cancel": {1: "53 98", 0: "53 18"},
    # The items are 2, 4, 8 and 16.
    "Chroma Noise Cancel Limit": {1: "53 58", 2: "53 38", 3: "53 78", 0: "53 18"},
    "Luma Detail": {"0.25": "56 42", "0.5": "56 82", "1.0": "56 c2", "Off": "56 02"},
    "Chroma Detail": {"0.5": "56 00", "1.0": "56 04", "1.5": "56 08", "2.0": "56 0c",
                      "Off": "56 02"},
    "Chroma Detail Edge Level": {"High": "56 22", "Low": "56 02"},
    "Chroma Delay": {-3: "54 c4", -1: "54 44", 1: "54 04, 48 02, 54 14", 3: "54 34",
                     0: "54 04, 48 00"},
    "OSD Color Mute": {0: "48 04", 1: "48 00"},
    "Pseudo Sync Color Mute": {0: "53 1c", 1: "53 18"},
    "Burst Gate Monitor": {1: "4b 00, 4e 48, 55 02", 0: "4b 02, 4e 00, 55 00"},
    "Burst Gate Offset": {-64: "52 01", 63: "52 ff", 0: "52 81"},
    "Motion Display": {1: "46 18, 4f 20", 0: "46 10, 4f 00"},
}


@pytest.fixture
def chip():
    with chipdriver.without_polling():
        yield bus.Chip("tc90a11")


@pytest.fixture
def node(chip):
    with chipdriver.opened(chip) as device:
        device.set_std(v4l2.STD_NTSC)
        yield device


def registers(chip):
    return dict(enumerate(chip.registers(), 0x40))


def inactive(node):
    return {name[4:] for name, control in node.controls().items()
            if control.flags & v4l2.CTRL_FLAG_INACTIVE}


def mode(node):
    return node.menu("DNR Active Mode")[node.get("DNR Active Mode")]


def decode(clip):
    with v4l2.Device() as video:
        return [picture.from_yuyv(frame)
                for frame in video.convert(clip, clip.shape[-1], clip.shape[-2])]


def load_preset(name):
    lines = (PRESETS / f"{name}.conf").read_text().splitlines()
    subprocess.run(["v4l2-ctl", "-c", ",".join(line for line in lines if line[0] != "#")],
                   check=True)


@on_svhs
def test_probe_writes_every_register(chip):
    """The delays come first, for a chip that still holds one of the other mode."""
    with v4l2.Device(chip.subdev) as node:
        node.set("DNR Chroma Delay", 3)
    chip.unbind()
    image = {0x54: None} | tc90a11.image()
    wanted = ", ".join(f"{register:02x} {value:02x}" for register, value in image.items())
    assert sent(chip, chip.bind).startswith(wanted)


@on_svhs
def test_bytes_of_every_control(chip, node):
    chipdriver.check_bytes(chip, {f"DNR {name}": steps for name, steps in BYTES.items()})
    assert list(node.menu("DNR Chroma Noise Cancel Limit").values()) == [2, 4, 8, 16]
    node.set("DNR Line Mode", 1)
    assert sent(chip, node.set, "DNR Luma Dropout Compensation", 0) == "4f 40"
    assert sent(chip, node.set, "DNR Chroma Dropout Compensation", 0) == "4f 00"


@on_svhs
@pytest.mark.parametrize("system", STANDARDS)
def test_standards_table(chip, node, system):
    sent(chip, node.set_std, STANDARDS[system])
    assert registers(chip) == tc90a11.image(system, r41=0x0f if system == "secam" else 0xcf)


@on_svhs
def test_what_the_chip_cannot_do_is_shown(node):
    always = {"Chroma Noise Cancel Limit", "Chroma Detail Edge Level"}
    dropouts = {"Luma Dropout Compensation", "Chroma Dropout Compensation"}
    gate = {"Burst Gate Monitor", "Burst Gate Offset"}
    assert (mode(node), inactive(node)) == ("Frame", always | dropouts | gate)

    node.set_std(v4l2.STD_PAL)
    node.set("DNR Frame Mode", 1)
    assert (mode(node), inactive(node)) == ("Field", always | dropouts | {"Frame Mode"})

    node.set("DNR Line Mode", 1)
    assert (mode(node), inactive(node)) == ("Line", always | {"Frame Mode"})

    node.set_std(v4l2.STD_SECAM)
    chroma = {name for name in BYTES if "Chroma" in name or "Cross" in name} - {"Chroma Delay"}
    assert inactive(node) == chroma | gate | {"Frame Mode"}

    node.set("DNR Line Mode", 0)
    node.set_std(v4l2.STD_NTSC)
    assert mode(node) == "Frame"
    node.set("DNR Signal Type", "Non-Standard")
    assert mode(node) == "Off" and {"Luma Strength", "Frame Mode"} < inactive(node)
    assert "Signal Type" not in inactive(node)
    node.set("DNR Signal Type", "Auto")
    node.set("DNR Enable", 0)
    assert mode(node) == "Off" and {"Luma Strength", "Frame Mode"} < inactive(node)


@on_svhs
def test_sw_cont_is_a_gpio(chip, node):
    assert sent(chip, gpio.drive, chip, 1) == "4d 40"
    assert sent(chip, gpio.drive, chip, 0) == "4d 00"


@on_svhs
@pytest.mark.parametrize("system", ["pal", "pal-m", "ntsc-443", "ntsc"])
def test_the_detected_standard_reaches_the_chip_before_the_first_frame(chip, system):
    decode(signals.generate("pal-60", 1, svideo=True))
    errors = picture.bar_errors(decode(signals.generate(system, 1, svideo=True))[0])
    assert errors.hue < 3 and errors.saturation < 5
    assert registers(chip) == tc90a11.image(system)


@on_svhs
def test_board_controls_drive_the_pins():
    clip = signals.generate("ntsc", 1, svideo=True)
    with v4l2.Device() as video:
        for name in ("Color Killer", "OSD Blanking", "Pseudo Sync"):
            video.set(f"Board DNR {name}", 1)
            try:
                colours = picture.bar_colours(decode(clip)[0])
            finally:
                video.set(f"Board DNR {name}", 0)
            assert np.abs(colours[:, 1:] - 128).max() < 1, name


@on_svhs
def test_presets(chip):
    """Noise left in luma, in dB. K is 7/14 or 12/14, and twelve frames nearly fill the memory."""
    def left(preset, noise):
        load_preset(preset)
        clip = signals.generate("ntsc", 12, svideo=True, pattern="flat", noise=noise)
        first, *_, last = (frame[40:440, 40:680, 0].std() for frame in decode(clip))
        return 20 * np.log10(last / first)

    decode(signals.generate("ntsc", 1, svideo=True))
    with chipdriver.opened(chip):
        assert left("off", 2) == pytest.approx(0, abs=.2)
        assert left("light", 2) == pytest.approx(10 * np.log10(7 / 21), abs=.6)
        assert left("worn", 5) < -8
        assert left("strong", 2) < -9
        assert registers(chip) == tc90a11.image()


@pytest.mark.board("tests/guest/boards/dnr-wired.dts")
def test_an_older_tree_with_register_codes_and_no_clocks(chip, node):
    assert registers(chip) == tc90a11.image(r48=0x28, r49=0x18, r4a=0x42, r4c=0x02, r51=0x15,
                                            r52=0x7d, r53=0x00, r54=0x05)
    errors = picture.bar_errors(decode(signals.generate("ntsc", 1, svideo=True))[0])
    assert errors.hue < 3 and errors.saturation < 5
    assert sent(chip, node.set, "DNR Line Mode", 1) == "49 09, 4f c0, 51 35"
    sent(chip, node.set_std, v4l2.STD_PAL_M)
    assert registers(chip)[0x50] == 0x43


def tape(name, width):
    if not SHARED.is_dir():
        pytest.skip("the outside captures are absent")
    return np.stack([np.fromfile(SHARED / f"{name}{part}.tbc", "<u2").reshape(526, width)
                     for part in ("", "_chroma")])


@pytest.mark.board("svhs", "svhs-multi")
def test_looped_ntsc_tape_shows_its_bars():
    """Seven SMPTE bars from VHS. The loop makes the subcarrier jump at every frame."""
    capture = tape("ntsc_svideo", 910)
    # What a vectorscope shows: the burst is 20 IRE on -U, and white 92.5 IRE over black.
    phasors = (capture[1, 50:160] - 32767.) * (-1j) ** np.arange(910)
    bars = [phasors[:, 278 + 107 * bar:318 + 107 * bar].mean(axis=1) for bar in range(6)]
    recorded = np.mean(bars / phasors[:, 84:104].mean(axis=1), axis=1) * -20 / 92.5
    standard = picture.chroma(picture.from_rgb(picture.BARS_RGB[1:7]))
    first, *_, last = (
        picture.chroma(np.array([frame[60:280, 140 + 101 * bar:180 + 101 * bar].mean(axis=(0, 1))
                                 for bar in range(6)]))
        for frame in decode(np.stack([capture] * 6)))
    assert np.abs(np.angle(first / standard, deg=True)).max() < 8
    assert np.abs(np.angle(first / recorded, deg=True)).max() < 3
    assert np.abs(first / recorded) == pytest.approx(1, abs=.05)
    assert np.abs(last / first - 1).max() < .02


@on_svhs
def test_looped_pal_m_tape_shows_skin(chip):
    """A hand. Skin lies near the I axis, at 123 degrees on a vectorscope."""
    for frame in decode(np.stack([tape("palm_svideo", 909)] * 4)):
        skin = picture.chroma(frame[200:280, 300:420]).mean()
        assert np.angle(skin, deg=True) == pytest.approx(123, abs=20) and abs(skin) > .04
    assert registers(chip) == tc90a11.image("pal-m")
