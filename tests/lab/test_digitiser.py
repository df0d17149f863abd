# SPDX-License-Identifier: GPL-2.0
"""A real board passes its standard to the kernel's own tvp5150 driver, under another bridge."""
import itertools
import os
import re

import pytest

import lab
from tvlab import host, kinds

KIND = os.environ.get("TVCHIPS_TEST_KERNEL") or kinds.default()
BOARDS = host.TOP / "tests/boards"

pytestmark = pytest.mark.skipif(KIND not in ("uml", "uml-7.x", "debug"),
                                reason="needs a kernel with tvp5150 and i2c-stub")

# The TVP5150's register 0x28, as the kernel's tvp5150_reg.h gives it
NTSC, PAL, PAL_M, PAL_N = "0x02", "0x04", "0x06", "0x08"

# The TA8880's status byte: colour system, crystal and field rate
FOUND = {"ntsc": "54", "pal": "28", "pal-m": "3c", "pal-n": "38", "mono-60": "04", "mono-50": "00"}

# The board follows in a work item, so each check waits for what it expects and then prints.
PRELUDE = r"""
say() { echo "== $1"; }
soon() { local end=$((SECONDS + 10)); until "$@" || ((SECONDS > end)); do sleep 0.01; done; }
node() { echo /dev/$(basename /sys/bus/i2c/devices/*-00$1/video4linux/*); }
register() { i2cget -f -y 1 0x5c 0x28; }
holds() { [ "$(register)" = $1 ]; }
expect() { soon holds $1; register; }
logged() { dmesg | grep -o "$1"; }
links() {
    media-ctl -d /dev/$(basename /sys/bus/platform/devices/${1:-chassis}/media*) -p |
        sed -n 's/^- entity [0-9]*: \(.*\) (.*/\1:/p; s/.*-> "\(.*\)":\(.*\)/> \1 \2/p'
}
tied() { links "$@" | grep -q tvp5150; }
untied() { ! tied; }
found() { echo "0: $1" > /sys/kernel/debug/vicvbs/i2c-0/44/status; }
stream() { echo $1 > /sys/bus/platform/devices/bridge/stream; }
declare -A where=([board]="platform/drivers/tvboard chassis" [chip]="i2c/drivers/tc90a11 0-005f"
                  [device]="i2c/drivers/tvp5150 1-005c" [bridge]="platform/drivers/bridge bridge")
driver() { set -- $1 ${where[$2]}; echo $3 > /sys/bus/$2/$1; }

soon test -e /dev/media0
found 54
say alone; links
modprobe -a tvp5150
modprobe i2c-stub chip_addr=0x5c
soon test -e /sys/bus/i2c/devices/1-005c/driver
say unbridged; v4l2-ctl -d $(node 44) -s pal > /dev/null; links; register
insmod $1
say bridged; expect 0x04; soon tied; links
"""

STANDARDS = r"""
say theirs; links bridge
say compliance; v4l2-compliance -M /dev/media0 | tail -n 1
say set
for each in ntsc:0x02 pal-M:0x06 pal-Nc:0x08 pal:0x04; do
    v4l2-ctl -d $(node 44) -s ${each%:*} > /dev/null; expect ${each#*:}
done
say "not carried"
v4l2-ctl -d $(node 44) -s 0x4000 > /dev/null
soon logged "Video out does not carry .*"; register

v4l2-ctl -d $(node 44) -s 0xffffff > /dev/null
say found
for each in {ntsc}:0x02 {pal-n}:0x08 {mono-60}:0x02 {mono-50}:0x04 {pal-m}:0x06; do
    found ${each%:*}; expect ${each#*:}
done
say "colour lost"; found {mono-60}; sleep 1; register

say streaming
stream 1
v4l2-ctl -d $(node 44) -s ntsc > /dev/null; expect 0x02
v4l2-ctl -d $(node 44) -s pal > /dev/null
soon logged "tvp5150 1-005c gets .*"; register
stream 0; expect 0x04
"""

LIFETIME = r"""
v4l2-ctl -d $(node 44) -s ntsc > /dev/null
for order in {orders}; do
    say $order
    v4l2-ctl -d $(node 5c) -s pal > /dev/null
    for part in ${order//,/ }; do driver unbind $part; done
    for part in ${order//,/ }; do driver bind $part; done
    expect 0x02; soon tied; links | grep -c '^tvp5150'
done
for part in device bridge; do
    say "without $part"; driver unbind $part; soon untied; links
    driver bind $part; soon tied
done

say race
decoder=$(node 44)
while [ ! -e /dev/scratch/stop ]; do
    v4l2-ctl -d $decoder -s pal; v4l2-ctl -d $decoder -s ntsc
done > /dev/null &
for round in $(seq 6); do
    for part in device bridge; do driver unbind $part; driver bind $part; sleep 0.05; done
done
touch /dev/scratch/stop; wait
expect 0x02

say unplugged; rmmod bridge i2c-stub tvp5150; soon untied; links
rmmod vicvbs tvboard
"""

LOADED = r"""
driver unbind board
for file in $2/*.dts; do
    say $(basename $file .dts)
    tvchips load $file > /dev/null 2>&1 || { dmesg | tail -n 4; continue; }
    board=$(basename /sys/bus/platform/devices/tvboard.*.auto)
    [ $file = $2/named.dts ] && expect 0x02 && soon tied $board
    links $board
    tvchips unload $file
done
driver bind board
"""

COMB = """/dts-v1/;
#include "%s/parts.dtsi"
/ {
    input: input { CONNECTOR(a1) };
    i2c { BUS comb: comb@5a { CHIP("toshiba,tc90a80", 0x5a, THROUGH(a1, a2)) }; };
    output: output { compatible = "svideo-connector"; port { }; };
    rgb: rgb { compatible = "tvchips,rgb-connector"; port { }; };
    off: off { compatible = "svideo-connector"; status = "disabled"; };
    other: other { compatible = "hdmi-connector"; };
    board: comb-board { REAL_BOARD(a2) };
};
&board { %s };
"""
OUTPUT = "tvchips,output-connector = <&output>;"
SOUND = {
    "named": OUTPUT + 'tvchips,capture-name = "tvp5150";',
    "own-name": OUTPUT + 'tvchips,capture-name = "tc90a80";',
    "no-device": OUTPUT,
}
WRONG = {
    'tvchips,capture-name = "tvp5150";': "a capture device needs tvchips,output-connector",
    OUTPUT + 'tvchips,capture-name = "";': "tvchips,capture-name must be a name",
    OUTPUT + 'tvchips,capture-name = "x"; tvchips,capture-device = <&other>;': "not both",
    OUTPUT + "tvchips,capture-device = <&comb>;": "comb@5a, which is in the board's own graph",
    OUTPUT + "tvchips,capture-device = <&output>;": "/output, which is in the board's own graph",
    OUTPUT + "tvchips,capture-device;": "tvchips,capture-device must be a phandle",
    OUTPUT + 'compatible = "tvchips,vicvbs";': "is for a real board",
    "tvchips,output-connector = <&input>;": "/input, which is in the board's own graph",
    "tvchips,output-connector = <&other>;": "/other: tvchips,output-connector needs a composite",
    "tvchips,output-connector = <&off>;": "/off: missing part: it is disabled",
    "tvchips,output-connector = <&rgb>;": "/rgb: impossible order",
}

# Over these orders each part goes, and comes, both before and after each of the others.
ORDERS = [",".join(order) for order in itertools.permutations(["board", "device", "bridge"])]
ORDERS += ["chip", "chip,device", "bridge,chip"]


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("boards")
    for name, text in [*SOUND.items(), *enumerate(WRONG)]:
        (folder / f"{name}.dts").write_text(COMB % (BOARDS, text))
    module = lab.build_module("bridge", KIND, tmp_path_factory.mktemp("bridge"))

    script = PRELUDE + STANDARDS + LOADED + LIFETIME
    for word, value in {**FOUND, "orders": " ".join(ORDERS)}.items():
        script = script.replace("{%s}" % word, value)
    done = lab.run("bash", "-c", script, "-", module, folder, kernel=KIND,
                   board=BOARDS / "digitiser.dts", options=["--timeout", "600"])
    complaints = [line for line in done.stderr.splitlines() if not line.startswith(b"lab: ")]
    assert done.returncode == 0 and not complaints, (done.stdout + done.stderr).decode()
    parts = re.split(r"^== (.*)\n", done.stdout.decode(), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2]))


def links(text):
    """The enabled links that the script's function of this name has printed."""
    return {(source, sink) for source, rest in re.findall(r"^(.*):\n((?:> .*\n)*)", text, re.M)
            for sink in re.findall(r"> (.*) \d \[ENABLED", rest)}


ALONE = {("input", "tc90a11 0-005f"), ("tc90a11 0-005f", "ta8880 0-0044"),
         ("tc90a11 0-005f", "Video out")}


@pytest.mark.parametrize("when", ["alone", "unbridged", "without device", "without bridge"])
def test_the_board_ends_in_its_connector(said, when):
    assert links(said[when]) == ALONE and "tvp5150" not in said[when]


def test_a_device_is_left_alone_until_its_bridge_has_bound_it(said):
    """Until then tvp5150 has no connector, and its s_std follows a null pointer."""
    assert said["unbridged"].endswith("0x00\n")
    assert said["bridged"].startswith(PAL)


def test_both_graphs_show_the_connector_and_the_device(said):
    assert links(said["bridged"]) == ALONE | {("Video out", "tvp5150 1-005c")}
    assert links(said["theirs"]) == {("output Video out", "tvp5150 1-005c"),
                                     ("tvp5150 1-005c", "bridge")}


def test_the_media_device_is_compliant(said):
    assert "Failed: 0, Warnings: 0" in said["compliance"]


def test_a_standard_that_is_set_reaches_the_device(said):
    assert said["set"].split() == [NTSC, PAL_M, PAL_N, PAL]


def test_a_standard_that_is_found_reaches_the_device(said):
    assert said["found"].split() == [NTSC, PAL_N, NTSC, PAL, PAL_M]
    assert said["colour lost"].split() == [PAL_M]


def test_the_connector_limits_the_standards(said):
    assert said["not carried"].splitlines() == [
        "Video out does not carry NTSC-443, so tvp5150 1-005c is not given it", PAL]


def test_another_field_rate_waits_for_the_end_of_a_stream(said):
    assert said["streaming"].splitlines() == [
        NTSC, "tvp5150 1-005c gets PAL when its stream ends", NTSC, PAL]


@pytest.mark.parametrize("order", ORDERS)
def test_the_parts_go_and_come_in_any_order(said, order):
    assert said[order].split() == [NTSC, "1"]


def test_the_device_goes_while_the_standard_changes(said):
    assert said["race"].split() == [NTSC]


def test_the_board_outlives_the_adapter_and_the_modules(said):
    assert links(said["unplugged"]) == ALONE


def test_a_loaded_board_names_the_device_and_a_comb_filter_means_ntsc(said):
    assert said["named"].startswith(NTSC)
    assert ("output", "tvp5150 1-005c") in links(said["named"])


@pytest.mark.parametrize("name", ["own-name", "no-device"])
def test_a_connector_with_nothing_plugged_in(said, name):
    assert [sink for _, sink in sorted(links(said[name]))] == ["tc90a80 2-005a", "output"]


@pytest.mark.parametrize("number, cause", enumerate(WRONG.values()))
def test_a_wrong_output_is_refused(said, number, cause):
    assert cause in said[str(number)]
