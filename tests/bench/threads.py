#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""The serial share of a frame on `archive`, and what more CPUs would give. It needs only one.

Each task of the pipeline is timed by its CPU time. The pipeline's own choice of tasks then puts
them on simulated threads (tests/host/scheduler.c). That leaves out the time to wake a thread and
to move lines between caches, so the speeds are upper limits.
"""
import ctypes
import pathlib
import subprocess
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "lib"))

import numpy as np  # noqa: E402

import blocks  # noqa: E402
import cases  # noqa: E402
import chains  # noqa: E402
import hostpath  # noqa: E402
import tc90a11  # noqa: E402

THREADS = 2, 4, 8, 16
# The accounts of scheduler.h
FILL, SPLIT, SEPARATE, FILTER, LEADER, ELAPSED = 0, 1, 2, 3, -2, -1
ACCOUNTS = 13

TITLE = "On simulated CPUs: shares of a frame's CPU time, and frames/s where one thread has 1"
HEAD = ["", "ms", "fill", "parallel", "filter", "play", "serial share",
        *(f"{count} CPUs" for count in THREADS)]


class Stream:
    """`archive` with look-ahead, locked to a clip. `tape` turns both noise reducers on."""

    def __init__(self, system, tape, threads):
        self.clip = cases.clip(system)
        self.path, _ = chains.build("archive")
        (tc90a11.defaults if tape else tc90a11.bypass)(self.path["tc90a11"], system)
        self.path["denoiser"].pin("Board Denoise Level", 20 * tape)
        self.path["yc-separator"].pin("Board Look-Ahead Frames", 1)
        self.path.open(self.clip.shape[-1], self.clip.shape[-2])
        self.path.expect("YUYV")
        if threads > 1:
            self.path.spread(threads)
        self.picture = self.path.run(self.clip)[-1]

    def accounts(self):
        """The seconds a frame, in the last pass of two through the clip."""
        layout = hostpath.Format(hostpath.ENCODINGS["YUYV"][0], 720, len(self.picture), 1440)
        seconds = np.zeros((len(self.clip), ACCOUNTS))
        for frame, row in 2 * list(zip(self.clip, seconds)):
            blocks.library().profile_threads(*map(ctypes.c_void_p, (
                self.path.handle, frame.ctypes.data, ctypes.addressof(layout),
                self.picture.ctypes.data, row.ctypes.data)))
        return seconds.mean(axis=0)


def row(system, tape, rounds):
    """The serial share is that of the longest phase which takes one batch at a time."""
    streams = [Stream(system, tape, count) for count in (1, *THREADS)]
    times = np.array([[stream.accounts() for stream in streams] for _ in range(rounds)])
    shares = np.median(times[:, 1] / times[:, 1, :ELAPSED].sum(axis=1, keepdims=True), axis=0)
    speeds = np.median(times[:, :1, ELAPSED] / times[:, 1:, ELAPSED], axis=0)
    return [f"archive {system}" + ", noise reduction" * tape,
            f"{np.median(times[:, 0, ELAPSED]) * 1e3:.1f}",
            *(f"{share:.0%}" for share in (shares[FILL], shares[SPLIT] + shares[SEPARATE],
                                           shares[FILTER], shares[LEADER],
                                           shares[[FILL, FILTER, LEADER]].max())),
            *(f"{speed:.1f}" for speed in speeds)]


def rows(rounds=5):
    """The table under TITLE and HEAD. The benchmark's programs must have been made."""
    return [row(system, tape, rounds) for tape in (False, True) for system in ("ntsc", "pal")]


if __name__ == "__main__":
    subprocess.run(["make", "-s", "-C", HERE], check=True)
    print(TITLE)
    for name, *cells in HEAD, *rows():
        print(name.ljust(30), *map(str.rjust, cells, (max(len(head), 4) for head in HEAD[1:])))
