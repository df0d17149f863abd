# SPDX-License-Identifier: GPL-2.0
"""What discs, protected tapes, edits and consoles do to a signal leaves every row of bars right."""
import numpy as np
import pytest

import chains
import picture
import signals
from decoder import SYSTEMS, Decoder

BARS = picture.from_rgb(picture.BARS_RGB)
BOARDS = [("ntsc", "ntsc"), ("vcr", "ntsc"), ("svhs", "ntsc"), ("multi", "ntsc"), ("multi", "pal"),
          ("multi", "pal-60"), ("latam", "pal-m"), ("latam", "pal-n"), ("svhs-multi", "pal")]
SECAM = [("multi", "secam")]
TOP = 6


def bars(board, system, frames, **options):
    return signals.generate(system, frames, svideo=chains.is_svideo(board), **options).copy()


def play(board, clip):
    return [picture.from_yuyv(frame) for frame in chains.build(board)[0].run(clip)]


def wrong_rows(found, system, luma=3):
    """Rows in which the middle of a bar is off by more than a few codes."""
    middles = found[TOP:-8].reshape(-1, 8, 90, 3)[:, :, 32:60].mean(axis=2)
    limits = [4, 12, 12] if system == "secam" else [luma, 5, 5]
    return list(TOP + np.flatnonzero((abs(middles - BARS) > limits).any(axis=(1, 2))))


def microseconds(clip):
    return np.arange(clip.shape[-1]) / signals.sample_rate(clip) * 1e6


def with_pilot(clip, strength, start, end, hz=3.75e6, gain=1):
    """A tone on the sync tips, `strength` times their depth. Below code 0 it is clipped."""
    ire, time = signals.to_ire(clip), microseconds(clip)
    depth = -ire.min()
    ire += (strength * depth * np.sin(2e-6 * np.pi * hz * time + 1)
            * ((time > start) & (time < end)) * (ire < -0.95 * depth))
    return signals.from_ire(ire * gain + (gain < 1) * 50)


@pytest.mark.parametrize("gain", [1, 0.5], ids=["clipped", "whole"])
@pytest.mark.parametrize("strength", [0.1, 0.5, 1, 2])
@pytest.mark.parametrize("board, system", [("multi", "pal"), ("ntsc", "ntsc")])
def test_pilot(board, system, strength, gain):
    """IEC 60856 has 3.75 MHz on each tip, at 6/7 of white from peak to peak."""
    for found in play(board, with_pilot(bars(board, system, 2), strength, 0.5, 4.1, gain=gain)):
        assert not wrong_rows(found, system)
        assert picture.edge_positions(found[TOP:-8]) == pytest.approx(89.5, abs=2)


@pytest.mark.parametrize("options", [
    dict(start=0.3, end=4.3), dict(start=0, end=64), dict(start=0, end=64, gain=0.5),
    dict(start=0.5, end=4.1, hz=4.43e6), dict(start=0.5, end=4.1, hz=2.8e6)], ids=str)
def test_other_tones_on_the_tip(options):
    """Where a tone leaves none of the tip bare, the gain is good to 2%."""
    for found in play("multi", with_pilot(bars("multi", "pal", 2), 1, **options)):
        assert not wrong_rows(found, "pal", luma=4.4)


def test_pilot_with_noise():
    noise = np.random.default_rng(1).normal(0, 3, (3, 625, 1135))
    noise[..., 180:-20] = 0
    clip = with_pilot(bars("multi", "pal", 3), 1, 0.5, 4.1, gain=0.5)
    clip = signals.from_ire((signals.to_ire(clip) - 50) * 2 + noise)
    for found in play("multi", clip):
        assert picture.bar_errors(found).luma < 3
        assert picture.edge_positions(found[TOP:-8]).std() < 0.6


def alter_bursts(clip, lines, until):
    """Inverts the burst of `lines` up to `until` us."""
    plane, zero = (clip[:, 1], signals.CHROMA_ZERO) if clip.ndim == 4 else (
        clip, signals.LEVELS[clip.shape[-2]][0])
    time = microseconds(clip)
    part = np.ix_(range(len(clip)), lines, (time > 5.1) & (time < until))
    plane[part] = 2 * zero - plane[part].astype(int)
    return clip


def stripes(clip, count, every):
    lines = clip.shape[-2]
    line = np.arange(lines) % (lines // 2 + 1)
    return np.flatnonzero((line >= 14) & (line < lines // 2 - 4) & (line % every < count))


@pytest.mark.parametrize("count, every, until", [
    (2, 17, 8.6), (4, 21, 8.6), (1, 12, 8.6), (5, 16, 8.6), (4, 21, 6.7), (2, 17, 6.3),
    (2, 10, 7.1)])
@pytest.mark.parametrize("board, system", BOARDS)
def test_inverted_and_split_bursts(board, system, count, every, until):
    """They begin with the second frame, as where a protected film follows a trailer."""
    clip = bars(board, system, 3)
    alter_bursts(clip[1:], stripes(clip, count, every), until)
    for number, found in enumerate(play(board, clip) + play(board, clip[1:2])):
        # A noise reducer takes its phase afresh from each field's first rows.
        spared = range(10) if number == 1 and board in ("vcr", "svhs") else []
        assert set(wrong_rows(found, system)) <= set(spared)


@pytest.mark.parametrize("sample", [0, 200, 600])
@pytest.mark.parametrize("degrees", [180, 100, -30])
@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_a_real_jump_within_a_field_is_followed_at_once(system, degrees, sample):
    """Only a line that the jump splits may be wrong, and its neighbours in PAL's delay line."""
    clip = signals.generate(system, 2, svideo=True).copy()
    at = 150 * clip.shape[-1] + sample
    jumped = signals.generate(system, 2, svideo=True, phase_jump=degrees)
    clip[1, 1].ravel()[at:] = jumped[1, 1].ravel()[at:]
    wrong = wrong_rows(Decoder(system).play(clip)[1].picture, system)
    assert len(wrong) <= (sample and (3 if system == "pal" else 1))


def gap(kind, board, system, frames):
    if kind == "black":
        return bars(board, system, frames, pattern="flat", colour=(0, 0, 0), chroma_level=0)
    clip = bars(board, system, frames, gain=0, noise=20 * (kind == "snow"))
    return clip * 0 if kind == "zeros" else clip


@pytest.mark.parametrize("kind, frames", [("zeros", 2), ("snow", 1), ("black", 3), ("flat", 1)])
@pytest.mark.parametrize("board, system", BOARDS + SECAM)
def test_the_first_frame_after_a_gap(board, system, kind, frames):
    sound, empty = bars(board, system, 2), gap(kind, board, system, frames)
    found = play(board, np.concatenate([empty, sound, empty, sound]))
    for number in frames, frames + 1, 2 * frames + 2, 2 * frames + 3:
        assert not wrong_rows(found[number], system), number


@pytest.mark.parametrize("lines", [70.3, 200.5, 431.77])
@pytest.mark.parametrize("kind", ["zeros", "snow"])
@pytest.mark.parametrize("board, system", [("ntsc", "ntsc"), ("multi", "pal"), *SECAM])
def test_a_signal_that_returns_elsewhere(board, system, kind, lines):
    """Its first frame has the bars in the first field alone, so that the fields cannot swap."""
    sound = bars(board, system, 3)
    height, width = sound.shape[1:]
    marked = sound.copy()
    marked[0, height // 2 + 1:] = gap("black", board, system, 1)[0, height // 2 + 1:]
    pause = gap(kind, board, system, 1).ravel()[:round(lines * width)]
    stream = np.concatenate([sound[:2].ravel(), pause, marked.ravel()])
    found = play(board, stream[:5 * height * width].reshape(5, height, width))[3]
    first = int(height == 525)
    assert not wrong_rows(np.repeat(found[first::2], 2, axis=0), system)
    assert abs(found[TOP + 1 - first:-8:2, 20:-20, 0] - 16).max() < 3


@pytest.mark.parametrize("lines", [241, 256, 261, 263, 263.5, 270, 287, 290, 311, 314, 330, 351])
def test_any_field_length(lines):
    """The TA8880 pulls in from 240.5 to 352 lines."""
    system = "ntsc" if lines <= 288 else "pal"
    clip = signals.generate(system, 5, field_lines=lines)
    rows = 2 * min(int(lines) - 32, 232 if system == "ntsc" else 280)
    for frame in Decoder(system).play(clip)[1:]:
        assert frame.status == SYSTEMS[system].status
        assert not wrong_rows(frame.picture[:rows], system)


def detuned(clip, hz):
    """Moves the whole chroma band of an S-Video clip, as a tape's converter does."""
    spectrum = np.fft.fft(signals.chroma_to_ire(clip[:, 1]))
    spectrum[..., clip.shape[-1] // 2:] = 0
    moved = 2 * np.fft.ifft(spectrum) * np.exp(2e-6j * np.pi * hz * microseconds(clip))
    return np.stack([clip[:, 0], signals.chroma_from_ire(moved.real)], axis=1)


@pytest.mark.parametrize("svideo", [False, True], ids=["composite", "svideo"])
@pytest.mark.parametrize("khz", [-170, -108, -40, 15, 70, 108, 170])
def test_secam_off_its_carriers(khz, svideo):
    clip = detuned(signals.generate("secam", 2, svideo=True), 1000 * khz)
    if not svideo:
        clip = signals.from_ire(signals.to_ire(clip[:, 0]) + signals.chroma_to_ire(clip[:, 1]))
    for frame in Decoder("secam").play(clip):
        assert frame.status == SYSTEMS["secam"].status
        assert not wrong_rows(frame.picture, "secam")


@pytest.mark.parametrize("level", [3, 15])
@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_noise_in_the_chroma_band_is_not_taken_for_colour(system, level):
    clip = signals.generate(system, 4, svideo=True, chroma_level=0).copy()
    noise = np.fft.rfft(np.random.default_rng(1).normal(size=clip[:, 1].shape))
    noise *= abs(np.fft.rfftfreq(clip.shape[-1]) - 0.25) < 0.03
    noise = np.fft.irfft(noise, clip.shape[-1])
    clip[:, 1] = signals.chroma_from_ire(noise * level / noise.std())
    for frame in Decoder(system).play(clip):
        assert (frame.picture[..., 1:] == 128).all()
