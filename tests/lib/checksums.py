#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""The stored checksums: a short generated clip, on every shipped board in each of its systems.

A change that means to alter the picture writes them anew in the same commit, and says why:

    userspace/lab/run --board none -- tests/lib/checksums.py
"""
import collections
import hashlib
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import signals

FILE = signals.ROOT / "tests/checksums.txt"
FRAMES = 4

COMMON = ["ntsc", "ntsc-443", "pal", "pal-60"]
WITH_SECAM, WITH_MN = [*COMMON, "secam"], [*COMMON, "pal-m", "pal-n"]
SYSTEMS = {
    "archive": WITH_SECAM, "archive-latam": WITH_MN, "full": ["ntsc"], "latam": WITH_MN,
    "multi": WITH_SECAM, "ntsc": ["ntsc", "ntsc-j"], "pip67": WITH_SECAM, "pip83": WITH_SECAM,
    "svhs": ["ntsc"], "svhs-multi": WITH_MN, "svhs-secam": WITH_SECAM, "tv": ["ntsc"],
    "vcr": ["ntsc"], "yc": ["ntsc", "pal"],
}
# Each board has all its parts at work.
NOISE_REDUCTION = ["--preset", "strong"]
OPTIONS = {
    "archive": ["--preset", "auto", "--depth", "10"], "archive-latam": ["--preset", "light"],
    "full": [*NOISE_REDUCTION, "--set", "pip_inset_enable=1"], "svhs": NOISE_REDUCTION,
    "svhs-multi": NOISE_REDUCTION, "svhs-secam": NOISE_REDUCTION, "vcr": NOISE_REDUCTION,
    "tv": ["--input", "AV2"], "yc": ["--preset", "light"],
}
# The inset's system, by the main picture's: all four pairs of line counts occur.
INSETS = {"ntsc": "pal", "ntsc-443": "ntsc", "pal": "pal", "pal-60": "ntsc", "secam": "ntsc"}

Case = collections.namedtuple("Case", "board system")
CASES = [Case(board, system) for board, systems in SYSTEMS.items() for system in systems]


def add_noise(path, seed):
    """2 IRE rms. The generator's own noise depends on the last bit of the C library's logf()."""
    samples = np.fromfile(path, "<u2").astype(np.int32)
    for part in np.frombuffer(random.Random(seed).randbytes(2 * samples.size), "i1").reshape(2, -1):
        samples += 7 * part.astype(np.int32)
    samples.clip(0, 65535).astype("<u2").tofile(path)


def clip(folder, system, svideo=False):
    """Moving bars with noise, so that every memory and loop has a say."""
    path = folder / f"{system}{'-yc' * svideo}.tbc"
    if not path.exists():
        signals.write(path, system, frames=FRAMES, pan=3, svideo=svideo)
        for seed, plane in enumerate(sorted(folder.glob(f"{path.stem}{'*' * svideo}.tbc"))):
            add_noise(plane, seed)
    return path


def arguments(case, folder):
    """The words after `tvchips convert`. The inputs are made in the folder."""
    words = [clip(folder, case.system, case.board.startswith("svhs")), "--board", case.board,
             *OPTIONS.get(case.board, [])]
    if case.board in ("full", "pip67", "pip83", "tv"):
        words += ["--sub", clip(folder, INSETS[case.system])]
    # Y and C cannot share a pipe.
    return [*map(str, words), "-q", "-o", str(folder / "yc.tbc") if case.board == "yc" else "-"]


def compute(case, folder, *options, program=None, **popen):
    """The checksum of the case's video. program is the command that stands for tvchips."""
    done = subprocess.run([*(program or [signals.tool()]), "convert", *arguments(case, folder),
                           *map(str, options)], capture_output=True, **popen)
    assert done.returncode == 0, done.stderr.decode()
    planes = [folder / "yc.tbc", folder / "yc_chroma.tbc"] if case.board == "yc" else []
    return hashlib.sha256(b"".join([done.stdout, *map(Path.read_bytes, planes)])).hexdigest()[:16]


def stored():
    rows = [line.split() for line in FILE.read_text().splitlines() if not line.startswith("#")]
    return {Case(board, system): digest for board, system, digest in rows}


def main():
    sys.path.append(str(signals.ROOT / "userspace/lab"))
    import boards

    lines = ["# Board, system, and the start of the SHA-256 of the result. "
             "tests/lib/checksums.py writes this."]
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            with boards.loaded(case.board):
                lines.append(f"{case.board:14}{case.system:9}{compute(case, Path(folder))}")
    FILE.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
