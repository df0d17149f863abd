# SPDX-License-Identifier: GPL-2.0
"""tvchips fields and v4l2-dbg on chips whose drivers are bound. Bytes are from the datasheets."""
import errno
import re
import shutil
import subprocess

import numpy as np
import pytest

import bus
import chipdriver
import signals
import tool
import v4l2
from chipdriver import sent

pytestmark = pytest.mark.board("full")

# Debian's kernels, which the other guests run, lack CONFIG_VIDEO_ADV_DEBUG.
adv_debug = pytest.mark.kernel("uml", "uml-7.x", "debug")

ADDRESSES = {
    "tc90a80": range(4),
    "tc90a11": range(0x40, 0x5e),
    "ta8880": range(10),
    "tc9083": [0x10, 0x11, 0x12, 0x20, 0x21, 0x22, 0x30, 0x31, 0x32],
    "tc90a67": range(0x10, 0x2a),
}


@pytest.fixture(autouse=True)
def defaults_afterwards():
    with chipdriver.without_polling():
        yield
    tool.run("restore", "--defaults")
    assert not bus.violations()


@pytest.fixture
def decoder():
    return bus.Chip("ta8880", 0x44)


def fields(chip, *words):
    return tool.run("fields", chip.bus, f"{chip.name}@{chip.address:x}", *words)


def dbg(node, *words):
    done = subprocess.run(["v4l2-dbg", "-d", node, *map(str, words)], capture_output=True,
                          text=True, check=True)
    return done.stdout + done.stderr


def listed(node, first, last, *words):
    text = dbg(node, *words, f"--list-registers=min={first},max={last}")
    return [int(word, 16) for row in re.findall(r"^\w{8}: (.*)", text, re.M)
            for word in row.split()]


def model(chip):
    """The model's registers. The TC9083's show which of its two colours came last."""
    values = chip.registers()[:len(ADDRESSES[chip.name])]
    if chip.name == "tc9083":
        values[4:6] = values[4] & 0xfe, 0
    return values


@pytest.mark.parametrize("name", ADDRESSES)
def test_the_driver_lists_what_the_chip_holds(name):
    chip = bus.Chip(name)
    chip.clear()
    rows = [line.split(": ") for line in (chip.sysfs / "registers").read_text().splitlines()]
    assert [int(address, 16) for address, _ in rows] == list(ADDRESSES[name])
    values = [int(value, 16) for _, value in rows]
    if name == "tc9083":
        values[5] = 0
    assert values == model(chip)

    shown, said = fields(chip)
    assert len(shown.splitlines()) == len(rows)
    assert "cannot be read back" in said and "last written" in said and "forced" not in said
    assert not chip.messages()


@pytest.mark.parametrize("name, words, writes", [
    ("ta8880", "color=4 sharpness=0x3f", "00 84, 04 3f"),
    ("ta8880", "color=64", "00 c0"),
    ("tc90a80", "ynr_mode=3 function=1 ynr_gain=7", r"[89a-f]. .. .. [ef][37bf]"),
    ("tc90a11", "ynr_k=10 ynr_limit=5", "40 a5"),
    ("tc9083", "h=-1", "20 ff .. .."),
    ("tc90a67", "phw=49 pvwn=74", "12 62 4a"),
])
def test_fields_sends_one_message_for_each_register_or_group(name, words, writes):
    chip = bus.Chip(name)
    before = model(chip)
    assert re.fullmatch(writes, sent(chip, fields, chip, *words.split()))
    assert "forced" in fields(chip)[1]
    assert "forced" not in fields(chip, "--reset")[1]
    assert model(chip) == before


def test_fields_keeps_the_rest_of_a_register(decoder):
    with v4l2.Device(decoder.subdev) as node:
        node.set("Color Effects", 1)
    assert "bw=1" in fields(decoder, "color_system=2")[0]
    assert decoder.registers()[6] == 0x12


@pytest.mark.board("ntsc")
def test_a_field_changes_the_picture(decoder, tmp_path):
    path = signals.write(tmp_path / "in.tbc", frames=1)

    def colour():
        video = tool.convert(path, "--engine=kernel", "--board=ntsc")[0]
        chroma = video.frames.data[0, 6:].reshape(2, -1)[1]
        return np.abs(chroma - 128.).mean()

    full = colour()
    fields(decoder, "color=0")
    assert full > 15 and colour() < full / 10


def test_a_forced_register_lasts_until_the_driver_writes_it(decoder):
    with v4l2.Device(decoder.subdev) as node:
        fields(decoder, "color=4")
        assert sent(decoder, node.set, "Contrast", 70) == "03 46"
        assert node.get("Saturation") == 64
        decoder.glitch()
        node.get("Decoder Ident Output")
        assert decoder.registers()[:4] == [0x84, 0x40, 0x80, 70]

        for control, value, held in [("Saturation", 64, 64), ("Saturation", 65, 65),
                                     ("Decoder Rewrite Registers", 0, 65)]:
            fields(decoder, "color=4")
            node.set(control, value)
            assert decoder.registers()[0] == 0x80 | held
            shown, said = fields(decoder)
            assert re.search(rf" color={held}\b", shown) and "forced" not in said


def test_a_control_in_the_same_message_leaves_a_forced_register():
    chip = bus.Chip("tc90a80")
    rows = chip.sysfs / "registers"
    with chipdriver.opened(chip) as node:
        moved = 0
        for control in chipdriver.settable(node):
            rows.write_text("reset")
            before = chip.registers()
            other = control.minimum if node.get(control.id) != control.minimum else control.maximum
            old = node.get(control.id)
            node.set(control.id, other)
            wanted = chip.registers()
            node.set(control.id, old)
            if wanted == before:
                continue
            rows.write_text("3: 55/ff")
            node.set(control.id, other)
            assert chip.registers() == wanted[:3] + [0x55 if wanted[3] == before[3] else wanted[3]]
            node.set(control.id, old)
            moved += 1
    assert moved > 4


def test_a_failed_write_is_undone(decoder):
    before = decoder.registers()
    decoder.nak_write(2)
    assert "no ta8880 answers" in tool.refusal("fields", 0, "ta8880", "color=1", "tint=2")
    assert decoder.registers() == before
    assert "forced" not in fields(decoder)[1]


def test_refusals(decoder):
    decoder.clear()
    assert "to 127" in tool.refusal("fields", 0, "ta8880", "color=1", "tint=128")
    assert "is tc9083, not tc90a67" in tool.refusal("fields", bus.Chip("tc9083").bus, "tc90a67")
    for text in ["0a: 0/ff", "01: 100/fff", "01: 4", "01: 4/ff x", "01: 4/ff\n02", "\n",
                 "100000001: 4/ff", "01: 100000004/ff", "01: 4/1000000ff"]:
        with open(decoder.sysfs / "registers", "wb", buffering=0) as file, \
                pytest.raises(OSError) as refused:
            file.write(text.encode())
        assert refused.value.errno in (errno.EINVAL, errno.ERANGE), text

    # A copy, as the checkout may be closed to other users.
    command = [shutil.copy(signals.tool(), "/dev/scratch"), "fields", "0", "ta8880"]
    look, touch = (subprocess.run(command + more, capture_output=True, text=True, user=65534)
                   for more in ([], ["color=1"]))
    assert look.returncode == 0 and " color=64\n" in look.stdout
    assert touch.returncode == 1 and "use sudo" in touch.stderr
    assert not decoder.writes()


@adv_debug
@pytest.mark.parametrize("name", ["tc90a80", "tc90a11", "ta8880", "tc90a67"])
def test_v4l2_dbg_lists_registers_on_either_node(name):
    chip = bus.Chip(name)
    first, *_, last = ADDRESSES[name]
    found = re.search(rf"(subdev\d+): {name} {chip.client} *\(rw\)", dbg("/dev/video0", "-n"))
    assert listed("/dev/video0", first, last, "--chip", found[1]) == model(chip)
    assert listed(chip.subdev, first, last) == model(chip)


@adv_debug
@pytest.mark.parametrize("name, address, values, writes", [
    ("ta8880", 0x01, [4, 0x90], "01 04, 02 90"),
    ("tc90a11", 0x40, [0xa5], "40 a5"),
    ("tc9083", 0x20, [0xff], "20 ff .. .."),
    ("tc90a67", 0x12, [0x624a, 0x0102], "12 62 4a, 13 01 02"),
])
def test_v4l2_dbg_sets_registers(name, address, values, writes):
    chip = bus.Chip(name)
    assert re.fullmatch(writes, sent(chip, dbg, chip.subdev, "-s", address, *values))
    assert f"= {values[0]:x}h" in dbg(chip.subdev, "-g", address)


@adv_debug
def test_v4l2_dbg_is_refused_what_the_chip_lacks(decoder):
    decoder.clear()
    assert "Invalid argument" in dbg(decoder.subdev, "-s", 10, 0)
    assert "out of range" in dbg(decoder.subdev, "-s", 1, 0x100)
    assert "failed" in dbg(bus.Chip("tc9083").subdev, "-g", 0x40)
    assert not decoder.writes()


@adv_debug
def test_the_log_says_that_v4l2_dbg_shows_what_was_written(decoder):
    decoder.unbind()
    decoder.bind()
    subprocess.run(["dmesg", "--clear"], check=True)
    dbg(decoder.subdev, "-g", 1, "-g", 2, "--log-status")
    log = subprocess.run(["dmesg"], capture_output=True, text=True, check=True).stdout
    assert log.count("cannot be read back") == 1 and "(as last written)" in log
