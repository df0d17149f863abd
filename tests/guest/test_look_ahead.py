# SPDX-License-Identifier: GPL-2.0
"""Look-ahead as a choice of the open file, its timestamps, and draining the mem2mem node."""
import contextlib
import errno

import numpy as np
import pytest

import boards
import signals
import v4l2

pytestmark = pytest.mark.board("archive")

NTSC = 910, 525
GREYS = .2, .4, .6, .8
OWN, DEFAULT = "Stream Look-Ahead Frames", "Board Look-Ahead Frames"
START, STOP = 0, 1


def frame(number):
    return signals.generate("ntsc", 2, pattern="flat", colour=(GREYS[number],) * 3)[number % 2]


def shown(result):
    """The number of the frame in a result, by a row of each field at the very end."""
    numbers = {int(np.argmin(abs(16 + 219 * np.array(GREYS) - result.data[1440 * row + 720])))
               for row in (2, 477, 478)}
    assert len(numbers) == 1
    return numbers.pop()


def command(device, code):
    device.ioctl(96, v4l2.DecoderCommand(code))


def play(stream, numbers):
    """Each frame's timestamp is 10 more than its number."""
    for number in numbers:
        stream.put(frame(number), 10 + number)
        result = stream.take()
        assert result.timestamp == 10 + shown(result) and not result.last
        yield shown(result)


def drain(stream):
    command(stream.capture.device, STOP)
    stream.capture.put()
    result = stream.capture.take()
    assert result.last and not result.error
    return result


@contextlib.contextmanager
def streaming(ahead=None, **options):
    with v4l2.Device() as device:
        if ahead is not None:
            device.set(OWN, ahead)
        with v4l2.Stream(device, *NTSC, **options) as stream:
            yield stream


@pytest.mark.parametrize("default", [0, 1])
def test_each_file_has_its_own_choice_and_the_board_the_default(default):
    late = {0: [0, 1, 2], 1: [0, 0, 1]}
    with streaming(1) as on, streaming(0) as off, streaming() as plain:
        on.capture.device.set(DEFAULT, default)
        try:
            found = [list(play(stream, range(3))) for stream in (on, off, plain)]
        finally:
            on.capture.device.set(DEFAULT, 0)
    assert found == [late[1], late[0], late[default]]


def test_a_drain_gives_the_last_frame_and_a_start_begins_anew():
    with streaming(1) as stream:
        device = stream.capture.device
        device.subscribe(v4l2.EVENT_EOS)
        for _ in range(2):
            assert list(play(stream, range(4))) == [0, 0, 1, 2]
            last = drain(stream)
            assert (shown(last), last.timestamp, device.events()) == (3, 13, [v4l2.EVENT_EOS])
            with pytest.raises(BrokenPipeError):
                stream.capture.take()
            command(device, START)


def test_a_drain_ends_after_the_buffers_that_were_queued_before_it():
    with streaming(0, count=4) as stream:
        device = stream.capture.device
        stream.output.put(frame(0))
        stream.output.put(frame(1))
        command(device, STOP)
        stream.output.put(frame(2))
        for code in STOP, START:
            with pytest.raises(OSError) as refusal:
                command(device, code)
            assert refusal.value.errno == errno.EBUSY
        for _ in range(4):
            stream.capture.put()
        first, second, last = (stream.capture.take() for _ in range(3))
        assert (shown(first), shown(second), last.last, last.data) == (0, 1, True, b"")
        command(device, START)
        assert shown(stream.capture.take()) == 2


def test_the_stand_in_is_marked():
    with streaming(1) as stream:
        stream.capture.device.subscribe(v4l2.EVENT_VICVBS_FRAME)
        list(play(stream, range(2)))
        drain(stream)
        flags = [stream.capture.device.ioctl(89, v4l2.Event(), "r").u[0] >> 32 for _ in range(3)]
    assert flags == [0xb, 0x3, 0x3]


def test_v4l2_ctl_drains_at_the_end_of_its_file(tmp_path):
    np.array([frame(number) for number in range(4)]).tofile(tmp_path / "in")
    boards.run("v4l2-ctl", "-c", "stream_look_ahead_frames=1", "--stream-out-mmap", "--stream-mmap",
               "--set-fmt-video-out=width=910,height=525,pixelformat=Y16 ",
               "--stream-from", tmp_path / "in", "--stream-to", tmp_path / "out")
    results = np.fromfile(tmp_path / "out", "u1").reshape(-1, 1440 * 480)
    assert [shown(v4l2.Frame(data, *[0] * 5)) for data in results] == [0, 0, 1, 2, 3]
