# SPDX-License-Identifier: GPL-2.0
"""The TC90A67 driver: its bytes on the bus, its window and its status."""
import ctypes
import errno
import functools
import itertools
import random
import subprocess

import numpy as np
import pytest

import bus
import signals
import subpicture
import tc90a67
import v4l2
from subpicture import Streams
from tc90a67 import DEFAULTS, SET_UP, changed, flat, messages, unpack, window

pytestmark = pytest.mark.board("pip67")

TRY, ACTIVE = 0, 1
CROP, COMPOSE, COMPOSE_BOUNDS = 0, 0x100, 0x102
Selection = v4l2.structure("which pad target flags", ("left", ctypes.c_int32),
                           ("top", ctypes.c_int32), "width height", v4l2.words("reserved", 8))
PAIRS = list(itertools.product(("ntsc", "pal"), repeat=2))

QUARTER_DOWN = dict(VWS=1, PVWN=55, PVSN=192, PVWP=57, PVSP=239, CVSN=14, CVSP=302)
SIXTEENTH = dict(QUARTER_DOWN, HWS=1, PHW=36, PHW0=6, HSPL=37)

# A control, a value, the fields that it changes, and the controls that must be set before.
CASES = [
    ("Brightness", -32, dict(BRTRGB=0b100000)),
    ("Contrast", 31, dict(CTRT=31)),
    ("Saturation", -16, dict(CLVL=0b10000)),
    ("Hue", -128, dict(HUE=0x80)),
    ("Sharpness", 3, dict(YPKGG=3)),
    ("Horizontal Flip", 1, dict(SELREV=1, CHS=19)),
    ("PIP Enable", 1, dict(RON=1)),
    ("PIP Size", "1/16", SIXTEENTH),
    ("PIP Size", "1/36", dict(HWS=2, VWS=3, PHW=24, PHW0=4, HSPL=25, PVWN=37, PVSN=210, PVWP=38,
                              PVSP=258, CVSP=301)),
    ("PIP Left", 400, dict(PHS=116)),
    ("PIP Top", 100, dict(PVSN=69, PVSP=72)),
    ("PIP Width", 180, dict(PHW=40, HSPL=41, CHS=52)),
    ("PIP Height", 120, dict(PVWN=60, PVWP=60, PVSN=187, PVSP=236, CVSN=34, CVSP=307)),
    ("PIP Horizontal Reduction", "1/4", dict(HWS=1, PMDS=1, PHW=36, PHW0=6, HSPL=37)),
    ("PIP Vertical Reduction", "1/4", SIXTEENTH),
    ("PIP Read Clock", "12 MHz", {}),
    ("PIP Read Clock", "16 MHz", dict(QUARTER_DOWN, PMDS=3)),
    ("PIP 50/60 Conversion", 0, dict(OFF2527=1, PVWP=76, PVSP=220, CVSP=301)),
    ("PIP Source H Offset", -5, dict(CHS=20)),
    ("PIP Source V Offset", 4, dict(CVSN=17, CVSP=286)),
    ("PIP Pictures", 2, dict(SIXTEENTH, MSNUM=1, PHW=71, PHW0=7, HSPL=36, CHS=28)),
    ("PIP Arrangement", "Vertical", dict(TATEON=1)),
    ("PIP Live Picture", 6, dict(PIPNUM=3), {"PIP Pictures": 4}),
    ("PIP Multi-Strobe", 1, dict(MSON=1)),
    ("PIP Strobe", "6 Fields", dict(STRO=1)),
    ("PIP Strobe", "58 Fields", dict(STRO=14)),
    ("PIP Still", 1, dict(STRO=15)),
    ("PIP Single Field", 1, dict(MF=1)),
    ("PIP Write Page", 2, dict(WADOS=2 * 25 * 38), {"PIP Size": "1/36"}),
    ("PIP Read Page", 5, dict(RADOS=4 * 25 * 38), {"PIP Size": "1/36"}),
    ("PIP Memory Clear", 1, dict(DRAMCLRN=1)),
    ("PIP Blue Back", 1, dict(BBACK=1)),
    ("PIP Back Color", "Blue 1", dict(BLEVEL=1)),
    ("PIP Frame Width", "Wide", dict(FRAMEW=3)),
    ("PIP Frame Y/G", 15, dict(FRAMEYG=15)),
    ("PIP Frame R-Y/R", 1, dict(FRAMER=1)),
    ("PIP Frame B-Y/B", 7, dict(FRAMEB=7)),
    ("PIP Ys Delay", -1, dict(YSDLY=0)),
    ("PIP Y Delay", 2, dict(YDLY1=3)),
    ("PIP Y Fine Delay", 3, dict(TYDLY=3)),
    ("PIP Y Gain", "2", dict(SELGAIN=1)),
    ("PIP Y Filter Band", "Low", dict(YLPFS=1)),
    ("PIP Peaking Band", "Low", dict(YPKGS=1)),
    ("PIP Chroma Filter", 5, dict(CLPF=5)),
    ("PIP Chroma Trap", "4.43 MHz", dict(TRAPFIX=1)),
    ("PIP Chroma Trap", "3.58 MHz", dict(TRAPFIX=1, TRAP358=1)),
    ("PIP R-Y Phase", 63, dict(HUEBIAS=63)),
    ("PIP Output Format", "YUV", dict(RGBON=0)),
    ("PIP Matrix R from R-Y", 12, dict(MTXCR=12)),
    ("PIP Matrix G from R-Y", 18, dict(MTXCG2=18)),
    ("PIP Matrix G from B-Y", 25, dict(MTXCG1=25)),
    ("PIP Offset Y/G", -1, dict(YGOS=0b111111)),
    ("PIP Offset R-Y/R", -16, dict(ROS=0b10000)),
    ("PIP Offset B-Y/B", 15, dict(BOS=0b01111)),
    ("PIP ACC Level PAL", 69, dict(ACCPAL=69)),
    ("PIP ACC Level NTSC", 46, dict(ACCNTSC=46)),
    ("PIP Killer Level", 62, dict(KILON=62, KILOFF=63)),
    ("PIP Killer Hysteresis", 1, dict(KILOFF=13)),
    ("PIP NTSC Detect Level", 30, dict(NTSON=30, NTSOFF=38)),
    ("PIP NTSC Detect Hysteresis", 63, dict(NTSOFF=63)),
    ("PIP PAL Ident Sensitivity", 9, dict(PIDREF=9)),
    ("PIP Color Search", "PAL-N, PAL-M, NTSC", dict(FSMO=2)),
    ("PIP Search Period", "2 Fields", dict(FSSTM=1)),
    ("PIP Main Field Rate", "60 Hz", dict(MAIN_F60=1)),
    ("PIP Main Field Rate", "50 Hz", dict(MAIN_F50=1, PHS=37, CVSN=9, CVSP=274)),
    ("PIP Main Field Reverse", 1, dict(PFLDREV=0)),
    ("PIP Sub Field Reverse", 1, dict(CFLDREV=1)),
    ("PIP Caption Slice Mode", "Auto Without Feedback", dict(SELPLOOP=1)),
    ("PIP Caption Slice Mode", "Fixed", dict(SLVFIX=0, SELPLOOP=1)),
    ("PIP Caption Slice Mode", "Auto from Field 1", dict(SLVFIX=0, FLDSEL=1)),
    ("PIP Caption Slice Mode", "Auto from Field 2", dict(SLVFIX=0)),
    ("PIP Caption Slice Level", 31, dict(SSLV=31)),
    ("PIP Caption Line", 20, dict(CCDL=7)),
    ("PIP Caption Start Bit High", 19, dict(CCDSBH=19)),
    ("PIP Caption Start Bit Low", 27, dict(CCDSBL=27)),
    ("PIP Black Set-up", "7.5 IRE", SET_UP),
    ("PIP Black Set-up", "0 IRE", {}),
    ("Contrast", 31, dict(CTRT=31), {"PIP Black Set-up": "7.5 IRE"}),
    ("Brightness", -20, dict(BRTRGB=-32, YGOS=-6, ROS=-6, BOS=-6), {"PIP Black Set-up": "7.5 IRE"}),
    ("PIP Output Format", "YUV", dict(RGBON=0, BRTRGB=0, YGOS=-18), {"PIP Black Set-up": 2}),
    ("PIP Blue Back", 1, dict(BBACK=1, BRTRGB=0), {"PIP Black Set-up": "7.5 IRE"}),
]


def streams(main="ntsc", sub="ntsc"):
    return Streams(flat(main, -6), signals.generate(sub, 1).shape[1:])


def show_525_lines():
    """The registers follow the last standards seen. This one has no set-up."""
    with streams(sub="ntsc-443") as both:
        both.play(signals.generate("ntsc-443", 1)[0])


@pytest.fixture
def chip():
    chip = bus.Chip("tc90a67")
    subpicture.reset(chip.subdev)
    show_525_lines()
    chip.clear()
    yield chip
    subpicture.reset(chip.subdev)
    assert chip.violations() == []


@pytest.fixture
def node(chip):
    with v4l2.Device(chip.subdev) as device:
        device.controls = functools.cache(device.controls)
        yield device


def image(chip):
    return dict(enumerate(chip.registers(), 0x10))


def differences(before, after):
    return messages({address: word for address, word in after.items() if word != before[address]})


def selection(node, rect=None, which=ACTIVE, target=COMPOSE, pad=0):
    found = node.ioctl(62 if rect else 61, Selection(which, pad, target, 0, *(rect or ())))
    return found.left, found.top, found.width, found.height


def test_probe_writes_every_register_and_clears_the_memory_for_a_frame(chip):
    chip.unbind()
    chip.bind()
    clearing = changed(DEFAULTS, BLEVEL=0, DRAMCLRN=1)
    assert chip.writes() == (messages(DEFAULTS) + differences(DEFAULTS, clearing)
                             + differences(clearing, DEFAULTS))
    start, end = [message.time_us for message in chip.messages() if message.data[0] == 0x18][1:]
    assert end - start >= 40000


def test_a_read_after_a_repeated_start_is_refused(chip):
    command = "i2ctransfer", "-f", "-y", str(chip.bus), "w1@0x17", "2", "r2"
    assert subprocess.run(command, capture_output=True).returncode
    assert [message.violation for message in chip.violations()] == ["a read must follow a STOP"]
    chip.clear()


@pytest.mark.parametrize("system, settings, black", [
    ("ntsc", {}, 0), ("pal-60", {}, 0), ("ntsc", {"PIP Black Set-up": "0 IRE"}, 7.5),
    ("ntsc", {"Board Black Set-up": "0 IRE"}, 7.5), ("ntsc-j", {"std": v4l2.STD_NTSC_M_JP}, 0)])
def test_the_driver_takes_set_up_away(node, system, settings, black):
    node.set("PIP Enable", 1)
    with streams(sub=system) as both:
        for name, value in settings.items():
            both.sub_node.set_std(value) if name == "std" else both.sub_node.set(name, value)
        inset = tc90a67.crop(both.play(*signals.generate(system, 2)), selection(node))
    subpicture.reset("/dev/video1")
    assert tc90a67.bar_colours(inset)[7, 0] == pytest.approx(16 + 2.19 * black, abs=1)


def test_color_killed_is_the_ckill_pin(node):
    for level, killed in (1, 0), (0, 1):
        with streams() as both:
            both.play(*signals.generate("ntsc", 2, chroma_level=level))
        assert node.get("PIP Color Killed") == killed


def test_frame_colours_are_inactive_without_a_frame(chip):
    with v4l2.Device(chip.subdev) as node:
        for width, inactive in ("Narrow", 0), ("Off", v4l2.CTRL_FLAG_INACTIVE):
            node.set("PIP Frame Width", width)
            assert {node.controls()[f"PIP Frame {part}"].flags & v4l2.CTRL_FLAG_INACTIVE
                    for part in ("Y/G", "R-Y/R", "B-Y/B")} == {inactive}


def test_bytes_of_every_control(chip, node):
    controls = node.controls()
    assert {case[0] for case in CASES} == set(controls) - {
        "PIP Color Killed", "PIP Rewrite Registers"}
    for name, value, fields, *needs in CASES:
        for other, setting in dict(*needs).items():
            node.set(other, setting)
        before = image(chip)
        assert needs or before == DEFAULTS
        chip.clear()
        node.set(name, value)
        assert chip.writes() == differences(before, changed(before, **fields)), (name, value)
        assert chip.violations() == []
        for other in (name, *dict(*needs)):
            node.set(other, controls[other].default)


@pytest.mark.parametrize("std, fields", [
    (v4l2.STD_NTSC, dict(FSMO=0, SUB_F60=1)), (v4l2.STD_PAL, dict(FSMO=3, FSSEL=3, SUB_F50=1)),
    (v4l2.STD_PAL_M, dict(FSMO=3, FSSEL=1, SUB_F60=1)), (v4l2.STD_PAL_NC, dict(FSMO=3, SUB_F50=1)),
    (v4l2.STD_NTSC_443, dict(FSMO=3, FSSEL=3, SUB_F60=1)), (v4l2.STD_PAL | v4l2.STD_NTSC, {}),
    (v4l2.STD_PAL_M | v4l2.STD_PAL_NC | v4l2.STD_NTSC, dict(FSMO=2))])
def test_bytes_of_each_standard(chip, node, std, fields):
    node.set_std(std)
    if "SUB_F50" in fields:
        # A 625-line picture's middle is 18 clocks later.
        fields = dict(fields, CHS=30)
    assert chip.writes() == differences(DEFAULTS, changed(DEFAULTS, **fields))


def test_secam_is_refused(node):
    with pytest.raises(OSError) as error:
        node.set_std(v4l2.STD_SECAM)
    assert error.value.errno == errno.EINVAL


def test_status_is_read_in_two_transfers(chip, node):
    node.query_std()
    assert [(m.read, len(m.data)) for m in chip.messages()[:2]] == [(False, 1), (True, 2)]
    assert chip.messages()[0].data == b"\x02"


@pytest.mark.parametrize("system, search, std", [
    ("ntsc", 0, v4l2.STD_NTSC), ("pal", 0, v4l2.STD_PAL), ("pal-60", 0, v4l2.STD_PAL_60),
    ("ntsc-443", 0, v4l2.STD_NTSC_443), ("pal-m", 1, v4l2.STD_PAL_M),
    ("pal-n", 1, v4l2.STD_PAL_N | v4l2.STD_PAL_NC), ("secam", 0, v4l2.STD_625_50 & 0xffff)])
def test_querystd(node, system, search, std):
    node.set("PIP Color Search", search)
    with streams(sub=system) as both:
        both.play(signals.generate(system, 1)[0])
        assert node.query_std() == std


def test_losing_the_signal_sends_an_event(node):
    with streams() as both:
        both.play(*signals.generate("ntsc", 2))
        node.subscribe(v4l2.EVENT_SOURCE_CHANGE)
        both.play(*np.full((4, 525, 910), 15360, np.uint16))
        assert v4l2.EVENT_SOURCE_CHANGE in node.events()
        assert node.query_std() == 0


@pytest.mark.parametrize("main, sub", PAIRS)
def test_selection_is_what_is_shown(node, main, sub):
    frame = flat(sub, 50)
    with streams(main, sub) as both:
        plain = both.play(frame)
        node.set("PIP Enable", 1)
        assert selection(node, target=COMPOSE_BOUNDS) == (0, 0, 720, len(plain))
        for rect in (None, (100, 50, 200, 140), (301, 222, 97, 60), (480, 20, 160, 100)):
            got = selection(node, rect)
            assert window(both.play(frame), plain) == got
            if rect:
                assert 0 <= rect[0] - got[0] <= 4 and got[1:] == rect[1:]
                assert got == tuple(node.get("PIP " + name)
                                    for name in ("Left", "Top", "Width", "Height"))


def test_try_selection_changes_nothing(chip, node):
    assert selection(node, which=TRY) == selection(node) == (36, 308, 220, 148)
    assert selection(node, (112, 40, 100, 80), TRY) == selection(node, which=TRY)
    assert selection(node, which=TRY) == (112, 40, 100, 80)
    assert selection(node) == (36, 308, 220, 148)
    assert chip.writes() == []
    for wrong in dict(pad=2), dict(target=CROP):
        with pytest.raises(OSError):
            selection(node, **wrong)


def test_the_output_pad_still_gives_the_window(node):
    assert selection(node, (112, 40, 100, 80), pad=1) == selection(node) == (112, 40, 100, 80)
    assert selection(node, target=COMPOSE_BOUNDS, pad=1) == (0, 0, 720, 480)


def test_selection_that_is_not_acknowledged_changes_nothing(chip, node):
    chip.nak_write(2)
    with pytest.raises(OSError):
        selection(node, (112, 40, 100, 80))
    assert (image(chip), node.get("PIP Width")) == (DEFAULTS, 0)


def test_any_window_fits_the_screen_and_the_memory(chip, node):
    rng = random.Random(67)
    controls = node.controls()
    names = ["Horizontal Reduction", "Vertical Reduction", "Read Clock", "Pictures", "Arrangement",
             "Live Picture", "Write Page", "Read Page", "50/60 Conversion", "Main Field Rate"]
    for _ in range(200):
        for query in (controls["PIP " + name] for name in names):
            node.set(query.id, rng.choice([query.default,
                                           rng.randint(query.minimum, query.maximum)]))
        node.set_std(rng.choice([v4l2.STD_NTSC, v4l2.STD_PAL]))
        left, top, width, height = selection(node, (rng.randint(-50, 800), rng.randint(-50, 700),
                                                    rng.randint(0, 800), rng.randint(0, 600)))
        fields = unpack(image(chip))
        assert 0 <= left < left + width <= 720
        assert 0 <= top < top + height <= (576 if fields["MAIN_F50"] else 480)
        rows = (276 if fields["MAIN_F50"] else 228) // (fields["VWS"] + 3)
        page = (fields["MSNUM"] + 1) * rows * fields["HSPL"]
        assert (max(fields["WADOS"], fields["RADOS"]) + page) * 36 <= 181 * 1024
        assert fields["PIPNUM"] <= fields["MSNUM"]
        across = 1 if fields["TATEON"] else fields["MSNUM"] + 1
        assert fields["PMDFIX"] and across * fields["HSPL"] == fields["PHW"] + 1


@pytest.mark.parametrize("main, sub", PAIRS)
@pytest.mark.parametrize("size, reduction", [("1/9", 3), ("1/16", 4), ("1/36", 6)])
def test_sizes_keep_the_proportions(node, main, sub, size, reduction):
    """A white box of half the picture's width and half its height."""
    ire = signals.to_ire(flat(sub, 0))
    lines, width = ire.shape
    rows = 240 if lines == 525 else 288
    across = round(width * 360 / (858 if lines == 525 else 864))
    for first in (22, 22 + lines // 2 + 1):
        ire[first + rows // 4:first + rows * 3 // 4, width // 3:width // 3 + across] = 100
    node.set("PIP Enable", 1)
    node.set("PIP Size", size)
    with streams(main, sub) as both:
        shown = both.play(signals.from_ire(ire))
    white = (tc90a67.crop(shown, selection(node))[..., 0].clip(16) - 16) / 219
    found = np.divide(subpicture.box_size(white), (360, len(shown) / 2))
    exact = main == sub or size == "1/9"
    assert found[0] == pytest.approx(1 / reduction, rel=.03 if exact else .15)
    assert found[1] == pytest.approx(found[0], rel=.04 if exact else .08)


@pytest.mark.parametrize("system", ["ntsc", "pal"])
@pytest.mark.parametrize("arrangement", ["Horizontal", "Vertical"])
def test_six_pictures_by_multi_strobe(node, system, arrangement):
    levels = range(15, 100, 15)
    with streams(system, system) as both:
        for name, value in (("Enable", 1), ("Pictures", 6), ("Multi-Strobe", 1),
                            ("Arrangement", arrangement)):
            node.set("PIP " + name, value)
        inset = tc90a67.crop(both.play(*(flat(system, ire) for ire in levels)), selection(node))
    cells = np.array_split(inset[..., 0], 6, axis=int(arrangement == "Horizontal"))
    black = 7.5 if system == "ntsc" else 0
    assert [np.median(cell) for cell in cells] == pytest.approx(
        [16 + 219 * (ire - black) / (100 - black) for ire in levels], abs=2)
    assert cells[0].shape == pytest.approx((74 if system == "ntsc" else 92, 110), rel=.05)


def test_blue_back_needs_no_sub_picture(node):
    node.set("PIP Enable", 1)
    node.set("PIP Blue Back", 1)
    with streams() as both:
        data = both.main.play(both.main_frame).data
    # The luma and Cb of two thirds of full blue
    assert tuple(data[380 * 1440 + 280:][:2]) == pytest.approx((33, 203), abs=1)
