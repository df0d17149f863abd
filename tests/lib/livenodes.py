# SPDX-License-Identifier: GPL-2.0
"""The first board's live nodes, for guest tests."""
import contextlib
import subprocess

import boards
import signals
import v4l2

NAMES = {"vicvbs-live": v4l2.CAPTURE, "vicvbs-live-in": v4l2.OUTPUT,
         "vicvbs-live-vbi": v4l2.RAW_VBI}


def device(name="vicvbs-live"):
    return v4l2.Device(boards.nodes(name)[0])


def patient():
    """A source is not taken to have stalled, however long a busy host holds up the test."""
    if not boards.nodes():
        return contextlib.nullcontext()
    return boards.parameter("vicvbs", "stall_ms", 1000 * v4l2.TIMEOUT_S)


@contextlib.contextmanager
def source(width, height, name="vicvbs-live-in"):
    """The queue of samples, streaming."""
    with device(name) as node:
        node.set_format(v4l2.OUTPUT, "Y16", width, height)
        with v4l2.Queue(node, v4l2.OUTPUT) as queue:
            queue.start()
            yield queue


@contextlib.contextmanager
def viewer(count=4, name="vicvbs-live"):
    """A capture queue in the node's format, streaming with all its buffers."""
    with device(name) as node, v4l2.Queue(node, NAMES[name], count) as queue:
        while queue.free:
            queue.put()
        queue.start()
        yield queue


def drain(queue, copy=True):
    """The frames that are ready."""
    frames = []
    while queue.ready():
        frames.append(queue.take(copy))
        queue.put()
    return frames


def play(queue, clip, watching=None, copy=True):
    """Plays buffers as fast as they go, and gives what a viewer has got from each."""
    frames = []
    for samples in clip:
        queue.put(samples)
        assert not queue.take().error
        frames.append(drain(watching, copy) if watching else [])
    return frames


@contextlib.contextmanager
def playing(*words):
    """Runs tvchips play in a loop, and gives the node that it names."""
    with subprocess.Popen([signals.tool(), "play", "--loop", "-q", *map(str, words)],
                          stdout=subprocess.PIPE, text=True) as process:
        try:
            node = process.stdout.readline().strip()
            assert node
            yield node
            assert process.poll() is None
        finally:
            process.terminate()


def brightest(frames):
    """A busy host may starve play, and the board then shows black."""
    return max(frames, key=lambda frame: frame[..., 0].mean())
