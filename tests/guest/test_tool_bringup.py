# SPDX-License-Identifier: GPL-2.0
"""The bring-up commands of tvchips. Bytes on the bus are worked out from the datasheets."""
import contextlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import bus
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("full")

CHIPS = [("tc90a80", 0x5a), ("tc90a11", 0x5f), ("ta8880", 0x44), ("ta8880", 0x45),
         ("tc9083", 0x17), ("tc90a67", 0x17)]


@pytest.fixture(autouse=True)
def state(tmp_path, monkeypatch):
    monkeypatch.setenv("TVCHIPS_STATE_DIR", str(tmp_path))


@contextlib.contextmanager
def driverless(name, address=None):
    chip = bus.Chip(name, address)
    chip.unbind()
    chip.glitch()
    chip.clear()
    try:
        yield chip
    finally:
        chip.bind()


@pytest.mark.parametrize("name, address", CHIPS)
def test_scan_sends_no_data(name, address):
    line = f"0x{address:02x}  {name:8} "
    assert line + "driver bound" in tool.run("scan", bus.Chip(name, address).bus)[0]
    with driverless(name, address) as chip:
        assert line + "a" in tool.run("scan", f"/dev/i2c-{chip.bus}")[0]
        assert chip.messages()
        assert not [message for message in chip.messages() if message.data and not message.read]


def test_status():
    assert "driver is bound" in tool.refusal("status", 0, "ta8880")
    with driverless("ta8880", 0x44):
        assert "ponres=1" in tool.run("status", "i2c-0", "ta8880")[0]
        assert "ponres=0" in tool.run("status", "i2c-0", "TA8880CN@44")[0]
    with driverless("tc90a67") as chip:
        assert "status 2: nosig=" in tool.run("status", chip.bus, "tc90a67")[0]
        assert [m.data for m in chip.messages() if not m.read] == [b"\0", b"\1", b"\2"]
    assert "main         no signal" in tool.run("status")[0]


@pytest.mark.parametrize("name, commands, writes", [
    ("ta8880", ["mute=0 bw=1", "color_system=2 sharpness=0x3f"], ["0610", "043f", "0612"]),
    ("tc90a80", ["ynr_mode=3 function=1 YNR-Gain=7"], ["800000e3"]),
    ("tc90a11", ["ynr_k=10 ynr_limit=5 burst_gate=64"], ["40a5", "5281"]),
    ("tc9083", ["h=-1 on=1", "size_16=1"], ["10c10260", "20ff0000", "30d798b2"]),
    ("tc90a67", ["phw=49 pvwn=74", "phw=1"], ["12624a", "12024a"]),
])
def test_fields(name, commands, writes):
    with driverless(name) as chip:
        for command in commands:
            tool.run("fields", chip.bus, name, *command.split())
        assert [data.hex() for data in chip.writes()] == writes
        assert not chip.violations()


def test_fields_remembers_only_what_the_chip_took():
    with driverless("ta8880", 0x44) as chip:
        assert "the nearest is unicolor" in tool.refusal("fields", 0, "ta8880", "unicolour=1")
        assert "to 127" in tool.refusal("fields", 0, "ta8880", "color=1", "tint=128")
        assert not chip.writes()
        chip.nak_write(2)
        assert "no ta8880 answers" in tool.refusal("fields", 0, "ta8880", "color=1", "tint=2")
        shown = tool.run("fields", 0, "ta8880")[0]
        assert " color=1\n" in shown and " tint=64\n" in shown
        assert " color=64\n" in tool.run("fields", 0, "ta8880", "--reset")[0]


def test_log_of_the_emulated_bus():
    chip = bus.Chip("ta8880", 0x44)
    chip.clear()
    with v4l2.Device() as device:
        device.set("Contrast", 99)
        device.set("Contrast", 64)
    assert "unicolor=99\n" in tool.run("decode-log", chip.debugfs.parent / "log")[0]


@pytest.mark.kernel("debug")
@pytest.mark.parametrize("groups", [["i2c"], ["smbus"], ["i2c", "smbus"]])
def test_log_of_the_kernels_tracepoints(groups):
    tracing = Path("/sys/kernel/tracing")
    with driverless("ta8880", 0x44):
        (tracing / "trace").write_text("")
        (tracing / "set_event").write_text("".join(f"{group}:*\n" for group in groups))
        try:
            subprocess.run("""i2cset -y 0 0x44 0x06 0x40; i2cset -y 0 0x44 0x02 0x1234 w
                              i2cset -y 0 0x44 0x00 1 2 3 i; i2cget -y 0 0x44 > /dev/null
                              i2cdetect -y -q 0 0x44 0x44 > /dev/null; i2cget -y 0 0x50""",
                           shell=True)
            log = (tracing / "trace").read_bytes()
        finally:
            (tracing / "set_event").write_text("")
    lines = [line.removeprefix("i2c-0 ") for line in
             tool.run("decode-log", input=log)[0].splitlines()]
    found = [line for line in lines if line.startswith(("ta8880@44", "other"))]
    assert found.pop(3).startswith("ta8880@44 read ") and any("ponres=1" in line for line in lines)
    assert found == ["ta8880@44 write 06 40", "ta8880@44 write 02 34 12",
                     "ta8880@44 write 00 01 02 03", "ta8880@44 write",
                     "other@50 read [not acknowledged]"]


def test_save_and_restore(tmp_path):
    tool.run("save", tmp_path / "before")
    with v4l2.Device() as main, v4l2.Device("/dev/video1") as sub:
        def values():
            return main.get("Hue"), main.get("Decoder Mute"), sub.get("PIP Enable"), sub.get("Hue")

        main.set("Hue", -7)
        main.set("Decoder Mute", 2)
        sub.set("PIP Enable", 1)
        sub.set("Hue", 5)
        changed = tool.run("save")[0]
        assert "\nversion=2\n" in changed
        for way, save in {**tool.SAVED_AS, "title": lambda t: b"My set\n" + t.encode()}.items():
            tool.run("restore", tmp_path / "before")
            assert values() == (0, 0, 0, 0)
            tool.run("restore", "-", input=save(changed))
            assert values() == (-7, 2, 1, 5) and tool.run("save")[0] == changed, way
    tool.run("restore", tmp_path / "before")
    assert tool.run("save")[0] == (tmp_path / "before").read_text()
    assert not bus.violations()


def test_restore_is_all_or_nothing():
    before = tool.run("save")[0]
    assert "input:2: " in tool.refusal("restore", "-", input=b"hue=5\ncontrats=1\n")
    for value in "7,5", "70%", "7 0", "\uff17\uff10", '"70  # high"', "70 ; high", "Laliberté":
        assert "input:2: contrast must be a whole number" in tool.refusal(
            "restore", "-", input=f"hue=5\ncontrast={value}\n".encode())
    # The chip's ten registers are rewritten first.
    for write, cause in (2, "cannot write the chip ta8880@44"), (12, "cannot set Contrast"):
        bus.Chip("ta8880", 0x44).nak_write(write)
        assert cause in tool.refusal("restore", "-", input=b"hue=5\ncontrast=1\n")
        assert tool.run("save")[0] == before


@pytest.mark.board("none")
def test_from_no_modules_to_a_picture(tmp_path):
    path = signals.write(tmp_path / "in.tbc", frames=1)
    assert "No board is present" in tool.run("boards")[0]
    try:
        # A copy, as the checkout may be closed to other users.
        program = shutil.copy(signals.tool(), "/dev/scratch")
        stranger = subprocess.run([program, "convert", "-", "-o-", "--engine=kernel"],
                                  input=path.read_bytes(), capture_output=True, user=65534)
        assert stranger.returncode == 1 and b"sudo tvchips load archive" in stranger.stderr

        tool.assert_bars(tool.convert(path, "--engine=kernel")[0].frames[0])
        assert not os.path.exists("/dev/video0")

        assert "/dev/video1" in tool.run("load", "ntsc", "multi")[0]
        assert "name one with --board" in tool.refusal("save")
        assert "comb_" not in tool.run("save", "--board", "multi")[0]
        tool.run("unload", "ntsc", "multi")
        assert "no board ntsc" in tool.refusal("unload", "ntsc")
    finally:
        subprocess.run(["rmmod", "vicvbs", "tvboard", *{name for name, _ in CHIPS}, "tvchip"])
