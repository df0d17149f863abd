# SPDX-License-Identifier: GPL-2.0
"""Standard input for a guest that cannot read it directly.

The lab spools a copy of the next bytes, and takes them from its own input only when the guest
says that the command has read them. What the command leaves is there for the caller's next one.
"""
import contextlib
import ctypes
import itertools
import os
import select
import socket
import stat
import threading

from . import spool

libc = ctypes.CDLL(None, use_errno=True)


def _peek_pipe() -> bytes:
    copy, to_copy = os.pipe()
    try:
        spool.widen(to_copy)
        size = libc.tee(0, to_copy, ctypes.c_size_t(spool.PIECE), 0)
        return os.read(copy, size) if size > 0 else b""
    finally:
        os.close(copy)
        os.close(to_copy)


class Lender:
    def __init__(self, stream: str) -> None:
        self.stream = stream
        self.mode = os.fstat(0).st_mode
        self.lock = threading.Lock()
        self.taken = 0
        self.settled = False

    def _peek(self) -> bytes:
        select.select([0], [], [])
        if stat.S_ISREG(self.mode):
            return os.pread(0, spool.PIECE, os.lseek(0, 0, os.SEEK_CUR))
        if stat.S_ISFIFO(self.mode):
            spool.widen(0)
            return _peek_pipe()
        if stat.S_ISSOCK(self.mode):
            with socket.socket(fileno=os.dup(0)) as connection:
                return connection.recv(spool.PIECE, socket.MSG_PEEK)
        # A device cannot be looked into, so it is read one piece ahead.
        return spool.read(0)

    def _take(self, size: int) -> None:
        self.taken += size
        if stat.S_ISREG(self.mode):
            os.lseek(0, size, os.SEEK_CUR)
        elif stat.S_ISFIFO(self.mode) or stat.S_ISSOCK(self.mode):
            while size > 0 and select.select([0], [], [], 0)[0] and (data := os.read(0, size)):
                size -= len(data)

    def run(self) -> None:
        """Offer one piece at a time. The guest deletes a piece when the command has read it."""
        for number in itertools.count():
            name = f"{self.stream}.{number}"
            try:
                data = self._peek()
            except OSError:
                data = b""
            with self.lock:
                if self.settled:
                    return
                spool.put(name, data)
            if not data:
                return
            spool.wait(lambda: not os.path.exists(name))
            with self.lock:
                if self.settled:
                    return
                self._take(len(data))

    def settle(self) -> None:
        """Take the rest of what the command has read, by the guest's last count."""
        with self.lock, contextlib.suppress(OSError):
            self.settled = True
            with open(f"{self.stream}.read") as count:
                self._take(int(count.read()) - self.taken)
