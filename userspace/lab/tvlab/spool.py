# SPDX-License-Identifier: GPL-2.0
"""A byte stream between host and guest, through numbered files in a folder that both see.

Consoles are slow, alter bytes and cannot say "end of file", and a pipe does not reach across a
shared file system. The reader deletes each piece that it has taken; an empty piece is the end.
"""
import contextlib
import fcntl
import itertools
import os
import select
import time
from collections.abc import Callable, Iterator

PIECE = 1 << 20
AHEAD = 16


def wait(ready: Callable[[], bool]) -> None:
    pause = 0.001
    while not ready():
        time.sleep(pause)
        pause = min(pause * 1.5, 0.05)


def widen(pipe: int) -> None:
    """Make room for a frame, if the user's share of pipe memory allows."""
    with contextlib.suppress(OSError):
        if fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ) < PIECE:
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIECE)


def read(fd: int) -> bytes:
    """Wait for some bytes, and add those that follow at once."""
    data = bytearray()
    try:
        while len(data) < PIECE and select.select([fd], [], [], 0.002 if data else None)[0]:
            more = os.read(fd, PIECE - len(data))
            if not more:
                break
            data += more
    except OSError:
        pass
    return bytes(data)


def write_all(fd: int, data: memoryview) -> None:
    while data:
        select.select([], [fd], [])
        data = data[os.write(fd, data):]


def put(name: str, data: bytes) -> None:
    """Make a file that the other side sees whole or not at all."""
    with open(f"{name}.new", "wb") as piece:
        piece.write(data)
    os.rename(f"{name}.new", name)


def get(name: str) -> bytes:
    """Wait for a file from the other side, and read it."""
    wait(lambda: os.path.exists(name))
    with open(name, "rb") as piece:
        return piece.read()


def send(fd: int, stream: str) -> None:
    """Copy from `fd` into `stream`, up to the end of the file."""
    number = 0
    while True:
        data = read(fd)
        wait(lambda: not os.path.exists(f"{stream}.{number - AHEAD}"))
        put(f"{stream}.{number}", data)
        if not data:
            return
        number += 1


def receive(stream: str, abandoned: Callable[[], bool]) -> Iterator[bytes]:
    """Yield the pieces of `stream`, up to its end or until the sender has gone."""
    for number in itertools.count():
        name = f"{stream}.{number}"
        wait(lambda: abandoned() or os.path.exists(name))
        if not os.path.exists(name):
            return
        data = get(name)
        os.unlink(name)
        if not data:
            return
        yield data
