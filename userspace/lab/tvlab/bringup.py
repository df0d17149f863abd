# SPDX-License-Identifier: GPL-2.0
"""Loads the modules in a guest, and says why if a board does not come up."""
import contextlib
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Any

BOARDS = {"tvchips,vicvbs", "tvchips,tvboard"}
LOG_ERR = 3
# Probes may be deferred, and tvboard names the chips that it lacks after three seconds.
PATIENCE = 5
FINAL = re.compile(r"probe .*failed with error|missing chip")


class NoBoard(Exception):
    """The reasons why a board did not come up, one to a line."""


def _boards() -> list[Path]:
    files = Path("/sys/bus/platform/devices").glob("*/of_node/compatible")
    return [file.parents[1] for file in files if BOARDS & set(file.read_text().split("\0"))]


def _down(boards: list[Path]) -> list[str]:
    """A board of the device tree is up when it has a media device."""
    return [board.name for board in boards if not any(board.glob("media[0-9]*"))]


def _new_errors(kmsg: int) -> list[str]:
    errors = []
    with contextlib.suppress(BlockingIOError):
        while True:
            with contextlib.suppress(BrokenPipeError):      # a record has been overwritten
                head, text = os.read(kmsg, 8192).decode().splitlines()[0].split(";", 1)
                if int(head.split(",")[0]) <= LOG_ERR or FINAL.search(text):
                    errors.append(text)
    return errors


def _kernel_is_busy() -> bool:
    """Whether another task is running, or sleeps as a probe does. A slow guest gets its time."""
    for path in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if path.parent.name != "1" and path.read_text().rsplit(")", 1)[1].split()[0] in "RD":
                return True
    return False


def _wait_for_boards(kmsg: int) -> None:
    boards, errors = _boards(), []
    deadline = time.monotonic() + PATIENCE
    while _down(boards):
        errors += _new_errors(kmsg)
        due = any(map(FINAL.search, errors)) or time.monotonic() > deadline
        if due and not _kernel_is_busy() and (down := _down(boards)):
            errors += _new_errors(kmsg)
            deferred = Path("/sys/kernel/debug/devices_deferred").read_text().splitlines()
            raise NoBoard("\n".join([*errors, *(f"waiting: {line.strip()}" for line in deferred),
                                     f"no media device for {', '.join(down)}"]))
        time.sleep(0.01)
    if not boards:
        raise NoBoard("\n".join([*_new_errors(kmsg), "no enabled node is compatible with "
                                 + " or ".join(sorted(BOARDS))]))


def load(job: dict[str, Any]) -> None:
    with open("/dev/kmsg", "rb", buffering=0) as file:
        kmsg = file.fileno()
        os.set_blocking(kmsg, False)
        os.lseek(kmsg, 0, os.SEEK_END)
        for command in job["setup"]:
            done = subprocess.run(command, env=job["env"], stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, text=True, errors="replace")
            if done.returncode and not job["keep_going"]:
                raise NoBoard("\n".join([*_new_errors(kmsg), done.stdout.rstrip()]))
        if job["board_in_tree"] and not job["keep_going"]:
            _wait_for_boards(kmsg)
