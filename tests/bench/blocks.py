# SPDX-License-Identifier: GPL-2.0
"""Measurements on the host: each stage's time, FPU sections, memory, and hostile input."""
import ctypes
import functools
from ctypes import c_size_t, c_void_p

import numpy as np

import cases
import chains
import hostpath
import signals


@functools.cache
def library():
    hostpath.library()
    lib = ctypes.CDLL(str(hostpath.TOP / "build/bench/libprofile.so"))
    lib.profile_attach.argtypes = lib.profile_state_size.argtypes = [c_void_p]
    lib.profile_frame.argtypes = [c_void_p] * 7
    lib.profile_steps.argtypes = [c_void_p] * 5
    lib.profile_state_size.restype = c_size_t
    return lib


class Board:
    """A case on the host, locked to its clips."""

    def __init__(self, case, simd=True):
        self.clip, self.sub_clip = case.clips()
        self.main, self.sub = chains.build(case.board, self.clip.shape[-2] == 625,
                                           self.sub_clip is not None
                                           and self.sub_clip.shape[-2] == 625, simd=simd)
        for index in range(cases.FRAMES):
            if self.sub:
                self.sub.play(self.sub_clip[index])
            self.main.play(self.clip[index])
        self.picture = self.main.read()
        self.layout = hostpath.Format(hostpath.ENCODINGS["YUYV"][0], 720, len(self.picture), 1440)

    def frames(self, count, clip=None, sub_clip=None):
        """Seconds in each account, for each of `count` frames."""
        clip = self.clip if clip is None else clip
        sub_clip = self.sub_clip if sub_clip is None else sub_clip
        seconds = np.zeros((count, 32))
        for index, row in enumerate(seconds):
            library().profile_frame(
                self.main.handle, clip[index % len(clip)].ctypes.data,
                self.sub and self.sub.handle,
                self.sub and sub_clip[index % len(sub_clip)].ctypes.data,
                ctypes.byref(self.layout), self.picture.ctypes.data, row.ctypes.data)
        return seconds


def stage_times(case, simd):
    """The median seconds a frame of each stage, by name."""
    board = Board(case, simd)
    names = ["sync and clamp", "copy out", *board.main.names, "digitiser"]
    library().profile_reset()
    library().profile_attach(board.main.handle)
    if board.sub:
        library().profile_attach(board.sub.handle)
        names += [f"sub {name}" for name in board.sub.names]
    return dict(zip(names, np.median(board.frames(60 if simd else 8), axis=0)))


def longest_section(case):
    """The longest call under the FPU. A call's median over many frames leaves out interrupts."""
    board, longest = Board(case), 0
    for path, clip, layout in ((board.main, board.clip, ctypes.byref(board.layout)),
                               (board.sub, board.sub_clip, None)):
        if not path:
            continue
        seconds = np.zeros((20, 256))
        for index, row in enumerate(seconds):
            library().profile_steps(path.handle, clip[index % len(clip)].ctypes.data, layout,
                                    board.picture.ctypes.data, row.ctypes.data)
        longest = max(longest, np.median(seconds, axis=0).max())
    return longest


def state_bytes(case):
    """Of an open file; the sub-picture's path belongs to the board."""
    main, _ = chains.build(case.board)
    return library().profile_state_size(main.handle)


def hostile(system, svideo):
    """Clips that keep searches and table changes going."""
    normal = cases.clip(system, svideo)
    random = np.random.default_rng(1)
    lines = normal.reshape(-1, normal.shape[-1])

    def generate(**options):
        return signals.generate(system, 1, svideo=svideo, **options)[0]

    return {
        "noise": random.integers(0, 65536, normal.shape, np.uint16),
        "flat": np.zeros_like(normal),
        "torn lines": np.array([np.roll(line, random.integers(len(line))) for line in lines]
                               ).reshape(normal.shape),
        "changing rates": np.array([generate(line_rate=sign, subcarrier_offset=300 * sign)
                                    for sign in (1, -1)]),
    }


def worst_input(case):
    """The name of the costliest hostile clip, and its cost in normal frames."""
    board = Board(case)
    library().profile_reset()
    costs = {}
    subs = hostile(case.sub, False) if case.sub else {}
    for name, clip in hostile(case.system, chains.is_svideo(case.board)).items():
        normal = np.median(board.frames(24).sum(axis=1)[8:])
        costs[name] = np.median(board.frames(16, clip, subs.get(name)).sum(axis=1)) / normal
    return max(costs.items(), key=lambda item: item[1])
