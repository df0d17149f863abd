# SPDX-License-Identifier: GPL-2.0
"""Each block of the TC90A11 model, measured on its sample output."""
import numpy as np
import pytest

import hostpath
import picture
import signals
import tc90a11

NR_OFF = {"r46": 0x14}
NO_DETECTORS = {"r46": 0xe0}
AREA = np.s_[..., 60:240, 220:820]
BURST = np.s_[..., 60:240, 84:104]
LSB = 140 / (256 * 1.6 / 2)     # IRE in a step of the converter: 1.6 V of its 2 V are 140 IRE
RED = (.6, .3, .3)


def chain(system="ntsc", mode=None, *, simd=True, end="svideo", svideo=True, pins=(), **changes):
    path = hostpath.Path("tc90a11", svideo=svideo, end=end, simd=simd)
    assert path[0].write(tc90a11.message(system, mode, **changes))
    for name, level in dict(pins).items():
        path[0].pin(name, level)
    return path


def split(clip):
    """Y and C in IRE."""
    return signals.to_ire(clip[:, 0]), signals.chroma_to_ire(clip[:, 1])


def join(y, c):
    return np.stack([signals.from_ire(y), signals.chroma_from_ire(c)], axis=1)


def play(path, clip):
    """The output with each line where it was in the input; the board delays it by four."""
    return np.roll(path.run(clip), -4, axis=-2)


def run(clip, *args, **changes):
    return split(play(chain(*args, **changes), clip))


def flat(frames, system="ntsc", colour=(.5, .5, .5), **options):
    return signals.generate(system, frames, svideo=True, pattern="flat", colour=colour, **options)


def rms(values):
    return np.sqrt(np.mean(np.square(values), dtype=float))


def carrier(frames, cycles=.25, width=910):
    """A tone of amplitude 1 that runs on through the clip."""
    return np.cos(2 * np.pi * cycles * np.arange(frames * 525 * width)).reshape(-1, 525, width)


def with_picture(clip, luma=0, chroma=0):
    """Adds IRE to the picture part of both fields."""
    inside = np.zeros((525, 910))
    inside[24:260, 150:870] = inside[287:522, 150:870] = 1
    y, c = split(clip)
    return join(y + inside * luma, c + inside * chroma)


def kept(step, plane=0, luma=0, colour=(.5, .5, .5), settle=14, **changes):
    """The part of a step between frames that the next frame does not show yet: that is K."""
    last = (np.arange(settle + 1) == settle)[:, None, None]
    chroma = step * last * carrier(settle + 1) if plane else 0
    clip = with_picture(flat(settle + 1, colour=colour), (luma if plane else step) * last, chroma)
    out, bare = (run(clip, **changes)[plane][-1][AREA], run(clip[-1:], **NR_OFF)[plane][0][AREA])
    return rms(out - bare) / (step * np.sqrt(.5 if plane else 1))


def test_both_forms_of_message_set_the_same_registers():
    clip = flat(3, noise=2)
    paired = hostpath.Path("tc90a11", svideo=True, end="svideo")
    assert paired[0].write(bytes(byte for pair in tc90a11.image().items() for byte in pair))
    assert paired[0].violation() is None
    assert np.array_equal(paired.run(clip), chain().run(clip))
    assert paired[0].read() is None


@pytest.mark.parametrize("message, complaint", [
    ("4b 03", "fixed"), ("50 0d", "fixed"), ("50 4c", "fixed"), ("51 08", "fixed"),
    ("52 80", "fixed"), ("54 00", "fixed"), ("46 02", "test"), ("5d 01", "test"),
    ("40 e0", "14 steps"), ("41 f0", "14 steps"), ("43 0c", "3 steps"), ("54 54", "both"),
    ("3f 00", "outside"), ("dd 00 00", "outside"), ("40", "without"), ("40 00 41", "without"),
    ("54 14", "delay mode"), ("48 02 54 44", "delay mode"), ("54 44 48 02", "delay mode"),
])
def test_what_the_datasheet_forbids_is_a_violation(message, complaint):
    path = chain()
    assert path[0].violation() is None
    path[0].write(message)
    assert complaint in path[0].violation()


@pytest.mark.parametrize("plane, register", [(0, "r40"), (1, "r41")])
def test_k_and_limiter_are_proportional_to_their_codes(plane, register):
    for code in (0, 4, 13):
        found = kept(10, plane, **NO_DETECTORS, **{register: code << 4 | 15})
        assert found == pytest.approx(code / 14, abs=.02)
    # A limited sine is nearly square, and then its rms is its peak.
    for code in (0, 1, 3):
        found = 30 * kept(30, plane, **NO_DETECTORS, **{register: 0xd0 | code})
        assert found == pytest.approx(2 * LSB * code, abs=.1, rel=.05)


@pytest.mark.parametrize("system, mode", [
    ("ntsc", "frame"), ("ntsc", "field"), ("ntsc", "line"), ("ntsc-443", "frame"),
    ("pal", "field"), ("pal", "line"), ("pal-m", "field"), ("pal-n", "field"), ("pal-60", "field"),
])
def test_noise_falls_as_the_recursion_predicts_and_colour_stays(system, mode):
    clean, noisy = flat(7, system, RED), flat(7, system, RED, noise=1)
    wanted = run(clean, system, mode, **NR_OFF)
    before = run(noisy, system, mode, **NR_OFF)
    after = run(noisy, system, mode, r40=0x7f, r41=0x7f)
    for plane in (0, 1):
        left, had = (rms((out[plane] - wanted[plane])[4:][AREA]) for out in (after, before))
        assert left / had == pytest.approx(np.sqrt((1 - .5) / (1 + .5)), abs=.06)


@pytest.mark.parametrize("mode, lines", [("line", {1, 2}), ("field", {262, 525}),
                                         ("frame", {525, 1050})])
def test_each_mode_echoes_after_its_own_delay(mode, lines):
    y, c = split(flat(5))
    y[2, 100, 400:500] += 20
    out = run(join(y, c), mode=mode, r40=0x4f, **NO_DETECTORS)[0][..., 420:480].mean(axis=-1)
    echoes = np.flatnonzero(out.ravel() > out[0, 100] + 1)
    assert set(echoes[1:] - echoes[0]) == lines


@pytest.mark.parametrize("system, mode, fault", [
    ("ntsc", "frame", {"phase_jump": 70}), ("ntsc", "frame", {"subcarrier_offset": 300}),
    ("ntsc", "frame", {"width": 858}), ("ntsc", "frame", {"line_rate": .0013}),
    ("ntsc", "field", {"width": 900}), ("pal", "field", {"phase_jump": 130}),
    ("pal", "field", {"line_rate": .01}),
])
def test_stored_lines_are_laid_on_the_input_whatever_the_clock(system, mode, fault):
    """Without detectors nothing hides a misfit: the bars would smear or change colour."""
    clip = signals.generate(system, 8, svideo=True, **fault)
    out, bare = (run(clip, system, mode, **changes) for changes in (NO_DETECTORS, NR_OFF))
    assert rms((out[0] - bare[0])[-2:][AREA]) < .2
    # Chroma moves by whole samples, which shows at the bars' edges.
    assert 0 < rms((out[1] - bare[1])[-2:][AREA]) < .05 * rms(bare[1][AREA])


def test_a_looped_pal_frame_keeps_its_colour():
    """The loop breaks the alternation of R-Y as well as the subcarrier."""
    clip = np.repeat(flat(1, "pal", RED), 4, axis=0)
    out, bare = (run(clip, "pal", **changes)[1] for changes in (NO_DETECTORS, NR_OFF))
    assert rms((out - bare)[..., 24:308, 220:820]) < .2


def test_motion_lowers_k_in_five_steps():
    y, c = split(flat(15))
    ramp = np.linspace(0, 6, 600)
    y[-1, 24:260, 220:820] += ramp
    clip = join(y, c)
    ends = []
    for register in (0x40, 0x44, 0x48, 0x80):
        out = run(clip, r42=register, r46=0)[0]
        shown = (out[-1] - out[-2])[AREA].mean(axis=0)
        quarters = (4 * (1 - shown[60:] / ramp[60:]) / (12 / 14))
        assert np.abs(quarters - quarters.round()).max() < .25
        assert sorted(set(quarters.round())) == [0, 1, 2, 3, 4]
        ends.append([ramp[60:][quarters.round() == k].max() for k in (4, 1)])
    start, end = np.transpose(ends)
    assert start[:3] == pytest.approx(start[0], abs=.1)
    assert start[3] == pytest.approx(2 * start[0], abs=.15)
    assert (end - start)[:3] == pytest.approx((end - start)[0] * np.array([1, 2, 4]), rel=.2)


def test_wide_mode_adds_two_clocks_on_each_side():
    y, c = split(flat(4))
    y[-1, 24:260, 200:850] += .5
    y[-1, 24:260, 500:540] += 30
    spans = []
    for register in (0x00, 0x10):
        out = run(join(y, c), r46=register)[0]
        moving = np.flatnonzero((out[-1] - out[-2])[150, 220:820] > .47)
        spans.append((moving[0], moving[-1]))
    assert np.subtract(spans[1], spans[0]).tolist() == [-2, 2]


@pytest.mark.parametrize("plane, luma, changes, moving", [
    (0, 0, {}, True), (0, 0, {"r46": 0x80}, False), (0, 0, {"r46": 0x60}, True),
    (0, 0, {"r46": 0xe4}, True),
    # A change of colour alone, and the C detector
    (1, 0, {}, True), (1, 0, {"r46": 0x20}, False), (1, 0, {"r46": 0xc0}, True),
    (1, 0, {"r44": 0xf0}, False), (1, 0, {"r46": 0xe4}, True),
    # With a change of luma, and the Y detector for CNR
    (1, 3, {"r46": 0x20}, True), (1, 3, {"r46": 0x60}, False), (1, 3, {"r46": 0xa0}, True),
    (1, 3, {"r46": 0x20, "r43": 0xf0}, False), (1, 3, {"r46": 0x20, "r42": 0xf0}, True),
])
def test_which_detector_controls_which_loop(plane, luma, changes, moving):
    changes = {"r40": 0x7f, "r41": 0x7f, "r44": 0x40, "r45": 0} | changes
    assert kept(5, plane, luma, RED, 2, **changes) == pytest.approx(0 if moving else .5, abs=.03)


@pytest.mark.parametrize("register", ["r43", "r44"])
def test_a_gentle_slope_keeps_more_of_cnr(register):
    other = {"r46": 0x20} if register == "r43" else {"r46": 0x40}
    found = [kept(3.4, 1, 1.7, RED, 2, r41=0x7f, r45=0, **other, **{register: 0x60 | slope << 2})
             for slope in range(3)]
    assert found[0] + .1 < found[1] and found[1] + .1 < found[2]


@pytest.mark.parametrize("register, luma, colour, cancelled", [
    (0x44, 0, (.5, .5, .5), True), (0x04, 0, (.5, .5, .5), False), (0x40, 0, (.5, .5, .5), False),
    (0x44, 0, RED, False), (0x4f, 0, RED, True),
    (0x44, 2, (.5, .5, .5), False), (0xf4, 2, (.5, .5, .5), True),
])
def test_cross_colour_countermeasure_needs_pale_colour_and_still_luma(register, luma, colour,
                                                                      cancelled):
    found = kept(8, 1, luma, colour, 2, r41=0x7f, r43=0xf0, r45=register)
    assert found == pytest.approx(.5 if cancelled else 0, abs=.03)


@pytest.mark.parametrize("options, register, reduces", [
    ({}, 0x4d, True), ({}, 0x7d, False), ({"progressive": True}, 0x4d, False),
    ({"field_lines": 259.5}, 0x4d, False), ({"progressive": True}, 0x6d, True),
    ({"field_lines": 259.5}, 0x6d, True),
])
def test_non_standard_signals_get_no_nr_unless_forced(options, register, reduces):
    clip = flat(4, noise=1, **options)
    out, bare = (run(clip, mode="line", r50=register, **changes)[0][-1, 120:200, 220:820]
                 for changes in ({}, NR_OFF))
    assert out.std() < .5 * bare.std() if reduces else np.array_equal(out, bare)


@pytest.mark.parametrize("signal, system, mode", [("pal", "pal", "frame"),
                                                  ("pal", "ntsc", "field")])
def test_no_nr_in_a_mode_or_standard_that_does_not_fit(signal, system, mode):
    clip = flat(3, signal, noise=1)
    assert np.array_equal(run(clip, system, mode), run(clip, system, mode, **NR_OFF))


def test_secam_gets_ynr_only():
    clip = signals.generate("secam", 4, svideo=True, noise=1)
    out = run(clip, "secam", r53=0xf8, r56=0x0c)
    bare = run(clip, "secam", **NR_OFF)
    assert np.array_equal(out[1], bare[1])
    assert rms((out[1] - split(clip)[1])[AREA]) < .3
    assert out[0][-1, 60:240, 200:260].std() < .5 * bare[0][-1, 60:240, 200:260].std()


@pytest.mark.parametrize("mode, register, detector, concealed", [
    ("line", 0xc0, 1, (True, True)), ("line", 0x80, 1, (True, False)),
    ("line", 0x40, 1, (False, True)), ("line", 0xc0, 0, (False, False)),
    ("field", 0xc0, 1, (False, False)), ("frame", 0xc0, 1, (False, False)),
])
def test_dropout_compensation(mode, register, detector, concealed):
    clip = signals.generate("ntsc", 2, svideo=True)
    y, c = split(clip)
    for where, level in ((np.s_[100, 300:420], 130), (np.s_[150:153, 500:700], -20)):
        y[1][where], c[1][where] = level, 0
    settings = {"r4f": register, "pins": {"Board Dropout Detector": detector}}
    out, wanted = run(join(y, c), mode=mode, **settings), run(clip, mode=mode, **settings)
    for plane in (0, 1):
        error = np.abs(out[plane] - wanted[plane]).max()
        assert error < 2 if concealed[plane] else error > 20


@pytest.mark.parametrize("code, steps", [(0, 2), (2, 4), (1, 8), (3, 16)])
def test_chroma_noise_cancel_takes_up_to_its_limit(code, steps):
    clip = with_picture(flat(1, colour=RED), chroma=25 * carrier(1, .34))
    taken = run(clip, r53=0x98 | code << 5)[1] - run(clip)[1]
    assert np.abs(taken[AREA]).max() == pytest.approx(steps * LSB, rel=.03)
    plain = flat(1, colour=RED)
    assert rms((run(plain, r53=0x98 | code << 5)[1] - run(plain)[1])[AREA]) < .05


@pytest.mark.parametrize("code, gain", enumerate((0, .25, .5, 1)))
def test_luma_detail_gain(code, gain):
    out = run(with_picture(flat(1), luma=10 * carrier(1)), r56=code << 6 | 2)[0][AREA]
    assert out.std() == pytest.approx((1 + gain) * 10 / np.sqrt(2), rel=.02)
    assert out.mean() == pytest.approx(7.5 + 92.5 / 2, abs=.3)


def test_chroma_detail_acts_at_luma_edges_by_its_gain():
    right = np.arange(910) >= 500

    def added(luma, register):
        clip = with_picture(flat(1), luma * right, 20 * right * carrier(1))
        return (run(clip, r56=register)[1] - run(clip)[1])[AREA]

    assert [rms(added(10, code << 2)) for code in range(4)] == pytest.approx(
        rms(added(10, 0x04)) * np.array([.5, 1, 1.5, 2]), rel=.03)
    assert np.abs(added(10, 0x04)).max() > 3
    assert not added(10, 0x04)[..., :270].any() and not added(10, 0x04)[..., 290:].any()
    assert not added(0, 0x04).any() and not added(10, 0x24).any() and added(30, 0x24).any()


@pytest.mark.parametrize("changes, delays", [
    ({"r54": 0x44}, (1, 0)), ({"r54": 0xc4}, (3, 0)), ({"r48": 2, "r54": 0x14}, (0, 1)),
    ({"r48": 2, "r54": 0x34}, (0, 3)), ({"r48": 2, "r54": 0xc4}, (0, 0)), ({"r54": 0x34}, (0, 0)),
])
def test_y_c_delay(changes, delays):
    clip = signals.generate("ntsc", 1, svideo=True)
    for out, bare, delay in zip(run(clip, **changes), run(clip), delays):
        assert np.array_equal(out[AREA], np.roll(bare, delay, axis=-1)[AREA])


@pytest.mark.parametrize("pin, changes, colour, burst", [
    ("Color Killer", {"r48": 0x04, "r53": 0x1c}, False, False),
    ("OSD Blanking", {}, False, True), ("OSD Blanking", {"r48": 0x04}, True, True),
    ("Pseudo Sync", {}, False, False), ("Pseudo Sync", {"r53": 0x1c}, True, True),
    (None, {"r53": 0x10}, False, False),
])
def test_colour_mutes(pin, changes, colour, burst):
    clip = flat(1, colour=RED)
    y, c = run(clip, pins={f"Board DNR {pin}": 1} if pin else {}, **changes)
    assert (rms(c[AREA]) > 5, rms(c[BURST]) > 5) == (colour, burst)
    assert np.array_equal(y, run(clip)[0])


def test_blnk_delay_moves_the_mute():
    ends = [np.flatnonzero(np.abs(run(flat(1, colour=RED), pins={"Board DNR OSD Blanking": 1},
                                      r48=delay << 3)[1][0, 100]) > 1)[-1] for delay in (20, 28)]
    assert ends[1] - ends[0] == 8


def test_mix_gives_composite():
    clip = signals.generate("ntsc", 1, svideo=True)
    mixed = signals.to_ire(play(chain(end="composite", r53=0x10, r54=0x05), clip))
    assert np.abs(mixed - sum(run(clip))).max() < .05


def test_composite_input_is_filtered_as_luma():
    clip = signals.generate("ntsc", 6, pattern="flat", noise=1)
    out = signals.to_ire(chain(svideo=False, end="composite").run(clip))
    assert out[-1][AREA].std() == pytest.approx(1 / np.sqrt(6), rel=.1)


@pytest.mark.parametrize("message, inverted, runs", [
    ("53 08", 0, False), ("53 08", 1, True), ("53 18", 1, False),
    ("50 4f", 0, False), ("50 45", 0, False), ("50 43", 0, True),
])
def test_output_needs_the_dac_and_a_clock(message, inverted, runs):
    path = chain(pins={"toshiba,y-dac-inverted": inverted})
    path[0].write(message)
    assert (np.ptp(split(path.run(flat(1)))[0][0, 100]) > 80) == runs


# Bits of the pins that list subcarriers
NTSC, PAL_M, PAL_N, PAL = 1, 2, 4, 8


def clocks(pll=0, vcxo=0):
    return {"toshiba,pll-subcarrier-hz": pll, "toshiba,vcxo-subcarrier-hz": vcxo}


def test_a_vcxo_without_a_crystal_gives_no_clock():
    path = chain("pal", pins=clocks(pll=NTSC))
    path[0].write("50 43")
    assert "not fitted" in path[0].violation()
    assert np.ptp(split(path.run(flat(1, "pal")))[0][0, 100]) == 0


@pytest.mark.parametrize("system, fitted, messages, locks", [
    ("pal", clocks(vcxo=PAL), [], True), ("pal", clocks(vcxo=PAL_M | PAL_N), [], False),
    ("pal-m", clocks(vcxo=PAL_M), [], True), ("pal-m", clocks(vcxo=PAL | PAL_N), [], False),
    ("ntsc-443", clocks(pll=NTSC), [], False),
    ("ntsc", clocks(vcxo=NTSC), ["50 43 55 04"], True),
    ("ntsc", clocks(vcxo=NTSC), ["50 43"], False),
    # The burst gate takes the place of the VCXO's control voltage.
    ("pal", clocks(vcxo=PAL), ["4b 00 4e 48 55 02"], False),
])
def test_cnr_needs_a_clock_at_the_signal_s_subcarrier(system, fitted, messages, locks):
    clip = flat(3, system, noise=.5)
    path = chain(system, pins=fitted)
    for message in messages:
        path[0].write(message)
    assert path[0].violation() is None
    left, bare = split(play(path, clip))[1], run(clip, system, **NR_OFF)[1]
    assert (rms(left[-1][AREA]) < .8 * rms(bare[-1][AREA])) == locks


def test_the_motion_display_blacks_out_what_moves():
    y, c = split(flat(3))
    y[-1, 24:260, 500:600] += 30
    shown = run(join(y, c), r46=0x18, r4f=0x20)[0][-1, 100]
    assert shown[510:590] == pytest.approx(0, abs=.1)
    assert shown[220:450] == pytest.approx(y[0, 100, 220:450], abs=.2)


def test_the_mix_bit_may_be_inverted():
    clip = signals.generate("ntsc", 1, svideo=True)
    inverted = chain(end="composite", r53=0x10, pins={"toshiba,yc-mix-inverted": 1})
    assert np.array_equal(inverted.run(clip), chain(end="composite", r53=0x10, r54=0x05).run(clip))


def test_band_pass_keeps_chroma_and_stops_luma():
    for cycles, passed in ((.25, 1), (.25 + .5 / 14.318, 1), (.02, 0)):
        clip = with_picture(flat(1), chroma=10 * np.sqrt(2) * carrier(1, cycles))
        assert rms(run(clip)[1][AREA]) == pytest.approx(10 * passed, abs=.4)
        path = chain()
        path[0].write("4f 02")
        assert rms(split(path.run(clip))[1][AREA]) == pytest.approx(10, abs=.1)


def test_timing_registers_move_the_echo_and_the_window():
    y, c = split(flat(3))
    y[1, 100, 400:420] += 20
    y[1, 140, 120:400] += 20

    def echo(row, **changes):
        out = run(join(y, c), r40=0x7f, **NO_DETECTORS, **changes)[0]
        return np.flatnonzero((out[2] - out[0])[row] > 2)[0]

    assert echo(100, r49=0x1c) - echo(100) == 5
    assert echo(140, r4a=0x4a) - echo(140) == 10


def test_cnr_stops_when_the_gate_misses_the_burst():
    clip = flat(3, "pal", noise=.5)
    bare = run(clip, "pal", **NR_OFF)[1]
    assert np.array_equal(run(clip, "pal", r52=0x01)[1], bare)
    assert rms(run(clip, "pal")[1][-1][AREA]) < .6 * rms(bare[-1][AREA])


def test_captions_are_not_filtered():
    y, c = split(flat(3))
    y[1, 20, 300:500] += 1
    clip = join(y, c)
    assert np.array_equal(run(clip)[0][:, :22], run(clip, **NR_OFF)[0][:, :22])


@pytest.mark.parametrize("seed", range(12))
def test_vector_equals_scalar(seed):
    if not hostpath.has_simd():
        pytest.skip("this CPU has neither AVX2 nor NEON")
    random = np.random.default_rng(seed)
    system = ("ntsc", "pal")[seed % 2]
    mode = ("frame", "field", "line", "line")[seed % 4]
    clip = signals.generate(system, 3, svideo=True, picture=picture.photograph(), pan=seed % 3,
                            noise=(1, 3, 60)[seed // 4], dropouts=8, line_rate=.001).copy()
    if seed >= 8:
        # Samples at the ends of their range, behind clean sync.
        clip[..., :170] = signals.generate(system, 3, svideo=True)[..., :170]
    changes = {f"r{register:x}": random.integers(256) for register in
               (0x40, 0x41, 0x42, 0x43, 0x44, 0x45, 0x48, 0x4f, 0x54, 0x56)}
    changes |= {"r46": random.integers(16) << 4, "r53": random.integers(8) << 5 | 0x18}
    vector, scalar = (chain(system, mode, simd=simd, **changes).run(clip) for simd in (True, False))
    assert np.array_equal(vector, scalar)
