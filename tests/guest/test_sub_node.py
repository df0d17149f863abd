# SPDX-License-Identifier: GPL-2.0
"""The sub-picture's node beside the main one: pace, controls, and the VBI node's backlog."""
import numpy as np
import pytest

import boards
import bus
import picture
import signals
import v4l2

pytestmark = pytest.mark.board("full")

NTSC = 910, 525
BACKLOG = 1024


@pytest.fixture(params=["PIP Enable", "PIP Inset Enable"])
def main(request):
    with v4l2.Device() as device:
        device.set(request.param, 1)
        yield device
        device.set(request.param, 0)


@pytest.fixture
def sub():
    with v4l2.Device("/dev/video1") as device:
        device.set_format(v4l2.OUTPUT, "Y16", *NTSC)
        with v4l2.Queue(device, v4l2.OUTPUT, 4) as queue:
            yield queue


def grey(ire):
    """One frame of a flat picture."""
    frame = signals.to_ire(signals.generate("ntsc", 1)[0])
    for field in frame[21:262], frame[284:]:
        field[:, 140:880] = ire
    return signals.from_ire(frame)


def brightest(frame):
    """The level of the inset, over a black main picture."""
    luma = picture.from_yuyv(frame.data)[..., 0]
    return np.median(luma[luma > 40])


def test_streams_advance_in_step_and_the_last_picture_stays(main, sub):
    levels = [30, 90, 50, 70]
    black = grey(7.5)
    with v4l2.Stream(main, *NTSC) as stream:
        for ire in levels:
            sub.put(grey(ire))
        sub.start()
        shown = [brightest(stream.play(black)) for _ in range(6)]
        assert [sub.take().sequence for _ in levels] == [0, 1, 2, 3]
        sub.stop()
        shown.append(brightest(stream.play(black)))
    wanted = [16 + 219 * (ire - 7.5) / 92.5 for ire in levels + levels[-1:] * 3]
    assert shown == pytest.approx(wanted, abs=12)


def test_sub_stream_runs_alone(sub):
    bars = signals.generate("ntsc", 1)[0]
    for samples in bars, bars[:100], bars:
        sub.put(samples)
    sub.start()
    assert [sub.take().error for _ in range(3)] == [False, True, False]
    with v4l2.Device(boards.nodes("vicvbs-vbi")[0]) as vbi:
        assert vbi.query_std() == v4l2.STD_NTSC


def test_idle_main_stream_does_not_hold_the_sub_stream(sub):
    with v4l2.Device() as device, v4l2.Stream(device, *NTSC):
        sub.put(signals.generate("ntsc", 1)[0])
        sub.start()
        assert not sub.take().error


def test_each_path_has_its_own_standard_and_controls(sub):
    with v4l2.Device() as device:
        sub.device.set_std(v4l2.STD_PAL)
        sub.device.set("Contrast", 10)
        try:
            assert device.get_std() & v4l2.STD_NTSC
            assert device.get("Contrast") != 10
        finally:
            sub.device.set_std(v4l2.STD_ALL)
            sub.device.set("Contrast", sub.device.controls()["Contrast"].default)


@pytest.mark.parametrize("node", ["/dev/video0", "/dev/video1"])
def test_alias_is_the_chips_control(node):
    with v4l2.Device(node) as device, v4l2.Device(bus.Chip("tc90a67").subdev) as chip:
        old = chip.get("Saturation")
        device.set("PIP Saturation", 3)
        assert chip.get("Saturation") == 3
        assert device.get("Saturation") != 3
        chip.set("Saturation", old)
        assert device.get("PIP Saturation") == old


@pytest.mark.parametrize("setter, name", [("/dev/video0", "PIP Contrast"),
                                          ("/dev/video1", "PIP Contrast"), ("chip", "Contrast")])
def test_every_node_hears_of_a_change_of_an_alias(setter, name):
    subdev = bus.Chip("tc90a67").subdev
    with v4l2.Device() as main, v4l2.Device("/dev/video1") as sub, v4l2.Device(subdev) as chip, \
            v4l2.Device(subdev if setter == "chip" else setter) as node:
        listeners = (main, "PIP Contrast"), (sub, "PIP Contrast"), (chip, "Contrast")
        for listener, control in listeners:
            listener.subscribe(v4l2.EVENT_CTRL, control)
        node.set(name, 9)
        try:
            assert [listener.events() for listener, _ in listeners] == [[v4l2.EVENT_CTRL]] * 3
            boards.run("v4l2-ctl", "--log-status")
            assert "PIP Contrast: 9" in boards.run("dmesg").rpartition("START STATUS")[2]
        finally:
            node.set(name, 0)


@pytest.mark.board("pip67")
def test_slow_caption_reader_holds_the_sub_stream_and_loses_nothing(sub):
    bars = signals.generate("ntsc", 1)[0]
    with v4l2.Device() as device, v4l2.Stream(device, *NTSC) as stream, \
            v4l2.Device("/dev/vbi0") as node, v4l2.Queue(node, v4l2.SLICED_VBI) as vbi:
        sub.start()
        vbi.start()
        played = 0
        sub.put(bars)
        for _ in range(BACKLOG + 20):
            stream.put(bars)
            assert not stream.take(copy=False).error
            if sub.ready():
                sub.take()
                sub.put(bars)
                played += 1
        assert BACKLOG - 8 <= played <= BACKLOG
        for number in range(played):
            vbi.put()
            assert vbi.take().sequence == number
        stream.play(bars)
        assert not sub.take().error
