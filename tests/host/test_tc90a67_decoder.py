# SPDX-License-Identifier: GPL-2.0
"""The TC90A67 model's decoder, picture controls, outputs and status."""
import numpy as np
import pytest

import picture
import signals
from tc90a67 import SET_UP, Bench, bar_colours, flat

BARS = picture.from_rgb(picture.BARS_RGB)
N_PAL, M_PAL, M_NTSC, BG_PAL = range(4)


def generate(*args, **options):
    """Black is at blanking, where the chip clamps."""
    return signals.generate(*args, setup=0, **options)


def bars(system="ntsc", **fields):
    return bar_colours(Bench(**fields).inset(*generate(system, 2)))


def colour_change(found, reference=BARS):
    """The six colours' vectors over the reference's."""
    return picture.chroma(found[1:7]) / picture.chroma(reference[1:7])


def assert_true_bars(found, degrees=2, percent=3):
    change = colour_change(found)
    assert np.abs(np.angle(change, deg=True)).max() < degrees
    assert np.abs(np.abs(change) - 1).max() < percent / 100
    assert found[:, 0] == pytest.approx(BARS[:, 0], abs=2)


def with_chroma(system, gain):
    clip = generate(system, 2, svideo=True)
    return signals.from_ire(signals.to_ire(clip[:, 0]) + gain * signals.chroma_to_ire(clip[:, 1]))


def response(mhz, chroma=False, **fields):
    """Amplitude of the inset of a sine of 20 IRE, in luma or on the subcarrier's U axis."""
    ire = signals.to_ire(generate("ntsc-j", 2))
    x = np.arange(140, 885)
    wave = 20 * np.sin(2 * np.pi * mhz / 14.31818 * x)
    for rows in (np.s_[22:262], np.s_[284:524]):
        burst = np.tile(ire[:, rows, 92:96], 187)[..., :len(x)] / 20
        ire[:, rows, 140:885] = 50 + wave * (burst if chroma else 1)
    inset = Bench(**fields).inset(*signals.from_ire(ire))
    return inset[20:-20, 20:-20, int(chroma)].std() * 2 ** .5 / 2.19 / 20


@pytest.mark.parametrize("main", ["ntsc", "pal"])
@pytest.mark.parametrize("system, search, carrier", [
    ("ntsc", 1, M_NTSC), ("pal", 1, BG_PAL), ("ntsc-443", 1, BG_PAL), ("pal-60", 1, BG_PAL),
    ("ntsc", 2, M_NTSC), ("pal-m", 2, M_PAL), ("pal-n", 2, N_PAL), ("ntsc", 0, M_NTSC)])
def test_search_finds_the_system(main, system, search, carrier):
    b = Bench(main, FSMO=search)
    assert_true_bars(bar_colours(b.inset(generate(system, 2)[0])))
    assert b.status().items() >= dict(
        NOSIG=0, CVMD525=1, CNOVPN=0, CVDET60=signals.SYSTEMS[system].lines == 525, BCF=carrier,
        PVMD525=1, PNOVPN=0, PVDET60=main == "ntsc", CKIL=0, PDUNLOCK=0,
        PALDET="pal" in system).items()


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_hacktv_bars(system):
    found = bar_colours(Bench(**SET_UP if system == "ntsc" else {}).inset(*signals.hacktv(system)))
    assert_true_bars(found, degrees=3, percent=5)


@pytest.mark.parametrize("system, fields, colour", [
    ("pal", dict(FSMO=0), False), ("pal", dict(FSMO=2), False), ("pal-m", dict(FSMO=1), False),
    ("secam", {}, False), ("ntsc", dict(FSMO=3, FSSEL=M_PAL), False),
    ("pal-n", dict(FSMO=3, FSSEL=N_PAL), True), ("pal", dict(FSMO=3, FSSEL=BG_PAL), True),
    ("pal", dict(PIDREF=0), False)])
def test_systems_outside_the_search_are_monochrome(system, fields, colour):
    b = Bench(**fields)
    found = bar_colours(b.inset(*generate(system, 2)))
    assert b.status()["CKIL"] != colour
    assert np.abs(found[:, 1:] - 128).max() > 80 if colour else (found[:, 1:] == 128).all()


@pytest.mark.parametrize("period", range(4))
def test_search_period(period):
    b = Bench(FSMO=2, FSSTM=period)
    carriers = []
    for _ in range(12):
        b.sub.play(generate("secam", 1)[0])
        carriers += [int(words[2]) >> 10 & 3 for words in b.chip.vbi()]
    changes = np.flatnonzero(np.diff(carriers))
    assert set(np.diff(changes)) == {period + 1}
    assert set(np.diff(carriers)[changes] % 3) == {1}


def test_ntsc_pal_detector_thresholds():
    pal, ntsc = generate("pal-60", 4), generate("ntsc-443", 4)
    deaf = Bench(NTSOFF=63)
    deaf.play(*pal)
    assert (deaf.status()["CKIL"], deaf.status()["PALDET"]) == (0, 0)
    for ntson, paldet in ((12, 0), (0, 1)):
        b = Bench(NTSON=ntson)
        b.play(*pal, *ntsc, *ntsc)
        assert b.status()["PALDET"] == paldet


def test_status_without_signals():
    b = Bench()
    b.main_frame = np.full((525, 910), 15360, np.uint16)
    for _ in range(4):
        b.play(b.main_frame)
    assert b.status().items() >= dict(NOSIG=1, CVMD525=0, CNOVPN=1, PVMD525=0, PNOVPN=1, CKIL=1,
                                      PDUNLOCK=1, PALDET=0).items()


def test_status_of_a_progressive_signal():
    b = Bench()
    assert_true_bars(bar_colours(b.inset(*generate("ntsc", 4, progressive=True))))
    assert b.status().items() >= dict(NOSIG=0, CVMD525=0, CNOVPN=0, CVDET60=1).items()


@pytest.mark.parametrize("options", [dict(line_rate=.5), dict(line_rate=-.5),
                                     dict(noise=3, gain=.8, offset=10)])
@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_imperfect_signals(system, options):
    assert_true_bars(bar_colours(Bench().inset(*generate(system, 4, **options))), 3, 5)


@pytest.mark.parametrize("system, field", [("ntsc", "SUB_F50"), ("pal", "SUB_F60")])
def test_forced_field_rate(system, field):
    """The wrong rate switches the 50/60 conversion the wrong way."""
    frame = flat(system, np.arange(signals.SYSTEMS[system].lines) % 263 * .3)
    slope = [np.ptp(Bench(MF=1, **{field: on}).inset(frame)[[20, 120], 100, 0]) for on in (0, 1)]
    assert slope[1] / slope[0] > 1.1 if system == "ntsc" else slope[1] / slope[0] < .9


@pytest.mark.parametrize("system", ["ntsc", "pal"])
@pytest.mark.parametrize("gain", [.3, 1.2])
def test_acc(system, gain):
    assert_true_bars(bar_colours(Bench().inset(*with_chroma(system, gain))), percent=4)


def test_killer_hysteresis():
    """The presets are 12 and 20 for a standard burst of 81."""
    b = Bench()
    for level, killed in ((16, 1), (24, 0), (16, 0), (9, 1), (16, 1)):
        b.play(*np.tile(with_chroma("ntsc", level / 81), (3, 1, 1)))
        assert b.status()["CKIL"] == killed, level


@pytest.mark.parametrize("system, fields, db", [
    ("ntsc", dict(CLVL=-16), -6), ("ntsc", dict(CLVL=15, ACCNTSC=27), 6 - 9.54),
    ("ntsc", dict(ACCPAL=29), 0), ("pal", dict(ACCPAL=29), -6.02), ("pal", dict(ACCNTSC=27), 0)])
def test_colour_level(system, fields, db):
    change = colour_change(bars(system, RGBON=0, **fields))
    assert 20 * np.log10(np.abs(change)) == pytest.approx([db] * 6, abs=.3)


@pytest.mark.parametrize("system, code, degrees", [("ntsc", -128, -45), ("ntsc", 127, 45),
                                                   ("pal", 127, 0)])
def test_hue(system, code, degrees):
    change = colour_change(bars(system, RGBON=0, CLVL=-8, HUE=code))
    assert np.angle(change, deg=True) == pytest.approx([degrees] * 6, abs=2)


def test_hue_bias_turns_only_the_r_y_axis():
    wanted = picture.chroma(BARS)
    found = picture.chroma(bars(RGBON=0, HUEBIAS=63))
    assert found.real == pytest.approx(wanted.real, abs=.01)
    assert found.imag == pytest.approx((wanted * np.exp(-.25j * np.pi)).imag, abs=.01)


@pytest.mark.parametrize("fields, gain", [(dict(CTRT=31), 10 ** (2.5 / 20)),
                                          (dict(SELGAIN=1), 2 / 1.5)])
def test_luma_gain(fields, gain):
    assert bars(RGBON=0, **fields)[2:, 0] - 16 == pytest.approx((BARS[2:, 0] - 16) * gain, abs=1.5)


def test_the_chip_clamps_at_blanking_and_leaves_set_up():
    inset = Bench().inset(*signals.generate("ntsc", 2))
    assert bar_colours(inset)[7, 0] == pytest.approx(16 + 2.19 * 7.5, abs=1)


@pytest.mark.parametrize("system, search", [("ntsc", 1), ("pal-m", 2)])
def test_its_gains_and_offsets_can_take_set_up_away(system, search):
    inset = Bench(FSMO=search, **SET_UP).inset(*signals.generate(system, 2))
    assert_true_bars(bar_colours(inset))


@pytest.mark.parametrize("fields, codes", [
    (dict(BRTRGB=31), (31, 31, 31)), (dict(BRTRGB=-32), (-32, -32, -32)),
    (dict(YGOS=-32), (0, -32, 0)), (dict(ROS=15), (15, 0, 0)), (dict(BOS=-16), (0, 0, -16))])
def test_rgb_offsets(fields, codes):
    inset = Bench(**fields).inset(flat("ntsc", 50))
    assert (picture.to_rgb(inset[70, 100]) - .5) * 219 == pytest.approx(codes, abs=1.5)


def test_yuv_offsets():
    b = Bench(RGBON=0, YGOS=31, ROS=-16, BOS=15, BRTRGB=20, MTXCR=0)
    assert b.inset(flat("ntsc", 50))[70, 100] == pytest.approx((125.5 + 31, 143, 112), abs=1)


def test_yuv_on_rgb_pins_is_taken_for_rgb():
    """YOUT goes to G, ROUT to R and BOUT to B, and the TA8880 clamps each one's zero to black."""
    y, b_y, r_y = (BARS - picture.BLACK).T / 219
    wanted = picture.from_rgb(np.stack([r_y, y, b_y], axis=1))
    found = bar_colours(Bench(RGBON=0, into="ta8880").inset(*generate("ntsc", 2)))
    assert found == pytest.approx(wanted, abs=3)
    assert picture.to_rgb(found[0]) == pytest.approx((0, 1, 0), abs=.02)


def test_matrix():
    """R = a (R-Y) + Y, G = Y - b (R-Y) - c (B-Y), B = (B-Y) + Y, for differences of one range."""
    y, b_y, r_y = ((bars(RGBON=0, CLVL=-16) - picture.BLACK) / [219, 224 / 1.772, 224 / 1.772]).T
    found = picture.to_rgb(bars(CLVL=-16, MTXCR=32, MTXCG2=4, MTXCG1=12))
    assert found.T == pytest.approx(np.array([y + r_y / 2, y - r_y / 8 - b_y * 3 / 8, y + b_y]),
                                    abs=.012)


@pytest.mark.parametrize("fields, clocks", [(dict(YDLY1=0), -4), (dict(YDLY1=3), 8),
                                            (dict(TYDLY=3), 3)])
def test_luma_delay(fields, clocks):
    frame = generate("ntsc", 2)[0]
    before, after = (Bench(RGBON=0, **each).inset(frame) for each in ({}, fields))
    assert (before[..., 1:] == after[..., 1:]).all()
    shift = picture.edge_positions(after, 95, 125) - picture.edge_positions(before, 95, 125)
    assert shift.mean() == pytest.approx(clocks * 13.5 / 24, abs=.2)


@pytest.mark.parametrize("fields, gain", [
    (dict(YLPFS=1), .5), (dict(YPKGG=1), 1.125), (dict(YPKGG=2), 1.25), (dict(YPKGG=3), 1.5),
    (dict(YPKGG=3, YPKGS=1), 2)])
def test_luma_filters_at_a_quarter_of_the_dot_rate(fields, gain):
    assert response(1, **fields) / response(1) == pytest.approx(gain, abs=.03)


def test_luma_band():
    assert response(.5) == pytest.approx(1, abs=.05)
    assert response(1) > .8
    assert response(3) < .05


def test_each_chroma_filter_is_narrower():
    found = np.array([response(.25, chroma=True, CLPF=code) for code in range(6)])
    assert found / found[0] == pytest.approx(np.linspace(1, .5, 6), abs=.03)


def test_trap():
    auto, low, high = (response(2.5, **fields) for fields in (
        {}, dict(TRAPFIX=1, TRAP358=1), dict(TRAPFIX=1, TRAP358=0)))
    assert auto == low < .8 * high
