# SPDX-License-Identifier: GPL-2.0
"""Finds the calls by which our modules allocate memory, and fails them. Needs the debug kernel.

A site is the address of a call in our code: to the allocator, or to any part of the kernel
that then allocates. Such a call ends at its first allocation, so the core's later error paths
are not tried; the V4L2 core crashes if a node's media interface cannot be allocated.
"""
import contextlib
import os
import re
from pathlib import Path

import boards

TRACING = Path("/sys/kernel/tracing")
INJECTORS = [Path("/sys/kernel/debug", name) for name in ("failslab", "fail_page_alloc")]
FRAME = re.compile(rf"=> (\S+) \[(?:{'|'.join(boards.MODULES)})\] <([0-9a-f]+)>")


def write(folder, settings):
    for name, value in settings.items():
        (folder / name).write_text(str(value))


def sites(action):
    """Runs an action, and gives the name of each site that it passed, by address."""
    events = ["kmem:kmalloc", "kmem:kmem_cache_alloc", "kmem:mm_page_alloc"]
    write(TRACING, {"buffer_size_kb": 16384, "trace": "", "options/stacktrace": 1,
                    "options/sym-offset": 1, "options/sym-addr": 1, "set_event_pid": os.getpid(),
                    "set_event": "\n".join(events)})
    try:
        action()
    finally:
        write(TRACING, {"set_event": ""})
    assert "overrun: 0" in (TRACING / "per_cpu/cpu0/stats").read_text().splitlines()
    innermost = map(FRAME.search, (TRACING / "trace").read_text().split("<stack trace>"))
    write(TRACING, {"trace": "", "buffer_size_kb": 4})
    return {int(frame[2], 16): frame[1] for frame in innermost if frame}


@contextlib.contextmanager
def failing(site):
    """Fails all that this process allocates from a site."""
    for folder in INJECTORS:
        write(folder, {"ignore-gfp-wait": "N", "verbose": 0, "task-filter": "Y", "times": -1,
                       "require-start": site, "require-end": site + 1, "probability": 100})
    write(INJECTORS[1], {"min-order": 0, "ignore-gfp-highmem": "N"})
    write(Path("/proc/self"), {"make-it-fail": 1})
    try:
        yield
    finally:
        write(Path("/proc/self"), {"make-it-fail": 0})
        for folder in INJECTORS:
            write(folder, {"probability": 0})
