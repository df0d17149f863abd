# SPDX-License-Identifier: GPL-2.0
"""The TC90A67 model's bus, window, memory and vertical filter."""
import itertools

import numpy as np
import pytest

import hostpath
import picture
import signals
import tc90a67
import tool
from tc90a67 import Bench, flat, window

PAIRS = list(itertools.product(("ntsc", "pal"), repeat=2))
SMALL = dict(HWS=3, VWS=3, PMDFIX=1, PMDS=1, HSPL=18, CHS=28, PHS=32, PVSN=19)


def grey(ire):
    return flat("ntsc-j", ire)


def ire_of(luma):
    return (np.asarray(luma) - 16) / 2.19


@pytest.mark.parametrize("message, rule", [
    ("18 0000", "fixed bit"), ("10 8000", "fixed bit"), ("22 0a14", "KILON"), ("23 0614", "NTSON"),
    ("11 000c", "six"), ("10 08", "two bytes"), ("10 0800 0000", "two bytes"),
    ("2a 0000", "sub-address"), ("02 0000", "status")])
def test_broken_rules_are_reported(message, rule):
    chip = hostpath.Path("tc90a67", end=None)["tc90a67"]
    tc90a67.defaults(chip)
    assert chip.violation() is None
    chip.write(message)
    assert rule in chip.violation()


def test_registers_cannot_be_read():
    chip = hostpath.Path("tc90a67", end=None)["tc90a67"]
    tc90a67.defaults(chip)
    assert chip.read(2) == b"\xff\xff"
    assert "status" in chip.violation()


def test_the_memory_holds_anything_until_it_is_cleared_for_a_field():
    def spread():
        return b.play(grey(50))[320:440, 50:240, 0].std()

    b = Bench(cleared=False, WADOS=4000)
    assert spread() > 30
    b.chip.write("18 cfa0")
    b.chip.write("18 4fa0", after_us=5000)
    assert spread() > 30
    tc90a67.clear(b.chip)
    b.set()
    assert spread() == 0


def test_pipen_low_hides_the_inset():
    b = Bench()
    assert (b.play(grey(50)) != b.plain).any()
    b.chip.pin("Board PIP Enable Pin", 0)
    assert (b.play(grey(50)) == b.plain).all()


def test_display_is_off_at_power_on():
    b = Bench(RON=0)
    assert (b.play(grey(50)) == b.plain).all()


@pytest.mark.parametrize("main, rows, top", [("ntsc", 0x4a, 0x99 - 19), ("pal", 0x5c, 0x83 - 22)])
def test_preset_window(main, rows, top):
    """196 dots of 12 MHz, 344 clocks of 24 MHz after the sync edge."""
    b = Bench(main, PHW=0x31, PVWN=0x4a, PVWP=0x5c, PHS=0x2b, PVSN=0x99, PVSP=0x83, HSPL=0x32)
    found = window(b.play(flat(main, 50)), b.plain)
    assert found[0] == pytest.approx(344 * 13.5 / 24 - (122 if main == "ntsc" else 132), abs=1)
    assert found[2] == pytest.approx(196 * 13.5 / 12, abs=1)
    assert found[1::2] == (2 * top, 2 * rows)


@pytest.mark.parametrize("fields, change", [
    (dict(PHS=35 + 16), (72, 0, 0, 0)), (dict(PVSN=173 - 50), (0, -100, 0, 0)),
    (dict(PHW=49 - 16), (0, 0, -72, 0)), (dict(PHW0=7), (0, 0, 4, 0)),
    (dict(PVWN=70), (0, 0, 0, -8)), (dict(YSDLY=3), (1, 0, 1, 0)), (dict(YSDLY=0), (-1, 0, 1, 0)),
    (dict(WHINV=1), (64, 0, 0, 0)), (dict(WVINV=1), (0, 6, 0, 0)), (dict(PHC=40), (-8, 0, -10, 0)),
    (dict(MAIN_F50=1, PVSP=122), (-10, -108, 0, 36))])
def test_window_registers(fields, change):
    b = Bench(**fields)
    assert window(b.play(grey(50)), b.plain) == tuple(np.add((36, 308, 220, 148), change))


def test_board_polarity_matches_the_registers():
    b = Bench(WHINV=1, WVINV=1)
    b.chip.pin("toshiba,phd-active-low", 1)
    b.chip.pin("toshiba,pvd-active-high", 1)
    assert window(b.play(grey(50)), b.plain) == (36, 308, 220, 148)


@pytest.mark.parametrize("hws, write_mhz", enumerate((4, 3, 2, 1.5)))
@pytest.mark.parametrize("pmds, read_mhz", enumerate((12, 9, 18, 16)))
def test_horizontal_ratio(hws, write_mhz, pmds, read_mhz):
    """A white stripe of 20 us."""
    ire = signals.to_ire(grey(0))
    ire[30:260, 300:300 + 286] = 100
    words = int(write_mhz * 12)
    inset = Bench(HWS=hws, PMDFIX=1, PMDS=pmds, HSPL=words,
                  PHW=words).inset(signals.from_ire(ire))
    assert ire_of(inset[41, :, 0]).sum() / 100 == pytest.approx(
        286 / 14.318 * 13.5 * write_mhz / read_mhz, rel=.015)


@pytest.mark.parametrize("main, sub, fields, lines, weights", [
    ("ntsc", "ntsc", dict(VWS=0), 3, [[4, 8, 4]]),
    ("pal", "pal", dict(VWS=0), 3, [[4, 8, 4]]),
    ("ntsc", "ntsc", dict(VWS=1), 4, [[2, 6, 6, 2]]),
    ("ntsc", "ntsc", dict(VWS=2), 5, [[1, 4, 6, 4, 1]]),
    ("pal", "pal", dict(VWS=3), 6, [[1, 3, 4, 4, 3, 1]]),
    ("ntsc", "pal", dict(OFF2527=1), 3, [[4, 8, 4]]),
    ("ntsc", "pal", {}, 7, [[2, 6, 6, 2, 0, 0, 0], [0, 0, 0, 2, 6, 6, 2]]),
    ("pal", "ntsc", {}, 5, [[4, 8, 4, 0, 0], [0, 0, 4, 8, 4]])])
def test_vertical_filter_impulses(main, sub, fields, lines, weights):
    """One white line at each place of the filter's period, a few periods apart."""
    ire = np.zeros(signals.SYSTEMS[sub].lines)
    for tap in range(lines):
        ire[22 + (1 + 3 * tap) * lines + tap] = 100
    b = Bench(main, MF=1, CVSN=4, CVSP=268, **fields)
    column = ire_of(b.inset(flat(sub, ire))[::2, 100, 0]) / 100
    wanted = np.zeros(len(column))
    for tap, (offset, row) in itertools.product(range(lines), enumerate(weights)):
        wanted[(1 + 3 * tap) * len(weights) + offset] = row[tap] / 16
    assert column == pytest.approx(wanted, abs=.006)


@pytest.mark.parametrize("main, sub", PAIRS)
def test_fields_interlace(main, sub):
    """Rows are made of whole lines, so their spacing can be uneven by 3/4 of a line."""
    lines = signals.SYSTEMS[sub].lines
    ire = ((np.arange(lines) - 22) % (lines / 2) - 100) * 3 + 50
    column = Bench(main).inset(flat(sub, ire.clip(0, 100)))[:130, 100, 0]
    steps = np.diff(ire_of(column[(column > 35) & (column < 215)])) / 3
    assert len(steps) > 10
    assert np.abs(steps - steps.mean()).max() < (.2 if main == sub else .9)


@pytest.mark.parametrize("fields, upper, lower", [
    ({}, 80, 20), (dict(MF=1), 20, 20), (dict(PFLDREV=0), 20, 80), (dict(CFLDREV=1), 20, 80)])
def test_which_field_is_shown(fields, upper, lower):
    inset = Bench(**fields).inset(grey(np.where(np.arange(525) < 263, 20, 80)))
    assert ire_of(inset[40:42, 100, 0]) == pytest.approx([upper, lower], abs=1)


def test_source_position():
    ire = signals.to_ire(grey(0))
    ire[140:260, 500:850] = 100
    frame = signals.from_ire(ire)
    before, after = (Bench(MF=1, **fields).inset(frame)[..., 0] > 125
                     for fields in ({}, dict(CHS=25 + 12, CVSN=13 + 6)))
    assert before[100].argmax() - after[100].argmax() == 12 * 4 * 13.5 / 24 / 3
    assert before[:, 150].argmax() - after[:, 150].argmax() == 2 * 6 / 3


def test_sub_picture_clock():
    """Five percent more clocks to a line make the picture that much wider."""
    ire = signals.to_ire(grey(0))
    ire[30:260, 300:700] = 100
    normal, fast = (ire_of(Bench(CHLOADN=n).inset(signals.from_ire(ire))[41, :, 0]).sum()
                    for n in (0xfe, 0xfe - 38))
    assert fast / normal == pytest.approx(1.05, abs=.005)


@pytest.mark.parametrize("code", [1, 2, 14])
def test_strobe_holds_for_4n_plus_2_fields(code):
    b = Bench(STRO=code)
    period = (4 * code + 2) // 2
    frames = [grey(ire) for ire in range(10, 100, 12)]
    shown = [ire_of(b.play(frames[n % 8])[380, 140, 0]) for n in range(2 * period + 1)]
    assert shown == pytest.approx([10 + 12 * (n // period * period % 8) for n in range(len(shown))],
                                  abs=1)


def test_still_holds_one_field():
    b = Bench()
    b.play(grey(10), grey(np.where(np.arange(525) < 263, 30, 60)))
    b.set(STRO=15)
    assert ire_of(b.inset(grey(90), grey(90))[..., 0]) == pytest.approx(30, abs=1)
    b.set(STRO=0)
    assert ire_of(b.inset(grey(90))[..., 0]) == pytest.approx(90, abs=1)


def test_still_from_the_start_takes_the_first_frame():
    assert ire_of(Bench(STRO=15).inset(grey(40), grey(90))[..., 0]) == pytest.approx(40, abs=1)


@pytest.mark.parametrize("fields, shape", [(dict(TATEON=0, PHW=6 * 18, PVWN=38), (1, 6)),
                                           (dict(TATEON=1, PHW=18, PVWN=6 * 38), (6, 1))])
def test_six_pictures(fields, shape):
    def levels(inset):
        assert inset.shape[:2] == (76 * shape[0], 108 * shape[1])
        return ire_of(inset[38::76, 54::108, 0]).ravel()

    b = Bench(MSON=1, MSNUM=5, **SMALL, **fields)
    assert levels(b.inset(*map(grey, range(10, 90, 10)))) == pytest.approx(
        [70, 80, 30, 40, 50, 60], abs=1)
    b.set(MSON=0, PIPNUM=3)
    assert levels(b.inset(grey(95))) == pytest.approx([70, 80, 30, 95, 50, 60], abs=1)


def test_multi_strobe_counts_pictures_and_fields():
    b = Bench(MSON=1, MSNUM=2, STRO=1, PHW=4 * 18, PVWN=38, **SMALL)
    inset = b.inset(*map(grey, range(5, 100, 9)))
    assert ire_of(inset[38, 54::108, 0]) == pytest.approx([86, 32, 59, 0], abs=1)


def test_write_and_read_addresses():
    b = Bench(PHW=18, PVWN=38, **SMALL)
    b.play(grey(30))
    b.set(WADOS=2000)
    assert ire_of(b.inset(grey(70))[30, 50, 0]) == pytest.approx(30, abs=1)
    b.set(RADOS=2000)
    assert ire_of(b.inset(grey(70))[30, 50, 0]) == pytest.approx(70, abs=1)


def test_memory_ends_at_181_kbit():
    words = 181 * 1024 // 36
    inset = Bench(WADOS=words - 49 * 10, RADOS=words - 49 * 10).inset(grey(50))
    assert ire_of(inset[18:22, 100, 0]) == pytest.approx([50, 50, 0, 0], abs=1)


@pytest.mark.parametrize("field", ["BBACK", "DRAMCLRN"])
@pytest.mark.parametrize("level", range(4))
def test_back_colour(field, level):
    inset = Bench(BLEVEL=level, **{field: 1}).inset(grey(50))
    assert np.abs(picture.to_rgb(inset[:, 2:-2]) - [0, 0, level / 3]).max() < .02


def test_blue_back_spares_a_still():
    b = Bench()
    b.play(grey(50))
    b.set(STRO=15, BBACK=1)
    assert ire_of(b.inset(grey(90))[..., 0]) == pytest.approx(50, abs=1)


def test_mirror():
    frame = signals.generate("ntsc", 1, picture=picture.photograph())[0]
    normal, mirrored = (Bench(SELREV=on, HSPL=49).inset(frame) for on in (0, 1))
    assert picture.psnr((normal - mirrored[:, ::-1])[:, 2:-2], 219) > 30
    assert picture.psnr(normal - mirrored, 219) < 20


@pytest.mark.parametrize("width, pixels", [(0, 0), (1, 2.25), (2, 4.5), (3, 6.75)])
def test_frame_width(width, pixels):
    framed = Bench(FRAMEW=width, FRAMEYG=15, FRAMER=15, FRAMEB=15).inset(grey(30))[..., 0] == 240
    assert framed.shape == (148, 220)
    assert framed[:, 100].sum() == 2 * 2 * width
    assert [framed[70, :50].sum(), framed[70, -50:].sum()] == pytest.approx([pixels] * 2, abs=.75)


@pytest.mark.parametrize("rgb, codes", [
    (1, picture.from_rgb((np.array([12, 6, 3]) * 16 - 16) / 219)), (0, (96, 48, 192))])
def test_frame_colour(rgb, codes):
    inset = Bench(RGBON=rgb, FRAMEW=3, FRAMEYG=6, FRAMER=12, FRAMEB=3).inset(grey(30))
    assert inset[2, 100] == pytest.approx(codes, abs=1)


@pytest.mark.skipif(not hostpath.has_simd(), reason="this CPU has neither AVX2 nor NEON")
@pytest.mark.parametrize("seed", range(12))
def test_vector_equals_scalar(seed):
    random = np.random.default_rng(seed)
    keep = {"RON", "BBACK", "DRAMCLRN", "FSMO", "WADOS", "RADOS", "PVSN", "PVSP", "PHS", "CVSN",
            "CVSP", "PIPNUM", "KILON", "KILOFF", "NTSON", "NTSOFF", "PIDREF"}
    fields = {name: int(random.integers(512)) for name in tc90a67.FIELDS if name not in keep}
    main, sub = PAIRS[seed % 4]
    clip = signals.generate(sub, 2, picture=picture.photograph(), noise=3)
    benches = [Bench(main, simd=simd, **fields) for simd in (True, False)]
    vector, scalar = (b.play(*clip) for b in benches)
    assert (vector == scalar).all()
    assert (vector != benches[0].plain).any()


@pytest.mark.parametrize("clocks, cause", [
    (dict(xi=42000000, ckp=48000000, ckc=24000000), None), (dict(ckp=24167832), None),
    (dict(xi=40000000), "clock xi has 40000000 Hz, but the pin takes 42 MHz"),
    (dict(xi=42000000, ckp=36000000), "clock ckp has 36000000 Hz, but the pin takes 24 or 48 MHz"),
    (dict(ckc=48000000), "clock ckc has 48000000 Hz, but the pin takes 24 MHz"),
    (dict(fsc=24000000), 'cannot be "fsc"; write "xi", "ckp" or "ckc"')])
def test_a_board_s_clocks_are_checked(tmp_path, clocks, cause):
    nodes = "".join(f"""{name}: {name} {{ compatible = "fixed-clock"; #clock-cells = <0>;
                    clock-frequency = <{hz}>; }};""" for name, hz in clocks.items())
    names = ", ".join(f'"{name}"' for name in clocks)
    properties = f"clocks = <{' '.join('&' + name for name in clocks)}>; clock-names = {names};"
    done = tool.call("convert", signals.write(tmp_path / "in.tbc", frames=1), "-o-", "-b",
                     tool.board_file(tmp_path, "pip67", "pip@17", properties, nodes),
                     "--engine=embedded")
    assert done.returncode == bool(cause) and (cause or "") in done.stderr.decode()
