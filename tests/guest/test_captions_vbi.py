# SPDX-License-Identifier: GPL-2.0
"""Captions from libzvbi's simulator, through the TC90A67, its driver and the VBI node."""
import contextlib
import itertools
import struct

import numpy as np
import pytest

import bus
import line21
import signals
import subpicture
import v4l2

pytestmark = pytest.mark.board("pip67")

CAPTION_525 = 0x1000
PACKET = struct.Struct("<3I4x2s46x")


@pytest.fixture(autouse=True)
def defaults():
    chip = bus.Chip("tc90a67")
    subpicture.reset(chip.subdev)
    yield
    subpicture.reset(chip.subdev)
    assert chip.violations() == []


def captions(frames):
    """(field, line, bytes) of each caption. The main stream makes it faster than real time."""
    found = []
    with contextlib.ExitStack() as stack:
        both = stack.enter_context(subpicture.Streams(signals.generate("ntsc", 1)[0], (525, 910)))
        node = stack.enter_context(v4l2.Device("/dev/vbi0"))
        queue = stack.enter_context(v4l2.Queue(node, v4l2.SLICED_VBI, 4))
        queue.put()
        queue.start()
        for frame in frames:
            both.step(frame, copy=False)
            found += [tuple(rest) for service, *rest in PACKET.iter_unpack(queue.take().data)
                      if service == CAPTION_525]
            queue.put()
    return found


def expected(pairs):
    return [(field, 21, pair.tobytes()) for frame in pairs for field, pair in enumerate(frame)]


@pytest.mark.parametrize("snr_db", [None, 25])
def test_a_thousand_frames_byte_for_byte(snr_db):
    pairs = line21.random_pairs(1000)
    assert captions(line21.frames(pairs, snr_db)) == expected(pairs)


def test_fields_keep_their_numbers_when_the_chip_reverses_them():
    with v4l2.Device("/dev/video1") as node:
        node.set("PIP Sub Field Reverse", 1)
    pairs = line21.random_pairs(4)
    assert captions(line21.frames(pairs)) == expected(pairs)


def test_the_line_is_the_one_that_the_slicer_is_set_to():
    pairs = line21.random_pairs(2)
    frames = np.array(list(line21.frames(pairs)))
    for line in 20, 283:
        frames[:, line - 3] = frames[:, line]
    with v4l2.Device("/dev/vbi0") as node:
        node.set("PIP Caption Line", 18)
        services = np.frombuffer(bytes(node.get_format(v4l2.SLICED_VBI)), "<u2", 48, 10)
    assert np.flatnonzero(services).tolist() == [18, 24 + 18]
    assert captions(frames) == [(field, 18, data) for field, _, data in expected(pairs)]


def test_stripes_give_no_caption():
    frame = signals.generate("ntsc", 1)[0]
    pairs = line21.random_pairs(2)
    striped = [line21.with_lines(frame, pattern) for pattern in line21.stripes()]
    assert captions([frame, *striped, *line21.frames(pairs)]) == expected(pairs)


@pytest.mark.board("tests/guest/boards/vchip.dts")
@pytest.mark.kernel("uml", "uml-7.x", "debug")
def test_the_vchip_pin_interrupts_once_in_each_field():
    def interrupts():
        line = next(line for line in open("/proc/interrupts") if chip.client in line)
        return sum(map(int, itertools.takewhile(str.isdigit, line.split()[1:])))

    chip, pairs = bus.Chip("tc90a67"), line21.random_pairs(5)
    for _ in range(2):
        before = interrupts()
        with v4l2.Device(chip.subdev) as node:
            node.subscribe(v4l2.EVENT_VSYNC)
            assert captions(line21.frames(pairs)) == expected(pairs)
            assert v4l2.EVENT_VSYNC in node.events()
        assert interrupts() - before == 2 * len(pairs)
        chip.unbind()
        chip.bind()
