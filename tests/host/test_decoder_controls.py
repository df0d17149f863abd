# SPDX-License-Identifier: GPL-2.0
"""What each TA8880 register field and pin does. tests/datasheet measures how much."""
import numpy as np
import pytest

import chains
import hostpath
import picture
import signals
from decoder import (ACROSS, MIDDLE, SYSTEMS, Decoder, amplitude, assert_bars, black_clip, decode,
                     luma_ire, paint, pin_volts, with_chroma_level)


def bars(system="ntsc-j", **options):
    return signals.generate(system, 2, svideo=True, **options)


def colours(system="ntsc-j", **settings):
    return picture.bar_colours(decode(bars(system), **settings))


def vectors(system="ntsc-j", **settings):
    """The six colours, as ratios to what they should be."""
    return (picture.chroma(colours(system, **settings)[1:7])
            / picture.chroma(picture.from_rgb(picture.BARS_RGB[1:7])))


def assert_monotonic(values):
    assert (np.diff(values) > 0).all() or (np.diff(values) < 0).all()


def test_the_first_status_read_reports_power_on():
    chip = hostpath.Path("ta8880")[0]
    assert [chip.read()[0] >> 7 for _ in range(3)] == [1, 0, 0]


@pytest.mark.parametrize("system", ["ntsc-j", "pal", "secam"])
def test_colour(system):
    found = [vectors(system, color=data) for data in (0x10, 0x3f, 0x40, 0x41, 0x60)]
    assert (np.diff([abs(ratio).mean() for ratio in found]) > 0).all()
    assert np.angle(found[0] / found[-1], deg=True) == pytest.approx(0, abs=1)
    assert colours(system, color=0x10)[:, 0] == pytest.approx(colours(system)[:, 0], abs=0.1)


@pytest.mark.parametrize("system", ["ntsc-j", "ntsc-443"])
def test_tint_turns_ntsc(system):
    found = [vectors(system, tint=data) for data in (0, 0x20, 0x3f, 0x40, 0x41, 0x7f)]
    assert_monotonic([np.angle(ratio.mean()) for ratio in found])
    for ratio in found:
        assert abs(ratio) == pytest.approx(1, abs=0.03)
        assert np.ptp(np.angle(ratio, deg=True)) < 1


@pytest.mark.parametrize("system, field, data", [
    ("pal", "tint", 0), ("secam", "tint", 0x7f), ("secam", "pn_amplitude", 1),
    ("pal", "secam_amplitude", 0), ("pal", "secam_black_ry", 0), ("ntsc-j", "secam_black_by", 15),
    ("pal", "bell_f0", 0), ("pal", "sharpness", 0x3f), ("pal", "test", 1), ("pal", "test", 7)])
def test_fields_that_must_not_reach_this_picture(system, field, data):
    assert abs(decode(bars(system), **{field: data}) - decode(bars(system))).max() < 0.1


def test_brightness_moves_all_levels_alike():
    lifts = [colours(brightness=data) - colours() for data in (0, 0x7f, 0x81, 0xff)]
    assert np.sign([lift[0, 0] for lift in lifts]).tolist() == [-1, -1, 1, 1]
    for lift in lifts[1:]:
        assert np.ptp(lift[:, 0]) < 0.1 and abs(lift[:, 1:]).max() < 0.1


def test_unicolor_scales_luma_and_colour_about_black():
    unity = colours() - picture.BLACK
    gains = []
    for data in (0, 0x3f, 0x41, 0x60):
        found = colours(unicolor=data) - picture.BLACK
        gains.append(found[0, 0] / unity[0, 0])
        assert found == pytest.approx(gains[-1] * unity, abs=1)
    assert gains[0] < gains[1] < 1 < gains[2] < gains[3]


def test_white_peak_limiter_leaves_lower_levels_alone():
    on, off = (colours(unicolor=0x50, wpl_off=data)[:, 0] for data in (0, 1))
    assert on[0] < off[0] - 10
    assert on[3:] == pytest.approx(off[3:], abs=0.5)


def test_sharpness_lifts_detail_and_not_areas():
    clip = signals.generate("ntsc-j", 1, svideo=True, pattern="multiburst")
    frames = [luma_ire(decode(clip, sharpness_off=0, sharpness=data))[MIDDLE]
              for data in (0, 0x1f, 0x20, 0x3f)]
    assert (np.diff([frame[:, 468:522].std() for frame in frames]) > 0).all()
    assert [frame[:, 30:60].mean() for frame in frames] == pytest.approx([80] * 4, abs=0.5)


def test_ynr_removes_small_detail_only():
    def gain(swing):
        clip = paint(black_clip(), luma=lambda time, row: 50 + swing * np.sin(5 * np.pi * time))
        return np.divide(*(amplitude(luma_ire(decode(clip, ynr=data)), 2.5) for data in (1, 0)))

    assert gain(2) < 0.5 and gain(40) > 0.8


def test_mute_modes():
    def volts(**settings):
        return pin_volts(decode(bars(), **settings))[MIDDLE, ACROSS]

    for brightness in (0x80, 0xc0):
        assert abs(volts(mute=1, brightness=brightness) - 2).max() < 0.05
    assert abs(volts(mute=3) - 2).max() < 0.05
    assert abs(volts(mute=3, brightness=0xc0) - 2.75).max() < 0.2
    without_luma = colours(mute=2)
    assert np.ptp(without_luma[:, 0]) < 0.1
    assert without_luma[:, 1:] == pytest.approx(colours()[:, 1:], abs=0.1)


@pytest.mark.parametrize("data, lit", [(1, [1, 1, 1]), (2, [1, 0, 0]), (3, [0, 0, 1])])
@pytest.mark.parametrize("gain", [1, 0], ids=["signal", "no-signal"])
def test_blue_back(data, lit, gain):
    found = Decoder(blue_back=data).play(bars(gain=gain))[-1].picture[MIDDLE, ACROSS]
    assert np.ptp(found, axis=(0, 1)).max() == 0
    rgb = picture.to_rgb(found[0, 0])
    assert list(rgb > 0.4) == lit and list(rgb > 0.05) == lit


def test_blanking_cuts_the_ends_of_the_line():
    on, off = (luma_ire(decode(black_clip(), brightness=0xff, blk_off=data))[MIDDLE].mean(axis=0)
               for data in (0, 1))
    assert on[0] < 1 and off[0] == pytest.approx(off[360], abs=1)
    assert (on[20:700] == off[20:700]).all()


@pytest.mark.parametrize("system", ["ntsc-j", "pal", "secam"])
def test_forced_monochrome(system):
    found = colours(system, bw=1)
    assert (found[:, 1:] == 128).all()
    assert found[:, 0] == pytest.approx(colours(system)[:, 0], abs=0.1)


@pytest.mark.parametrize("system", ["ntsc", "pal", "pal-m", "secam"])
def test_forced_crystal_and_system(system):
    wanted = SYSTEMS[system]
    for field, right in (("xtal_mode", wanted.xtal_code), ("color_system", wanted.system_code)):
        for data in (1, 2, 3):
            frame = Decoder(system, **{field: data}).play(bars(system))[-1]
            if field == "xtal_mode":
                assert frame.status.crystal == ["4.43", "3.58", "M/N"][data - 1]
            if data == right:
                assert frame.status == wanted.status
                assert_bars(frame.picture, system)
            else:
                assert frame.status.system is None and (frame.picture[..., 1:] == 128).all()


@pytest.mark.parametrize("strap, crystals", [(0, {"4.43", "3.58"}), (1, {"4.43", "3.58", "M/N"})])
@pytest.mark.parametrize("search, fields", [(0, 4), (1, 8)])
def test_search_period(strap, crystals, search, fields):
    frames = Decoder(mn_crystal=strap, search=search).play(bars(chroma_level=0), repeat=10)
    tried = np.array([frame.status.crystal for frame in frames])
    assert set(tried) == crystals
    assert set(2 * np.diff(np.flatnonzero(tried[1:] != tried[:-1]))) == {fields}


def test_horizontal_phase_moves_the_picture():
    assert_monotonic([picture.edge_positions(decode(bars(), h_phase=data)[MIDDLE], 314, 406).mean()
                      for data in (0, 8, 0xf, 0x10, 0x11, 0x1f)])


@pytest.mark.parametrize("system", ["ntsc-j", "pal"])
def test_vertical_phase_moves_the_picture_by_lines(system):
    clip = paint(black_clip(system), luma=lambda time, row: 100. * (row >= 240))
    tops = [(luma_ire(decode(clip, v_phase=data))[:400, 360] > 50).argmax() for data in range(8)]
    assert tops[0] == 240 and set(np.diff(tops)) in ({2}, {-2})


@pytest.mark.parametrize("system, own, other", [("ntsc", 3, 2), ("pal", 2, 3)])
def test_vertical_modes(system, own, other):
    def steady(mode, **options):
        clip = signals.generate(system, 6, pattern="flat", chroma_level=0, **options)
        frames = Decoder(vertical_mode=mode).play(clip)[2:]
        return all(luma_ire(frame.picture[2:-12, 500]).min() > 40 for frame in frames)

    long_fields = signals.SYSTEMS[system].lines / 2 + 4
    assert steady(0, field_lines=long_fields) and steady(1, field_lines=long_fields)
    assert not steady(own, field_lines=long_fields)
    assert not steady(other)


def test_afc_current_speeds_recovery():
    def error(afc):
        frame = decode(bars(chroma_level=0, skew=(0, 0.15)), afc=afc)
        return abs(frame[200:330, :, 0] - frame[150, :, 0]).mean()

    assert error(1) < 0.8 * error(0)


def burst_between(system, start, end):
    """Bars whose burst or lead-in is cut down to a span of microseconds."""
    clip = bars(system)
    time = np.arange(clip.shape[-1]) / signals.sample_rate(clip) * 1e6
    return with_chroma_level(clip, (time > 10) | ((time > start) & (time < end)))


@pytest.mark.parametrize("system", ["ntsc-j", "pal"])
def test_pal_ntsc_gate_is_later(system):
    # The less of the burst the gate sees, the more the ACC raises the colour.
    def saturation(clip, data):
        return abs(picture.chroma(picture.bar_colours(decode(clip, pn_gp=data))[2]))

    early, late = burst_between(system, 5, 7), burst_between(system, 6.6, 10)
    assert saturation(early, 1) > 1.1 * saturation(early, 0)
    assert saturation(late, 1) < 0.9 * saturation(late, 0)


def test_secam_gate_is_earlier():
    def identified(data):
        return [end for end in np.arange(5.75, 10, 0.25) if Decoder(s_gp=data, xtal_mode=1).play(
            burst_between("secam", 5, end)[:1])[-1].status.system]

    assert identified(0)[0] - identified(1)[0] == pytest.approx(0.5, abs=0.26)


def test_secam_field_identification():
    def system(data, **options):
        return Decoder(s_id=data).play(bars("secam", **options), repeat=2)[-1].status.system

    assert system(0) == system(0, field_id=True) == system(1, field_id=True) == "SECAM"
    assert system(1) is None
    assert_bars(decode(bars("secam", field_id=True), s_id=1), "secam")


@pytest.mark.parametrize("field, plane", [("secam_black_by", 1), ("secam_black_ry", 2)])
def test_secam_black_level(field, plane):
    greys = np.array([colours("secam", **{field: data})[7] for data in (0, 7, 8, 9, 15)])
    assert (np.diff(greys[:, plane]) > 0).all()
    assert np.ptp(greys[:, 3 - plane]) < 0.1


def test_bell_tuning_spoils_secam_edges():
    def error(data):
        wanted = picture.from_rgb(np.repeat(picture.BARS_RGB, 90, axis=0))
        found = decode(bars("secam"), bell_f0=data)[MIDDLE].mean(axis=0)
        return abs(found - wanted)[ACROSS, 1:].mean()

    assert error(4) < min(error(0), error(7))


def grey_ramp(start=0):
    return paint(black_clip(), luma=lambda time, row: np.interp(time, [14, 58], [start, 100]))


def test_black_stretch_follows_its_pin_and_the_darkest_part():
    def darkening(clip, microvolts):
        plain, stretched = (luma_ire(decode(clip, repeat=20, **settings))[MIDDLE].mean(axis=0)
                            for settings in ({}, {"black_stretch": microvolts}))
        assert stretched[600:650] == pytest.approx(plain[600:650], abs=0.3)
        assert stretched[ACROSS].min() > -1.5
        return (plain - stretched)[ACROSS].mean()

    assert darkening(grey_ramp(25), 3_200_000) > darkening(grey_ramp(25), 3_100_000) > 0.2
    assert darkening(grey_ramp(0), 3_200_000) < 0.3


def test_gamma_follows_its_pin():
    curves = [luma_ire(decode(grey_ramp(), gamma=microvolts))[MIDDLE].mean(axis=0)
              for microvolts in (3_400_000, 3_600_000, 5_000_000)]
    assert curves[0][670] < curves[1][670] < curves[2][670] == pytest.approx(100, abs=0.5)
    assert curves[0][40:150] == pytest.approx(curves[2][40:150], abs=0.1)


@pytest.mark.parametrize("percent", [70, 100])
def test_dc_restoration(percent):
    def black(white_from):
        clip = paint(black_clip(), luma=lambda time, row: 100. * (time > white_from))
        return luma_ire(decode(clip, repeat=20, dc_restoration=percent))[MIDDLE, 20:50].mean()

    dim, bright = black(56.5), black(14.5)
    assert 100 - 1.25 * (dim - bright) == pytest.approx(percent, abs=4)


def test_the_external_input_takes_brightness_and_mute_but_not_colour():
    def inset(message):
        main, sub = chains.build("pip67")
        main["ta8880"].write(message)
        sub.play(signals.generate("ntsc-j", 1, pattern="flat", colour=(0.6, 0.4, 0.2))[0])
        found = picture.from_yuyv(main.run(signals.generate("ntsc", 1))[0])
        return found[360:400, 100:200].mean(axis=(0, 1), dtype=float)

    plain = inset("02 80")
    assert plain == pytest.approx(picture.from_rgb([0.6, 0.4, 0.2]), abs=6)
    assert inset("00 80") == pytest.approx(plain, abs=0.1)
    assert inset("02 c0") - plain == pytest.approx([219 * 0.75 / 3.7, 0, 0], abs=2)
    assert inset("06 40") == pytest.approx(picture.BLACK, abs=1)


def test_registers_take_effect_at_the_next_field():
    decoder = Decoder("ntsc-j")
    decoder.play(bars())
    decoder.set(color=0)
    assert abs(decoder.play(bars())[0].picture[MIDDLE, ACROSS, 1:] - 128).max() <= 2
