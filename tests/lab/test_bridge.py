# SPDX-License-Identifier: GPL-2.0
"""A chain of the chips binds and streams under a bridge that knows only the last of them."""
import os
import re

import pytest

import lab
from tvlab import host, kinds

KIND = os.environ.get("TVCHIPS_TEST_KERNEL") or kinds.default()

SCRIPT = r"""
devices=/sys/bus/platform/devices
say() { echo "== $1"; }
stream() { echo $1 > $devices/bridge/stream || echo refused; cat $devices/tuner/streaming; }
standard() { for node in /dev/v4l-subdev*; do v4l2-ctl -d $node -s $1 > /dev/null; done; }
rebind() { echo $2 > /sys/bus/$1/unbind; echo $2 > /sys/bus/$1/bind; }

insmod $1
say links; media-ctl -p
say fresh; stream 1
say running
decoder=/dev/$(basename /sys/bus/i2c/devices/0-0044/video4linux/*)
rows() { v4l2-ctl -d $decoder --get-subdev-fmt 1 | grep -o '720/[0-9]*'; }
for status in 00 04; do
    echo "0: $status" > /sys/kernel/debug/vicvbs/i2c-0/44/status
    v4l2-ctl -d $decoder --get-detected-standard > /dev/null; rows
done
v4l2-ctl -d $decoder -s pal 2>&1 | grep -o busy; rows
stream 0
say mismatched; v4l2-ctl -d $decoder -s pal > /dev/null; stream 1
standard ntsc
say streams; stream 1; stream 0
for part in "i2c/drivers/tc90a11 0-005f" "i2c/drivers/ta8880 0-0044" \
            "platform/drivers/bridge bridge"; do
    rebind $part
    standard ntsc
    say "after ${part##*/}"; stream 1; stream 0
done
say relinked; media-ctl -p
rmmod bridge
say left; ls /dev | grep -c v4l-subdev
exit 0
"""

FAN_OUT = r"""
bridge=/sys/bus/platform/devices/bridge
stream() { echo 1 > $bridge/stream && echo 0 > $bridge/stream && echo streams || echo refused; }
driver=/sys/bus/i2c/drivers/tc90a11

insmod $1
echo == before; stream
echo 0-005f > $driver/unbind
echo == unbound; stream
echo 0-005f > $driver/bind
echo == after; stream
echo == pal
for node in /sys/bus/i2c/devices/0-005f/video4linux/*; do
    v4l2-ctl -d /dev/${node##*/} -s pal > /dev/null
done
stream
"""


@pytest.fixture(scope="module")
def module(tmp_path_factory):
    return lab.build_module("bridge", KIND, tmp_path_factory.mktemp("bridge"))


@pytest.fixture(scope="module")
def said(module):
    return sections(SCRIPT, module, "bridge")


def sections(script, module, board):
    done = lab.run("bash", "-c", script, "-", module, kernel=KIND, options=["--keep-going"],
                   board=host.TOP / f"tests/boards/{board}.dts")
    assert done.returncode == 0, done.stderr.decode()
    parts = re.split(r"^== (.*)\n", done.stdout.decode(), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2]))


@pytest.mark.parametrize("when", ["links", "relinked"])
def test_each_chip_binds_and_links_what_feeds_it(said, when):
    links = {(re.search(r": (.*) \(", entity)[1], sink, int(pad))
             for entity in said[when].split("- entity")[1:]
             for sink, pad in re.findall(r'-> "(.*)":(\d) \[ENABLED', entity)}
    assert links == {
        ("tuner", "tc90a80 0-005a", 0), ("tc90a80 0-005a", "tc90a11 0-005f", 0),
        ("tc90a11 0-005f", "ta8880 0-0044", 0), ("ta8880 0-0044", "bridge", 0),
        ("tc90a67 1-0017", "ta8880 1-0045", 2), ("ta8880 1-0045", "tc9083 0-0017", 0),
        ("tc9083 0-0017", "ta8880 0-0044", 2)}
    assert said[when].count("/dev/v4l-subdev") == 6


def test_a_chain_streams_as_it_is_bound(said):
    assert said["fresh"] == "1\n"


def test_neither_the_signal_nor_the_standard_changes_a_running_pipeline(said):
    assert said["running"].split() == ["720/480", "720/480", "busy", "720/480", "0"]


def test_a_source_with_two_takers_goes_and_comes_back(module):
    """The takers pass a signal whether or not anything feeds them, and take either field rate."""
    assert sections(FAN_OUT, module, "fan-out") == dict.fromkeys(
        ["before", "unbound", "after", "pal"], "streams\n")


def test_links_of_different_line_standards_do_not_stream(said):
    assert said["mismatched"].split() == ["refused", "0"]


@pytest.mark.parametrize("when", ["streams", "after tc90a11 0-005f", "after ta8880 0-0044",
                                  "after bridge bridge"])
def test_the_stream_reaches_the_far_end(said, when):
    assert said[when].split() == ["1", "0"]


def test_the_nodes_go_with_the_bridge(said):
    assert said["left"] == "0\n"
