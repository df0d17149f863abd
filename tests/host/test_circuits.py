# SPDX-License-Identifier: GPL-2.0
"""The board's circuits at the TC90A80 and the TC90A11: pulses on their pins, and wrong wiring."""
import numpy as np
import pytest

import captures
import chains
import hostpath
import picture
import signals
import tc90a11
import tool

RED = (.6, .3, .3)
AREA = np.s_[..., 60:240, 220:820]
SKEWS = (0, .4, .8, .2, .6)
NR_OFF = {"r46": 0x14}
SIGNATURE = np.unpackbits(np.frombuffer(b"DROPOUTS", np.uint8))


def wire(path, chip, pins):
    for name, level in pins.items():
        path[chip].pin(name if "," in name else f"Board {name}", level)
    return path


def dnr(pins={}, system="ntsc", mode=None, **changes):
    path = hostpath.Path("tc90a11", svideo=True, end="svideo")
    assert path[0].write(tc90a11.message(system, mode, **changes))
    return wire(path, 0, pins)


def comb(data, *stages, pins={}, **options):
    path = hostpath.Path("tc90a80", *stages, **options)
    assert path[0].write(data)
    return wire(path, 0, pins)


def last(path, clip):
    """Y and C in IRE, with each line where it was in the input."""
    y, c = np.roll(path.run(clip)[-1], -4, axis=-2)
    return signals.to_ire(y), signals.chroma_to_ire(c)


def flat(frames=1, system="ntsc", **options):
    return signals.generate(system, frames, **{"svideo": True, "pattern": "flat", "colour": RED,
                                               **options})


@pytest.mark.parametrize("system, options, killed", [
    ("ntsc", {"noise": 5}, False), ("ntsc", {"chroma_level": .12}, False), ("pal", {}, False),
    ("secam", {}, False), ("ntsc", {"width": 858}, False),
    ("ntsc", {"chroma_level": 0, "noise": 1}, True),
    ("pal", {"chroma_level": 0, "noise": 8}, True)])
def test_kill_follows_the_burst(system, options, killed):
    clip = flat(1, system, **options)
    on, off = (last(dnr({"DNR Burst Killer": level}, system, **NR_OFF), clip)[1][AREA]
               for level in (1, 0))
    assert off.std() > .3
    assert on.std() < .01 if killed else np.array_equal(on, off)


def test_the_comb_s_killer_keeps_a_monochrome_picture_whole_until_colour_returns():
    grey = signals.generate(frames=1, pattern="zoneplate", chroma_level=0)
    path = comb("00 00 00 00", pins={"Comb Burst Killer": 1}, end="svideo")
    assert np.abs(last(comb("00 00 00 00", end="svideo"), grey)[1][AREA]).max() > 10
    y, c = last(path, grey)
    assert np.abs(c[AREA]).max() < .01
    assert np.abs(y - signals.to_ire(grey[0]))[AREA].max() < .5
    assert last(path, flat(2, svideo=False))[1][AREA].std() > 5


@pytest.mark.parametrize("register, mutes", [(0x18, True), (0x1c, False)])
def test_pvph_mutes_chroma_during_sync_alone(register, mutes):
    """Lines 1 to 9 of 525 hold vertical sync and the equalising pulses; line sync is 4.7 us."""
    clip = flat(2, noise=2)
    on, off = (last(dnr({"DNR Pseudo Sync Pulse": level}, r53=register, **NR_OFF), clip)[1]
               for level in (1, 0))
    for where in np.s_[1:9, 10:880], np.s_[264:271, 10:880], np.s_[20:250, 2:65]:
        assert (on[where].std() < .01) == mutes and off[where].std() > .5
    assert np.array_equal(on[10:260, 70:880], off[10:260, 70:880])


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_blnk_takes_the_colour_out_of_its_box(system):
    path, _ = chains.build("svhs-secam", main_625=system == "pal")
    wire(path, "tc90a11", {"DNR OSD Blanking": 1, "DNR OSD Left": 200, "DNR OSD Top": 101,
                           "DNR OSD Width": 300, "DNR OSD Height": 60})
    red = picture.from_yuyv(path.run(flat(1, system))[-1])[..., 2] - 128
    grey = red < red[50, 350] / 4
    rows = np.flatnonzero(grey[20:-20, 350]) + 20
    assert (rows[0], rows[-1]) == (101, 160)
    columns = np.flatnonzero(grey[130, 30:-30]) + 30
    assert (columns[0], columns[-1]) == pytest.approx((200, 499), abs=6)


def crooked_rows(path, clip):
    edges = picture.edge_positions(picture.from_yuyv(path.run(clip)[-1])[:-4])
    return np.sum(np.abs(edges - np.median(edges)) > 1)


def test_skew_correction_needs_sync_and_pv():
    skewed, sound = (signals.generate(frames=2, **options) for options in ({"skew": SKEWS}, {}))

    def crooked(clip, pins):
        return crooked_rows(comb("40 00 00 00", "ta8880", pins=pins), clip)

    assert crooked(skewed, {}) == crooked(sound, {}) == 0
    assert crooked(skewed, {"Comb Sync Input": 0}) > 100
    # Without PV the detector errs at vertical sync, and the top of a sound picture bends.
    assert crooked(sound, {"Comb Pseudo-V Pulse": 0}) > 4


def test_the_bare_skew_corrector_breaks_the_subcarrier():
    """A fifth of a line is 45.5 cycles."""
    clip = signals.generate(frames=2, skew=SKEWS)
    carrier = np.exp(-.5j * np.pi * np.arange(525 * 910).reshape(525, 910))
    for fitted in 1, 0:
        c = last(comb("40 00 00 00", pins={"Comb Skew Phase": fitted}, end="svideo"), clip)[1]
        bursts = (c * carrier)[30:250:10, 80:108].mean(axis=1)
        assert set(np.round((bursts / bursts[0]).real)) == ({1} if fitted else {1, -1})


def test_the_bare_line_ynr_smears_captions():
    clip = flat(1, caption="HELLO")
    for bypass in 1, 0:
        path = comb("80 00 08 fc", pins={"Comb VBI Bypass": bypass}, svideo=True, end="svideo")
        error = np.abs(last(path, clip)[0] - signals.to_ire(clip[0, 0]))[20, 150:880].max()
        assert (error < 1) == bypass


def test_a_board_that_takes_y_and_c_gets_no_colour_from_the_comb_s_mixer():
    for switch in 1, 0:
        path = comb("00 00 01 00", "ta8880", pins={"Comb Mix Switch": switch})
        assert (path.run(flat(1, svideo=False))[-1][100:400, 100:600, 1].std() > 5) == switch


@pytest.mark.parametrize("data, pins, reduces", [
    ("80 00 00 00", {}, True), ("80 00 00 00", {"Comb Sync Input": 0}, False),
    ("c0 00 00 00", {}, False), ("c0 00 02 00", {}, True),
    ("c0 00 02 00", {"Comb Pseudo-V": 1}, False)])
def test_hdpvout_must_give_the_dnr_a_vertical_pulse(data, pins, reduces):
    """In skew correction pin 17 has HD alone, unless DATA3 D1 mixes PV into it."""
    path = comb(data, "tc90a11", pins=pins, svideo=True, end="svideo")
    tc90a11.defaults(path[1])
    wire(path, 1, {"DNR Sync From Comb": 1})
    assert (last(path, flat(4, noise=1))[0][AREA].std() < .75) == reduces


@pytest.mark.parametrize("composite, changes, in_y, in_c", [
    (0, {"r53": 0x10, "r54": 0x05}, True, False), (0, {"r54": 0x05}, True, True),
    (1, {}, False, False)])
def test_the_dnr_s_outputs_must_fit_the_board(composite, changes, in_y, in_c):
    y, c = last(dnr({"toshiba,composite-output": composite}, **changes), flat())
    assert (y[AREA].std() > 5, c[AREA].std() > 5) == (in_y, in_c)


def test_a_delay_ahead_of_cin_takes_the_burst_out_of_the_gate():
    """3.5 us are 62 clocks of PAL, by which 0x52 must make the gate later."""
    clip, late = flat(3, "pal", noise=.5), {"toshiba,chroma-delay-ns": 3500}
    right = last(dnr({}, "pal"), clip)[1]
    assert np.array_equal(last(dnr(late, "pal", r52=(64 + 62) << 1 | 1), clip)[1], right)
    assert not np.array_equal(last(dnr(late, "pal"), clip)[1], right)


def test_without_fast_start_k_has_its_setting_at_once():
    """Two frames of noise, weighed k and 1 - k, leave hypot(k, 1 - k) of it."""
    clip = flat(2, noise=1)
    for fitted, k in (1, 1 / 2), (0, 12 / 14):
        path = hostpath.Path("tc90a11", svideo=True, end="svideo", rehearse=False)
        path[0].write(tc90a11.message(r46=0xe0, r50=0x6d))
        left = last(wire(path, 0, {"DNR Fast Start": fitted}), clip)[0][AREA].std()
        assert left == pytest.approx(np.hypot(k, 1 - k), abs=.04)


def test_the_pan_guard_lessens_smear():
    clip = signals.generate(frames=3, svideo=True, picture=picture.photograph(), pan=2)
    sharp = last(dnr(**NR_OFF), clip)[0]
    on, off = ((last(dnr({"DNR Pan Guard": level}), clip)[0] - sharp)[AREA].std()
               for level in (1, 0))
    assert on < off / 2


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_the_detector_takes_no_sync_pulse_for_a_dropout(system):
    on, off = (dnr({"Dropout Detector": level}, system, "line", r4f=0xc0, **NR_OFF)
               .run(flat(2, system)) for level in (1, 0))
    assert np.array_equal(on, off)


def damaged(clip, runs, signed=True):
    """Makes the last frame's runs of (line, first, end) dark grey, and marks them."""
    clip = clip & 0xfffe
    luma = clip[-1, 0] if clip.ndim == 4 else clip[-1]
    luma[0, :64] |= SIGNATURE.astype(np.uint16) * signed
    for line, first, end in runs:
        luma[line, first:end] = 20001
    return clip


@pytest.mark.parametrize("signed, fitted, mode", [
    (True, 1, "line"), (False, 1, "line"), (True, 0, "line"), (True, 1, "field")])
def test_marks_drive_doc(signed, fitted, mode):
    """These dropouts stay within the video range, so the detector cannot find them."""
    runs = [(100, 300, 420), (101, 350, 500), (400, 150, 880),
            *((150, at, at + 10) for at in range(200, 800, 100))]
    sound = flat(2)
    out, wanted = (last(dnr({"Dropout Marks": fitted}, mode=mode, r4f=0xc0, **NR_OFF), clip)[0]
                   for clip in (damaged(sound, runs, signed), sound))
    assert (np.abs(out - wanted).max() < 1) == (signed and fitted and mode == "line")


def test_marks_replace_no_more_than_their_run_and_do_not_reach_the_next_frame():
    clip = flat(3, noise=1, start=100.3)
    marked = np.concatenate([damaged(clip[:2], [(40, 100, 160)]), clip[2:]])
    out, plain = (dnr(mode="line", r4f=0x80, **NR_OFF).run(each)[:, 0] for each in (marked, clip))
    frames, lines, samples = np.nonzero(out != plain)
    assert set(frames) == {1} and len(set(lines)) == 1 and 60 <= np.ptp(samples) + 1 <= 76


def test_marks_give_the_same_bytes_on_any_number_of_threads():
    random = np.random.default_rng(2)
    runs = [(line, at, at + 40) for line, at in random.integers((30, 150), (520, 850), (300, 2))]
    clip = [damaged(frame[None], runs)[0] for frame in signals.generate(frames=3, pan=3)]
    results = []
    for threads, marks in (1, 1), (5, 1), (1, 0):
        path, _ = chains.build("archive")
        path["yc-separator"].pin("Board Look-Ahead Frames", 1)
        path["tc90a11"].write(tc90a11.message(mode="line", r4f=0xc2))
        wire(path, "tc90a11", {"Dropout Marks": marks, "DNR Burst Killer": 1,
                               "DNR Pseudo Sync Pulse": 1})
        path.open(910, 525)
        if threads > 1:
            path.spread(threads, 1)
        results.append(path.run(clip))
    assert np.array_equal(results[0], results[1]) and not np.array_equal(results[0], results[2])


@pytest.mark.parametrize("system, svideo, board", [
    ("ntsc", True, "svhs"), ("pal", True, "svhs-multi"), ("ntsc", False, "vcr"),
    ("ntsc", True, "vcr"), ("pal", False, "archive")])
def test_the_tool_sends_a_sidecar_s_list_to_doc(tmp_path, system, svideo, board):
    path = captures.write_listed_dropouts(tmp_path, system, svideo)
    video, said = tool.convert(path, "--doc", "-b", board)
    assert "4 dropouts sent to DOC" in said
    kept = tool.convert(path, "--doc", "-b", board, "--set", "board_dropout_marks=0")[0]
    hidden = tool.convert(path, "-b", board, "--set", "dnr_enable=0")[0].frames.luma(1).astype(int)
    spoilt = [np.sum(np.abs(each.frames.luma(1) - hidden) > 20) for each in (video, kept)]
    assert spoilt[1] > 300 and spoilt[0] < spoilt[1] / 20


def test_doc_is_refused_where_it_cannot_work(tmp_path):
    words = "convert", captures.write_listed_dropouts(tmp_path, "ntsc", False), "-o-", "--doc"
    assert "--doc needs a TC90A11" in tool.refusal(*words, "-b", "ntsc")
    assert "exclude" in tool.refusal(*words, "--no-conceal")


def board_with(folder, properties):
    (folder / "in.dts").write_text(f'#include "vcr.dts"\n&{{/i2c}} {{ {properties} }};\n')
    return folder / "in.dts"


@pytest.mark.parametrize("properties, settings", [
    ('tvchips,tc90a11-circuits = "none";',
     "board_cross_color_return=0 board_dnr_pan_guard=0 board_dnr_fast_start=0"),
    ('tvchips,tc90a11-circuits = "osd"; tvchips,tc90a11-osd-box = <48 40 240 64>;',
     "board_cross_color_return=0 board_dnr_pan_guard=0 board_dnr_fast_start=0 "
     "board_dnr_osd_blanking=1 board_dnr_osd_left=48 board_dnr_osd_top=40 "
     "board_dnr_osd_width=240 board_dnr_osd_height=64"),
    ('tvchips,tc90a80-circuits = "burst-killer";', "board_comb_burst_killer=1")])
def test_the_device_tree_wires_what_the_controls_do(tmp_path, properties, settings):
    clip = tmp_path / "in.tbc"
    signals.write(clip, frames=2, noise=1, chroma_level=int("killer" not in properties))
    wired = tool.convert(clip, "-b", board_with(tmp_path, properties))[0].frames
    sets = [f"--set={setting}" for setting in settings.split()]
    assert wired == tool.convert(clip, "-b", "vcr", *sets)[0].frames
    assert not wired == tool.convert(clip, "-b", "vcr")[0].frames


@pytest.mark.parametrize("properties, cause", [
    ('tvchips,tc90a80-circuits = "sync", "osd";', 'cannot be "osd"'),
    ("tvchips,tc90a11-circuits;", "circuits is empty"),
    ("tvchips,tc90a11-osd-box = <0 0 721 10>;", "write 0 to 720"),
    ("tvchips,tc90a11-osd-box = <0 0 10>;", "has 3 values; give 4")])
def test_wrong_circuits_are_refused(tmp_path, properties, cause):
    signals.write(tmp_path / "in.tbc", frames=1)
    done = tool.call("convert", tmp_path / "in.tbc", "-o-", "-b", board_with(tmp_path, properties))
    assert done.returncode == 1 and cause in done.stderr.decode()
