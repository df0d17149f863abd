# SPDX-License-Identifier: GPL-2.0
"""The host's side of a command's standard input, output and error, by their numbers."""
import contextlib
import fcntl
import os
import select
import stat
import threading
from pathlib import Path
from typing import Optional

from . import spool

NAMES = ("stdin", "stdout", "stderr")

# Debian 12's mypy does not know it.
splice = getattr(os, "splice")


class Spools:
    """Through files in the job's folder, which any guest can reach."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.ended = threading.Event()
        self.guest_ends: Optional[list[int]] = None
        self.inherited: list[int] = []

    def send(self) -> None:
        with contextlib.suppress(FileNotFoundError):
            spool.send(0, f"{self.folder}/stdin")

    def receive(self, fd: int) -> None:
        spool.receive(f"{self.folder}/{NAMES[fd]}", fd, self.ended.is_set)

    def guest_ended(self) -> None:
        self.ended.set()


def _is_pipe(fd: int) -> bool:
    return stat.S_ISFIFO(os.fstat(fd).st_mode)


def _widen(pipe: int) -> None:
    """Make room for a frame, if the user's share of pipe memory allows."""
    with contextlib.suppress(OSError):
        if fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ) < spool.PIECE:
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, spool.PIECE)


def _relay(source: int, target: int) -> None:
    """Copy to the end of the file. Either descriptor may be non-blocking."""
    # With anything but a pipe, splice() would wait while it holds the lock of the guest's pipe.
    by_reference = _is_pipe(source) and _is_pipe(target)
    buffer = memoryview(bytearray(spool.PIECE))
    _widen(source)
    _widen(target)
    while True:
        select.select([source], [], [])
        if by_reference:
            select.select([], [target], [])
        try:
            size = (splice(source, target, len(buffer)) if by_reference else
                    os.readv(source, [buffer]))
        except BlockingIOError:
            continue
        if not size:
            return
        if not by_reference:
            spool.write_all(target, buffer[:size])


class Pipes:
    """Through pipes that User-Mode Linux inherits, and hostio hands to the command.

    The caller's own descriptors would not do: the guest must make its ends non-blocking, and
    that would show in every process that shares them.
    """

    def __init__(self) -> None:
        (stdin, to_stdin), (from_stdout, stdout), (from_stderr, stderr) = (os.pipe() for _ in NAMES)
        self.ends = [to_stdin, from_stdout, from_stderr]
        self.guest_ends = [stdin, stdout, stderr]
        # With the reading ends too, the guest's kernel never gets SIGPIPE.
        self.inherited = [*self.guest_ends, from_stdout, from_stderr]

    def send(self) -> None:
        with contextlib.suppress(OSError):
            _relay(0, self.ends[0])
        os.close(self.ends[0])

    def receive(self, fd: int) -> None:
        _relay(self.ends[fd], fd)

    def guest_ended(self) -> None:
        for end in self.guest_ends:
            os.close(end)
