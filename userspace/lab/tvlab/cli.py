# SPDX-License-Identifier: GPL-2.0
"""The command line of userspace/lab/run."""
import argparse
import os
import signal
import sys
from pathlib import Path

from . import build, guest, kinds
from .host import LabError, say


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        usage="%(prog)s [--board NAME|FILE.dts] [--kernel KIND] [OPTION...] [-- COMMAND...]",
        description="Build what is stale, boot a board in a guest kernel, and run COMMAND (or a "
        "shell) there, in the current folder.",
        epilog=f"The exit status is COMMAND's, {guest.TIMED_OUT} after the time limit, or "
        f"{guest.FAILED} if the guest kernel warned or the lab failed.")
    parser.add_argument("--board", default="ntsc", metavar="NAME",
                        help="a shipped board (default ntsc), a .dts file, or none to load nothing")
    parser.add_argument("--kernel", choices=kinds.KINDS, metavar="KIND",
                        help="%(choices)s (default uml, where that can run)")
    parser.add_argument("--compile", action="store_true", help="boot nothing: compile the modules "
                        "with W=1 and fail on any warning; COMMAND is more arguments for make")
    parser.add_argument("--timeout", type=float, metavar="SECONDS",
                        help="a time limit (default none)")
    parser.add_argument("--keep-going", action="store_true",
                        help="run COMMAND even if the board does not come up")
    parser.add_argument("--log", type=Path, metavar="FILE",
                        help="where the kernel's console goes (default build/lab/console.log)")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.command[:1] == ["--"]:
        del args.command[0]
    return args


def _run(args: argparse.Namespace) -> int:
    def boot(kind: str) -> int:
        return guest.run(guest.Job(kinds.KINDS[kind](), board, args.command, args.timeout or None,
                                   args.log, args.keep_going))

    kind = args.kernel or kinds.default()
    if args.compile:
        build.check(kinds.KINDS[kind](), *args.command)
        return 0
    board = None if args.board == "none" else build.find_board(args.board)
    if args.log:
        try:
            args.log.open("a").close()
        except OSError as error:
            raise LabError(f"cannot write the log {args.log}: {error.strerror}") from error
    try:
        return boot(kind)
    except guest.NoBoot as error:
        if args.kernel or kind == kinds.emulated():
            raise
        say(str(error))
    say(f"User-Mode Linux cannot run here; using --kernel {kinds.emulated()}")
    return boot(kinds.emulated())


def _fill_standard_descriptors() -> None:
    """One that the caller has closed would go to the next file or pipe that the lab opens."""
    while (fd := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(fd, True)
    os.close(fd)


def main() -> int:
    _fill_standard_descriptors()
    args = _parse()
    for number in guest.stop_signals():
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        return _run(args)
    except (LabError, OSError) as error:
        say(str(error))
        return guest.FAILED
