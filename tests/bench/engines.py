# SPDX-License-Identifier: GPL-2.0
"""The board `archive` on all cores, in both engines, and the embedded one beside the peer."""
import subprocess

import blocks
import cases
import commands
import signals
import yardsticks
from tvlab.host import LAB, TOP

PEERS = {"ntsc": "ntsc3d", "pal": "transform3d"}
THREADS = "/sys/module/vicvbs/parameters/threads"
CONVERT = [signals.tool(), "convert", "-q", "--engine", "embedded"]


def embedded_scaling(system, frames, folder, rounds):
    """The whole command, whose output is thrown away. Reading has a thread in both runs."""
    source = commands.capture("tbc", commands.PERIOD + frames, folder, system)

    def seconds(threads):
        return commands.seconds([*CONVERT, source, "--threads", threads, "--format", "y4m", "-o",
                                 "/dev/null"], folder / "out.y4m")

    return [seconds(1) / seconds(2) for _ in range(rounds)]


def machine_scaling(system, frames, folder, rounds):
    """What two CPUs give at best: two runs on one thread each, side by side, against one."""
    source = commands.capture("tbc", commands.PERIOD + frames, folder, system)

    def seconds(script):
        return commands.seconds(["sh", "-ec", script, "sh", *CONVERT, source, "--threads", 1,
                                 "--format", "y4m", "-o", "/dev/null"], folder / "out.y4m")

    return [2 * seconds('"$@"') / seconds('"$@" & "$@"; wait $!') for _ in range(rounds)]


def kernel_scaling(system, frames, folder, rounds):
    """From QBUF to DQBUF in the guest that has two CPUs at native speed, with look-ahead."""
    clip = cases.clip(system)
    clip.tofile(folder / "main")
    script = "v4l2-ctl -c board_look_ahead_frames=1; " + rounds * "".join(
        f'echo {count} >{THREADS}; "$@"; ' for count in (1, 2))
    times = list(map(float, subprocess.check_output(
        [LAB / "run", "--kernel", "uml-7.x", "--board", "archive", "--", "sh", "-ec", script, "sh",
         TOP / "build/bench/stream", str(frames), folder / "main", *map(str, clip.shape[:0:-1])],
        stdin=subprocess.DEVNULL).split()))
    return [one / two for one, two in zip(times[0::2], times[1::2])]


def against_peer(system, frames, folder, rounds):
    """Frames/s of both from file to file. Ours is the whole command; the peer's start is free."""
    length, output = commands.PERIOD + frames, folder / "out.y4m"
    ours = [*CONVERT, commands.capture("tbc", length, folder, system), "-o", output]
    peer = commands.reference(PEERS[system], frames // 10, folder, system)
    return [(length / commands.seconds(ours, output), 1 / peer()) for _ in range(rounds)]


def first_png(folder, rounds):
    source, output = commands.capture("tbc", commands.PERIOD, folder), folder / "out.png"
    return [commands.seconds([*CONVERT, source, "-o", output], output) for _ in range(rounds)]


def measures(frames, folder, rounds):
    """Each row's name, its figures, and the figure that is wanted."""
    for system in PEERS:
        name = system.upper()
        for engine, scaling in ("embedded", embedded_scaling), ("kernel", kernel_scaling):
            yield (f"{name}, two threads against one, {engine}",
                   scaling(system, frames, folder, rounds), "1.7")
        yield (f"{name}, two separate runs against one",
               machine_scaling(system, frames, folder, rounds), "")
        if yardsticks.has_reference():
            speeds = against_peer(system, frames, folder, rounds)
            yield f"{name}, file to file, frames/s", [ours for ours, _ in speeds], ""
            yield f"{name}, {PEERS[system]}, frames/s", [peer for _, peer in speeds], ""
            yield (f"{name}, file to file, against {PEERS[system]}",
                   [ours / peer for ours, peer in speeds], {"ntsc": "15", "pal": "12"}[system])
    for case in cases.CASES:
        speedups = case.board == "archive" and blocks.level_speedup(case, "ssse3", rounds)
        if speedups:
            yield f"{case.system.upper()}, SSSE3 against scalar", speedups, "5"
    yield "start to first PNG, embedded, s", first_png(folder, rounds), "0.3"
