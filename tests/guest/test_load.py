# SPDX-License-Identifier: GPL-2.0
"""Boards from a file, at run time: emulated, real and wrong ones, and their limits."""
import errno
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import boards
import bus
import gpio
import mistaken
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("none")

BOARDS = signals.ROOT / "tests/boards"
DECODER = 'decoder@44 { %s CHIP("toshiba,ta8880", 0x44, THROUGH(a, b)) };'
STUB = 'compatible = "tvchips,named-i2c"; tvchips,adapter-name = "SMBus stub"; CELLS'


@pytest.fixture(autouse=True)
def no_modules_left(lab_board):
    yield
    if lab_board == "none":
        subprocess.run(["rmmod", "i2c-stub"], capture_output=True)
        boards.unload()


@pytest.fixture
def describe(tmp_path):
    """Writes a board of one chip, with more nodes or with other parts."""
    def write(more="", chip=DECODER % "", adapter="BUS", board="BOARD(b)", name="mine.dts"):
        (tmp_path / name).write_text(f"""/dts-v1/;
            #include "{BOARDS}/parts.dtsi"
            / {{ in {{ CONNECTOR(a) }}; i2c {{ {adapter} {chip} }}; mine {{ {board} }}; {more} }};
            """)
        return tmp_path / name
    return write


def refused(path):
    """What the tool says of a file that must leave nothing behind."""
    def state():
        return boards.media_devices(), os.listdir("/sys/bus/i2c/devices"), boards.platform_devices()

    before = state()
    done = tool.call("load", path)
    assert (done.returncode, done.stdout, state()) == (1, b"", before)
    return done.stderr.decode()


def chips_of(name):
    """The nodes that 'tvchips boards' lists for a board, by their labels."""
    found = re.search(rf"^{name}: /dev.*\n((?:  .*\n)*)", tool.run("boards")[0], re.M)
    return dict(line.split() for line in found[1].splitlines()) if found else {}


def assert_brightness_reaches_the_stub(board, value):
    with v4l2.Device(chips_of(board)["ta8880@44"]) as decoder:
        decoder.set("Brightness", value)
    assert int(boards.run("i2cget", "-f", "-y", boards.stub_number(), 0x44, 0x02), 16) == value


def test_own_board_decodes():
    said = tool.run("load", BOARDS / "own.dts")[0]
    assert said.startswith("own: /dev/media0, composite to pictures\n")
    assert sorted(chips_of("own")) == ["live", "live-in", "live-vbi", "main", "ta8880@45",
                                       "tc90a11@5f"]
    boards.assert_decodes()
    assert not bus.violations()
    tool.run("unload", "own")
    assert not boards.media_devices() and not boards.platform_devices()


def test_real_board_follows_its_adapter():
    assert "chassis: waiting for its I2C adapter" in tool.run("load", BOARDS / "chassis.dts")[0]
    for value in 0x9c, 0x31:
        boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x5a,0x5f")
        boards.wait_until(lambda: "waiting" not in tool.run("boards")[0])
        assert sorted(chips_of("chassis")) == ["ta8880@44", "tc90a11@5f", "tc90a80@5a"]
        assert_brightness_reaches_the_stub("chassis", value)
        with v4l2.Device(chips_of("chassis")["ta8880@44"]):
            boards.run("rmmod", "i2c-stub")
        assert not chips_of("chassis") and "chassis: waiting" in tool.run("boards")[0]
    tool.run("unload", BOARDS / "chassis.dts")
    assert not boards.media_devices() and not boards.platform_devices()


def test_scan_gives_a_file_that_loads(tmp_path):
    boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x5a,0x5f")
    (tmp_path / "tv.dts").write_text(tool.run("scan", boards.stub_number(), "--dts")[0])
    assert "chassis: /dev/media0\n" in tool.run("load", tmp_path / "tv.dts")[0]
    assert boards.links("/dev/media0") == boards.chains("input > tc90a80 > tc90a11 > ta8880")
    assert not Path("/sys/module/vicvbs").exists()
    assert_brightness_reaches_the_stub("chassis", 0x9c)
    tool.run("unload", "chassis")
    assert not list(Path("/sys/bus/i2c/devices").glob("*-0044"))


@pytest.mark.parametrize("chips, graphs", [
    ("tc90a11@5f", ["input > tc90a11"]),
    ("tc90a67@17", ["input > decoder > switch", "inset > tc90a67 > switch",
                    "tc90a67 > tvboard-vbi"]),
    ("tc90a67@17 ta8880@44 ta8880@45", ["input > ta8880", "inset > tc90a67 > ta8880",
                                        "input2 > ta8880", "tc90a67 > tvboard-vbi"]),
    ("tc9083@17 ta8880@44", ["input > ta8880 > switch", "inset > subdecoder > tc9083 > switch"]),
    ("tc9083@17 ta8880@44 ta8880@45", ["input > ta8880 > switch",
                                       "inset > ta8880 > tc9083 > switch"]),
])
def test_scan_finds_a_place_for_every_chip(tmp_path, describe, chips, graphs):
    """i2c-stub cannot stand for the PIP chips, so the file's bus is made an emulated one."""
    more = "".join(f'c@{at} {{ compatible = "toshiba,{name}"; reg = <0x{at}>; }};'
                   for name, at in (chip.split("@") for chip in chips.split()))
    tool.run("load", describe(f"scanned {{ BUS {more} }};"))
    text = tool.run("scan", bus.Chip(chips.split("@")[0]).bus, "--dts")[0]
    tool.run("unload", "mine")
    (tmp_path / "tv.dts").write_text(text.replace("tvchips,named-i2c", "tvchips,vicvbs-i2c"))
    tool.run("load", tmp_path / "tv.dts")
    found = sorted(link for media in boards.media_devices().values()
                   for link in boards.links(media))
    assert found == boards.chains(*graphs)


def test_adapters_of_one_name_are_told_by_number(describe):
    boards.run("modprobe", "i2c-stub", "chip_addr=0x44")
    for offset, state in (1, "waiting"), (0, "/dev/media"):
        adapter = f"tvchips,adapter-number = <{boards.stub_number() + offset}>; {STUB}"
        assert f"mine: {state}" in tool.run("load", describe(adapter=adapter,
                                                             board="REAL_BOARD(b)"))[0]
        tool.run("unload", "mine")


def test_wrong_graphs_are_named_as_from_a_device_tree():
    said = refused(BOARDS / "wrong.dts")
    assert said.replace("tvchips: ", "") == tool.call("check", BOARDS / "wrong.dts").stdout.decode()
    log = boards.run("dmesg")
    assert not [message for message in boards.WRONG_GRAPHS if not re.search(message, log)], log


def test_foreign_chips_and_a_fallback_load_and_a_mistake_warns(tmp_path):
    path = mistaken.write(tmp_path, "&pip { vdd-supply = <&v9>; };" + mistaken.EEPROM
                          + mistaken.TUNER + mistaken.FALLBACK)
    [finding] = tool.call("check", path).stdout.decode().splitlines()
    assert tool.run("load", path)[1] == f"tvchips: warning: {finding}\n"
    boards.assert_decodes()
    assert not bus.violations()
    tool.run("unload", path)


@pytest.mark.parametrize("change, logged", [
    ('&front { compatible = "composite-connector"; };', "/front: composite-connector is no conn"),
    ('&bus { status = "disabled"; };', "/i2c: missing bus: it is disabled"),
    ("&dec { reg = <0x88>; };", "/i2c: missing bus: its driver has not bound"),
])
def test_kernel_blames_no_sound_part(tmp_path, change, logged):
    boards.run("dmesg", "-C")
    assert len(refused(mistaken.write(tmp_path, change)).splitlines()) == 1
    log = boards.run("dmesg")
    assert logged in log and not re.search("loop|comb@5a|pip@17", log)


def test_chip_that_does_not_answer(describe):
    boards.run("modprobe", "i2c-stub", "chip_addr=0x5a")
    said = refused(describe(adapter=STUB, board="REAL_BOARD(b)"))
    assert re.search(r"ta8880 \d+-0044: .*", said) and "/i2c/decoder@44: missing chip" in said


@pytest.mark.parametrize("parts, message", [
    ({"more": "oops"}, r"mine.dts:3.*syntax error"),
    ({"board": "port { TAKE(b) };"}, "/mine: it has no compatible"),
    ({"board": 'label = ""; BOARD(b)'}, "/mine: label is empty"),
    ({"more": 'two { label = "MINE"; compatible = "tvchips,tvboard"; };'}, "called .* already"),
    ({"adapter": 'compatible = "tvchips,named-i2c"; CELLS'}, "adapter-name is missing"),
    ({"chip": DECODER.replace('"toshiba,ta8880"', "<1 0x01020304>") % ""}, "is no string"),
    ({"chip": DECODER % "vcc-supply = <&x>;", "more": 'x: pmic { compatible = "ti,tps6105"; };'},
     "vcc-supply: a loaded board can use a regulator-fixed, but not /pmic"),
    ({"chip": DECODER % "reset-gpios = <&x 1 0>;", "more": "x: gpio { #gpio-cells = <2>; };"},
     "reset-gpios: .* tvchips,named-gpio, but not /gpio"),
    ({"chip": DECODER % "clocks = <99>;"}, "unknown property clocks"),
    ({"chip": DECODER % "pinctrl-0 = <1>;"}, "cannot have pinctrl-0"),
    ({"more": 'big { x = "%s"; };' % ("x" * 65536)}, "more than 65536 bytes"),
    ({"more": "".join(f"n{n} {{ }};" for n in range(256))}, "more than 256 nodes"),
    ({"more": "n {%s};" % "".join(f"p{n};" for n in range(1024))}, "more than 1024 properties"),
    ({"more": "n {" * 16 + "};" * 16}, "more than 16 levels"),
    ({"more": "n" * 64 + " { };"}, "more than 63 characters"),
    ({"more": "".join(f"b{n} {{ BUS }};" for n in range(31))}, "more than 32 buses and boards"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusal_names_the_cause(describe, parts, message):
    assert re.search(message, refused(describe(**parts)))


def test_files_that_are_no_description(tmp_path):
    assert "cannot read" in tool.refusal("load", tmp_path / "absent.dts")
    assert "overlay" in tool.refusal("load", signals.ROOT / "dt-bindings/overlays/rpi-pip.dtso")
    boards.run("modprobe", "vicvbs")
    blob = boards.flatten(BOARDS / "own.dts", tmp_path)
    for data in b"/dts-v1/;", blob[:-1], blob + b"\0", blob[:56] + b"\xff" * (len(blob) - 56):
        with pytest.raises(OSError) as refusal:
            boards.write_description(data)
        assert refusal.value.errno == errno.EINVAL
    assert "own: /dev/media0" in tool.run("load", tmp_path / "own.dtb")[0]


def test_a_name_is_loaded_once(describe):
    path = describe()
    tool.run("load", path, "multi")
    assert "loaded already" in refused(path)
    assert "called mine already" in refused(describe(name="other.dts"))
    assert "called multi" in refused(describe(board='label = "multi"; BOARD(b)', name="other.dts"))
    boards.run("rmmod", "vicvbs")
    assert not boards.platform_devices()


@pytest.mark.board("ntsc")
def test_beside_a_board_of_the_device_tree(describe):
    assert "called ntsc already" in refused(signals.ROOT / "dt-bindings/boards/ntsc.dts")
    tool.run("load", describe())
    try:
        boards.assert_decodes(chips_of("mine")["main"])
    finally:
        tool.run("unload", "mine.dts")
    assert list(boards.media_devices()) == ["ntsc"]


def test_only_root_loads(describe):
    tool.run("load", describe())
    # A copy, as the checkout may be closed to other users.
    program = shutil.copy(signals.tool(), "/dev/scratch")
    for words in ("load", "other.dts"), ("unload", "mine"):
        done = subprocess.run([program, *words], capture_output=True, text=True, user=65534)
        assert done.returncode == 1 and f"sudo tvchips {' '.join(words)}" in done.stderr
    assert os.stat("/dev/tvboard").st_mode & 0o777 == 0o600
    os.chmod("/dev/tvboard", 0o666)
    done = subprocess.run(["sh", "-c", ": > /dev/tvboard"], capture_output=True, text=True,
                          user=65534)
    assert "Operation not permitted" in done.stderr


def test_installed_tool_finds_what_a_file_includes(tmp_path):
    boards.run("make", "-s", "-C", signals.ROOT / "userspace/tvchips", "-o", "all", "install",
               f"DESTDIR={tmp_path}", "PREFIX=/opt")
    (tmp_path / "tv.dts").write_text("""#include <dt-bindings/gpio/gpio.h>
        #include "multi.dts"
        &{/board} { label = "tv"; unused = <GPIO_ACTIVE_LOW>; };""")
    assert "tv: /dev/media0" in boards.run(tmp_path / "opt/bin/tvchips", "load", "tv.dts",
                                           cwd=tmp_path)


def test_supply_and_reset_on_the_machines_gpios(describe):
    path = describe("""
        lines: gpio { compatible = "tvchips,named-gpio"; tvchips,gpiochip-label = "usb-lines";
                      gpio-controller; #gpio-cells = <2>; };
        vdd: supply { compatible = "regulator-fixed"; gpio = <&lines 0 0>; enable-active-high; };
        """, chip=DECODER % "" + """pip@17 { compatible = "toshiba,tc9083"; reg = <0x17>;
        vdd-supply = <&vdd>; avdd-supply = <&vdd>; reset-gpios = <&lines 1 1>; };""")
    assert "usb-lines" in refused(path)
    with gpio.simulated("usb-lines") as levels:
        tool.run("load", path)
        assert levels() == [1, 1]
        bus.Chip("tc9083").unbind()
        assert levels() == [0, 0]
        bus.Chip("tc9083").bind()
        assert levels() == [1, 1]
        tool.run("unload", path)


def test_clock_supply_and_reset_on_an_emulated_bus(describe):
    def wired(hz):
        return describe(f"""
            fsc: clock {{ compatible = "fixed-clock"; #clock-cells = <0>;
                         clock-frequency = <{hz}>; }};
            vdd: supply {{ compatible = "regulator-fixed"; gpio = <&{{/i2c}} 1 0>;
                          enable-active-high; }};
            """, adapter="BUS gpio-controller; #gpio-cells = <2>;", chip="""
            comb@5a { clocks = <&fsc>; vdd-supply = <&vdd>; reset-gpios = <&{/i2c} 0 0>;
                      CHIP("toshiba,tc90a80", 0x5a, THROUGH(a, c)) };
            decoder@44 { CHIP("toshiba,ta8880", 0x44, THROUGH(c, b)) };""")

    assert "a clock of 12000000 Hz" in refused(wired(12000000))
    tool.run("load", wired(14318180))
    boards.assert_decodes()
    comb = bus.Chip("tc90a80")
    comb.unbind()
    assert "tc90a80" not in tool.run("scan", comb.bus)[0], "it answers without power"
    assert not bus.violations()
    tool.run("unload", "mine")


def test_removal_does_not_wait_for_an_open_bus():
    with boards.loaded("ntsc"):
        number = bus.Chip("ta8880").bus
        with open(f"/dev/i2c-{number}", "rb"):
            # In another process, which closing the node would set free.
            remover = subprocess.Popen([signals.tool(), "unload", "ntsc"])
            assert remover.wait(v4l2.TIMEOUT_S) == 0
            assert not boards.nodes()
            boards.new("multi")
            boards.assert_decodes()
        boards.wait_until(lambda: not Path(f"/sys/bus/i2c/devices/i2c-{number}").exists())


def test_drivers_that_probe_asynchronously():
    for name in "ta8880", "tc90a80":
        boards.run("modprobe", name, "async_probe=1")
    boards.run("modprobe", "vicvbs", "board=ntsc", "async_probe=1")
    boards.new("ntsc")
    assert len(boards.nodes()) == 2
    boards.assert_decodes()


def test_new_board_fails_when_a_chip_is_not_bound():
    autoprobe = Path("/sys/bus/i2c/drivers_autoprobe")
    with boards.loaded():
        autoprobe.write_text("0")
        try:
            with pytest.raises(OSError) as refusal:
                boards.new("ntsc")
        finally:
            autoprobe.write_text("1")
        assert refusal.value.errno == errno.ENODEV
        assert not boards.platform_devices()


def test_shipped_board_waits_for_a_driver_that_is_not_loaded():
    helper = Path("/proc/sys/kernel/modprobe")
    boards.run("modprobe", "vicvbs")
    usual = helper.read_text()
    helper.write_text("/bin/false")
    try:
        boards.new("multi")
    finally:
        helper.write_text(usual)
    assert "multi: waiting" in tool.run("boards")[0]
    boards.run("modprobe", "ta8880")
    boards.assert_decodes()
