# SPDX-License-Identifier: GPL-2.0
"""The board's test signal against the standards' figures, and against hacktv."""
import ctypes

import numpy as np
import pytest

import chains
import hostpath
import picture
import signals
from signals import SYSTEMS
from waveform import NO_BURST, QUADRATURE, SECAM_KHZ, Scope, assert_published_bars, vectors

PICTURES = ["bars", "ramp", "multiburst"]


class Settings(ctypes.Structure):
    _fields_ = [("picture", ctypes.c_int), ("system", ctypes.c_uint), ("noise", ctypes.c_uint),
                ("no_signal", ctypes.c_bool), ("no_burst", ctypes.c_bool)]


def pattern(system, frames=1, first=0, svideo=False, shows="bars", **faults):
    """A clip, shaped as those of signals.generate()."""
    lib = hostpath.library()
    settings = Settings(PICTURES.index(shows), list(SYSTEMS).index(system), **faults)
    work = np.full(lib.generator_work_size(), 0xa5, np.uint8)
    clip = np.empty((frames, *(2,) * svideo, *SYSTEMS[system][:2]), "<u2")
    for number, frame in enumerate(clip, first):
        lib.generator_frame(ctypes.byref(settings), ctypes.c_uint32(number), svideo,
                            ctypes.c_void_p(work.ctypes.data), ctypes.c_void_p(frame.ctypes.data))
    return clip


@pytest.mark.parametrize("system", QUADRATURE)
def test_bars_have_the_published_levels_and_angles(system):
    assert_published_bars(Scope(pattern(system)), system)


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_bars_agree_with_hacktv(system):
    luma, chroma = vectors(Scope(pattern(system)), system, 100)
    their_luma, theirs = vectors(Scope(signals.hacktv(system)), system, 100)
    assert luma == pytest.approx(their_luma, abs=1)
    assert abs(chroma / theirs - 1).max() < 0.045


@pytest.mark.parametrize("system", QUADRATURE)
def test_the_burst_keeps_one_phase_from_frame_to_frame(system):
    """Frames 3 and 4 end one eight-field sequence and begin the next."""
    monitor, (lines, _, hz, coding, _) = Scope(pattern(system, 5)), SYSTEMS[system]
    numbers = np.r_[:2 * lines, 3 * lines:5 * lines:7]
    bursts = np.array([monitor.tone(number + 1, 6, 7.4, hz)[1] for number in numbers])
    present = abs(bursts) > 10
    assert 2 * abs(bursts[present]) == pytest.approx(40 if lines == 525 else 300 / 7, abs=0.1)
    angles = np.where(numbers % 2, 225, 135) if coding == "pal" else 180
    assert abs(np.angle(bursts * np.exp(-1j * np.radians(angles)), deg=True)[present]).max() < 0.4
    assert list(np.flatnonzero(~present[:2 * lines]) + 1) == \
        [line for first, last in NO_BURST[coding, lines] for line in range(first, last + 1)]


@pytest.mark.parametrize("system, frames", [("ntsc", 2), ("pal", 4), ("pal-m", 4), ("pal-n", 4),
                                            ("secam", 6)])
def test_the_colour_sequence_has_its_length_and_does_not_drift(system, frames):
    clip = pattern(system, frames + 1)
    assert [np.array_equal(clip[0], frame) for frame in clip[1:]] == [0] * (frames - 1) + [1]
    assert np.array_equal(clip[:2], pattern(system, 2, first=12 * 300_000_000))


@pytest.mark.parametrize("system, equalising, broad, groups", [
    ("ntsc", 2.3, 27.1, {4: 6, 266.5: 6}), ("pal", 2.35, 27.3, {1: 5, 313.5: 5})])
def test_sync_pulses(system, equalising, broad, groups):
    lines = SYSTEMS[system].lines
    wanted = {line: 4.7 for line in range(1, lines + 1)}
    for start, count in groups.items():
        for half in range(-count, 2 * count):
            wanted[(start + half / 2 - 1) % lines + 1] = broad if 0 <= half < count else equalising
    monitor = Scope(pattern(system, 3, svideo=True)[:, 0])
    starts, widths = monitor.pulses()
    second = (starts > lines + 0.9) & (starts < 2 * lines + 0.9)
    assert starts[second] - lines == pytest.approx(sorted(wanted), abs=2e-4)
    assert widths[second] == pytest.approx([wanted[key] for key in sorted(wanted)], abs=0.03)
    assert monitor.cut(50, 1, 4)[1] == pytest.approx(-40 if lines == 525 else -300 / 7, 1e-3)


def test_secam_frequencies_and_bell():
    monitor = Scope(pattern("secam", 2))
    for line, kind, rest, millivolts in ((101, "red", 4406.25, 214), (726, "blue", 4250, 167)):
        khz, level = monitor.carrier(line, 7, 9.5)
        assert (khz, 7 * level) == pytest.approx((rest, millivolts), abs=3)
        # The pre-emphasis of the largest steps lasts beyond the middle of a bar.
        khz, levels = np.array([monitor.carrier(line, start + 1.3, end + 0.3)
                                for start, end in map(monitor.bar, range(1, 7))]).T
        assert khz == pytest.approx(SECAM_KHZ[kind], abs=4)
        f = khz / 4286 - 4286 / khz
        assert levels == pytest.approx(23 * abs((1 + 16j * f) / (1 + 1.26j * f)), rel=0.02)


@pytest.mark.parametrize("system, mhz", [("ntsc", [0.5, 1, 2, 3, 3.58, 4.2]),
                                         ("pal", [0.5, 1, 2, 4, 4.8, 5.8])])
def test_multiburst(system, mhz):
    monitor, setup = Scope(pattern(system, shows="multiburst")), SYSTEMS[system].setup
    for packet, frequency in enumerate(mhz, 2):
        mean, swing, residual = monitor.tone(100, *monitor.bar(packet), 1e6 * frequency)
        assert (mean - setup, abs(swing)) == \
            pytest.approx(np.array([0.5, 0.3]) * (100 - setup), abs=0.05)
        assert residual < 0.01


@pytest.mark.parametrize("shows", PICTURES)
@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_luma_is_that_of_tvchips_generate(system, shows):
    """This covers blanking, the half lines and the pictures' places."""
    ours = signals.to_ire(pattern(system, svideo=True, shows=shows)[0, 0])
    theirs = signals.to_ire(signals.generate(system, 1, svideo=True, pattern=shows)[0, 0])
    assert abs(ours - theirs).max() < 0.5


@pytest.mark.parametrize("system", ["ntsc", "pal", "secam"])
def test_y_and_c_add_up_to_the_composite_signal(system):
    y, c = pattern(system, first=1, svideo=True)[0].astype(int)
    assert np.array_equal(y + c - signals.CHROMA_ZERO, pattern(system, first=1)[0])


@pytest.mark.parametrize("system, noise", [("ntsc", 1), ("pal", 50)])
def test_noise_has_its_level_and_is_white(system, noise):
    clean, noisy = (signals.to_ire(pattern(system, 2, svideo=True, noise=n)) for n in (0, noise))
    added = (noisy - clean).reshape(4, -1)
    assert added.std(axis=1) == pytest.approx(noise / 10, rel=0.02)
    # Sync tips are near code 0, where noise is clipped.
    assert abs(added[clean.reshape(4, -1) >= 0].mean()) < noise / 1000
    shifted = [np.roll(added[0], lag) for lag in (1, 2, SYSTEMS[system].width)]
    assert abs(np.corrcoef([*added, *shifted]) - np.eye(7)).max() < 0.01


@pytest.mark.parametrize("system", ["ntsc", "pal", "secam"])
def test_faults(system):
    whole, faulty = Scope(pattern(system)), Scope(pattern(system, no_burst=True))
    assert np.ptp(whole.cut(100, 6, 8)[1]) > 15 and not faulty.cut(100, 5.2, 9)[1].any()
    assert faulty.cut(100, 15, 60)[1] == pytest.approx(whole.cut(100, 15, 60)[1], abs=0.01)
    assert not signals.to_ire(pattern(system, no_signal=True)).any()
    assert signals.to_ire(pattern(system, no_signal=True, noise=30)).std() == pytest.approx(3, 0.02)


@pytest.mark.parametrize("board, system", [
    *((path.stem, "ntsc") for path in sorted(hostpath.TOP.glob("dt-bindings/boards/*.dts"))
      if path.stem != "yc"),  # It gives samples, and so has no live nodes.
    ("multi", "pal"), ("multi", "secam"), ("multi", "ntsc-443"), ("multi", "pal-60"),
    ("latam", "pal-m"), ("latam", "pal-n"), ("archive", "pal")])
def test_boards_decode_the_bars_from_the_first_frame(board, system):
    path, _ = chains.build(board, main_625=SYSTEMS[system].lines == 625,
                           setup="7.5" if SYSTEMS[system].setup else "none")
    for frame in path.run(pattern(system, 3, svideo=path.svideo)):
        found = picture.bar_colours(picture.from_yuyv(frame), slice(200, 280))
        assert found == pytest.approx(picture.from_rgb(picture.BARS_RGB), abs=3)
