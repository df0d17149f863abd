# SPDX-License-Identifier: GPL-2.0
"""The TC90A67's caption slicer, read through its status words."""
import re
import subprocess

import numpy as np
import pytest

import hostpath
import line21
import signals
import tc90a67

PAIRS = line21.random_pairs(8)


def slice_fields(frames, **fields):
    """The status after each field's vertical interval."""
    path = hostpath.Path("tc90a67", end=None)
    tc90a67.defaults(path["tc90a67"], **fields)
    found = []
    for frame in frames:
        path.play(frame)
        found += [tc90a67.unpack(words, tc90a67.STATUS) for words in path["tc90a67"].vbi()]
    return found


def has_caption(status):
    return status["CRI3DET"] and status["SBDET"]


def words(fields):
    return [status["CCDDATA"] if has_caption(status) else None for status in fields]


def expected(pairs):
    return pairs.view("<u2").ravel().tolist()


def test_both_fields_with_their_flags():
    fields = slice_fields(line21.frames(PAIRS))
    assert words(fields) == expected(PAIRS)
    assert [status["CFIELD"] for status in fields] == [1, 0] * len(PAIRS)
    for status in fields:
        assert (status["CRIN"], status["AEDGE"], status["BEDGE"]) == (7, 0, 0)
        # 25 IRE in steps of 1.32 V / 256
        assert status["SLV"] == pytest.approx(.25 * .714 / 1.32 * 256, abs=1.5)


@pytest.mark.parametrize("snr_db, gain", [(25, 1), (None, .4), (None, 1.6)])
def test_noise_and_wrong_levels(snr_db, gain):
    pairs = line21.random_pairs(100)
    assert words(slice_fields(line21.frames(pairs, snr_db, gain))) == expected(pairs)


@pytest.mark.parametrize("samples", [-21, 21])
def test_line_that_is_early_or_late(samples):
    """By 1.5 us; CEA-608 allows 0.5."""
    clip = signals.generate("ntsc", 2)
    frames = [line21.with_lines(clip[0], np.roll(line21.waveforms(pair), samples, axis=1).clip(0))
              for pair in PAIRS & 0x3f]
    assert words(slice_fields(frames)) == expected(PAIRS & 0x3f)


def test_fixed_level():
    fixed = dict(SLVFIX=0, SELPLOOP=1)
    assert words(slice_fields(line21.frames(PAIRS), **fixed)) == expected(PAIRS)
    weak = list(line21.frames(PAIRS, gain=.4))
    assert set(words(slice_fields(weak, **fixed))) == {None}
    fields = slice_fields(weak, SSLV=14, **fixed)
    assert words(fields) == expected(PAIRS)
    assert {status["SLV"] for status in fields} == {14}


@pytest.mark.parametrize("fields, levels", [
    (dict(SLVFIX=1), (21, 48)), (dict(SLVFIX=1, SELPLOOP=1), (21, 48)),
    (dict(SLVFIX=0, FLDSEL=1), (21, 21)), (dict(SLVFIX=0, FLDSEL=0), (48, 48))])
def test_fields_that_set_the_automatic_level(fields, levels):
    """The first field's data are 30 IRE high and the second's 70."""
    clip = signals.generate("ntsc", 2)
    frames = [line21.with_lines(clip[0], line21.waveforms(pair) * [[.6], [1.4]]) for pair in PAIRS]
    found = [status["SLV"] for status in slice_fields(frames, **fields)[-2:]]
    assert found == pytest.approx(levels, abs=4)


def test_only_feedback_forgets_the_initial_level():
    frames = list(line21.frames(PAIRS))
    with_feedback, without = (slice_fields(frames, SSLV=0, SELPLOOP=off)[-1] for off in (0, 1))
    assert without["SLV"] + 3 <= with_feedback["SLV"]


def test_line_number():
    clip = signals.generate("ntsc", 2)
    frames = [line21.with_lines(clip[0], line21.waveforms(pair), (17, 280)) for pair in PAIRS]
    assert words(slice_fields(frames, CCDL=5)) == expected(PAIRS)
    assert set(words(slice_fields(frames))) == {None}


@pytest.mark.parametrize("fields", [dict(CCDSBH=20), dict(CCDSBL=12)])
def test_start_bit_widths(fields):
    """The start bit is one bit long if the first data bit is 0, and follows two low ones."""
    assert set(words(slice_fields(line21.frames(PAIRS & 0xfe), **fields))) == {None}


@pytest.mark.parametrize("samples, flag, other", [(9, "BEDGE", "AEDGE"), (-9, "AEDGE", "BEDGE")])
def test_edges_near_the_sampling_point(samples, flag, other):
    ire = line21.waveforms([(0x55, 0x15)] * 2)
    ire[:, 400:] = np.roll(ire, samples, axis=1)[:, 400:]
    status = slice_fields([line21.with_lines(signals.generate("ntsc", 2)[0], ire)])[-1]
    assert (status["CCDDATA"], status[flag], status[other]) == (0x1555, 1, 0)


def test_stripes_give_no_caption():
    frame = signals.generate("ntsc", 2)[0]
    frames = [line21.with_lines(frame, pattern) for pattern in line21.stripes()]
    assert set(words(slice_fields([frame, *frames]))) == {None}


def test_readeia608_agrees():
    frames = list(line21.frames(line21.random_pairs(50, seed=3)))
    # Line 21 as the top row of a 720-pixel picture, which starts 129 samples after the sync edge
    ire = signals.to_ire(np.array(frames))[:, line21.ROWS[0]]
    rows = [np.interp((122 + np.arange(720)) * 910 / 858, np.arange(910), line) for line in ire]
    grey = np.rint(16 + 2.19 * np.array(rows)).astype("u1")[:, None].repeat(4, axis=1)
    text = subprocess.run(
        ["ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", "gray", "-s", "720x4", "-i", "-",
         "-vf", "readeia608=scan_max=0,metadata=print:file=-", "-f", "null", "-"],
        input=grey.tobytes(), stdout=subprocess.PIPE, check=True).stdout.decode()
    theirs = [int.from_bytes(bytes.fromhex(word), "little")
              for word in re.findall(r"readeia608\.0\.cc=0x(\w{4})", text)]
    assert len(theirs) == len(frames)
    assert words(slice_fields(frames))[::2] == theirs
