# SPDX-License-Identifier: GPL-2.0
"""The tool's resampler, against tones that are worked out at the new rate."""
import subprocess

import numpy as np
import pytest

import signals

NTSC, PAL = 4 * 315e6 / 88, 17734475
RATES = [(40e6, NTSC), (40e6, PAL), (2 * NTSC, NTSC), (28.636e6, NTSC), (28.636e6, PAL),
         (54e6, NTSC), (13.5e6, NTSC), (13.5e6, PAL), (NTSC * 1.0001, NTSC)]
MIDDLE, AMPLITUDE = 32768, 30000


@pytest.fixture(scope="module")
def resample(tmp_path_factory):
    signals.tool()
    folder = tmp_path_factory.mktemp("resample")
    subprocess.run(["sh", "-ec", f"""
        ar rc {folder}/tool.a build/tvchips/capture/*.o build/tvchips/util/*.o
        cc -iquote userspace/tvchips -o {folder}/resample tests/host/resample.c {folder}/tool.a \\
            $(pkg-config --libs flac) -lm"""], cwd=signals.ROOT, check=True)
    return lambda samples, *rates: np.frombuffer(subprocess.check_output(
        [folder / "resample", *map(str, rates)], input=np.rint(samples).astype("<u2").tobytes()),
        "<u2")


def tone(frequency, rate, count):
    return MIDDLE + AMPLITUDE * np.sin(2 * np.pi * frequency / rate * np.arange(count) + 1)


def decibels(error):
    """Against the tone, without the ends, where it starts and stops at once."""
    return 10 * np.log10(np.mean(error[100:-100] ** 2) / (AMPLITUDE ** 2 / 2) + 1e-20)


@pytest.mark.parametrize("old, new", RATES)
def test_the_video_band_keeps_its_level_and_timing(resample, old, new):
    for frequency in 15734, 1e6, NTSC / 4, PAL / 4, 5.75e6:
        result = resample(tone(frequency, old, 140000), old, new)
        error = result - tone(frequency, new, len(result))
        assert decibels(error) < -63, frequency
        assert np.abs(error[100:-100]).max() < AMPLITUDE / 700, frequency


@pytest.mark.parametrize("old, new", [rates for rates in RATES if rates[0] > 2 * rates[1] - 12e6])
def test_nothing_folds_into_the_video_band(resample, old, new):
    for frequency in np.linspace(new - 6e6, old / 2, 12):
        result = resample(tone(frequency, old, 5000), old, new)
        assert decibels(result - float(MIDDLE)) < -70, frequency


@pytest.mark.parametrize("old, new", [(40e6, NTSC), (13.5e6, PAL), (NTSC, NTSC)])
def test_a_level_holds_to_both_ends(resample, old, new):
    for count in 0, 1, 30, 65535, 65536, 65537, 131072:
        result = resample(np.full(count, 60001), old, new)
        assert result.tolist() == [60001] * round(count * new / old), count


@pytest.mark.parametrize("old, new", RATES)
def test_no_signal_wraps_round(resample, old, new):
    """Noise between the two ends of the range, where the filter's sums are at their largest."""
    samples = 65535 * np.random.default_rng(1).integers(0, 2, 200000)
    small = resample((samples - MIDDLE) / 4 + MIDDLE, old, new).astype(int)
    wanted = np.clip(4 * (small - MIDDLE) + MIDDLE, 0, 65535)
    assert np.abs(resample(samples, old, new) - wanted).max() <= 8
