# SPDX-License-Identifier: GPL-2.0
"""The timing of tvchips play, in simulated time."""
import ctypes as c
import subprocess

import numpy as np
import pytest

import signals

PERIOD, HOUR = 1001 / 30000, 108000
START = 1000


class Pacer(c.Structure):
    _fields_ = [("period", c.c_double), ("own_clock", c.c_bool), ("earliest", c.c_double),
                ("due", c.c_double), ("lost", c.c_ulong)]


@pytest.fixture(scope="module")
def pace(tmp_path_factory):
    library = tmp_path_factory.mktemp("pacer") / "pacer.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library,
                    signals.ROOT / "userspace/tvchips/board/pacer.c", "-lm"], check=True)
    code = c.CDLL(str(library))
    code.pacer_next.restype = c.c_double

    def run(arrivals, is_file=False):
        """When frames are played that can be read at these times, and the number lost."""
        pacer, times = Pacer(), [START]
        code.pacer_init(c.byref(pacer), 525, c.c_bool(is_file), c.c_double(START))
        for arrival in arrivals:
            now = max(START + arrival, times[-1])
            times.append(max(now, code.pacer_next(c.byref(pacer), c.c_double(now))))
        return np.array(times[1:]) - START, pacer.lost

    return run


@pytest.mark.parametrize("speed", [1.0002, 0.9998, 60.1 / 59.94])
def test_a_clock_builds_up_no_delay_in_an_hour(pace, speed):
    """The samples come in bursts, as from a capture card."""
    arrivals = np.ceil(np.arange(1, HOUR) * PERIOD / speed / 0.073) * 0.073
    times, lost = pace(arrivals)
    assert np.abs(times - arrivals).max() < 1e-6 and not lost


def test_a_file_keeps_its_rate_for_an_hour(pace):
    times, lost = pace(np.zeros(HOUR), is_file=True)
    assert np.abs(times - np.arange(HOUR) * PERIOD).max() < 1e-3 and not lost


def test_a_pipe_without_a_clock_goes_like_a_file(pace):
    assert np.diff(pace(np.zeros(100))[0][20:]) == pytest.approx(PERIOD)


@pytest.mark.parametrize("is_file", [False, True])
def test_a_stall_is_counted_and_not_made_up(pace, is_file):
    arrivals = np.r_[0:10, 40:50] * PERIOD
    times, lost = pace(arrivals, is_file)
    assert times == pytest.approx(arrivals) and lost == 30
