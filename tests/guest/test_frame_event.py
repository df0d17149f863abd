# SPDX-License-Identifier: GPL-2.0
"""V4L2_EVENT_VICVBS_FRAME, which tells an open file what each of its frames had."""
import select
import struct

import numpy as np
import pytest

import signals
import v4l2

pytestmark = pytest.mark.board("ntsc")

# From linux/vicvbs.h
EVENT_FRAME = 0x08000000 + 0x2200
SYNC, COLOUR, FIFTY_HZ = 1, 2, 4


def verdicts(device):
    """The sequence number and the flags of each event that is waiting."""
    found = []
    while device.wait(select.POLLPRI, 0):
        event = device.ioctl(89, v4l2.Event(), "r")
        assert event.type == EVENT_FRAME
        found.append(struct.unpack_from("II", bytes(event), 8))
    return found


def test_each_file_hears_of_its_own_frames():
    colour, grey = (signals.generate(frames=2, chroma_level=level) for level in (1, 0))
    with v4l2.Device() as first, v4l2.Device() as second, v4l2.Device() as idle:
        for device in first, second, idle:
            device.subscribe(EVENT_FRAME)
        first.convert([*colour, np.zeros_like(colour[0])], 910, 525)
        second.convert(grey, 910, 525)
        assert verdicts(first) == [(0, SYNC | COLOUR), (1, SYNC | COLOUR), (2, 0)]
        assert verdicts(second) == [(0, SYNC), (1, SYNC)]
        assert not verdicts(idle)


@pytest.mark.board("multi")
def test_the_field_rate_is_the_signal_s_and_not_the_buffer_s():
    with v4l2.Device() as device:
        device.subscribe(EVENT_FRAME)
        device.convert(signals.generate("pal", 2, width=910).reshape(-1, 910)[:1050]
                       .reshape(2, 525, 910), 910, 525)
        assert verdicts(device)[-1][1] & (SYNC | FIFTY_HZ) == SYNC | FIFTY_HZ
