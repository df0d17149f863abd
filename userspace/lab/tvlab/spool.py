# SPDX-License-Identifier: GPL-2.0
"""A byte stream between host and guest, through numbered files in a folder that both see.

Consoles are slow, alter bytes and cannot say "end of file", and a pipe does not reach across a
shared file system. The reader deletes each piece that it has taken; an empty piece is the end.
"""
import os
import select
import time
from collections.abc import Callable

PIECE = 1 << 20
AHEAD = 16


def wait(ready: Callable[[], bool]) -> None:
    pause = 0.001
    while not ready():
        time.sleep(pause)
        pause = min(pause * 1.5, 0.05)


def _read(fd: int) -> bytes:
    """Wait for some bytes, and add those that follow at once."""
    data = bytearray()
    try:
        while len(data) < PIECE and select.select([fd], [], [], 0.002 if data else None)[0]:
            more = os.read(fd, PIECE)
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


def send(fd: int, stream: str) -> None:
    """Copy from `fd` into `stream`, up to the end of the file."""
    number = 0
    while True:
        data = _read(fd)
        wait(lambda: not os.path.exists(f"{stream}.{number - AHEAD}"))
        with open(f"{stream}.new", "wb") as piece:
            piece.write(data)
        os.rename(f"{stream}.new", f"{stream}.{number}")
        if not data:
            return
        number += 1


def receive(stream: str, fd: int, abandoned: Callable[[], bool] = lambda: False) -> None:
    """Copy from `stream` to `fd`, up to its end or until the sender has gone."""
    number = 0
    while True:
        name = f"{stream}.{number}"
        wait(lambda: abandoned() or os.path.exists(name))
        if not os.path.exists(name):
            return
        with open(name, "rb") as piece:
            data = memoryview(piece.read())
        os.unlink(name)
        if not data:
            return
        write_all(fd, data)
        number += 1
