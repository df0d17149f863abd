# SPDX-License-Identifier: GPL-2.0
"""Writes clips as the files of other programs, and judges the colour bars that come back.

A signal is IRE over blanking, shaped (planes, frames, lines, width): composite, or Y and C.
"""
import contextlib
import json
import sqlite3
import subprocess

import numpy as np

import picture
import signals

# Depth of sync in IRE, and the half lines of a field's broad pulses, by ITU-R BT.470.
SYNC = {525: 40, 625: 300 / 7}
BROAD = {525: (6, 12), 625: (0, 5)}

# Steps for a 10-bit code, the code that is stored as 0 (None for blanking), and the word.
ENCODINGS = {"CVBS_U10_4FSC": (1, 0, "<i2"), "CVBS_U16_4FSC": (64, 0, "<u2"),
             "CVBS_TPG21_4FSC": (64, 508, "<i2"), "CVBS_S16_4FSC": (32, None, "<i2"),
             "CVBS_S16_FSC": (32, None, "<i2")}


def bars(system, frames=2, svideo=False, **options):
    clip = signals.generate(system, frames, svideo=svideo, **options)
    if svideo:
        return np.stack([signals.to_ire(clip[:, 0]), signals.chroma_to_ire(clip[:, 1])])
    return signals.to_ire(clip)[None]


def scale_sync(signal, factor):
    """Scales the sync pulses, and nothing else."""
    lines, width = signal.shape[-2:]
    luma = signal[0]
    pulses = np.zeros((lines, width), bool)
    pulses[:, :round(0.08 * width)] = pulses[:, -8:] = True
    for start in BROAD[lines][0], BROAD[lines][0] + lines:
        halves = np.arange(start - BROAD[lines][1] + BROAD[lines][0], start + 12)
        pulses.reshape(-1)[(halves[:, None] * width // 2 + np.arange(-8, width // 2))] = True
    luma[:, pulses] *= np.where(luma[:, pulses] < 0, factor, 1)
    return signal


def codes(signal):
    return [convert(plane) for convert, plane in zip((signals.from_ire, signals.chroma_from_ire),
                                                     signal)]


def parameters(system, **changes):
    """A sidecar's, with the standard's levels."""
    lines, width, _, _, setup = signals.SYSTEMS[system]
    blanking, white = signals.LEVELS[lines]
    return {"fieldWidth": width, "fieldHeight": (lines + 1) // 2, "white16bIre": white,
            "black16bIre": blanking + setup / 100 * (white - blanking), **changes}


def write_tbc(path, signal, chroma=None):
    for name, plane in zip((path, chroma or path.with_stem(path.stem + "_chroma")), codes(signal)):
        np.concatenate([plane, plane[:, -1:]], axis=1).tofile(name)
    return path


def write_json(path, video, fields, dropouts=(), pads=()):
    """dropouts are (field, line from 1, startx, endx)."""
    records = [{"isFirstField": n % 2 == 0, "pad": n in pads} for n in range(fields)]
    for field, *values in dropouts:
        lists = records[field].setdefault("dropOuts", {"fieldLine": [], "startx": [], "endx": []})
        for column, value in zip(lists.values(), values):
            column.append(value)
    path.write_text(json.dumps({"fields": records, "videoParameters": video}))


def write_db(path, video, fields, dropouts=(), pads=()):
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        db.executescript("""
            PRAGMA synchronous = OFF;
            CREATE TABLE capture (field_width, field_height, black_16b_ire, white_16b_ire,
                                  number_of_sequential_fields);
            CREATE TABLE field_record (field_id, is_first_field, pad);
            CREATE TABLE drop_outs (field_id, field_line, startx, endx);""")
        db.execute("INSERT INTO capture VALUES (?, ?, ?, ?, ?)", [video.get(key) for key in (
            "fieldWidth", "fieldHeight", "black16bIre", "white16bIre", "numberOfSequentialFields")])
        db.executemany("INSERT INTO field_record VALUES (?, ?, ?)",
                       [(n, n % 2 == 0, n in pads) for n in range(fields)])
        db.executemany("INSERT INTO drop_outs VALUES (?, ?, ?, ?)", reversed(dropouts))


def write_sidecar(path, *words, **options):
    (write_db if path.suffix == ".db" else write_json)(path, *words, **options)


def write_cvbs(paths, signal, encoding):
    """PAL has four samples a frame more than its lines, and one cycle is repeated for them."""
    lines = signal.shape[-2]
    scale, zero, word = ENCODINGS[encoding]
    zero = signals.LEVELS[lines][0] // 64 if zero is None else zero
    for path, plane in zip(paths, codes(signal)):
        frames = np.rint(plane / 64).clip(4, 1019).reshape(len(plane), -1)
        if lines == 625:
            frames = np.concatenate([frames[:, :-100], frames[:, -104:]], axis=1)
        ((frames - zero) * scale).astype(word).tofile(path)


def write_meta(path, preset, encoding, state="STANDARD_TBC_LOCKED", kind="composite", black=None):
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        db.execute("PRAGMA synchronous = OFF")
        db.execute("CREATE TABLE cvbs_file (cvbs_file_id, preset, sample_encoding_preset,"
                   "signal_state_preset, signal_type, black_level)")
        db.execute("INSERT INTO cvbs_file VALUES (1, ?, ?, ?, ?, ?)",
                   (preset, encoding, state, kind, black))


def write_runs(path, runs):
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        db.execute("PRAGMA synchronous = OFF")
        db.execute("CREATE TABLE dropout_run (cvbs_file_id, frame_id, sample_start, sample_count,"
                   "severity)")
        db.executemany("INSERT INTO dropout_run VALUES (1, ?, ?, ?, 100)", runs)


def flac(samples, kind, header_rate, container="flac", channels=1):
    """As ffmpeg writes it to a pipe, without a count of samples. kind is ffmpeg's, as "u8"."""
    return subprocess.run(
        ["ffmpeg", "-v", "error", "-f", kind, "-ar", str(header_rate), "-ac", str(channels),
         "-i", "-", "-c:a", "flac", "-compression_level", "0", "-f", container, "-"],
        input=bytes(samples), stdout=subprocess.PIPE, check=True).stdout


def bar_error(frames, index):
    """For each row but the outermost, the worst bar's error in codes: of luma, and of chroma."""
    rows = len(frames.luma(index))
    planes = frames.luma(index), *frames.data[index, 6:].reshape(4, -1, 360)[2:]
    found = np.stack([plane.reshape(rows, 8, 3, -1)[8:-8, :, 1].mean(2) for plane in planes], -1)
    error = np.abs(found - picture.from_rgb(picture.BARS_RGB))
    return error[..., 0].max(1), error[..., 1:].max((1, 2))


def assert_bars(frames, system, which=None):
    for index in range(len(frames)) if which is None else which:
        luma, chroma = bar_error(frames, index)
        assert luma.max() < 4 and chroma.max() < (12 if system == "secam" else 7), (
            index, luma.max(), luma.argmax() + 8, chroma.max(), chroma.argmax() + 8)


def write_listed_dropouts(folder, system, svideo):
    """Two frames of bars. Each field has a dropout within the video range, which the sidecar
    lists."""
    signal = bars(system, 2, svideo)
    height, listed = (signal.shape[2] + 1) // 2, []
    for field in range(4):
        line = 60 + 30 * field
        signal[:, field // 2, field % 2 * height + line - 1, 260:560] = 0
        listed.append((field, line, 260, 560))
    write_sidecar(folder / "in.tbc.json", parameters(system), 4, dropouts=listed)
    return write_tbc(folder / "in.tbc", signal)
