# SPDX-License-Identifier: GPL-2.0
"""Measurements on a composite signal, and the figures of ITU-R BT.470 and SMPTE 170M for them."""
import numpy as np
import pytest

import signals
from signals import SYSTEMS

QUADRATURE = [name for name, system in SYSTEMS.items() if system.coding != "secam"]

# 75% bars from yellow to blue, as published: vector angles, and levels with and without set-up.
ANGLES = [167.1, 283.5, 240.7, 60.7, 103.5, 347.1]
LUMA_IRE = {7.5: [69.0, 56.1, 48.2, 36.2, 28.2, 15.4], 0: [66.4, 52.6, 44.0, 31.0, 22.4, 8.6]}
CHROMA_IRE = {7.5: [62.1, 87.7, 81.9, 81.9, 87.7, 62.1], 0: [67.1, 94.8, 88.6, 88.6, 94.8, 67.1]}
SECAM_KHZ = {"red": 4406.25 + np.array([-45.5, 280, 234.5, -234.5, -280, 45.5]),
             "blue": 4250 + np.array([-230, 77.6, -152.4, 152.4, -77.6, 230])}

# The lines of two frames that have no burst. PAL-M's published ranges count from vertical sync,
# three lines later than these.
NO_BURST = {("ntsc", 525): [(1, 9), (264, 272), (526, 534), (789, 797)],
            ("pal", 525): [(1, 10), (262, 272), (526, 536), (788, 798), (1050, 1050)],
            ("pal", 625): [(1, 6), (310, 318), (622, 630), (936, 944), (1248, 1250)]}


class Scope:
    """A waveform monitor on a composite clip. Lines count from 1, times are microseconds."""

    def __init__(self, clip):
        self.lines, self.width = clip.shape[-2:]
        self.ire = signals.to_ire(clip).ravel()
        self.mhz = signals.sample_rate(clip) / 1e6

    def cut(self, line, start, end):
        index = (line - 1) * self.width + np.arange(round(start * self.mhz), round(end * self.mhz))
        return index, self.ire[index]

    def tone(self, line, start, end, hz):
        """The mean level, the phasor U + jV of a sine at hz, and the residual."""
        index, levels = self.cut(line, start, end)
        angle = 2 * np.pi * hz / (self.mhz * 1e6) * index
        basis = np.stack([np.ones_like(angle), np.sin(angle), np.cos(angle)], axis=1)
        (mean, u, v), residual = np.linalg.lstsq(basis, levels, rcond=None)[:2]
        return mean, u + 1j * v, residual[0]

    def carrier(self, line, start, end):
        """Frequency in kHz and peak-to-peak level of an unknown steady carrier."""
        hz = 4.33e6
        for step in (50e3, 5e3, 500):
            hz = min(hz + step * np.arange(-10, 11),
                     key=lambda f: self.tone(line, start, end, f)[2])
        return hz / 1e3, 2 * abs(self.tone(line, start, end, hz)[1])

    def bar(self, number):
        middle = ((122 if self.lines == 525 else 132) + 90 * number + 45) / 13.5
        return middle - 0.6, middle + 2.2

    def pulses(self):
        """Start, in lines from line 1, and width of every sync pulse."""
        over = self.ire + (20 if self.lines == 525 else 150 / 7)
        index = np.flatnonzero((over[:-1] > 0) != (over[1:] > 0))
        times = index + over[index] / (over[index] - over[index + 1])
        times = times[int(over[index[0]] <= 0):]
        starts, ends = times[:len(times) // 2 * 2].reshape(-1, 2).T
        return starts / self.width + 1, (ends - starts) / self.mhz


def vectors(monitor, system, line):
    """Luma and chroma of the six coloured bars, with the burst as the reference of phase."""
    hz = SYSTEMS[system].subcarrier
    burst, following = (monitor.tone(n, 6.5, 7.4, hz)[1] for n in (line, line + 1))
    luma, chroma, _ = np.array([monitor.tone(line, *monitor.bar(n), hz) for n in range(1, 7)]).T
    chroma *= -np.exp(-1j * np.angle(burst + following))
    if SYSTEMS[system].coding == "pal" and np.angle(burst / following) > 0:
        chroma = chroma.conj()
    return luma.real, chroma


def assert_published_bars(monitor, system):
    """The colour bars have the standard's levels and angles."""
    setup = SYSTEMS[system].setup
    for line in (100, 101, 400):
        luma, chroma = vectors(monitor, system, line)
        assert luma == pytest.approx(LUMA_IRE[setup], abs=0.15)
        assert 2 * abs(chroma) == pytest.approx(CHROMA_IRE[setup], abs=0.2)
        assert np.angle(chroma, deg=True) % 360 == pytest.approx(ANGLES, abs=0.2)
        assert monitor.cut(line, *monitor.bar(0))[1] == pytest.approx(100, abs=0.01)
        assert monitor.cut(line, 58, 60)[1] == pytest.approx(setup, abs=0.01)
