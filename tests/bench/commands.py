# SPDX-License-Identifier: GPL-2.0
"""Whole commands as a user types them, on all cores, from and to files in the host's cache."""
import collections
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import scipy.signal

import picture
import signals
import yardsticks
from tvlab.host import LAB

# The fewest NTSC frames that are whole colour sequences, and whole samples at 40 MHz
PERIOD = 6
REAL_TIME = 1001 / 30000

Command = collections.namedtuple("Command", "name suffix line target")

CONVERT = '"$0" -- tvchips convert -q'
COMMANDS = [
    Command("file to file", "tbc", f'{CONVERT} "$1" -o "$2"', "1.2 x hqdn3d"),
    Command("file to file, archive", "tbc",
            '"$0" --board archive -- tvchips convert -q "$1" -o "$2"', ""),
    Command("file to file, archive, embedded, 16 threads", "tbc",
            f'{signals.tool()} convert -q --engine embedded --threads 16 "$1" -o "$2"', ""),
    Command("pipe to pipe", "tbc", f'cat "$1" | {CONVERT} - -o - | cat >/dev/null', "0.8 x hqdn3d"),
    Command("28.6 MHz u8", "u8", f'{CONVERT} "$1" --rate 28636363 -o "$2"', ""),
    Command("40 MHz s16", "s16", f'{CONVERT} "$1" --rate 40M -o "$2"', "5 x real time"),
]


def period(suffix, folder, system):
    """The samples of whole colour sequences, a frame to a row."""
    count = PERIOD if system == "ntsc" else 4
    options = {"tbc": {}, "u8": dict(raw="u8", width=1820), "s16": dict(raw="s16", width=1820)}
    path = signals.write(folder / f"period.{suffix}", system, frames=count,
                         picture=picture.photograph(), noise=0.5, **options[suffix])
    if suffix != "s16":
        return np.fromfile(path, "u1").reshape(count, -1)
    samples = scipy.signal.resample(np.fromfile(path, "<i2"), round(40e6 * PERIOD * REAL_TIME))
    return np.array_split(np.rint(samples).clip(-32768, 32767).astype("<i2"), PERIOD)


def capture(suffix, frames, folder, system="ntsc"):
    path = folder / f"{system}-{frames}.{suffix}"
    if not path.exists():
        rows = period(suffix, folder, system)
        with path.open("wb") as file:
            for index in range(frames):
                file.write(rows[index % len(rows)])
            os.fsync(file.fileno())
    return path


def seconds(argv, output):
    # A host may drop from its cache what has lain unused for a round.
    for word in argv:
        if isinstance(word, Path) and word.parent == output.parent and word != output:
            subprocess.run(["cat", word], stdout=subprocess.DEVNULL, check=True)
    began = time.perf_counter()
    subprocess.run(list(map(str, argv)), check=True, stdin=subprocess.DEVNULL)
    spent = time.perf_counter() - began
    output.unlink(missing_ok=True)
    return spent


def marginal(argv, frames, output):
    """A frame's time, from a run that has `frames` more than a short one: booting drops out."""
    long, short = argv(PERIOD + frames), argv(PERIOD)
    return lambda: (seconds(long, output) - seconds(short, output)) / frames


def shell_line(command, frames, folder):
    return ["bash", "-o", "pipefail", "-c", command.line, LAB / "run",
            capture(command.suffix, frames, folder), folder / "out.y4m"]


def ours(command, frames, folder):
    return marginal(lambda count: shell_line(command, count, folder), frames, folder / "out.y4m")


def reference(mode, frames, folder, system="ntsc"):
    """ld-chroma-decoder from file to file, with as many threads as it likes."""
    source = yardsticks.encode(system.upper(), PERIOD + frames, folder / f"{mode}.tbc")
    output = folder / "out.y4m"
    return marginal(lambda count: ["ld-chroma-decoder", "-q", "-f", mode, "-p", "y4m",
                                   "-l", count, source, output], frames, output)


def peak_mib(command, frames, folder):
    """Of the largest process: the tool, or the guest's kernel, which has the guest's memory."""
    # A child starts with its parent's peak, so a small process has to ask.
    ask = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
           "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
    kib = subprocess.check_output([sys.executable, "-c", ask, *shell_line(command, frames, folder)],
                                  stdin=subprocess.DEVNULL)
    (folder / "out.y4m").unlink(missing_ok=True)
    return int(kib) / 1024
