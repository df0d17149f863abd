# SPDX-License-Identifier: GPL-2.0
"""The command line of userspace/lab/run."""
import argparse
import signal
import sys
from pathlib import Path

from . import build, guest, uml
from .host import LabError, say

DEFAULT_TIMEOUT = 900


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        usage="%(prog)s [--board NAME|FILE.dts] [--kernel KIND] [OPTION...] [-- COMMAND...]",
        description="Build what is stale, boot a board in a guest kernel, and run COMMAND (or a "
        "shell) there, in the current folder.",
        epilog=f"The exit status is COMMAND's, {guest.TIMED_OUT} after the time limit, or "
        f"{guest.FAILED} if the guest kernel warned or the lab failed.")
    parser.add_argument("--board", default="ntsc", metavar="NAME",
                        help="a shipped board (default ntsc), a .dts file, or none to load nothing")
    parser.add_argument("--kernel", default="uml", choices=["uml"], metavar="KIND",
                        help="%(choices)s")
    parser.add_argument("--timeout", type=float, metavar="SECONDS",
                        help=f"time limit, 0 for none (default {DEFAULT_TIMEOUT}; a shell: none)")
    parser.add_argument("--log", type=Path, metavar="FILE",
                        help="where the kernel's console goes (default build/lab/console.log)")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.command[:1] == ["--"]:
        del args.command[0]
    if args.timeout is None and args.command:
        args.timeout = DEFAULT_TIMEOUT
    return args


def main() -> int:
    args = _parse()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        board = None if args.board == "none" else build.find_board(args.board)
        return guest.run(guest.Job(uml.default(), board, args.command, args.timeout or None,
                                   args.log))
    except (LabError, OSError) as error:
        say(str(error))
        return guest.FAILED
