# SPDX-License-Identifier: GPL-2.0
"""tvchips convert on captures whose levels, sync or colour are not as they should be."""
import os
import re
import subprocess

import numpy as np
import pytest

import captures
import signals
import tool

SHARED = signals.ROOT.parent / "shared"


def capture(folder, system, signal, sidecar=".json", video=None, **records):
    path = captures.write_tbc(folder / "in.tbc", signal)
    if sidecar:
        captures.write_sidecar(folder / f"in.tbc{sidecar}",
                               captures.parameters(system, **video or {}), 2 * signal.shape[1],
                               **records)
    return path


def convert(path, *words, pipe=False):
    if not pipe:
        return tool.convert(path, *words)
    chroma, sidecar = path.with_stem("in_chroma"), list(path.parent.glob("in.tbc.*"))
    words += ("--sidecar", *sidecar) * bool(sidecar)
    if not chroma.exists():
        return tool.convert("-", *words, input=path.read_bytes())
    with subprocess.Popen(["cat", chroma], stdout=subprocess.PIPE) as cat:
        fd = cat.stdout.fileno()
        return tool.convert("-", *words, "--chroma", f"/proc/self/fd/{fd}", pass_fds=[fd],
                            input=path.read_bytes())


@pytest.mark.parametrize("system, svideo, factor, sidecar, pipe", [
    ("ntsc", False, 0.45, ".json", False),
    ("ntsc", False, 0.95, ".db", True),
    ("pal", False, 0.6, None, True),
    ("pal-m", True, 0.8, ".db", False),
    ("secam", False, 0.7, ".json", False),
    ("secam", True, 0.6, None, False),
])
def test_shallow_sync(tmp_path, system, svideo, factor, sidecar, pipe):
    signal = captures.scale_sync(captures.bars(system, 2, svideo), factor)
    captures.assert_bars(convert(capture(tmp_path, system, signal, sidecar), pipe=pipe)[0].frames,
                         system)


def test_shallow_sync_in_noise(tmp_path):
    signal = captures.scale_sync(captures.bars("pal", 1), 0.5)
    signal += np.random.default_rng(1).normal(0, 3, signal.shape)
    white = convert(capture(tmp_path, "pal", signal))[0].frames.luma(0)[8:-8, 30:60]
    assert white.mean() == pytest.approx(235, abs=3)


def test_deep_sync(tmp_path):
    signal = captures.scale_sync(captures.bars("pal", gain=0.75), 1.3)
    path = capture(tmp_path, "pal", signal, video={"white16bIre": 16384 + 0.75 * 37632})
    video, said = convert(path)
    assert "sync has 130%" in said
    captures.assert_bars(video.frames, "pal")


def test_shallow_sync_in_a_raw_capture_with_hum(tmp_path):
    signal = captures.scale_sync(captures.bars("ntsc", 3, width=1820), 0.65).ravel()
    hum = 5 * np.sin(2 * np.pi * 60 / 28636364 * np.arange(signal.size))
    np.rint(70 + 1.2 * (signal + hum)).astype("u1").tofile(tmp_path / "in.u8")
    captures.assert_bars(tool.convert(tmp_path / "in.u8", "--rate=28636364")[0].frames, "ntsc")


def test_shallow_sync_in_one_recording_of_two(tmp_path):
    signal = captures.bars("ntsc", 6)
    captures.scale_sync(signal[:, 4:], 0.7)
    captures.assert_bars(convert(capture(tmp_path, "ntsc", signal))[0].frames, "ntsc", (0, 3, 5))


@pytest.mark.parametrize("system, options, video", [
    ("ntsc", {"burst_level": 0.6}, {}),
    ("ntsc", {}, {"white16bIre": 40000}),
    ("pal", {}, {"white16bIre": 65000}),
    ("secam", {"gain": 0.7}, {}),
    ("pal", {}, {"black16bIre": 20000}),
])
def test_one_wrong_witness_is_outvoted(tmp_path, system, options, video):
    path = capture(tmp_path, system, captures.bars(system, 1, **options), video=video)
    assert captures.bar_error(convert(path)[0].frames, 0)[0].max() < 4


def test_dim_scene_with_a_weak_burst_is_not_brightened(tmp_path):
    signal = captures.bars("pal", 1, pattern="flat", colour=(.7, .7, .7), chroma_level=0.7)
    video, _ = convert(capture(tmp_path, "pal", signal, None))
    assert video.frames.luma(0)[100:400, 100:600].mean() == pytest.approx(16 + 219 * .7, abs=2)


def test_source_of_the_level_can_be_chosen(tmp_path):
    """Half grey under 80% of sync, 90% of burst, and a sidecar that is right."""
    signal = captures.bars("pal", 1, pattern="flat", colour=(.5, .5, .5), chroma_level=0.9)
    path = capture(tmp_path, "pal", captures.scale_sync(signal, 0.8))
    for source, level in ("sync", 0.8), ("burst", 0.9), ("sidecar", 1), ("picture", 0.5):
        grey = convert(path, "--levels", source)[0].frames.luma(0)[100:400, 100:600].mean()
        assert grey == pytest.approx(16 + 219 * .5 / level, abs=2.5), source


@pytest.mark.parametrize("system, margin, gain", [
    ("ntsc", 0.1, 1), ("ntsc-j", 0.2, 1), ("pal-m", 0.1, 1), ("ntsc", 0.1, 0.9)])
def test_tape_decoders_margin(tmp_path, system, margin, gain):
    """vhs-decode lowers the code of black, and raises that of white, by its --level_adjust."""
    true = captures.parameters(system)
    black, white = (15360 + gain * (true[key] - 15360) for key in ("black16bIre", "white16bIre"))
    path = capture(tmp_path, system, captures.bars(system, 1, True, gain=gain),
                   video={"black16bIre": black * (1 - margin), "white16bIre": white * (1 + margin)})
    captures.assert_bars(convert(path)[0].frames, system)


@pytest.mark.parametrize("system, setup", [("pal-n", 7.5), ("ntsc", 12)])
def test_black_level_of_the_sidecars_own(tmp_path, system, setup):
    blanking, white = signals.LEVELS[signals.SYSTEMS[system].lines]
    path = capture(tmp_path, system, captures.bars(system, 1, setup=setup),
                   video={"black16bIre": blanking + setup / 100 * (white - blanking)})
    assert captures.bar_error(convert(path)[0].frames, 0)[0].max() < 3


def test_saved_controls_leave_the_black_level_to_the_sidecar(tmp_path):
    (tmp_path / "saved").write_text("[main]\nboard_black_set_up=0  # Auto\n")
    path = capture(tmp_path, "ntsc", captures.bars("ntsc", 1, setup=0),
                   video={"black16bIre": signals.LEVELS[525][0]})
    frames = convert(path, "--preset", tmp_path / "saved")[0].frames
    assert captures.bar_error(frames, 0)[0].max() < 3


@pytest.mark.parametrize("raw", [False, True])
def test_pipe_whose_chroma_ends_early(tmp_path, raw):
    """By a field, as when a capture is interrupted; by more, it is another capture's."""
    suffix, words = (".u16", ["--raw", "u16", "--rate", 14318182]) if raw else (".tbc", [])
    luma = signals.write(tmp_path / f"in{suffix}", frames=4, svideo=True)
    chroma = luma.with_stem("in_chroma")
    data, field = luma.read_bytes(), luma.stat().st_size // 8
    os.truncate(chroma, 6 * field)
    video, _ = tool.convert("-", *words, "--chroma", chroma, input=data[:7 * field])
    assert len(video.frames) == 3
    assert "lengths differ" in tool.refusal("convert", "-", *words, "--chroma", chroma, "-qo",
                                            tmp_path / "out.y4m", input=data)


def damage(signal, spans):
    """Puts noise in each (line from 1, lines, startx, endx) of every field, and lists them."""
    height, rng, listed = (signal.shape[2] + 1) // 2, np.random.default_rng(1), []
    for field in range(2 * signal.shape[1]):
        for first, count, start, end in spans:
            for line in range(first, first + count):
                lost = signal[:, field // 2, field % 2 * height + line - 1, start:end]
                lost[:] = rng.uniform(-40, 60, lost.shape)
                listed.append((field, line, start, end))
    return listed


@pytest.mark.parametrize("system, svideo, sidecar, pipe", [
    ("ntsc", False, ".db", False), ("ntsc", True, ".json", True), ("pal", False, ".json", True),
    ("pal", True, ".db", False), ("pal-m", False, ".db", False),
    ("ntsc-443", False, ".json", False),
    ("secam", False, ".json", False), ("secam", True, ".db", False)])
def test_dropouts(tmp_path, system, svideo, sidecar, pipe):
    signal = captures.bars(system, 2, svideo)
    width = signal.shape[-1]
    listed = damage(signal, [(30, 1, 300, 520), (61, 3, 410, 700), (90, 1, 0, width),
                             (120, 9, 0, width), (150, 1, 20, 250), (152, 1, 200, 400)])
    video, said = convert(capture(tmp_path, system, signal, sidecar, dropouts=listed), pipe=pipe)
    assert f"{len(listed)} dropouts concealed" in said
    captures.assert_bars(video.frames, system)


@pytest.mark.parametrize("start, end", [(30, 330), (0, 1135)])
def test_dropouts_at_sync_level_are_not_taken_for_field_sync(tmp_path, start, end):
    signal = captures.bars("pal")
    signal[:, :, 60:65, start:end] = -captures.SYNC[625]
    listed = [(field, line, start, end) for field in (0, 2) for line in range(61, 66)]
    captures.assert_bars(convert(capture(tmp_path, "pal", signal, dropouts=listed))[0].frames,
                         "pal")


def test_concealment_follows_the_picture_and_can_be_turned_off(tmp_path):
    """Luma rises down the picture, so a line from further away would show."""
    signal = captures.bars("pal", 1, pattern="flat", colour=(.1, .1, .1))
    signal[0, 0, 100:140, 250:1000] += 2 * np.arange(40)[:, None]
    sound = convert(capture(tmp_path, "pal", signal))[0].frames.luma(0).astype(int)
    path = capture(tmp_path, "pal", signal, dropouts=damage(signal, [(120, 1, 400, 800)]))
    assert np.abs(convert(path)[0].frames.luma(0) - sound).max() <= 2
    assert np.abs(convert(path, "--no-conceal")[0].frames.luma(0) - sound).max() > 50


@pytest.mark.parametrize("system, svideo, lines, level, noise, sidecar, pipe", [
    ("ntsc", False, 16, 0, 25, ".json", True), ("ntsc", True, 12, -40, 0, ".db", False),
    ("pal", False, 12, 0, 10, ".json", False), ("pal-m", False, 10, 0, 0, None, False),
    ("secam", True, 14, 20, 10, ".json", False)])
def test_no_field_sync(tmp_path, system, svideo, lines, level, noise, sidecar, pipe):
    """A picture that is a line out of place, or has its fields swapped, differs from the sound."""
    signal = captures.bars(system, 2, svideo)
    signal[0, :, 100:140:3, 200:260] -= 50
    sound = convert(capture(tmp_path, system, signal, sidecar))[0].frames
    for first in 0, signal.shape[2] // 2:
        gap = signal[0, :, first:first + lines]
        gap[:] = np.random.default_rng(1).normal(level, noise, gap.shape)
    frames = convert(captures.write_tbc(tmp_path / "in.tbc", signal), pipe=pipe)[0].frames
    for index in 0, 1:
        assert np.abs(frames.luma(index).astype(int) - sound.luma(index))[8:-8].max() < 25


@pytest.mark.parametrize("system, svideo, pads, sidecar, pipe", [
    ("ntsc", False, range(2, 4), ".db", False), ("pal", True, range(0, 4), ".json", False),
    ("secam", False, range(2, 6), ".json", False), ("ntsc", False, range(0, 6), ".json", True)])
def test_padding(tmp_path, system, svideo, pads, sidecar, pipe):
    """Whatever a pad field holds, it is shown black."""
    signal = captures.bars(system, 4, svideo)
    padded = range(pads.start // 2, pads.stop // 2)
    signal[0, padded[0]] = -60
    video, said = convert(capture(tmp_path, system, signal, sidecar, pads=pads), pipe=pipe)
    assert f"4 frames ({len(padded)} without sync)" in said
    assert all(video.frames.luma(index)[8:-8].max() < 20 for index in padded)
    captures.assert_bars(video.frames, system, set(range(4)) - set(padded))


@pytest.mark.parametrize("name", ["out.y4m", "out.png", "%d.png"])
def test_no_picture_leaves_no_output(tmp_path, name):
    path = capture(tmp_path, "ntsc", captures.bars("ntsc", 3), pads=range(4))
    (tmp_path / "out").mkdir()
    words = "convert", path, "-o", tmp_path / "out" / name
    said = tool.refusal(*words, "--frames=2")
    assert "no picture" in said and not list((tmp_path / "out").iterdir())
    tool.run(*words, "--frames=1", *said.split()[-2:])


def test_series_that_starts_without_a_picture(tmp_path):
    path = capture(tmp_path, "ntsc", captures.bars("ntsc", 3), pads=range(4))
    _, said = tool.run("convert", path, "-q", "-o", tmp_path / "%d.png")
    assert "2 of 3 frames are without sync" in said
    assert sorted(png.name for png in tmp_path.glob("*.png")) == ["1.png", "2.png", "3.png"]


def test_frames_without_colour_are_counted(tmp_path):
    assert "2 frames (2 without colour), " in convert(
        capture(tmp_path, "ntsc", captures.bars("ntsc", chroma_level=0)))[1]
    assert "without" not in convert(capture(tmp_path, "ntsc", captures.bars("ntsc")))[1]


@pytest.mark.parametrize("first, then, svideo, pipe", [
    (None, "secam", True, False), (None, "secam", False, True), ("pal", "secam", True, True)])
def test_colour_system_that_comes_late(tmp_path, first, then, svideo, pipe):
    signal = np.concatenate([captures.bars(first or then, 3, svideo, chroma_level=int(bool(first))),
                             captures.bars(then, 3, svideo)], axis=1)
    captures.assert_bars(convert(capture(tmp_path, then, signal), pipe=pipe)[0].frames, then, [5])


def test_raw_pipe_whose_colour_comes_late(tmp_path):
    path = tmp_path / "in.u16"
    np.concatenate([signals.generate("pal-m", 3, width=1287, chroma_level=level)
                    for level in (0, 1)]).tofile(path)
    video, _ = convert(path, "--raw=u16", "--rate=20.25M", pipe=True)
    captures.assert_bars(video.frames, "pal-m", [5])


def test_pipe_that_changes_to_a_system_that_the_board_lacks(tmp_path):
    data = np.concatenate([signals.generate(system, 4, width=910) for system in ("ntsc", "pal-60")])
    words = "-", "--raw=u16", "--rate=14318182"
    _, said = tool.convert(*words, "--board=ntsc", input=data.tobytes())
    assert "looks like NTSC 4.43 or PAL-60" in said and "--board multi can" in said
    video, _ = tool.convert(*words, "--board=multi", input=data.tobytes())
    assert captures.bar_error(video.frames, 7)[1].max() < 12


def test_raw_capture_that_begins_in_the_other_standard(tmp_path):
    np.concatenate([signals.generate("pal", 2, width=864).ravel(),
                    signals.generate("ntsc", 8, width=858).ravel()]).tofile(tmp_path / "in.u16")
    video, _ = tool.convert(tmp_path / "in.u16", "--rate=13.5M")
    assert "H480" in video.header
    captures.assert_bars(video.frames, "ntsc", [len(video.frames) - 2])


@pytest.mark.parametrize("first, then", [("pal", "ntsc"), ("ntsc", "pal")])
def test_pipe_that_changes_its_number_of_lines(first, then):
    clips = [signals.generate(system, frames, width={"pal": 864, "ntsc": 858}[system])
             for system, frames in ((first, 5), (then, 7))]
    words = "-", "--raw=u16", "--rate=13.5M", "-q"
    assert not tool.convert(*words, input=clips[0].tobytes())[1]
    said = tool.convert(*words, input=b"".join(clip.tobytes() for clip in clips))[1]
    assert re.search(f"from about frame [567] the signal has {clips[1].shape[-2]} lines", said)


@pytest.mark.parametrize("strength, sync", [(0.3, 1), (1.3, 1), (1, 0.75)])
def test_pilot_of_a_pal_disc(tmp_path, strength, sync):
    """3.75 MHz on the tip of line sync, which a .tbc file cuts off at its lowest code."""
    signal = captures.scale_sync(captures.bars("pal", 1), sync)
    us = np.arange(1135) * 64 / 1135
    pilot = np.sin(2 * np.pi * 3.75 * us) * (us > 0.5) * (us < 4.1)
    signal += (signal < -35 * sync) * pilot * strength * sync * captures.SYNC[625]
    video, said = convert(capture(tmp_path, "pal", signal))
    assert ("sync has" in said) == (sync != 1)
    captures.assert_bars(video.frames, "pal")


@pytest.mark.parametrize("system, board, every, lines", [
    ("ntsc", "archive", 17, 2), ("pal-m", "archive-latam", 21, 4)])
def test_striped_bursts_still_tell_the_system(tmp_path, system, board, every, lines):
    signal = captures.bars(system, 1)
    signal[0, :, (np.arange(signal.shape[2]) % every < lines), 72:120] *= -1
    captures.codes(signal)[0].tofile(tmp_path / "in.u16")
    _, said = tool.convert(tmp_path / "in.u16", "--rate", round(signals.sample_rate(signal)))
    assert f"board {board}\n" in said and "tvchips:" not in said


@pytest.mark.parametrize("shift", [-125e3, 110e3])
def test_secam_off_its_frequencies_is_still_secam(tmp_path, shift):
    signal = captures.bars("secam", 1, True)
    spectrum = np.fft.fft(signal[1].ravel())
    spectrum[spectrum.size // 2:] = 0
    signal[1] = 2 * np.fft.ifft(np.roll(spectrum, round(shift / 25))).real.reshape(625, -1)
    assert "SECAM, board svhs-secam" in convert(capture(tmp_path, "secam", signal))[1]


@pytest.mark.skipif(not SHARED.exists(), reason="there are no captures beside the checkout")
def test_real_pal_disc():
    video, said = tool.convert(SHARED / "signals/pal_composite_ld.tbc")
    assert len(video.frames) == 2 and " PAL, " in said and "without" not in said
