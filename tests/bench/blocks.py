# SPDX-License-Identifier: GPL-2.0
"""Measurements on the host: each stage's time, FPU sections, memory, and hostile input."""
import ctypes
import functools
import itertools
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
    """A case on the host, locked to its clips unless it is `cold`."""

    def __init__(self, case, simd=True, cold=False):
        self.clip, self.sub_clip = case.clips()
        self.main, self.sub = chains.build(case.board, self.clip.shape[-2] == 625,
                                           self.sub_clip is not None
                                           and self.sub_clip.shape[-2] == 625, simd=simd)
        self.paths = [(self.sub, self.sub_clip)] * bool(self.sub) + [(self.main, self.clip)]
        for index in range(1 if cold else cases.FRAMES):
            for path, clip in self.paths:
                if cold:
                    path.play_part(clip[index], 1)
                else:
                    path.play(clip[index])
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


def level_speedup(case, level, rounds=5):
    """For each round, how many times as fast as scalar code `level`, such as "ssse3", makes a whole
    frame. Empty if the CPU lacks that level."""
    if level not in hostpath.levels():
        return []
    board = Board(case, level)
    library().profile_reset()

    def seconds(name, count):
        hostpath.use_level(name)
        return np.median(board.frames(count).sum(axis=1))

    return [seconds("scalar", cases.FRAMES) / seconds(level, 4 * cases.FRAMES)
            for _ in range(rounds)]


def sections(case):
    """The seconds of each call under the FPU, from a stream's start and through hostile input."""
    board, seconds = Board(case, cold=True), []
    for path, clip in board.paths:
        is_main = path is board.main
        others = hostile(case.system if is_main else case.sub, path.svideo).values()
        for frame in itertools.chain(clip, clip, *others, clip):
            seconds.append(np.zeros(256))
            library().profile_steps(path.handle, frame.ctypes.data,
                                    ctypes.byref(board.layout) if is_main else None,
                                    board.picture.ctypes.data, seconds[-1].ctypes.data)
    return seconds


def longest_section(case):
    """Each call's least time in several equal runs leaves out interrupts."""
    return np.min([sections(case) for _ in range(5)], axis=0).max()


def state_bytes(case):
    """Of an open file; the sub-picture's path belongs to the board."""
    main, _ = chains.build(case.board)
    return library().profile_state_size(main.handle)


@functools.cache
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


def worst_input(case, simd):
    """The name of the costliest hostile clip, and its cost in normal frames."""
    board, count = Board(case, simd), 16 if simd else 4
    library().profile_reset()
    costs = {}
    subs = hostile(case.sub, False) if case.sub else {}
    for name, clip in hostile(case.system, chains.is_svideo(case.board)).items():
        normal = np.median(board.frames(8 + count).sum(axis=1)[8:])
        costs[name] = np.median(board.frames(count, clip, subs.get(name)).sum(axis=1)) / normal
    return max(costs.items(), key=lambda item: item[1])
