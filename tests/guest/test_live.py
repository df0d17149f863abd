# SPDX-License-Identifier: GPL-2.0
"""The live nodes. Samples are played as fast as they go, so a frame's time is its position."""
import ctypes
import errno
import os
import select
import time

import numpy as np
import pytest

import boards
import livenodes
import picture
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("multi")

NTSC, PAL = (910, 525), (1135, 625)
TOP_FIRST, BOTTOM_FIRST = 8, 9


@pytest.fixture(autouse=True)
def defaults(lab_board):
    for path in boards.nodes("vicvbs-live"):
        with v4l2.Device(path) as device:
            device.set_std(v4l2.STD_NTSC)
            device.set_format(v4l2.CAPTURE, "YUYV")
    with livenodes.patient():
        yield


def last_picture(source, viewer, clip):
    return sum(livenodes.play(source, clip, viewer), [])[-1]


def is_black(frame):
    return tool.share_of(picture.from_yuyv(frame.data), (0, 0, 0)) == 1


@pytest.mark.parametrize("system, size, std, rows, field, period", [
    ("ntsc", NTSC, v4l2.STD_NTSC, 480, BOTTOM_FIRST, [1001, 30000]),
    ("pal", PAL, v4l2.STD_PAL, 576, TOP_FIRST, [1, 25]),
    ("secam", PAL, v4l2.STD_SECAM, 576, TOP_FIRST, [1, 25])])
def test_the_node_follows_the_signal(system, size, std, rows, field, period):
    clip = signals.generate(system, 6)
    with livenodes.device() as device, livenodes.source(*size) as source:
        assert not device.query_std() and device.input_status() & v4l2.IN_ST_NO_SIGNAL
        device.subscribe(v4l2.EVENT_SOURCE_CHANGE)
        livenodes.play(source, clip[:2])
        assert (device.query_std(), device.get_std(), device.input_status()) == (std, std, 0)
        assert device.events() == [v4l2.EVENT_SOURCE_CHANGE]
        format = device.get_format(v4l2.CAPTURE)
        assert (format.width, format.height, format.field) == (720, rows, field)
        assert device.ioctl(21, (ctypes.c_uint32 * 51)(v4l2.CAPTURE))[3:5] == period
        with livenodes.viewer() as viewer:
            frame = last_picture(source, viewer, clip[2:])
        assert frame.field == field
        boards.assert_bars(frame.data)


@pytest.mark.parametrize("std, period", [(v4l2.STD_NTSC, 1001 / 30000), (v4l2.STD_PAL, 1 / 25)])
def test_without_a_source(std, period):
    with livenodes.device() as device:
        device.set_std(std)
        began = time.monotonic()
        with livenodes.viewer(16) as viewer:
            frames = [viewer.take() for _ in range(16)]
            # A busy host can make frames late, but never early.
            assert time.monotonic() - began > 15 * period
            assert [frame.sequence for frame in frames] == list(range(16))
            assert is_black(frames[-1])
            with pytest.raises(OSError) as refusal:
                device.set_std(std ^ v4l2.STD_NTSC ^ v4l2.STD_PAL)
            assert refusal.value.errno == errno.EBUSY
            device.set("Decoder Blue Back", "Blue")
            for _ in range(3):
                viewer.put()
                frame = viewer.take()
            device.set("Decoder Blue Back", 0)
    assert tool.share_of(picture.from_yuyv(frame.data), (0, 0, 1)) > 0.9


def test_a_slow_viewer_sees_a_gap_and_stalls_nothing():
    with livenodes.source(*NTSC) as source, livenodes.viewer(2) as viewer:
        clip = signals.generate("ntsc", 2)
        livenodes.play(source, [*clip] * 5)
        assert [frame.sequence for frame in livenodes.drain(viewer)][:2] == [0, 1]
        assert last_picture(source, viewer, clip[:1]).sequence >= 10


def test_the_source_stalls_stops_and_starts():
    clip = signals.generate("ntsc", 2)
    with livenodes.viewer() as viewer:
        for _ in range(2):
            with livenodes.source(*NTSC) as source:
                for _ in range(2):
                    boards.assert_bars(last_picture(source, viewer, [*clip] * 2).data)
                    with boards.parameter("vicvbs", "stall_ms", 0):
                        source.put(clip[0])
                        source.take()
                    while not is_black(viewer.take()):
                        viewer.put()
                    assert is_black(viewer.take())
                    assert viewer.device.input_status() & v4l2.IN_ST_NO_SIGNAL
                    viewer.put()
                    viewer.put()


def test_sync_is_lost_and_the_lines_change_under_a_viewer():
    clip = signals.generate("ntsc", 30, width=1135, loss=(8, 8), switch_to="pal", switch_at=14)
    with livenodes.source(1135, 525) as source:
        livenodes.play(source, clip[:2])
        with livenodes.viewer() as viewer:
            viewer.device.subscribe(v4l2.EVENT_SOURCE_CHANGE)
            assert is_black(last_picture(source, viewer, clip[2:7]))
            assert viewer.device.events()
            boards.assert_bars(last_picture(source, viewer, clip[7:14]).data)
            assert viewer.device.events()
            frame = last_picture(source, viewer, clip[14:])
            assert viewer.device.events() and viewer.device.query_std() == v4l2.STD_PAL
            assert len(frame.data) == 1440 * 480
            boards.assert_bars(frame.data)
        with livenodes.device() as device:
            assert device.get_format(v4l2.CAPTURE).height == 576


@pytest.mark.parametrize("lines, spare", [(525, 96), (525, -96), (524, 0)],
                         ids=["200 ppm fast", "200 ppm slow", "console"])
def test_a_frame_comes_with_the_buffer_that_ends_it(lines, spare):
    """The signal's frames slide through the buffers: 96 samples a frame are 200 ppm."""
    options = dict(progressive=True, field_lines=262) if lines == 524 else {}
    signal = signals.generate("ntsc", 2, **options).ravel()[:2 * lines * 910]
    length, size = len(signal) + 2 * spare, 910 * 525
    signal = signal[np.arange(length) * len(signal) // length]
    signal = np.concatenate([signal, signal])
    count = boards.amount("DRIFT_FRAMES", 60)
    # The frames' ends cross the end of a buffer, half way through.
    start = round((length / 2 - size) * min(count, 60) / 2) % length
    clip = (signal[(start + number * size) % length:][:size] for number in range(count))
    with livenodes.source(*NTSC) as source:
        livenodes.play(source, [next(clip), next(clip)])
        with livenodes.viewer() as viewer:
            got = np.cumsum(list(map(len, livenodes.play(source, clip, viewer, copy=False))))
    ended = (start + np.arange(2, count + 1) * size) // (length // 2)
    assert np.abs(got - (ended[1:] - ended[0])).max() <= 1


@pytest.mark.parametrize("name", ["vicvbs-live", "vicvbs-live-vbi"])
def test_a_format_that_has_been_set_waits_for_its_stream(name):
    kind = livenodes.NAMES[name]
    with livenodes.device(name) as device, livenodes.source(*PAL) as source:
        device.set_std(v4l2.STD_NTSC)
        promised = bytes(device.ioctl(5, device.get_format(kind)))
        livenodes.play(source, signals.generate("pal", 2))
        with livenodes.device(name) as other:
            assert other.query_std() == v4l2.STD_PAL
            assert bytes(device.get_format(kind)) == promised
            device.close()
            assert bytes(other.get_format(kind)) != promised and other.get_std() == v4l2.STD_PAL


def test_a_viewer_that_restarts_after_a_source_change_finds_the_new_size():
    with livenodes.device() as device, livenodes.source(*PAL) as source:
        device.set_format(v4l2.CAPTURE, "YUYV")
        with v4l2.Queue(device, v4l2.CAPTURE) as queue:
            queue.start()
            livenodes.play(source, signals.generate("pal", 2))
        assert device.get_format(v4l2.CAPTURE).height == 576


def test_ffmpeg_sets_the_standard_after_the_format(tmp_path):
    boards.run(*"ffmpeg -nostdin -f v4l2 -standard PAL -i".split(), *boards.nodes("vicvbs-live"),
               *"-frames 2 -vsync 0 -f rawvideo".split(), tmp_path / "out", timeout=20)
    assert (tmp_path / "out").stat().st_size == 2 * 1440 * 480


def test_frames_that_come_in_a_burst_are_stamped_a_period_apart():
    """A host that holds the guest up for over 0.2 s makes a true gap, so that try is repeated."""
    def is_even():
        with livenodes.source(*NTSC) as source, livenodes.viewer() as viewer:
            began = last_picture(source, viewer, clip).timestamp
            time.sleep(max(began + 0.11 - time.monotonic(), 0))
            frames = sum(livenodes.play(source, [*clip, clip[0]], viewer, copy=False), [])
        steps = np.diff([frame.timestamp for frame in frames])
        assert frames[-1].timestamp < time.monotonic() and min(steps) > 0
        return abs(steps - 1001 / 30000).max() < 0.001

    clip = signals.generate("ntsc", 2)
    assert any(is_even() for _ in range(10))


def test_write_and_read():
    clip = signals.generate("pal", 4)
    with livenodes.device("vicvbs-live-in") as source:
        source.set_format(v4l2.OUTPUT, "Y16", *PAL)
        os.set_blocking(source.fd, True)
        with open(source.fd, "wb", closefd=False) as samples, livenodes.device() as status:
            samples.write(clip.tobytes() * 2)
            assert status.query_std() == v4l2.STD_PAL
            with livenodes.device() as viewer:
                # This starts the stream.
                viewer.wait(select.POLLIN, 0)
                samples.write(clip.tobytes())
                os.set_blocking(viewer.fd, True)
                boards.assert_bars(os.read(viewer.fd, 1440 * 576))


@pytest.mark.board("svhs-multi")
def test_mem2mem_is_not_disturbed():
    """The TC90A11 has one standard for all streams, and gets it from the decoder's status."""
    ntsc, pal = (signals.generate(system, 6, svideo=True, noise=1) for system in ("ntsc", "pal"))
    with v4l2.Device() as device:
        alone = device.convert(ntsc, *NTSC)
        with livenodes.source(*PAL) as source, livenodes.viewer():
            livenodes.play(source, pal[:2])
            with v4l2.Stream(device, *NTSC) as stream:
                assert stream.play(ntsc[0]).data == alone[0]
                device.subscribe(v4l2.EVENT_SOURCE_CHANGE)
                for number in range(1, 6):
                    livenodes.play(source, [pal[number]])
                    assert stream.play(ntsc[number]).data == alone[number]
                    assert device.query_std() == v4l2.STD_NTSC and not device.events()


@pytest.mark.board("none")
def test_the_other_nodes_keep_their_numbers():
    with boards.loaded("multi", "pip67", "ntsc", "pip67"):
        assert [[int(path.lstrip("/devbio")) for path in boards.nodes("vicvbs" + name)]
                for name in ("", "-sub", "-vbi", "-live", "-live-in", "-live-vbi")] == [
            [0, 1, 3, 4], [2, 5], [0, 1], [32, 33, 34, 35], [48, 49, 50, 51], [16, 17, 18, 19]]


def test_log_status_tells_of_the_live_signal():
    def signal_is_logged(name):
        boards.run("v4l2-ctl", "-d", *boards.nodes(name), "--log-status")
        return "no signal" not in boards.run("dmesg").rpartition("START STATUS")[2].split("\n")[1]

    names = "vicvbs-live", "vicvbs-live-in", "vicvbs-live-vbi"
    with livenodes.source(*NTSC) as source:
        assert not any(map(signal_is_logged, names))
        livenodes.play(source, signals.generate("ntsc", 2))
        assert all(map(signal_is_logged, names))
