# SPDX-License-Identifier: GPL-2.0
"""tvchips convert on the files of other programs."""
import contextlib
import re
import shutil
import sqlite3

import numpy as np
import pytest

import captures
import signals
import tool

PRESETS = {"ntsc": "NTSC", "ntsc-j": "NTSC", "pal": "PAL", "pal-m": "PAL_M"}


@pytest.mark.parametrize("system, encoding, suffixes, state, black", [
    ("ntsc", "CVBS_U10_4FSC", [".composite"], "STANDARD_TBC_LOCKED", None),
    ("ntsc-j", "CVBS_U16_4FSC", [".cvbsy", ".cvbsc"], "STANDARD_STABLE_UNLOCKED", 15360),
    ("ntsc-j", "CVBS_TPG21_4FSC", [".cvbs"], "STANDARD_TBC_LOCKED", 240),
    ("ntsc-j", "CVBS_S16_FSC", [".cvbs"], "STANDARD_TBC_LOCKED", 0),
    ("pal", "CVBS_S16_4FSC", [".y", ".c"], "STANDARD_TBC_UNLOCKED", None),
    ("pal", "CVBS_U10_4FSC", [".cvbs"], "STANDARD_STABLE_LOCKED", None),
    ("pal-m", "CVBS_TPG21_4FSC", [".cvbsy", ".cvbsc"], "STANDARD_TBC_LOCKED", None),
])
def test_cvbs_file(tmp_path, system, encoding, suffixes, state, black):
    """With shallow sync and dropouts, which only the sidecars can put right."""
    signal = captures.scale_sync(captures.bars(system, 2, len(suffixes) == 2), 0.8)
    width = signal.shape[-1]
    runs = [(1, 100 * width + 300, 200), (0, 400 * width + 500, 3 * width), (7, 0, 10)]
    for frame, start, count in runs[:2]:
        signal.reshape(len(signal), 2, -1)[:, frame, start:start + count] = 60
    paths = [tmp_path / f"in{suffix}" for suffix in suffixes]
    captures.write_cvbs(paths, signal, encoding)
    captures.write_meta(tmp_path / "in.meta", PRESETS[system], encoding, state,
                        "yc" if len(paths) == 2 else "composite", black)
    captures.write_runs(tmp_path / "in.dropouts.meta", runs)
    video, said = tool.convert(paths[-1])
    assert len(video.frames) == 2 and "2 dropouts concealed" in said
    captures.assert_bars(video.frames, system)


@pytest.mark.parametrize("system, encoding", [("pal-m", "CVBS_S16_4FSC"), ("pal", "CVBS_U16_4FSC")])
def test_cvbs_file_without_its_sidecar(tmp_path, system, encoding):
    captures.write_cvbs([tmp_path / "in.cvbs"], captures.bars(system), encoding)
    captures.assert_bars(tool.convert(tmp_path / "in.cvbs")[0].frames, system)


@pytest.mark.parametrize("system, encoding, width", [("ntsc", "RAW_S16_28M", 1820),
                                                     ("pal", "RAW_S16_40M", 2560)])
def test_raw_cvbs_file_in_a_pipe(tmp_path, system, encoding, width):
    data = signals.write(tmp_path / "in", system, raw="s16", width=width, frames=2).read_bytes()
    captures.write_meta(tmp_path / "in.meta", PRESETS[system], encoding, "NONSTANDARD_RAW")
    video, _ = tool.convert("-", "--sidecar", tmp_path / "in.meta", input=data)
    captures.assert_bars(video.frames, system)


def test_cvbs_file_without_field_sync_or_a_readable_list(tmp_path):
    signal = captures.bars("ntsc")
    signal[:, :, :12] = signal[:, :, 262:274] = 0
    captures.write_cvbs([tmp_path / "in.cvbs"], signal, "CVBS_U10_4FSC")
    captures.write_meta(tmp_path / "in.meta", "NTSC", "CVBS_U10_4FSC")
    (tmp_path / "in.dropouts.meta").write_text("rubbish" * 100)
    video, said = tool.convert(tmp_path / "in.cvbs")
    assert "no dropouts are concealed" in said
    captures.assert_bars(video.frames, "ntsc")


@pytest.mark.parametrize("named, sidecar", [("in.tbcy", "in.tbc.json"), ("in.tbcc", "in.tbc.db")])
def test_tbcy_and_tbcc(tmp_path, named, sidecar):
    captures.write_tbc(tmp_path / "in.tbcy", captures.bars("ntsc-j", 1, True), tmp_path / "in.tbcc")
    captures.write_sidecar(tmp_path / sidecar,
                           captures.parameters("ntsc-j", numberOfSequentialFields=-1), 2)
    captures.assert_bars(tool.convert(tmp_path / named)[0].frames, "ntsc-j")


@pytest.mark.parametrize("state, has_json", [("locked", False), ("left", False), ("left", True)])
def test_database_within_a_commit(tmp_path, state, has_json):
    """Only a sidecar tells that there is no set-up. The unfinished commit says that there is."""
    path = captures.write_tbc(tmp_path / "in.tbc", captures.bars("ntsc-j", 1))
    name = "in.tbc.db" if state == "locked" else "live.db"
    for sidecar in [name] + ["in.tbc.json"] * has_json:
        captures.write_sidecar(tmp_path / sidecar, captures.parameters("ntsc-j"), 2)
    with contextlib.closing(sqlite3.connect(tmp_path / name)) as db:
        db.execute("PRAGMA cache_size = 1")
        db.execute("UPDATE capture SET black_16b_ire = 18048")
        db.executemany("INSERT INTO drop_outs VALUES (?, 1, 1, 1)", zip(range(9000)))
        for part in ["", "-journal"] * (state == "left"):
            shutil.copy(tmp_path / f"live.db{part}", tmp_path / f"in.tbc.db{part}")
        before = {file: file.stat().st_mtime_ns for file in tmp_path.iterdir()}
        video, said = tool.convert(path)
        assert before == {file: file.stat().st_mtime_ns for file in tmp_path.iterdir()}
    assert state in said
    captures.assert_bars(video.frames, "ntsc-j")


@pytest.mark.parametrize("system, kind, stored, width, header, name", [
    ("ntsc", "u8", "u8", 1820, 28636, "in.flac"),
    ("pal", "s16", "s16le", 2560, 40000, "in.ldf"),
    ("secam", "u16", "u16le", 1135, 17734, "-"),
    ("ntsc", "u8", "s8", 1287, 48000, "in.u8"),
])
def test_flac(tmp_path, system, kind, stored, width, header, name):
    """The last was encoded with the wrong sign, and without its rate."""
    samples = signals.write(tmp_path / "raw", system, raw=kind, width=width, frames=2).read_bytes()
    data = captures.flac(samples, stored, header, "ogg" if name == "in.ldf" else "flac")
    (tmp_path / name).write_bytes(data)
    video, said = tool.convert(name, input=data, cwd=tmp_path)
    assert len(video.frames) == 2 and ("shows a rate of 2025" in said) == (header == 48000)
    captures.assert_bars(video.frames, system)


def test_flac_that_is_damaged_and_miscounted(tmp_path):
    data = bytearray(captures.flac(signals.generate("ntsc", 5).tobytes(), "u16le", 14318))
    data[22:26] = (1000).to_bytes(4, "big")
    data[len(data) // 2:len(data) // 2 + 100] = bytes(100)
    (tmp_path / "in.flac").write_bytes(data[:-50])
    video, said = tool.convert(tmp_path / "in.flac")
    assert len(video.frames) == 5 and "is damaged" in said
    captures.assert_bars(video.frames, "ntsc", (0, 1, 4))


def test_tbc_file_in_flac(tmp_path):
    path = signals.write(tmp_path / "in.tbc", "ntsc-j", frames=1)
    (tmp_path / "in.tbc.flac").write_bytes(captures.flac(path.read_bytes(), "u16le", 14318))
    assert tool.convert(tmp_path / "in.tbc.flac")[0] == tool.convert(path)[0]


@pytest.mark.parametrize("system, word, width, rate, scale, zero", [
    ("ntsc", "i1", 1287, "20.25M", 1.3, -60), ("secam", "i1", 1280, "20M", -1.2, 50),
    ("pal", "<u2", 3456, "54M", 5.88, 256), ("ntsc", "<i2", 4004, "63M", -100, 0),
    ("pal-m", "u1", 1716, "27M", -1.3, 190)])
def test_sign_polarity_and_rate(tmp_path, system, word, width, rate, scale, zero):
    samples = np.rint(captures.bars(system, width=width) * scale + zero).astype(word)
    path = tmp_path / f"in.{'s' if 'i' in word else 'u'}{8 * samples.itemsize}"
    samples.tofile(path)
    captures.assert_bars(tool.convert(path, "--rate", rate)[0].frames, system)


@pytest.mark.parametrize("system, lines, percent", [
    ("ntsc", 244, 0), ("ntsc", 284, 0), ("pal", 340, 0), ("ntsc", 263, -3)])
def test_console(tmp_path, system, lines, percent):
    path = signals.write(tmp_path / "in.u16", system, raw="u16", frames=4, progressive=True,
                         field_lines=lines, line_rate=percent)
    shape = signals.SYSTEMS[system][:2]
    video, _ = tool.convert(path, "--rate", round(signals.sample_rate(np.empty(shape))))
    assert f"H{480 if shape[0] == 525 else 576}" in video.header
    luma, chroma = captures.bar_error(video.frames, 2)
    assert luma[20:400].max() < 4 and chroma[20:400].max() < 7


def test_pipe_that_starts_long_before_its_signal():
    data = bytes(24_000_000) + (signals.generate("ntsc", 3, width=858) >> 8).astype("u1").tobytes()
    video, said = tool.convert("-", "--raw=u8", "--rate=13.5M", input=data)
    assert "first 1.5 s are left out" in said
    captures.assert_bars(video.frames, "ntsc", [len(video.frames) - 1])


@pytest.mark.parametrize("word, zero, width, head, options", [
    ("u1", 70, 1287, b"", ()),
    ("i1", -50, 1820, b"", ("--raw=u8", "--rate=28636364")),
    ("<u2", 256, 910, b"", ("--raw=u8", "--rate=14318182")),
    ("<i2", 0, 1820, b"RIFF....WAVE" + bytes(32), ()),
], ids=["bytes", "sign", "size", "wav"])
def test_advice_leads_to_a_picture(tmp_path, word, zero, width, head, options):
    samples = np.rint(captures.bars("ntsc", width=width) * 1.3 + zero).astype(word)
    (tmp_path / "in").write_bytes(head + samples.tobytes())
    said = tool.refusal("convert", tmp_path / "in", "-o-", *options)
    video, _ = tool.convert(tmp_path / "in", *re.search(r"give (--raw .*)", said)[1].split())
    captures.assert_bars(video.frames, "ntsc", [1])
