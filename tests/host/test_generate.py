# SPDX-License-Identifier: GPL-2.0
"""tvchips generate against the numbers of ITU-R BT.470 and SMPTE 170M, and against hacktv."""
import json
import subprocess

import numpy as np
import pytest

import picture
import signals
from signals import SYSTEMS
from waveform import NO_BURST, QUADRATURE, SECAM_KHZ, Scope, assert_published_bars, vectors


def scope(system="ntsc", frames=1, **options):
    return Scope(signals.generate(system, frames, **options))


def pulses(system="ntsc", frames=1, **options):
    return scope(system, frames, pattern="flat", chroma_level=0, **options).pulses()


@pytest.mark.parametrize("system", QUADRATURE)
def test_bars_have_the_published_levels_and_angles(system):
    assert_published_bars(scope(system), system)


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_bars_agree_with_hacktv(system):
    for line in (100, 101):
        luma, chroma = vectors(scope(system), system, line)
        their_luma, theirs = vectors(Scope(signals.hacktv(system)), system, line)
        assert luma == pytest.approx(their_luma, abs=1)
        assert abs(chroma / theirs) == pytest.approx(1, abs=0.03)
        assert np.angle(chroma / theirs, deg=True) == pytest.approx(0, abs=2)


@pytest.mark.parametrize("system", QUADRATURE)
def test_burst(system):
    monitor, (lines, _, hz, coding, _) = scope(system, 2), SYSTEMS[system]
    bursts = np.array([monitor.tone(line, 6, 7.4, hz)[1] for line in range(1, 2 * lines + 1)])
    present = abs(bursts) > 10
    assert 2 * abs(bursts[present]) == pytest.approx(40 if lines == 525 else 300 / 7, abs=0.1)
    angles = np.where(np.arange(2 * lines) % 2, 225, 135) if coding == "pal" else 180
    assert np.angle(bursts * np.exp(-1j * np.radians(angles)), deg=True)[present] == \
        pytest.approx(0, abs=0.3)

    assert list(np.flatnonzero(~present) + 1) == \
        [line for first, last in NO_BURST[coding, lines] for line in range(first, last + 1)]


@pytest.mark.parametrize("system, equalising, broad, groups", [
    ("ntsc", 2.3, 27.1, {4: 6, 266.5: 6}), ("pal", 2.35, 27.3, {1: 5, 313.5: 5})])
def test_sync_pulses(system, equalising, broad, groups):
    lines = SYSTEMS[system].lines
    wanted = {line: 4.7 for line in range(1, lines + 1)}
    for start, count in groups.items():
        for half in range(-count, 2 * count):
            wanted[(start + half / 2 - 1) % lines + 1] = broad if 0 <= half < count else equalising
    starts, widths = pulses(system, 3)
    second = (starts > lines + 0.9) & (starts < 2 * lines + 0.9)
    assert starts[second] - lines == pytest.approx(sorted(wanted), abs=2e-4)
    assert widths[second] == pytest.approx([wanted[key] for key in sorted(wanted)], abs=0.03)
    assert scope(system).cut(50, 1, 4)[1] == pytest.approx(-40 if lines == 525 else -300 / 7, 1e-3)


@pytest.mark.parametrize("width", [864, 1135])
def test_secam_frequencies_and_bell(width):
    monitor = scope("secam", width=width)
    for line, kind, rest, millivolts in ((101, "red", 4406.25, 214), (102, "blue", 4250, 167)):
        khz, level = monitor.carrier(line, 7, 9.5)
        assert (khz, 7 * level) == pytest.approx((rest, millivolts), abs=3)
        khz, levels = np.array([monitor.carrier(line, *monitor.bar(n)) for n in range(1, 7)]).T
        assert khz == pytest.approx(SECAM_KHZ[kind], abs=4)
        f = khz / 4286 - 4286 / khz
        assert levels == pytest.approx(23 * abs((1 + 16j * f) / (1 + 1.26j * f)), rel=0.02)


def test_secam_field_identification():
    monitor = scope("secam", field_id=True)
    found = [line for line in (*range(6, 23), *range(319, 336))
             if np.ptp(monitor.cut(line, 40, 50)[1]) > 1]
    assert found == [*range(7, 16), *range(320, 329)]
    assert monitor.carrier(7, 40, 42) == pytest.approx((4756.25, 540 / 7), abs=3)
    assert monitor.carrier(8, 40, 42) == pytest.approx((3900, 500 / 7), abs=3)
    assert np.ptp(scope("secam").cut(7, 6, 60)[1]) == 0


def test_secam_line_order_runs_on_unless_flipped():
    for flip, khz in ((None, 4250), (1, 4406.25)):
        monitor = scope("secam", 2, secam_flip=flip)
        assert monitor.carrier(726, 7, 9.5)[0] == pytest.approx(khz, abs=3)


@pytest.mark.parametrize("mhz, least, most", [(1.3, -2, 0.5), (3.6, -200, -20)])
def test_colour_difference_bandwidth(tmp_path, mhz, least, most):
    swing = 40 * np.sin(2 * np.pi * mhz / 13.5 * np.arange(720))
    codes = np.stack([126 + 0 * swing, 128 + swing, 128 + 0 * swing], axis=-1)
    picture.save(np.tile(codes, (480, 1, 1)), tmp_path / "wave.png")
    monitor = scope("ntsc-j", picture=tmp_path / "wave.png", width=1200)
    sideband = abs(monitor.tone(100, 15, 55, SYSTEMS["ntsc"].subcarrier + 1e6 * mhz)[1])
    assert least < 20 * np.log10(2 * sideband / (100 * 40 / 224 * 1.772 * 0.492111)) < most


def test_multiburst_and_ramp():
    monitor = scope("pal", pattern="multiburst")
    for bar, mhz in enumerate((0.5, 1, 2, 4, 4.8, 5.8), 2):
        mean, phasor, _ = monitor.tone(100, *monitor.bar(bar), mhz * 1e6)
        assert (mean, abs(phasor)) == pytest.approx((50, 30), abs=0.05)
    index, levels = scope("pal", pattern="ramp").cut(1 + 100, 14, 58)
    pixel = index % 1135 / monitor.mhz * 13.5 - 132
    assert levels == pytest.approx((pixel - 40) / 6.4, abs=0.01)


def test_zone_plate_frequency_grows_from_the_centre():
    monitor = scope("pal", pattern="zoneplate")
    for pixel in (40, 680):
        time = (132 + pixel) / 13.5
        _, phasor, _ = monitor.tone(167, time - 0.5, time + 0.5, 5.5e6 * 320 / 360)
        assert abs(phasor) == pytest.approx(40, abs=1)


@pytest.mark.parametrize("system, upper, lower", [("ntsc-j", 285, 23), ("pal", 23, 336)])
def test_picture_rows_pixels_and_pan(system, upper, lower):
    lines = SYSTEMS[system].lines
    rows, width, left = (480, 858, 122) if lines == 525 else (576, 864, 132)
    ire = signals.to_ire(signals.generate(system, 2, width=width, picture=picture.photograph(),
                                          pan=3, chroma_level=0))
    wanted = (picture.load(picture.photograph(), rows)[..., 0] - 16) / 2.19
    for parity, first in enumerate((upper, lower)):
        field = ire[1, first - 1:first - 1 + rows // 2, left:left + 720]
        moved = np.roll(wanted[parity::2], 3 * (2 + (first > 23)), axis=1)
        assert picture.psnr((field - moved)[1:-1, 20:-20], 100) > 48


def test_tbc_files(tmp_path):
    signals.write(tmp_path / "a.tbc", "pal", frames=2, svideo=True)
    sidecar = json.loads((tmp_path / "a.tbc.json").read_text())
    assert [field["isFirstField"] for field in sidecar["fields"]] == [True, False] * 2
    assert {"system": "PAL", "fieldWidth": 1135, "fieldHeight": 313, "black16bIre": 16384,
            "white16bIre": 54016}.items() <= sidecar["videoParameters"].items()
    luma, chroma = (np.fromfile(tmp_path / name, "<u2").reshape(2, 626, 1135)[:, :625].astype(int)
                    for name in ("a.tbc", "a_chroma.tbc"))
    assert abs(luma + chroma - 32767 - signals.generate("pal", 2)).max() <= 1
    assert np.ptp(luma[0, 100, 310:380]) == 0


@pytest.mark.parametrize("raw, dtype, scale, zero",
                         [("u8", "u1", 256, 0), ("s16", "<i2", 2, 15360)])
def test_raw_formats(tmp_path, raw, dtype, scale, zero):
    samples = np.fromfile(signals.write(tmp_path / "a", frames=1, raw=raw), dtype).astype(int)
    assert abs(samples * scale + zero - signals.generate(frames=1).ravel()).max() <= scale / 2 + 1


def difference(frames=1, **options):
    return (signals.to_ire(signals.generate(frames=frames, **options))
            - signals.to_ire(signals.generate(frames=frames)))


def test_noise_is_white_and_seeded():
    noise = difference(noise=0.5).ravel()
    assert (noise.mean(), noise.std()) == pytest.approx((0, 0.5), abs=0.005)
    assert abs(np.corrcoef(noise[1:], noise[:-1])[0, 1]) < 0.01
    assert np.array_equal(noise, difference(noise=0.5, seed=0).ravel())
    assert abs(np.corrcoef(noise, difference(noise=0.5, seed=1).ravel())[0, 1]) < 0.01


def test_faults_of_level():
    assert abs(difference(gain=0.5, offset=10) - 10
               + signals.to_ire(signals.generate(frames=1)) / 2).max() < 0.01
    hum = difference(hum=10, offset=10).ravel() - 10
    assert abs(hum - 5 * np.sin(2 * np.pi * 60 / 14318181.8 * np.arange(hum.size))).max() < 0.02
    edges = scope(over_white=125)
    for start in (9.7, 60.9):
        assert edges.cut(99, start, start + 0.9)[1] == pytest.approx(125, abs=0.01)
    lost = signals.to_ire(signals.generate(frames=3, loss=(2, 2)))
    assert list(np.ptp(lost, axis=(1, 2)).round(-1)) == [140, 0, 140]
    hit = abs(difference(4, dropouts=10)).max(axis=2) > 20
    assert 50 < hit.sum() < 110


def test_faults_of_colour():
    hz = SYSTEMS["ntsc"].subcarrier
    assert list(np.flatnonzero(abs(difference(missing_burst=77))[0].max(axis=1)) + 1) == [77]
    weak = scope(burst_level=0.25)
    assert abs(weak.tone(99, 6, 7.4, hz)[1]) == pytest.approx(5, abs=0.01)
    assert 2 * abs(weak.tone(99, *weak.bar(5), hz)[1]) == pytest.approx(87.7, abs=0.2)
    for options, degrees in (({"phase_jump": 70}, 70), ({"subcarrier_offset": 10}, 120.12)):
        monitor = scope(frames=2, **options)
        turn = monitor.tone(624, 6, 7.4, hz)[1] / monitor.tone(99, 6, 7.4, hz)[1]
        assert np.angle(turn, deg=True) == pytest.approx(degrees, abs=0.1)


def test_faults_of_timing():
    def lateness(**options):
        starts, widths = pulses(**options)
        starts = starts[abs(widths - 4.7) < 0.2]
        return starts, (starts + 0.05) % 1 - 0.05

    assert np.median(np.diff(lateness(line_rate=0.5)[0])) == pytest.approx(1 / 1.005, abs=1e-5)
    assert lateness(jitter=100)[1].std() * 63556 == pytest.approx(100, rel=0.1)
    starts, late = lateness(head_switch=5)
    assert late * 63.556 == pytest.approx(5 * ((starts > 259.5) & (starts < 521.9)), abs=0.02)
    starts, late = lateness(skew=(0, 0.4, 0.8, 0.2, 0.6))
    assert np.interp([30, 80, 130, 180, 230, 290], starts, late) == \
        pytest.approx([0, 0.4, 0.8, 0.2, 0.6, 0], abs=1e-3)


@pytest.mark.parametrize("options, first, spacing", [
    ({}, 4, 262.5), ({"start": 100.25}, 166.25, 262.5), ({"field_lines": 280.5}, 4, 280.5),
    ({"progressive": True}, 4, 262), ({"progressive": True, "system": "pal"}, 313, 312)])
def test_field_timing(options, first, spacing):
    starts, widths = pulses(frames=2, **options)
    broad = starts[(widths > 20) & (starts > 3.9)]
    fields = broad[np.diff(broad, prepend=-99) > 10][:3]
    assert fields == pytest.approx(first + spacing * np.arange(3), abs=1e-3)
    assert (widths < 3).any() != options.get("progressive", False)


def test_copy_protection():
    starts, _ = pulses(copy_protection=True)
    assert np.sum(starts.round(2) // 1 == 14) == 7
    assert scope(copy_protection=True).cut(14, 14, 16)[1] == pytest.approx(120, abs=0.1)


def test_change_of_system():
    changed = signals.generate("pal", 2, switch_to="secam")
    assert np.array_equal(changed[0], signals.generate("pal", 1)[0])
    assert abs(changed[1].astype(int) - signals.generate("secam", 1)[0]).max() <= 1


@pytest.mark.parametrize("words, message", [
    ("--system=mac", "ntsc-443"), ("--width=100", "858 to 4096"), ("--frames=1.5", "whole"),
    ("--noise=nan", "0 to 1000"), ("--loss=3", "FROM,LENGTH"), ("--field-id", "SECAM"),
    ("--picture=absent.png", "absent.png"), ("--switch-at=1", "--switch-to"), ("more", "more")])
def test_refusals_name_the_cause_and_leave_no_file(tmp_path, words, message):
    result = subprocess.run([signals.tool(), "generate", "-o", "a.tbc", words], cwd=tmp_path,
                            capture_output=True, text=True)
    assert result.returncode > 0 and message in result.stderr
    assert not list(tmp_path.iterdir())
