# SPDX-License-Identifier: GPL-2.0
"""Boards from firmware: shipped ones by both routes, a real one, and wrong ones."""
import errno
import re
import time
from pathlib import Path

import pytest

import boards
import bus
import v4l2

WRONG = pytest.mark.board("tests/boards/wrong.dts")
CHASSIS = pytest.mark.board("tests/boards/chassis.dts")

MULTI = ["Composite > ta8880"]
GRAPHS = {
    "ntsc": ["Composite > tc90a80 > ta8880"],
    "multi": MULTI,
    "latam": MULTI,
    "vcr": ["Composite > tc90a80 > tc90a11 > ta8880"],
    "svhs": ["S-Video > tc90a80 > tc90a11 > ta8880"],
    "svhs-multi": ["S-Video > tc90a11 > ta8880"],
    "svhs-secam": ["S-Video > tc90a11 > ta8880"],
    "pip67": MULTI + ["Composite 2 > tc90a67 > ta8880"],
    "pip83": ["Composite > ta8880 > Ys switch", "Composite 2 > ta8880 > tc9083 > Ys switch"],
    "full": ["Composite > tc90a80 > tc90a11 > ta8880 > Ys switch", "Composite 2 > tc90a67 > ta8880",
             "Composite 2 > ta8880 > tc9083 > Ys switch"],
}


def links(media):
    """The links between a board's parts, without bus addresses and without the nodes."""
    text = re.sub(r" \d+-00\w\w", "", boards.run("media-ctl", "-d", media, "-p"))
    found = [(entity.split(": ", 1)[1].split(" (")[0], sink)
             for entity in text.split("- entity")[1:] for sink in re.findall(r'-> "(.*)"', entity)]
    return sorted(link for link in found if "vicvbs" not in " ".join(link))


def wanted_links(chains):
    parts = [chain.split(" > ") for chain in chains]
    return sorted(link for chain in parts for link in zip(chain, chain[1:]))


@pytest.mark.board(*boards.SHIPPED)
def test_shipped_board(lab_board):
    assert links("/dev/media0") == wanted_links(GRAPHS[lab_board])
    with v4l2.Device() as device:
        capability = device.capability()
    assert (capability.driver, capability.card) == (b"vicvbs", lab_board.encode())
    assert boards.nodes("vicvbs-sub") == ["/dev/video1"][:len(GRAPHS[lab_board]) - 1]
    assert bus.Chip("ta8880", 0x44).bus == 0


@pytest.mark.board("none")
def test_software_nodes_give_all_boards_at_once():
    with boards.loaded(*boards.SHIPPED[:2]):
        assert (boards.DRIVERS / "vicvbs/boards").read_text().split() == sorted(
            boards.SHIPPED, key=lambda name: name + ".dts")
        for name in boards.SHIPPED[2:]:
            boards.new(name)
        for name, media in boards.media_devices().items():
            assert links(media) == wanted_links(GRAPHS[name])
        assert len(boards.nodes()) == len(GRAPHS)
        for node in boards.nodes():
            boards.assert_decodes(node)
        assert not bus.violations()
        for name in boards.SHIPPED:
            boards.delete(name)
        assert not boards.media_devices()
        assert not list(Path("/sys/kernel/software_nodes").glob("vicvbs*"))


@pytest.mark.board("none")
def test_software_nodes_carry_the_straps():
    with boards.loaded("multi", "latam"):
        multi, latam = map(v4l2.Device, boards.nodes())
        with multi, latam:
            multi.set_std(v4l2.STD_SECAM)
            latam.set_std(v4l2.STD_PAL_M)
            with pytest.raises(OSError):
                latam.set_std(v4l2.STD_SECAM)


@pytest.mark.board("none")
def test_one_board_many_times_up_to_the_limit():
    with boards.loaded():
        for _ in range(16):
            boards.new("multi")
        with pytest.raises(OSError) as refusal:
            boards.new("multi")
        assert refusal.value.errno == errno.ENOSPC
        assert len(boards.nodes()) == 16


@pytest.mark.board("none")
def test_unknown_board():
    with pytest.raises(AssertionError, match="Invalid argument"), boards.loaded("ntsc", "nstc"):
        pass
    assert re.search('no board is called "nstc"; there are .*ntsc', boards.run("dmesg"))
    assert not boards.media_devices()


@WRONG
@pytest.mark.parametrize("message", [
    "/no-remote/port/endpoint: dangling endpoint: no remote",
    "/one-way/port/endpoint: dangling endpoint: /one-way-bus/decoder@44/.* does not point back",
    "/unfed-bus/decoder@44: nothing feeds its input",
    "/loop-bus/dnr@5f: loop",
    "/order-bus/comb@5a: impossible order: .* /order-bus/decoder@44 gives a decoded picture",
    "/inset-bus/pip@17: impossible order",
    "/twins-bus/first@5a has 0x5a too",
    "/twins-bus/second@5a: two chips at one address",
    "/disabled-bus/decoder@44: missing part: it is disabled",
    "/unknown-bus/decoder@44: missing chip: no model of toshiba,ta8881",
    "/unknown-bus/decoder@44: missing chip: no driver has bound",
    "/address-bus/decoder@46: a ta8880 cannot have address 0x46",
])
def test_wrong_graph_is_named(message):
    deadline = time.monotonic() + 30
    while not re.search(message, log := boards.run("dmesg")):
        assert time.monotonic() < deadline, log
        time.sleep(0.5)


@WRONG
def test_wrong_graphs_give_no_nodes_and_harm_no_other():
    assert list(boards.media_devices()) == ["good"]
    assert len(boards.nodes()) == 1
    boards.assert_decodes()


@CHASSIS
def test_real_board_on_another_adapter():
    boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x5a,0x5f")
    try:
        Path("/sys/bus/platform/drivers_probe").write_text("stub")
        media = boards.media_devices()["chassis"]
        assert links(media) == wanted_links(["aerial > tc90a80 > tc90a11 > ta8880"])
        assert "/dev/video" not in boards.run("media-ctl", "-d", media, "-p")
        number = re.search(r"i2c-(\d+).*SMBus stub", boards.run("i2cdetect", "-l"))[1]
        subdev = boards.run("media-ctl", "-d", media, "-e", f"ta8880 {number}-0044").strip()
        with v4l2.Device(subdev) as decoder:
            decoder.set("Brightness", 0x9c)
        assert boards.run("i2cget", "-f", "-y", number, "0x44", "0x02").strip() == "0x9c"
        assert "Failed: 0, Warnings: 0" in boards.run("v4l2-compliance", "-m", media).split(
            "Grand Total")[1]
    finally:
        boards.run("rmmod", "i2c-stub")
    assert not Path(subdev).exists()
    (boards.DRIVERS / "tvboard-i2c/unbind").write_text("stub")
