# SPDX-License-Identifier: GPL-2.0
"""Boards from firmware: shipped ones by both routes, a real one, and wrong ones."""
import errno
import re
from pathlib import Path

import pytest

import boards
import bus
import v4l2

WRONG = pytest.mark.board("tests/boards/wrong.dts")
CHASSIS = pytest.mark.board("tests/boards/chassis.dts")

MULTI = ["Composite > ta8880"]
ARCHIVE = ["Composite > 3D separator > tc90a11 > ta8880 > Denoiser"]
WITH_INSET = "pip67", "pip83", "full", "tv"
GRAPHS = {
    "ntsc": ["Composite > tc90a80 > ta8880"],
    "multi": MULTI,
    "latam": MULTI,
    "vcr": ["Composite > tc90a80 > tc90a11 > ta8880"],
    "svhs": ["S-Video > tc90a80 > tc90a11 > ta8880"],
    "svhs-multi": ["S-Video > tc90a11 > ta8880"],
    "svhs-secam": ["S-Video > tc90a11 > ta8880"],
    "archive": ARCHIVE,
    "archive-latam": ARCHIVE,
    "pip67": MULTI + ["Composite 2 > tc90a67 > ta8880"],
    "pip83": ["Composite > ta8880 > Ys switch", "Composite 2 > ta8880 > tc9083 > Ys switch"],
    "full": ["Composite > tc90a80 > tc90a11 > ta8880 > Ys switch", "Composite 2 > tc90a67 > ta8880",
             "Composite 2 > ta8880 > tc9083 > Ys switch"],
    "tv": ["AV1 > Main mux > tc90a80 > ta8880", "AV2 > Main mux", "S-Video > tc90a80",
           "AV1 > PIP mux > tc90a67 > RGB switch > ta8880", "AV2 > PIP mux", "OSD > RGB switch"],
    "yc": ["Composite > 3D separator > Y/C mux > tc90a11", "S-Video > Y/C mux"],
}


@pytest.mark.board(*boards.SHIPPED)
def test_shipped_board(lab_board):
    assert boards.links("/dev/media0") == boards.chains(*GRAPHS[lab_board])
    with v4l2.Device() as device:
        capability = device.capability()
    assert (capability.driver, capability.card) == (b"vicvbs", lab_board.encode())
    assert boards.nodes("vicvbs-sub") == ["/dev/video1"] * (lab_board in WITH_INSET)
    assert lab_board == "yc" or bus.Chip("ta8880", 0x44).bus == 0


@pytest.mark.board("none")
def test_all_shipped_boards_at_once_by_name():
    with boards.loaded(*boards.SHIPPED[:2]):
        assert (boards.DRIVERS / "vicvbs/boards").read_text().split() == sorted(
            boards.SHIPPED, key=lambda name: name + ".dts")
        for name in boards.SHIPPED[2:]:
            boards.new(name)
        for name, media in boards.media_devices().items():
            assert boards.links(media) == boards.chains(*GRAPHS[name])
        assert len(boards.nodes()) == len(GRAPHS)
        for name, node in zip(boards.SHIPPED, boards.nodes()):
            if name != "yc":
                boards.assert_decodes(node)
        assert not bus.violations()
        for name in boards.SHIPPED:
            boards.delete(name)
        assert not boards.media_devices()
        assert not boards.platform_devices()


@pytest.mark.board("none")
def test_boards_by_name_have_their_straps():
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
@pytest.mark.parametrize("message", boards.WRONG_GRAPHS)
def test_wrong_graph_is_named(message):
    boards.wait_until(lambda: re.search(message, boards.run("dmesg")))


@WRONG
def test_wrong_graphs_give_no_nodes_and_harm_no_other():
    assert list(boards.media_devices()) == ["good"]
    assert len(boards.nodes()) == 1
    boards.assert_decodes()


@CHASSIS
def test_real_board_on_another_adapter():
    boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x5a,0x5f")
    try:
        boards.wait_until(lambda: "chassis" in boards.media_devices())
        media = boards.media_devices()["chassis"]
        assert boards.links(media) == boards.chains("aerial > tc90a80 > tc90a11 > ta8880")
        assert "/dev/video" not in boards.run("media-ctl", "-d", media, "-p")
        number = boards.stub_number()
        subdev = boards.run("media-ctl", "-d", media, "-e", f"ta8880 {number}-0044").strip()
        with v4l2.Device(subdev) as decoder:
            decoder.set("Brightness", 0x9c)
        assert boards.run("i2cget", "-f", "-y", number, "0x44", "0x02").strip() == "0x9c"
        assert "Failed: 0, Warnings: 0" in boards.run("v4l2-compliance", "-m", media).split(
            "Grand Total")[1]
    finally:
        boards.run("rmmod", "i2c-stub")
    assert not Path(subdev).exists()


@CHASSIS
def test_adapter_gets_its_chips_back():
    for _ in range(2):
        boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x5a,0x5f")
        try:
            clients = Path(f"/sys/bus/i2c/devices/i2c-{boards.stub_number()}")
            boards.wait_until(lambda: len(list(clients.glob("*/video4linux/v4l-subdev*"))) == 3)
        finally:
            boards.run("rmmod", "i2c-stub")
