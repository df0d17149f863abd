# SPDX-License-Identifier: GPL-2.0
"""tvchips play with a viewer: hacktv's NTSC as a cxadc card gives it, paced through a pipe.

Run as a program, this is the part in the guest.
"""
import json
import os
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

import boards
import livenodes
import signals
from tvlab.host import LAB

RATE, FRAME = 28636364, 1820 * 525
PERIOD = 1001 / 30000


def record() -> list[bytes]:
    """Whole colour sequences, which are repeated: hacktv itself would take much of a core."""
    with subprocess.Popen(["hacktv", "-m", "ntsc", "-s", str(RATE), "-t", "uint8", "-o", "file:-",
                           "test:colourbars"], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as hacktv:
        assert hacktv.stdout
        frames = [hacktv.stdout.read(FRAME) for _ in range(4)]
        hacktv.kill()
    return frames


def in_guest() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [LAB / "run", "--board", "multi", "--timeout", "0", "--", "env",
         f"PYTHONPATH={Path(signals.__file__).parent}:{LAB}", sys.executable, __file__],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def cpu_seconds(pid: int) -> float:
    """Of a process on the host, with all its descendants."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        children = [int(child) for path in Path(f"/proc/{pid}/task").glob("*/children")
                    for child in path.read_text().split()]
    except OSError:
        return 0
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK") + sum(map(cpu_seconds, children))


def measure(seconds: int) -> dict[str, float]:
    """The load is all that the lab costs the host, the viewer and the relay of the pipe too."""
    frames, count = record(), round(seconds / PERIOD)
    with in_guest() as lab:
        assert lab.stdin and lab.stdout and lab.stdout.readline()
        began, before = time.monotonic(), cpu_seconds(lab.pid)
        for number in range(count):
            time.sleep(max(began + number * PERIOD - time.monotonic(), 0))
            lab.stdin.write(frames[number % len(frames)])
        behind = time.monotonic() - began - count * PERIOD
        load = (cpu_seconds(lab.pid) - before) / (count * PERIOD)
        lab.stdin.close()
        return {"frames sent": count, "source held back at the end, s": max(behind, 0),
                "share of a core": load, **json.loads(lab.stdout.read())}


def latencies() -> list[float]:
    """From queueing a frame's samples to dequeueing its picture."""
    clip, found = signals.generate("ntsc", 2), []
    with livenodes.source(910, 525) as source:
        livenodes.play(source, clip)
        with livenodes.viewer() as viewer:
            for number in range(100):
                began = time.monotonic()
                source.put(clip[number % 2])
                viewer.take(copy=False)
                found.append(time.monotonic() - began)
                source.take()
                viewer.put()
    return found[10:]


def memory_kib(pid: int) -> int:
    resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(boards.memory_kib() + int(resident[1])) if resident else 0


def watch() -> None:
    waits, memory, seen = latencies(), [], 0
    print("ready", flush=True)
    with subprocess.Popen(["tvchips", "play", "-", "--raw", "u8", "--rate", str(RATE)], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as play:
        assert play.stdout and play.stderr
        assert play.stdout.readline()
        with livenodes.viewer(8) as queue:
            while play.poll() is None:
                last = queue.take(copy=False).sequence
                queue.put()
                seen += 1
                if seen % 100 == 0:
                    memory.append(memory_kib(play.pid))
        played, lost = re.findall(r"(\d+) frames played, (\d+) lost", play.stderr.read())[0]
    print(json.dumps({"frames played": int(played), "lost by play": int(lost),
                      "missed by the viewer": last + 1 - seen,
                      "growth of memory, KiB": max(memory) - memory[0],
                      "latency, ms: median": 1000 * statistics.median(waits),
                      "latency, ms: most": 1000 * max(waits)}))


if __name__ == "__main__":
    watch()
