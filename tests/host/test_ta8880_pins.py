# SPDX-License-Identifier: GPL-2.0
"""The TA8880 model's sharpness delay, and its pins for muting and blanking."""
import numpy as np
import pytest

import signals
from decoder import MIDDLE, decode

BARS = {"system": "ntsc-j", "frames": 1, "svideo": True}


def edge_ns(plane):
    """The time of the step from yellow to cyan: the area under it, in a part that holds both."""
    row = plane[MIDDLE, 150:210].mean(axis=0, dtype=float)
    return ((row - row[-1]) / (row[0] - row[-1])).sum() / 13.5e-3


@pytest.mark.parametrize("bypassed, off, late_ns", [(1, 0, 125), (0, 0, 0), (0, 1, -125)])
def test_the_sharpness_circuit_delays_luma_alone(bypassed, off, late_ns):
    clip = signals.generate(**BARS)
    plain = decode(clip)
    found = decode(clip, bypassed=bypassed, sharpness_off=off, sharpness=0x10)
    assert edge_ns(found[..., 0]) - edge_ns(plain[..., 0]) == pytest.approx(late_ns, abs=10)
    assert np.array_equal(found[..., 1:], plain[..., 1:])
    assert late_ns or np.array_equal(found, plain)


@pytest.mark.parametrize("settings, black", [
    ({"mute_level": 1}, True), ({"mute_level": 1, "blk_off": 1}, True),
    ({"blanking_input": 1}, True), ({"blanking_input": 1, "blk_off": 1}, False)])
def test_pins_21_and_64(settings, black):
    assert (decode(signals.generate(**BARS), **settings)[MIDDLE] == (16, 128, 128)).all() == black
