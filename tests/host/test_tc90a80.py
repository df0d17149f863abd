# SPDX-License-Identifier: GPL-2.0
"""The TC90A80 model: its bus, and what each field does to a signal. Bytes are the datasheet's."""
import combbench as bench
import numpy as np
import picture
import pytest
import signals
from combbench import FH, FSC, INSIDE, LSB, play, response

YCS, NR = "00 00 00 00", "80 00 00 00"
KILLER, PV = "Board Comb Killer", "Board Comb Pseudo-V"
SKEWS = (0, .4, .8, .2, .6)
Y, C = 0, 1
SMALL = 2


def hexed(*data):
    return bytes(data).hex()


def flat(**options):
    """A grey frame with sync and burst, in IRE."""
    return signals.to_ire(signals.generate(frames=1, pattern="flat", **options)[0])


def decode(data, clip, **options):
    path = bench.bench(data, "ta8880", svideo=clip.ndim == 4, **options)
    return picture.from_yuyv(path.run(clip)[-1])


def combs(data, pins=None):
    """A comb leaves a line harmonic next to the subcarrier in Y, and a band-pass does not."""
    return abs(response(data, 227 * FH, 20, pins=pins)[Y]) > 0.9


def test_bus_takes_four_bytes_and_no_read():
    chip = bench.bench(YCS, end="svideo")[0]
    assert chip.violation() is None
    assert chip.write(b"") and chip.violation() is None
    assert chip.read() is None
    assert chip.write("80 00 00") and "all four" in chip.violation()
    assert not chip.write("00 00 00 00 00") and "more than four" in chip.violation()


def test_short_message_changes_nothing():
    clip = signals.generate(frames=1)
    path = bench.bench(YCS, end="svideo")
    path[0].write("04 00")
    assert np.array_equal(path.run(clip), bench.bench(YCS, end="svideo").run(clip))


def test_function_selects_the_input():
    composite = 30 + 20 * bench.carrier(FSC).real
    y, c = play(NR, composite)
    assert np.abs(y - composite)[INSIDE].max() < 0.1 and np.abs(c).max() < 0.01
    y, c = play(YCS, 30 + 0 * composite, composite - 30)
    assert np.abs(c[INSIDE]).max() < 0.1


@pytest.mark.parametrize("function, source", [(0x00, "YCIN"), (0x80, "CIN")])
@pytest.mark.parametrize("code, ns", enumerate([0, -70, -140, -210, 0, 70, 140, 210]))
def test_c_delay(function, source, code, ns):
    gain = response(hexed(function | code << 3, 0, 0, 0), FSC, 20, source)[C]
    assert gain == pytest.approx(np.exp(-2j * np.pi * FSC * ns * 1e-9), abs=0.02)


def test_d_range_is_6_db():
    assert abs(response("04 00 00 00", 40 * FH, 20)[Y]) == pytest.approx(0.5, abs=0.005)
    assert abs(response("04 00 00 00", FSC, 20)[C]) == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize("code", range(4))
def test_clock_select_must_match_the_board(code):
    for multiple in 1, 2, 4, 8:
        pins = {"clock-frequency": 3579545 * multiple}
        assert combs(hexed(code, 0, 0, 0), pins) == (multiple == 1 << code)


def test_rate_outside_pull_in_separates_by_band_pass():
    found = decode(YCS, signals.generate("pal", frames=2))
    errors = picture.bar_errors(found)
    assert errors.hue < 3 and errors.saturation < 5


def test_mix_gives_composite_and_mutes_c():
    frame = signals.to_ire(signals.generate(frames=1)[0])
    y, c = play("00 00 01 00", frame)
    assert np.abs(y - frame)[INSIDE].max() < 0.5 and np.abs(c).max() < 0.01
    assert abs(response("80 00 01 00", FSC, 20, "CIN")[Y]) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("f0, hz", [(0, FSC * 4 / 3), (1, FSC)])
def test_y_eq(f0, hz):
    def gain(code, at):
        return abs(response(hexed(0x80, f0, code << 6, 0), at, 10, "YIN")[Y])
    assert [gain(code, hz) for code in range(4)] == pytest.approx([1, 1.125, 1.25, 1.5], abs=0.01)
    assert gain(3, hz - 5e5) < gain(3, hz) > gain(3, hz + 5e5)
    assert bench.decibels(gain(3, 3e6)) == pytest.approx(3, abs=0.5)
    assert gain(3, 1e5) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("f0, hz, levels", [(0, FSC * 4 / 3, (2, 4, 8)), (1, FSC, (4, 8, 14))])
def test_y_noise_canceller_and_coring(f0, hz, levels):
    tone = bench.carrier(hz).real
    for code, level in enumerate(levels, 1):
        data = hexed(0x80, f0, 0xc0 | code << 4, 0)
        assert abs(response(data, hz, 0.9 * level * LSB, "YIN")[Y]) < 0.02
        y, _ = play(data, 50 + 20 * tone, 0 * tone)
        assert y[INSIDE].max() - 50 == pytest.approx(1.5 * (20 - level * LSB), abs=0.2)


def emphasis(data4, height, data1=0, pins=None):
    """What is added, in LSB, to one line that stands `height` LSB above its neighbours."""
    frame = flat()
    frame[150, 200:800] += height * LSB
    y, _ = play(hexed(data1, 0, 0, data4), frame, pins=pins)
    return (y[150, 300:700].mean() - y[140, 300:700].mean()) / LSB - height


def test_vertical_enhancer():
    gains = [emphasis(code << 5 | 0x1c, 10) / 10 for code in range(8)]
    assert gains == pytest.approx([0, .25, .25, .5, .75, 1, 1.25, 1.5], abs=0.02)
    limits = [emphasis(0xa0 | code << 2, 40) for code in range(8)]
    assert limits == pytest.approx([4, 8, 12, 16, 20, 24, 28, 32], rel=0.02)
    corings = [10 - emphasis(0xbc | code, 10) for code in range(4)]
    assert corings == pytest.approx([0, 1, 2, 3], abs=0.1)


def test_vertical_enhancer_leaves_sync_data_lines_and_colour_edges():
    clip = signals.generate(frames=2)
    on, off = (signals.to_ire(bench.bench(data, end="composite").run(clip)[-1])
               for data in ("00 00 00 fc", YCS))
    # The output is four lines late: these are lines 1 to 22.
    assert np.array_equal(on[4:26, :880], off[4:26, :880])
    assert np.abs(on - off)[INSIDE].max() < 2


def test_ynr_gain_is_the_recursion_coefficient():
    for code in range(8):
        gain = response(hexed(0x80, 0, 8, code << 5 | 0x1c), 39.5 * FH, SMALL, "YIN")[Y]
        assert abs(gain) == pytest.approx((8 - code) / (8 + code), abs=0.01)


def test_cnr_gain_is_the_recursion_coefficient():
    for code, k in enumerate([0, .5, .625, .75]):
        gain = response(hexed(0x80, code << 6 | 0x3c, 0, 0), 227 * FH, SMALL, "CIN")[C]
        assert abs(gain) == pytest.approx((1 - k) / (1 + k), abs=0.01)


def step_lag(data, plane):
    """LSB by which the first line after a step of 50 LSB falls short."""
    planes = [np.full((525, 910), 30.), np.zeros((525, 910))]
    planes[plane][150:] += 50 * LSB * (bench.carrier(FSC).real[150:] if plane == C else 1)
    return np.abs(play(data, *planes)[plane] - planes[plane])[150, 300:700].max() / LSB


def test_limiters_and_correlation():
    for code, limit in enumerate([1, 3, 5, 7, 9, 11, 13, 15]):
        assert step_lag(hexed(0x80, 0, 8, 0x80 | code << 2), Y) == pytest.approx(limit / 2, abs=0.1)
        assert step_lag(hexed(0x80, 0x44 | code << 3, 0, 0), C) == pytest.approx(limit / 2, abs=0.1)
    assert step_lag("80 00 00 fc", Y) < 0.1 and step_lag("80 f8 00 00", C) < 0.1
    assert abs(response("80 00 00 fc", 39.5 * FH, SMALL, "YIN")[Y]) < 0.1
    assert abs(response("80 f8 00 00", 227 * FH, SMALL, "CIN")[C]) < 0.2


@pytest.mark.parametrize("mode, typical", enumerate([-23, -20, -9, -12]))
def test_ynr_modes(mode, typical):
    low, high = (response(hexed(0x80, 0, 8, 0xfc | mode), lines * FH, SMALL, "YIN")[Y]
                 for lines in (39.5, 227.5))
    assert bench.decibels(low) == pytest.approx(typical, abs=1)
    assert bench.decibels(high) == pytest.approx(0 if mode & 1 else typical, abs=1)


def test_line_nr_lowers_noise_and_keeps_colours():
    clip = signals.generate(frames=2, svideo=True, noise=2)
    plain, reduced = decode(NR, clip), decode("80 f8 00 fc", clip)
    assert all(reduced[100:300, 215:235].std(axis=(0, 1)) < 0.6 * plain[100:300, 215:235].std(
        axis=(0, 1)))
    errors = picture.bar_errors(reduced)
    assert errors.hue < 3 and errors.saturation < 5


@pytest.mark.parametrize("data1", [0x00, 0x40, 0x80, 0xc0])
def test_function_table(data1):
    nr, skew = bool(data1 & 0x80), bool(data1 & 0x40)
    y_pin, c_pin = ("YIN", "CIN") if nr else ("YCIN", "YCIN")

    def change(data, hz, pin, output):
        on, off = (response(hexed(data1, *rest), hz, SMALL, pin)[output]
                   for rest in (data, (0, 0, 0)))
        return abs(on / off)

    assert nr or combs(hexed(data1, 0, 0, 0)) != skew
    data4 = change((0, 8, 0xfc), 39.5 * FH, y_pin, Y)
    assert (data4 < 0.5, data4 > 1.5) == (nr and not skew, not nr)
    assert change((0, 0xc0, 0), 120 * FH, y_pin, Y) > 1.1
    # CNR takes out what differs between lines; the canceller takes out small sidebands.
    assert (change((0xfc, 0, 0), FSC + 64 * FH, c_pin, C) < 0.7) == (not nr or skew)
    if nr or skew:
        assert (change((0xfc, 0, 0), 227 * FH, c_pin, C) < 0.3) == (nr and not skew)


def test_killer_stops_separation_and_the_line_blocks():
    pins = {KILLER: 1}
    assert np.abs(response(YCS, FSC, 20, pins=pins)) == pytest.approx([1, 0], abs=0.01)
    assert emphasis(0xfc, 10, pins=pins) == pytest.approx(0, abs=0.1)
    assert abs(response("80 fc 08 fc", 39.5 * FH, SMALL, "YIN", pins)[Y]) > 0.99
    assert abs(response("80 fc 08 fc", 227 * FH, SMALL, "CIN", pins)[C]) > 0.99


@pytest.mark.parametrize("wired_high", [0, 1])
@pytest.mark.parametrize("bit", [0, 1])
def test_pulse_bit_swaps_the_pin_levels(wired_high, bit):
    for name in KILLER, PV:
        pins = {name: 1, "toshiba,killer-high": wired_high}
        killed = abs(response(hexed(0, 0, bit << 2, 0), FSC, 20, pins=pins)[C]) < 0.01
        assert killed == ((name == KILLER) == (bit == wired_high))


def crooked_rows(found):
    """Rows in which the edge between the first two bars is more than a pixel astray."""
    # The last rows have no picture: the jump back to no skew takes their time.
    edges = picture.edge_positions(found[:-4])
    return np.sum(np.abs(edges - np.median(edges)) > 1)


@pytest.mark.parametrize("svideo", [False, True])
def test_skew_corrector_straightens_verticals(svideo):
    clip = signals.generate(frames=3, skew=SKEWS, svideo=svideo)
    off, on = (decode(hexed(svideo << 7 | skew, 0, 0, 0), clip) for skew in (0, 0x40))
    assert crooked_rows(off) > 100
    assert crooked_rows(on) == 0
    # The subcarrier comes through each step. Only the line that the step from 0.8 to 0.2
    # cuts short, one in each field, lacks its colours.
    wrong = [row for row in range(4, 476) if picture.bar_errors(on, slice(row, row + 1)).hue > 5]
    assert len(wrong) <= 2


@pytest.mark.parametrize("options", [{"noise": 3}, {"line_rate": 0.3}, {"start": 77.7},
                                     {"skew": (0, .6, .2, .8, .4)}, {"skew": (0, .2)}], ids=str)
def test_skew_corrector_on_other_tapes(options):
    clip = signals.generate(frames=4, **{"skew": SKEWS, **options})
    edges = picture.edge_positions(decode("40 00 00 00", clip)[:-8])
    # A line that a step cuts short may have no edge to measure.
    assert np.sum(np.abs(edges - np.median(edges)) > 8) <= 4


def test_pseudo_v_halts_skew_detection():
    clip = signals.generate(frames=3, skew=SKEWS)
    assert crooked_rows(decode("40 00 00 00", clip, pins={PV: 1})) > 100


@pytest.mark.parametrize("svideo", [False, True])
def test_vector_equals_scalar_and_stays_in_range(svideo):
    random = np.random.default_rng(80)
    clip = signals.generate(frames=1, svideo=svideo, skew=SKEWS, noise=3).copy()
    wild = clip[..., 300:400, 130:880]
    wild[:] = random.choice([0, 15360, 65535], wild.shape)
    for _ in range(24):
        data = random.integers(0, 256, 4) & [0xfc, 0xff, 0xff, 0xff]
        vector, scalar = (bench.bench(hexed(*data), svideo=svideo, end="svideo", simd=simd,
                                      rehearse=False).run(clip) for simd in (True, False))
        assert np.array_equal(vector, scalar), hexed(*data)
        assert np.abs(vector[:, C] - 32768.).max() <= 3.5 * 8192
