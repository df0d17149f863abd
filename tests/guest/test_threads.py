# SPDX-License-Identifier: GPL-2.0
"""A stream on several of the kernel's workers: the same bytes, and no trouble at its end.

The default guest has one CPU, on which the workers take turns. --kernel debug has two.
"""
import contextlib
import errno
from pathlib import Path

import pytest

import boards
import bus
import checksums
import livenodes
import signals
import v4l2
from chipdriver import suspend_and_resume

pytestmark = pytest.mark.board("none")

NTSC = 910, 525
THREADS = Path("/sys/module/vicvbs/parameters/threads")


@pytest.fixture
def clip():
    return signals.generate("ntsc", 4, pan=3, noise=2)


@pytest.fixture
def archive():
    with boards.loaded("archive", options=["threads=7"]):
        yield


@contextlib.contextmanager
def busy_stream(clip):
    """A stream with the whole clip queued"""
    with v4l2.Device() as device, v4l2.Stream(device, *NTSC, count=len(clip)) as stream:
        for frame in clip:
            stream.put(frame)
        yield stream


def on_one_thread(clip):
    THREADS.write_text("1")
    with v4l2.Device() as device:
        return device.convert(clip, *NTSC)


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_stored_checksums(archive, tmp_path, system):
    case = checksums.Case("archive", system)
    for threads in 1, 2, 7:
        THREADS.write_text(str(threads))
        assert checksums.compute(case, tmp_path) == checksums.stored()[case], threads


def test_live_pictures_and_data_lines_come_with_the_same_buffers(archive):
    """The frames end in mid-buffer."""
    clip = signals.generate("ntsc", 5, pan=3, start=100, caption="threads")

    def watch(threads):
        THREADS.write_text(str(threads))
        with livenodes.source(*NTSC) as source:
            livenodes.play(source, clip[:1])
            with livenodes.viewer() as pictures, livenodes.viewer(name="vicvbs-live-vbi") as lines:
                return [[frame.data for frame in livenodes.play(source, [samples], pictures)[0] +
                         livenodes.drain(lines)] for samples in clip[1:]]

    THREADS.with_name("stall_ms").write_text("600000")
    expected = watch(1)
    assert list(map(len, expected)) == [2] * 4
    assert watch(2) == expected and watch(7) == expected


def test_many_streams_have_more_threads_than_there_are_cpus(archive, clip):
    THREADS.write_text("1000")
    with contextlib.ExitStack() as stack:
        streams = [stack.enter_context(busy_stream(clip[:1])) for _ in range(4)]
        found = [stream.take().data for stream in streams]
    assert found == on_one_thread(clip[:1]) * 4


def test_unbind_while_streaming(archive, clip):
    decoder = bus.Chip("ta8880")
    with busy_stream(clip) as stream:
        stream.take()
        decoder.unbind()
        with pytest.raises(OSError) as refusal:
            stream.take()
        assert refusal.value.errno == errno.ENODEV
    decoder.bind()
    boards.assert_decodes()


def test_suspend_while_streaming(archive, clip):
    with busy_stream(clip) as stream:
        suspend_and_resume()
        found = [stream.take().data for _ in clip]
    assert found == on_one_thread(clip)
