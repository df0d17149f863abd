# SPDX-License-Identifier: GPL-2.0
"""A path gives the same bytes on many threads as on one, in whatever order the tasks are done.

The threads are simulated (scheduler.c), so each order can be repeated.
"""
import functools
import hashlib

import numpy as np
import pytest

import chains
import hostpath
import signals
import tc90a11
import tc90a80

LOOK_AHEAD, DENOISE = "Board Look-Ahead Frames", "Board Denoise Level"


@functools.cache
def eventful(system):
    """Clean frames that begin in mid-field, then every kind of damage, then clean ones again."""
    def generate(frames, **options):
        return signals.generate(system, frames, pan=3, noise=1, **options)

    clean = generate(5, start=100)
    random = np.random.default_rng(1)
    torn = np.array([np.roll(line, random.integers(len(line))) for line in clean[0]])
    return [*clean, *generate(1, line_rate=-3, jitter=200, dropouts=5), *generate(1, line_rate=4.5),
            random.integers(0, 65536, clean[0].shape, np.uint16), torn,
            *generate(1, chroma_level=0, loss=(0, 1)), *generate(4)]


def change_registers(path, system, number):
    """Each buffer brings other settings, which every chip must take at the same line."""
    if "tc90a80" in path.names:
        data = bytearray.fromhex(tc90a80.NR_DEFAULTS)
        data[1] = number * 0x35 & 0xff
        path["tc90a80"].write(data)
    if "tc90a11" in path.names:
        (tc90a11.defaults if number % 2 else tc90a11.bypass)(path["tc90a11"], system)
    if "denoiser" in path.names:
        path["denoiser"].pin(DENOISE, number % 3 * 10)
    if "ta8880" in path.names:
        path["ta8880"].write(0x02, 0x70 + number)


def digests(path, system, threads, seed=0):
    """Of each buffer's result and status, through a rewind and a drain."""
    clip, found = eventful(system), []

    def note():
        status = [path[index].vbi().tobytes() for index in range(len(path.names))]
        found.append((hashlib.md5(path.read("Y216")).hexdigest(), status, path.has_signal))

    path.open(clip[0].shape[-1], clip[0].shape[-2])
    if threads > 1:
        path.spread(threads, seed)
    path.play(clip[-1])
    path.rewind()
    for number, frame in enumerate(clip):
        change_registers(path, system, number)
        path.play(frame)
        note()
    path.play_blank()
    note()
    return found


def assert_same(make, system):
    expected = digests(make(), system, 1)
    assert len({digest for digest, *_ in expected}) > 10
    for threads in 2, 16:
        assert digests(make(), system, threads, seed=threads) == expected, threads


@pytest.mark.parametrize("system, ahead", [("ntsc", 0), ("ntsc", 1), ("pal", 0), ("pal", 1),
                                           ("secam", 1)])
def test_archive(system, ahead):
    def make():
        path, _ = chains.build("archive")
        path["yc-separator"].pin(LOOK_AHEAD, ahead)
        return path

    assert_same(make, system)


@pytest.mark.parametrize("stages, end", [
    ([], "svideo"),
    (["tc90a11", "tc90a80"], "svideo"),
    (["ta8880", ("tc90a11", 0), "ta8880"], "picture"),
], ids=["no chip", "two chips in a row", "a fork"])
def test_other_graphs(stages, end):
    """change_registers() gives the chips their registers."""
    assert_same(lambda: hostpath.Path("yc-separator", *stages, end=end), "ntsc")
