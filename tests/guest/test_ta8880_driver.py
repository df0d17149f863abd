# SPDX-License-Identifier: GPL-2.0
"""The TA8880 driver. Every byte is worked out from the datasheet's bus control map."""
import errno
import select
import subprocess

import pytest

import bus
import chipdriver
import picture
import signals
import v4l2
from chipdriver import sent

pytestmark = pytest.mark.board("multi")

DEFAULTS = bytes.fromhex("c0 40 80 40 10 10 00 50 88 00")
PAL_N = v4l2.STD_PAL_N | v4l2.STD_PAL_NC

BYTES = {
    "Saturation": {0: "00 80", 127: "00 ff", 64: "00 c0"},
    "Decoder White Peak Limiter": {1: "00 40", 0: "00 c0"},
    "Hue": {-64: "01 00", 63: "01 7f", 1: "01 41", 0: "01 40"},
    "Decoder Sharpness Mode": {"Off": "01 c0", "On": "01 40", "Auto": ""},
    "Brightness": {0: "02 00", 255: "02 ff", 128: "02 80"},
    "Contrast": {0: "03 00", 127: "03 7f", 64: "03 40"},
    "Decoder PAL/NTSC Gate": {"+0.5 us": "03 c0", "Normal": "03 40"},
    "Sharpness": {0: "04 00", 63: "04 3f", 16: "04 10"},
    "Decoder Vertical Mode": {"Fixed 312.5 H": "04 90", "Fixed 262.5 H": "04 d0", "Auto": "04 10"},
    "Decoder V Phase": {7: "05 f0", 1: "05 30", 0: "05 10"},
    "Decoder H Phase": {-16: "05 00", 15: "05 1f", 0: "05 10"},
    "Decoder Mute": {"RGB": "06 40", "Y": "06 80", "Y and C": "06 c0", "Off": "06 00"},
    "Decoder Blanking": {0: "06 20", 1: "06 00"},
    "Color Effects": {"Black & White": "06 10", "None": "06 00"},
    "Decoder PAL/NTSC Amplitude": {"-1 dB": "07 d0", "0 dB": "07 50"},
    "Decoder SECAM Amplitude": {"-1.8 dB": "07 10", "-1 dB": "07 30", "+1 dB": "07 70",
                                "0 dB": "07 50"},
    "Decoder SECAM Bell Offset": {"-140 kHz": "07 40", "-35 kHz": "07 4c", "+105 kHz": "07 5c",
                                  "0 kHz": "07 50"},
    "Decoder SECAM Gate": {"-0.5 us": "07 52", "Normal": "07 50"},
    "Decoder SECAM Ident": {"Line and Field": "07 51", "Line": "07 50"},
    "Decoder SECAM Black R-Y": {-8: "08 08", 7: "08 f8", 0: "08 88"},
    "Decoder SECAM Black B-Y": {-8: "08 80", 7: "08 8f", 0: "08 88"},
    "Decoder Search Period": {"8 Fields": "09 80", "4 Fields": "09 00"},
    "Decoder Blue Back": {"White": "09 20", "Red": "09 40", "Blue": "09 60", "Off": "09 00"},
    "Decoder YNR": {1: "09 10", 0: "09 00"},
    "Decoder AFC Current": {"700 uA": "09 08", "350 uA": "09 00"},
    "Decoder Ident Output": {},
    "Decoder Subcarrier Output": {},
}


@pytest.fixture
def chip():
    with chipdriver.without_polling():
        yield bus.Chip("ta8880", 0x44)


@pytest.fixture
def node(chip):
    with chipdriver.opened(chip) as device:
        yield device


def play(system, **options):
    clip = signals.generate(system, 1, **options)
    with v4l2.Device() as video:
        video.convert(clip, clip.shape[2], clip.shape[1])
        return video.input_status()


def test_probe_writes_each_register_in_a_message_of_its_own(chip):
    chip.unbind()
    chip.glitch()
    assert sent(chip, chip.bind) == ", ".join(f"{register:02x} {value:02x}"
                                              for register, value in enumerate(DEFAULTS))


def test_bytes_of_every_control(chip):
    chip.unbind()
    chip.glitch()
    chip.bind()
    chipdriver.check_bytes(chip, BYTES)


def test_sharpness_stays_bypassed_when_off(chip, node):
    node.set("Decoder Sharpness Mode", "Off")
    assert node.controls()["Sharpness"].flags & v4l2.CTRL_FLAG_INACTIVE
    assert sent(chip, node.set, "Sharpness", 63) == "04 3f"


@pytest.mark.parametrize("std, message", [
    (v4l2.STD_PAL, "06 05"), (v4l2.STD_PAL_60, "06 05"), (v4l2.STD_NTSC_M, "06 0a"),
    (v4l2.STD_NTSC_M_JP, "06 0a"), (v4l2.STD_NTSC_443, "06 06"), (v4l2.STD_SECAM, "06 07"),
    (v4l2.STD_NTSC | v4l2.STD_NTSC_443, "06 02"), (v4l2.STD_PAL | v4l2.STD_SECAM, "")])
def test_one_system_is_forced_and_several_are_searched(chip, node, std, message):
    assert sent(chip, node.set_std, std) == message
    assert node.get_std() == std
    assert sent(chip, node.set_std, v4l2.STD_ALL) == (message and "06 00")


@pytest.mark.board("latam")
@pytest.mark.parametrize("std", [v4l2.STD_PAL_M, v4l2.STD_PAL_N, v4l2.STD_PAL_NC])
def test_pal_m_and_n_force_their_crystal(chip, node, std):
    assert sent(chip, node.set_std, std) == "06 0d"


@pytest.mark.board("multi", "latam")
def test_a_standard_that_pin_44_rules_out_is_refused(node, lab_board):
    before = node.get_std()
    with pytest.raises(OSError) as error:
        node.set_std(v4l2.STD_PAL_M if lab_board == "multi" else v4l2.STD_SECAM)
    assert error.value.errno == errno.EINVAL and node.get_std() == before


def test_controls_of_another_system_are_inactive(node):
    node.set_std(v4l2.STD_PAL)
    inactive = {name for name, control in node.controls().items()
                if control.flags & v4l2.CTRL_FLAG_INACTIVE}
    assert inactive == {"Hue", *(name for name in BYTES if "SECAM" in name)}


@pytest.mark.parametrize("system, std", [
    ("pal", v4l2.STD_PAL), ("pal-60", v4l2.STD_PAL_60), ("ntsc", v4l2.STD_NTSC),
    ("ntsc-443", v4l2.STD_NTSC_443), ("secam", v4l2.STD_SECAM),
    pytest.param("pal-m", v4l2.STD_PAL_M, marks=pytest.mark.board("latam")),
    pytest.param("pal-n", PAL_N, marks=pytest.mark.board("latam"))])
def test_querystd_names_the_signal(node, system, std):
    assert play(system) == 0
    assert node.query_std() == std


@pytest.mark.parametrize("system, std", [
    ("pal", v4l2.STD_PAL | v4l2.STD_SECAM),
    ("ntsc", v4l2.STD_NTSC | v4l2.STD_NTSC_443 | v4l2.STD_PAL_60)])
def test_monochrome_gives_the_board_s_standards_of_that_field_rate(node, system, std):
    assert play(system, chroma_level=0) & v4l2.IN_ST_NO_COLOR
    assert node.query_std() == std


def test_the_ident_output_holds_through_monochrome(node):
    for system, options, ident in ("secam", {}, "SECAM"), ("pal", {}, "PAL"), (
            "ntsc", {"chroma_level": 0}, "PAL"), ("ntsc", {}, "NTSC"):
        play(system, **options)
        assert node.menu("Decoder Ident Output")[node.get("Decoder Ident Output")] == ident


def test_luma_stays_with_colour_as_sharpness_passes_its_default(node):
    def edge(sharpness):
        node.set("Sharpness", sharpness)
        with v4l2.Device() as video:
            frame = picture.from_yuyv(video.convert(signals.generate("ntsc", 1), 910, 525)[0])
        return picture.edge_positions(frame[140:280]).mean()

    assert [edge(15), edge(17)] == pytest.approx([edge(16)] * 2, abs=.1)


def test_a_change_of_signal_sends_an_event(node):
    play("pal")
    node.subscribe(v4l2.EVENT_SOURCE_CHANGE)
    node.query_std()
    assert not node.events()
    play("ntsc")
    assert v4l2.EVENT_SOURCE_CHANGE in node.events()


def test_a_control_change_reaches_other_files(chip, node):
    with v4l2.Device(chip.subdev) as other:
        other.subscribe(v4l2.EVENT_CTRL, "Contrast")
        node.set("Contrast", 10)
        assert other.events() == [v4l2.EVENT_CTRL]


def test_a_glitch_is_repaired_at_the_next_status_read(chip, node):
    node.set("Brightness", 0x99)
    node.set_std(v4l2.STD_PAL)
    chip.glitch()
    assert bytes(chip.registers()) == bytes.fromhex("40 40 40 40 20 10 40 10 88 00")
    node.query_std()
    assert bytes(chip.registers()) == bytes.fromhex("c0 40 99 40 10 10 05 50 88 00")
    assert sent(chip, node.query_std) == ""


def test_a_repair_that_fails_goes_on_later(chip, node):
    chip.glitch()
    chip.nak_write(4)
    with pytest.raises(OSError):
        node.query_std()
    node.query_std()
    assert bytes(chip.registers()) == DEFAULTS


def test_polling_finds_a_glitch_with_nothing_streaming(chip, node):
    play("ntsc")
    node.subscribe(v4l2.EVENT_SOURCE_CHANGE)
    chip.glitch()
    chipdriver.POLL.write_text("1")
    assert node.wait(select.POLLPRI)
    assert bytes(chip.registers()) == DEFAULTS


def test_log_status_shows_registers_signal_and_controls(chip):
    play("pal")
    subprocess.run(["v4l2-ctl", "-d", chip.subdev, "--log-status"], check=True, capture_output=True)
    log = subprocess.check_output(["dmesg"], text=True).rpartition("START STATUS")[2]
    for text in f"Registers: {DEFAULTS.hex(' ')}", "Detected: PAL ", "Decoder Mute: Off":
        assert text in log
