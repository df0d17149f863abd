# SPDX-License-Identifier: GPL-2.0
"""tvchips check: one true line for each mistake, and none for what is sound."""
import random
import re
import subprocess

import pytest

import mistaken
import signals
import tool

BINDINGS = signals.ROOT / "dt-bindings"
TAPE = BINDINGS / "overlays/rpi-tape.dtso"
DEC, COMB, DNR, PIP = "/i2c/decoder@44", "/i2c/comb@5a", "/i2c/dnr@5f", "/i2c/pip@17"
REAL = """&bus { compatible = "tvchips,named-i2c"; tvchips,adapter-name = "usb"; \
/delete-property/ gpio-controller; /delete-property/ #gpio-cells; }; \
&board { compatible = "tvchips,tvboard"; }; &comb { reset-gpios = <&lines 0 0>; }; \
&mux { mux-gpios = <&lines 1 0>; }; / { lines: gpio { compatible = "tvchips,named-gpio"; \
tvchips,gpiochip-label = "usb"; gpio-controller; #gpio-cells = <2>; }; };"""


def port(chip, number):
    return f"{chip}/ports/port@{number}"


def end(chip, number):
    return f"{port(chip, number)}/endpoint"


def link(a, b):
    return f"&{a} {{ remote-endpoint = <&{b}>; }}; &{b} {{ remote-endpoint = <&{a}>; }};"


def rail(microvolts, name="&v9"):
    return (f"{name} {{ regulator-min-microvolt = <{microvolts}>; "
            f"regulator-max-microvolt = <{microvolts}>; }};")


def check(*words, **options):
    done = tool.call("check", *words, **options)
    lines = done.stdout.decode().splitlines()
    assert (done.returncode, done.stderr) == (int(bool(lines)), b"")
    return lines


def check_change(folder, change):
    return check(mistaken.write(folder, change).name, cwd=folder)


def test_what_is_shipped_is_sound():
    assert not check(*BINDINGS.glob("boards/*.dts"), *BINDINGS.glob("overlays/*"), mistaken.SOUND)
    assert not check(*BINDINGS.glob("overlays/*"), "--base", signals.ROOT / "tests/boards/pi.dts")


@pytest.mark.parametrize("change", [
    mistaken.EEPROM, mistaken.TUNER, mistaken.FALLBACK, REAL, REAL + mistaken.EEPROM,
    '&bus { demodulator@18 { compatible = "toshiba,tc90522"; reg = <0x18>; }; };',
    '&bus { other@44 { compatible = "ti,opt3001"; reg = <0x44>; status = "disabled"; }; };',
    '&front { compatible = "acme,rca", "composite-video-connector"; sdtv-standards = <0xff>; };',
    '&rear { compatible = "svideo-connector"; };',
    "&dec { reg = <0x45>; toshiba,gamma-microvolt = <9000000>; };",
    "&dnr { toshiba,memory-offset-clocks = <(-8)>; };",
    "&bus { clock-frequency = <100000>; i2c-scl-rising-time-ns = <300>; };",
    '&v5 { compatible = "regulator-gpio"; regulator-min-microvolt = <1800000>; };',
    "&v5 { regulator-always-on; regulator-max-microamp = <500000>; };",
    rail(8100000), rail(9500000),
])
def test_no_mistake(tmp_path, change):
    assert not check_change(tmp_path, change)


# The change, the node to blame, and what must be said. The limits are the datasheets'.
ON_ITS_LINE = [
    ("&dec { toshiba,gama-microvolt = <1>; };", DEC, "mean toshiba,gamma-microvolt.$"),
    ("&dec { mn-crystal; };", DEC, "mean toshiba,mn-crystal.$"),
    ("&dec { toshiba,mn_crystal; };", DEC, "mean toshiba,mn-crystal.$"),
    ("&dec { toshiba,mn-xtal; };", DEC, "mn-xtal; the nearest is toshiba,mn-crystal,"),
    ("&dec { clocks = <&fsc>; };", DEC, "clocks; remove it"),
    ("&dec { toshiba,no-ack; };", DEC, "property of a toshiba,tc90a11"),
    ("&comb { clock-frequency = <14318180>; };", COMB, "older binding.* clocks"),
    ("&comb { /delete-property/ vdd-supply; vcc-supply = <&v5>; };", COMB, "mean vdd-supply"),
    ("&comb { /delete-property/ vdd-supply; vdd = <&v5>; };", COMB, "mean vdd-supply"),
    ('&dec { /delete-property/ compatible; compatibel = "toshiba,ta8880"; };', DEC,
     "write compatible"),
    ("&v5 { regulator-allways-on; };", "/rail-5", "mean regulator-always-on"),
    ("&bus { clock-frequncy = <100000>; };", "/i2c", "mean clock-frequency"),
    ("&e_to { /delete-property/ remote-endpoint; remote_endpoint = <&e_from>; };", end(DEC, 0),
     "mean remote-endpoint"),
    ('&dec { compatible = "toshiba,ta8880cn"; };', DEC, 'write "toshiba,ta8880"'),
    ('&comb { compatible = "TC90A80"; };', COMB, 'write "toshiba,tc90a80"'),
    ('&comb { compatible = "toshiba,tc9080"; };', COMB, 'write "toshiba,tc90a80"'),
    ('&dec { compatible = "toshiba", "ta8880"; };', DEC, 'write "toshiba,ta8880"'),
    ('&dec { compatible = "philips,tda8362"; };', DEC, "no model"),
    ('&front { compatible = "composite-connector"; };', "/front", '"composite-video-connector"'),
    ('&front { compatible = "rca-jack"; };', "/front", "is no connector"),
    ("&front { /delete-property/ compatible; };", "/front", "no compatible"),
    ('&board { compatible = "tvchips,vicvb"; };', "/board", 'write "tvchips,vicvbs"'),
    ('&board { compatible = "acme,television"; };', "/board", "is no board"),
    ('&bus { compatible = "tvchips,vicvbs-iic"; };', "/i2c", 'write "tvchips,vicvbs-i2c"'),
    ('&bus { compatible = "tvchips,emulated-bus"; };', "/i2c", "unknown compatible"),
    ('&v5 { compatible = "fixed-regulator"; };', "/rail-5", 'write "regulator-fixed"'),
    ('&fsc { compatible = "fixed-clk"; };', "/clock", 'write "fixed-clock"'),
    ("&front { /delete-node/ port; prot { GIVE(a) }; };", "/front/prot", "call it port$"),
    ("&front { /delete-node/ port; ports { CELLS PORT(0, GIVE(a)) }; };", "/front/ports",
     "only port$"),
    ("&dnr { CELLS /delete-node/ ports; THROUGH(d, e) };", DNR + "/port@0", "only ports$"),
    ("&dec { ports { /delete-node/ port@2; PORT(3, TAKE(q)) }; };", port(DEC, 3),
     "only port@0, port@1 and port@2"),

    ("&dec { toshiba,mn-crystal = <0>; };", DEC, "takes no value"),
    ("&dec { toshiba,gamma-microvolt; };", DEC, "has no value"),
    ('&dec { toshiba,dc-restoration-percent = "100"; };', DEC, 'the string "100"'),
    ("&dec { toshiba,dc-restoration-percent = /bits/ 8 <90>; };", DEC, "32-bit"),
    ("&dec { toshiba,dc-restoration-percent = <90 90>; };", DEC, "2 values; give 1"),
    ("&dec { toshiba,dc-restoration-percent = <101>; };", DEC, "101.* 0 to 100"),
    ("&dec { toshiba,mn-crystal-hz = <3579545>; };", DEC, "3575611 or 3582056"),
    ("&dnr { toshiba,memory-offset-clocks = <(-9)>; };", DNR, "is -9.* -8 to 40"),
    ("&dnr { toshiba,pll-subcarrier-hz = <3580000>; };", DNR, "3579545 or 4433619"),
    ('&dnr { toshiba,vcxo-hold-end = "centre"; };', DNR, 'write "center"'),
    ("&dnr { toshiba,memory-type = <1>; };", DNR, "no string.*msm518221"),
    ("&bus { tvchips,tc90a11-osd-box = <0 600 10 10>; };", "/i2c", "600 in cell 2.* 576"),
    ("&board { tvchips,refresh-interval-ms = <10>; };", "/board", "100 to 3600000"),
    (REAL + "&board { tvchips,svideo-output; };", "/board", 'of a tvchips,vicvbs'),
    ('&dec { status = "okey"; };', DEC, 'write "okay"'),
    ("&front { sdtv-standards = <0>; };", "/front", "out of range"),
    ("&dnr { /delete-property/ toshiba,pll-subcarrier-hz; };", DNR, "subcarrier-hz is missing"),
    ("&v5 { /delete-property/ regulator-name; };", "/rail-5", "regulator-name is missing"),
    ("&mux { /delete-property/ mux-gpios; };", "/mux", "mux-gpios is missing"),
    ("&comb { gpio-controller; };", COMB, "#gpio-cells is missing"),
    (REAL + "&bus { /delete-property/ tvchips,adapter-name; };", "/i2c", "adapter-name is missing"),

    ("&dec { reg = <0x88>; };", DEC, "0x88 is the 8-bit form of the address; write 0x44$"),
    ("&pip { reg = <0x2e>; };", PIP, "8-bit form.* 0x17$"),
    ("&dec { reg = <44>; };", DEC, "decimal; write 0x44"),
    ("&comb { reg = <0x44>; };", COMB, "cannot have the address 0x44; write 0x5a"),
    ("&comb { /delete-property/ reg; };", COMB, "reg is missing.*0x5a"),
    ("&comb { reg = <0x5a 1>; };", COMB, "not one number"),
    (mistaken.EEPROM.replace("<0x50>", "<0xa0>"), "/i2c/eeprom@50", "write 0x50"),
    (mistaken.EEPROM.replace("<0x50>", "<0x5a>"), "/i2c/eeprom@50", "comb@5a has 0x5a too"),
    (REAL + mistaken.EEPROM.replace("reg = <0x50>;", ""), "/i2c/eeprom@50", "needs compat.* reg"),
    ("&bus { clock-frequency = <100001>; };", "/i2c", "too fast for /i2c/comb@5a; write 100000"),
    (REAL + '&board { compatible = "tvchips,vicvbs"; };', "/i2c", "this real bus"),

    ("&pip { avdd-supply = <&v5>; };", PIP, "3 to 3.6 V, but /rail-5 gives 5 V; write <&v3>"),
    (rail(9000), "/rail-9", "gives 0.009 V.* 8100000 to 9500000"),
    (rail(5000000, "&v3"), "/rail-3", "gives 5 V.* 3000000 to 3600000"),
    ("&v9 { regulator-max-microvolt = <12000000>; };", "/rail-9", "one voltage"),
    ("&comb { vdd-supply = <&fsc>; };", COMB, "/clock is no regulator; write <&v5>"),
    ("&comb { vdd-supply = <5000000>; };", COMB, "names no node"),
    ("&comb { vdd-supply = &v5; };", COMB, "write vdd-supply = <&v5>"),
    ("&comb { /delete-property/ vdd-supply; };", COMB, "vdd-supply .*4.75 to 5.25 V.* missing"),
    ('&v5 { status = "disabled"; };', "/rail-5", "disabled"),
    (REAL + '&v5 { startup-delay-us = <9000000>; };', "/rail-5", "startup-delay-us is over"),
    (REAL + "&pip { interrupts = <3>; };", PIP, "cannot have interrupts"),

    ("&fsc { /delete-property/ compatible; };", "/clock", 'write "fixed-clock"'),
    ("&comb { clocks = <&v5>; };", COMB, "no #clock-cells"),
    ("&comb { clocks = <&fsc>, <&fsc>; };", COMB, "2 values; give 1"),
    ("&fsc { /delete-property/ clock-frequency; };", "/clock", "clock-frequency is missing"),
    ("&pip { clocks = <&fsc>; };", PIP, "clock-names is missing"),
    ('&pip { clocks = <&fsc>; clock-names = "xi"; };', PIP, "14318180 Hz.* 42 MHz"),
    ('&pip { clocks = <&fsc>; clock-names = "xtal"; };', PIP, '"xi", "ckp" or "ckc"'),
    ('&pip { clocks = <&fsc>; clock-names = "xi", "ckp"; };', PIP, "clock-names has 2"),
    ("&comb { reset-gpios = <&bus 0>; };", COMB, "lacks a cell"),
    ("&comb { reset-gpios = <17 0>; };", COMB, "provider|no #gpio-cells"),
    ("&comb { reset-gpios = <&bus 0 1>; };", COMB, "polarities"),
    ("&comb { reset-gpios = <&bus 99 0>; };", COMB, "a line that its controller has"),
    (REAL + "&dnr { reset-gpios = <&lines 0 1>; };", DNR, "line 0 of /gpio, which .*comb@5a has"),
    ("&mux { mux-gpios = <&comb 0 0>; }; &comb { };", COMB, "add gpio-controller"),

    ("&e_to { remote-endpoint = <&q_from>; };", end(DEC, 0), "write remote-endpoint = <&e_from>"),
    ("&e_from { remote-endpoint = <&q_to>; };", end(DNR, 1), "write remote-endpoint = <&e_to>"),
    ("&a_from { /delete-property/ remote-endpoint; };", "/front/port/endpoint", "<&a_to>"),
    ("&e_to { remote-endpoint = <&dnr>; };", end(DEC, 0), "is no endpoint.*<&e_from>"),
    ("&e_to { remote-endpoint = <&e_to>; };", end(DEC, 0), "<&e_from>"),
    ("&e_to { remote-endpoint = &e_from; };", end(DEC, 0), "<&e_from>"),
    ("&q_from { /delete-property/ remote-endpoint; }; "
     "&q_to { /delete-property/ remote-endpoint; };", end(DEC, 2), "dangling"),
    (f"&{{{port(DEC, 2)}}} {{ reg = <1>; }};", port(DEC, 2), "write reg = <2>"),
    (f"&{{{port(DEC, 1)}}} {{ /delete-property/ reg; }};", port(DEC, 1), "add reg = <1>"),
    (link("e_to", "q_from") + link("q_to", "e_from"), DEC, "port 0 takes composite"),
    (link("d_from", "e_from") + link("d_to", "e_to"), end(DEC, 0), "is no output"),
    (link("c_to", "f_from"), end(DEC, 1), "/board/port/endpoint names it"),
    ('&second { compatible = "svideo-connector"; };', "/second", "pip@17 takes composite"),
    ('&bus { status = "disabled"; };', "/i2c", 'disabled.*"okay"'),
    ('&dnr { status = "disabled"; };', DNR, "disabled"),
    ('&board { status = "disabled"; };', "/board", "disabled"),
    ("/ { spare { compatible = \"svideo-connector\"; port { }; }; };", "/spare", "no board"),
]

# These are found at a line of the sound board, where the change has its effect.
ELSEWHERE = [
    (rail(9600000), DEC, "^vcc-supply takes 8.1 to 9.5 V"),
    ("&fsc { clock-frequency = <4433619>; };", COMB, "4433619 Hz is not 1, 2, 4 or 8 times"),
    ("&dec { toshiba,color-difference-output; ports { }; };", DEC, "RGB input"),
    ('&second { compatible = "tvchips,rgb-connector"; };', PIP, "/second gives an inset"),
    ("/delete-node/ &q_to; /delete-node/ &q_from;", PIP, "leads to no board"),
    ("/delete-node/ &e_to; /delete-node/ &e_from;", DEC, "nothing feeds"),
    ("/delete-node/ &board; /delete-node/ &f_from;", "/", "no board"),
    ("&dnr { ports { port@1 { back: endpoint@1 { }; }; }; }; /delete-node/ &c_from;"
     + link("back", "c_to"), DNR, "loop"),
]


@pytest.mark.parametrize("change, node, cause", ON_ITS_LINE + ELSEWHERE,
                         ids=[cause for _, _, cause in ON_ITS_LINE + ELSEWHERE])
def test_one_mistake_gives_one_line(tmp_path, change, node, cause):
    [line] = check_change(tmp_path, change)
    place, blamed, text = line.split(": ", 2)
    assert blamed == node and re.search(cause, text) and "; " in text
    assert place == "tv.dts:2" or (change, node, cause) in ELSEWHERE


def test_several_mistakes_are_each_named_once(tmp_path):
    changes = {
        '&front { compatible = "composite-connector"; };': "/front",
        "&dec { reg = <0x88>; };": DEC,
        '&bus { status = "disabled"; };': "/i2c",
        "&d_from { remote-endpoint = <&e_to>; };": end(COMB, 1),
        "&p_to { /delete-property/ remote-endpoint; };": end(PIP, 0),
        "&comb { clocks = <&slow>; };": COMB,
        "&pip { vdd-supply = <&v9>; };": PIP,
        '&second { compatible = "svideo-connector"; };': "/second"}
    slow = '/ { slow: slow { compatible = "fixed-clock"; #clock-cells = <0>; ' \
           'clock-frequency = <32768>; }; };'
    lines = check_change(tmp_path, "\n".join([*changes, slow]))
    assert sorted(line.split(": ")[:2] for line in lines) == [
        [f"tv.dts:{number}", node] for number, node in enumerate(changes.values(), 2)]


def test_a_part_that_is_called_ports(tmp_path):
    """The kernel takes its port for one of the root's."""
    assert check_change(tmp_path, "/delete-node/ &front; / { ports { CONNECTOR(a) }; };")


def test_a_foreign_part_is_no_loop(tmp_path):
    """A TVP5150 has its output on port 2, where our chips have an input."""
    [line] = check_change(tmp_path, """/delete-node/ &p_from; /delete-node/ &second;
        / { other { CONNECTOR(x) }; };
        &bus { tvp@5c { CHIP("ti,tvp5150", 0x5c, PORT(0, TAKE(x)) PORT(2, GIVE(p))) }; };""")
    assert "tv.dts:4: /i2c/tvp@5c: unknown part: a ti,tvp5150" in line


@pytest.mark.parametrize("change, cause", [
    ("&dec { reg = <0x44> };", "syntax error; .*missing ';'"),
    ("&decc { };", "decc not found; the nearest label is &dec$"),
    ("&comb { clocks = <&fcs>; };", '/i2c/comb@5a: .*"fcs"; the nearest label is &fsc$'),
    ('#include "absent.dtsi"', "absent.dtsi: No such file"),
    ("/ { v5: again { }; };", "Duplicate label 'v5'"),
])
def test_what_does_not_compile(tmp_path, change, cause):
    [line] = check_change(tmp_path, change)
    assert re.match(rf"tv.dts:2: .*{cause}", line)


def test_source_from_a_pipe(tmp_path):
    text = mistaken.write(tmp_path, "&dec { reg = <0x88>; };").read_bytes()
    assert check("/dev/stdin", input=text)[0].startswith(f"<stdin>:2: {DEC}: 0x88")


def flatten(source, blob):
    text = subprocess.check_output(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                                    source])
    subprocess.run(["dtc", "-q", "-@", "-p", "100", "-o", blob], input=text, check=True)
    return blob


def test_a_compiled_file_needs_no_other_program(tmp_path):
    flatten(mistaken.write(tmp_path, "&pip { vdd-supply = <&v9>; };"), tmp_path / "tv.dtb")
    [line] = check("tv.dtb", cwd=tmp_path, env={"PATH": str(tmp_path)})
    assert line.startswith(f"tv.dtb: {PIP}: vdd-supply") and line.endswith("write <&v3>")


@pytest.fixture
def machine(tmp_path):
    """More nodes than a loaded board may have, real providers, and faults that are not ours."""
    more = "".join(f"device@{n} {{ }};" for n in range(400))
    (tmp_path / "pi.dts").write_text("""/dts-v1/;
        / { cpus { };
            soc { i2c1: i2c@7e804000 { compatible = "brcm,bcm2835-i2c"; status = "disabled";
                      #address-cells = <1>; #size-cells = <0>; clock-frequency = <400000>;
                      rtc@68 { compatible = "dallas,ds1307"; reg = <0x68>; }; };
                  gpio: gpio { gpio-controller; #gpio-cells = <3>; };
                  cprman: clocks { #clock-cells = <1>; }; %s };
            tv-out { compatible = "composite-video-connector"; }; };""" % more)
    return tmp_path / "pi.dts"


@pytest.mark.parametrize("old, new, cause", [
    ("reg = <0x5a>;", "reg = <0x5a>; clocks = <&cprman 38>; reset-gpios = <&gpio 0 17 0>;", None),
    ('"tvchips,tvboard"', '"acme,capture-bridge"', None),
    ("reg = <0x5a>;", "reg = <0xb4>;", "/soc/i2c@7e804000/comb-filter@5a: 0xb4 is the 8-bit"),
    ("reg = <0x5a>;", "reg = <0x5a>; clocks = <&cprman>;", "clocks lacks a cell"),
    ("&i2c1 {", "&i2c7 {", "&i2c7: the base has no such label; the nearest is &i2c1"),
    ("<&dnr_out>", "<&comb_out>", "write remote-endpoint = <&dnr_out>"),
    ("clock-frequency = <100000>;", "", "400000 Hz, too fast"),
    ('status = "okay";', "", "/soc/i2c@7e804000: it is disabled"),
])
def test_overlay_on_its_base(tmp_path, machine, old, new, cause):
    text = TAPE.read_text()
    (tmp_path / "tv.dtso").write_text(text.replace(old, new))
    lines = check("tv.dtso", "--base", machine, cwd=tmp_path)
    assert [cause in line for line in lines] == [True] * bool(cause), lines
    if cause and new:
        assert lines[0].startswith(f"tv.dtso:{text[:text.index(old)].count(chr(10)) + 1}: ")

    compiled = check(flatten(tmp_path / "tv.dtso", tmp_path / "tv.dtbo"), "--base",
                     flatten(machine, tmp_path / "pi.dtb"))
    assert [line.split(": ", 1)[1] for line in compiled] == [
        line.split(": ", 1)[1] for line in lines]


def test_overlay_without_its_base(tmp_path):
    (tmp_path / "tv.dtso").write_text(TAPE.read_text().replace("<0x44>", "<0x88>"))
    [line] = check("tv.dtso", cwd=tmp_path)
    assert ": &i2c1/decoder@44: 0x88 is the 8-bit form" in line


def test_overlay_that_changes_a_board(tmp_path):
    (tmp_path / "more.dtso").write_text("/dts-v1/; /plugin/;\n&pip { vdd-supply = <&v9>; };")
    [line] = check("more.dtso", "--base", mistaken.SOUND, cwd=tmp_path)
    assert line.startswith(f"more.dtso:2: {PIP}: vdd-supply")
    assert "--base" in check("more.dtso", cwd=tmp_path)[0]


def test_files_that_cannot_be_checked(tmp_path):
    assert "cannot read" in tool.refusal("check", tmp_path / "absent.dts")
    assert "no overlay" in tool.refusal("check", mistaken.SOUND, "--base", mistaken.SOUND)
    (tmp_path / "text.dtb").write_text("/dts-v1/;")
    (tmp_path / "empty.dts").touch()
    assert "no flattened device tree" in check(tmp_path / "text.dtb")[0]
    assert "/dts-v1/" in check(tmp_path / "empty.dts")[0]


def test_damaged_files_give_lines_and_no_crash(tmp_path):
    rng = random.Random(1)
    blobs = [flatten(source, tmp_path / "whole").read_bytes() for source in (mistaken.SOUND, TAPE)]
    for number in range(300):
        blob = bytearray(rng.choice(blobs))
        for _ in range(rng.randint(1, 4)):
            blob[rng.randrange(len(blob))] = rng.randrange(40)
        (tmp_path / f"{number}.dtb").write_bytes(blob)
    done = tool.call("check", *tmp_path.glob("*.dtb"))
    assert (done.returncode, done.stderr) == (1, b"")
    assert b"internal error" not in done.stdout


def test_a_binding_that_the_table_cannot_hold_stops_the_build(tmp_path):
    folder = signals.ROOT / "userspace/tvchips/check"
    text = (BINDINGS / "media/i2c/toshiba,ta8880.yaml").read_text()
    (tmp_path / "new.yaml").write_text(text.replace("maximum: 100\n", "multipleOf: 5\n"))
    done = subprocess.run(["/usr/bin/python3", folder / "schemas.py", folder / "standard.yaml",
                           tmp_path / "new.yaml"], capture_output=True, text=True)
    assert done.returncode and "multipleOf" in done.stderr


@pytest.fixture(scope="module")
def capture(tmp_path_factory):
    return signals.write(tmp_path_factory.mktemp("check") / "in.tbc", frames=1)


def convert(capture, board):
    return tool.call("convert", capture, "-qo-", "--engine", "embedded", "--board", board)


def test_foreign_chips_and_a_fallback_leave_the_picture_alone(tmp_path, capture):
    plain = convert(capture, mistaken.SOUND)
    tool.assert_bars(tool.parse_y4m(plain.stdout).frames[0], 5, 10)
    done = convert(capture, mistaken.write(
        tmp_path, mistaken.EEPROM + mistaken.TUNER + mistaken.FALLBACK))
    assert (done.returncode, done.stderr) == (0, b"") and done.stdout == plain.stdout


@pytest.mark.parametrize("change, status, prefix", [
    ("&pip { vdd-supply = <&v9>; }; &dec { toshiba,mn-xtal; };", 0, "tvchips: warning: "),
    ('&second { compatible = "svideo-connector"; };', 0, "tvchips: warning: "),
    ("&dec { reg = <0x88>; };", 1, "tvchips: "),
    ('&front { compatible = "composite-connector"; };', 1, "tvchips: "),
])
def test_convert_prints_the_same_findings(tmp_path, capture, change, status, prefix):
    board = mistaken.write(tmp_path, change)
    done = convert(capture, board)
    assert done.returncode == status and bool(done.stdout) != status
    assert done.stderr.decode().splitlines() == [prefix + line for line in check(board)]
