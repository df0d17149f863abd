# SPDX-License-Identifier: GPL-2.0
"""Keeps the processes of User-Mode Linux together on one of the host's CPUs.

A program and its kernel are two processes that take turns at each system call. The host would
wake each on an idle CPU, which makes the call three times as slow. So they are bound to one, and
let go now and then, so that the host can still move them away from other work.
"""
import contextlib
import os
import threading
from pathlib import Path

# Seconds. The guest's kernel wakes at least every 10 ms, and is placed when it does.
BOUND, FREE = 0.5, 0.012


def _allow(session: int, cpus: set[int]) -> None:
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with contextlib.suppress(OSError):
            if os.getsid(pid) == session:
                os.sched_setaffinity(pid, cpus)


def _last_cpu(pid: int) -> int:
    return int(Path(f"/proc/{pid}/stat").read_bytes().rsplit(b")", 1)[1].split()[36])


def keep_together(kernel: int, ended: threading.Event) -> None:
    """`kernel` is the process that leads the guest's session."""
    cpus = os.sched_getaffinity(0)
    with contextlib.suppress(OSError):
        while len(cpus) > 1 and not ended.wait(FREE):
            _allow(kernel, {_last_cpu(kernel)})
            if not ended.wait(BOUND):
                _allow(kernel, cpus)
