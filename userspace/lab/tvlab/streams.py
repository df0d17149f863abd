# SPDX-License-Identifier: GPL-2.0
"""The host's side of a command's standard streams and signals. stdio.py is the guest's side."""
import contextlib
import os
import select
import stat
import threading
from pathlib import Path
from typing import Any, Optional

from . import lender, spool

NAMES = ("stdin", "stdout", "stderr")

# Debian 12's mypy does not know it.
splice = getattr(os, "splice")


def _regular_file(fd: int) -> Optional[dict[str, Any]]:
    """What the guest needs to open the file behind `fd` itself, if that file has a name."""
    with contextlib.suppress(OSError):
        status, path = os.fstat(fd), os.readlink(f"/proc/self/fd/{fd}")
        if stat.S_ISREG(status.st_mode) and os.path.samestat(status, os.stat(path)):
            return {"path": path, "offset": os.lseek(fd, 0, os.SEEK_CUR), "inode": status.st_ino,
                    "size": status.st_size, "mtime": status.st_mtime_ns}
    return None


class Spools:
    """Through files in the job's folder, which any guest can reach."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.ended = threading.Event()
        self.pieces = {fd: spool.receive(f"{folder}/{NAMES[fd]}", self.ended.is_set)
                       for fd in (1, 2)}
        self.lender = lender.Lender(f"{folder}/stdin")
        # What the job's description says of the streams, and the descriptors that it names
        self.description: dict[str, Any] = {"input_file": _regular_file(0)}
        self.inherited: list[int] = []

    def send(self) -> None:
        self.lender.run()

    def receive(self, fd: int, target: int) -> None:
        """Copy what the command writes to `fd` into `target`. After an error it can go on."""
        for data in self.pieces[fd]:
            spool.write_all(target, memoryview(data))

    def send_signal(self, number: int) -> None:
        spool.put(f"{self.folder}/signal", bytes([number]))

    def guest_ended(self) -> None:
        self.ended.set()
        self.lender.settle()


def _is_pipe(fd: int) -> bool:
    return stat.S_ISFIFO(os.fstat(fd).st_mode)


def _relay(source: int, target: int) -> None:
    """Copy to the end of the file. Either descriptor may be non-blocking."""
    # With anything but a pipe, splice() would wait while it holds the lock of the guest's pipe.
    by_reference = _is_pipe(source) and _is_pipe(target)
    buffer = memoryview(bytearray(spool.PIECE))
    spool.widen(source)
    spool.widen(target)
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


def _reopen_input() -> Optional[int]:
    """Open the pipe or terminal on standard input again, so that the guest can read it itself."""
    try:
        if _is_pipe(0):
            spool.widen(0)
        elif os.tcgetpgrp(0) != os.getpgrp():
            return None
        fd = os.open("/proc/self/fd/0", os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError:
        return None
    # A named pipe does not report a hang-up that came before it was opened.
    poll = select.poll()
    poll.register(0, select.POLLHUP)
    if poll.poll(0) and not os.readlink("/proc/self/fd/0").startswith("pipe:"):
        os.close(fd)
        return None
    return fd


class Pipes(Spools):
    """Through descriptors that User-Mode Linux inherits, and hostio hands to the command.

    The caller's own pipes would not do: the guest must make its ends non-blocking, and
    that would show in every process that shares them. Input that cannot be opened a second
    time is spooled.
    """

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        (from_stdout, stdout), (from_stderr, stderr), (signals, self.to_signals) = (
            os.pipe() for _ in range(3))
        self.ends = {1: from_stdout, 2: from_stderr}
        self.stdin = _reopen_input()
        files = [file and {**file, "fd": os.dup(fd)}
                 for fd in self.ends for file in [_regular_file(fd)]]
        self.description.update(input_pipe=self.stdin, output_pipes=[stdout, stderr],
                                output_files=files, signal_pipe=signals)
        self.guest_ends = [stdout, stderr, *(file["fd"] for file in files if file),
                           *([self.stdin] if self.stdin else [])]
        # With the reading ends too, the guest's kernel never gets SIGPIPE.
        self.inherited = [*self.guest_ends, signals, from_stdout, from_stderr]

    def send(self) -> None:
        if not self.stdin:
            super().send()

    def receive(self, fd: int, target: int) -> None:
        _relay(self.ends[fd], target)

    def send_signal(self, number: int) -> None:
        os.write(self.to_signals, bytes([number]))

    def guest_ended(self) -> None:
        super().guest_ended()
        for end in self.guest_ends:
            os.close(end)
