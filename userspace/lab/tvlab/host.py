# SPDX-License-Identifier: GPL-2.0
"""Places, locks and commands on the machine that runs the lab."""
import contextlib
import fcntl
import os
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, Iterator, Union

LAB = Path(__file__).resolve().parents[1]
TOP = LAB.parents[1]
BUILD = TOP / "build"
CACHE = Path(os.environ.get("TVCHIPS_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tvchips"
             ).resolve()
# A kernel source, as a tree or a tarball, to use in place of Debian's
LINUX = os.environ.get("TVCHIPS_LINUX")
CPUS = len(os.sched_getaffinity(0))
PATH = os.environ.get("PATH", "/usr/bin:/bin") + ":/usr/sbin:/sbin"

Arg = Union[str, Path]


class LabError(Exception):
    """A failure of the lab itself, worded for its user."""


def say(text: str) -> None:
    print(f"lab: {text}", file=sys.stderr, flush=True)


def installed(program: Arg) -> bool:
    return bool(shutil.which(program, path=PATH))


def run(*argv: Arg, cwd: Union[Path, None] = None, doing: str = "", stdin: str = "") -> str:
    """Run a command and return all that it printed. With `doing`, show progress."""
    env = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS")}
    env.update(PATH=PATH, LC_ALL="C")
    if not installed(argv[0]):
        raise LabError(f"{argv[0]} is not installed; 'make setup' installs what the lab needs, "
                       "or names the packages")
    if doing:
        say(doing)
    lines = []
    start = shown = time.monotonic()
    with subprocess.Popen(argv, cwd=cwd, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace") as child:
        assert child.stdin and child.stdout
        child.stdin.write(stdin)
        child.stdin.close()
        for line in child.stdout:
            lines.append(line)
            if doing and time.monotonic() - shown > 15:
                shown = time.monotonic()
                say(f"  {shown - start:4.0f} s  {line.strip()[:70]}")
    if child.returncode:
        raise LabError(f"{shlex.join(map(str, argv))} failed:\n{''.join(lines[-60:]).rstrip()}")
    return "".join(lines)


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other lab processes away from `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, fill: Callable[[Path], None]) -> Path:
    """Return a directory of the cache, filling it first unless that was once completed."""
    path = CACHE / name.replace("~", "_")
    done = path / ".done"
    if not done.exists():
        if path.exists():
            say(f"{path} is unfinished; waiting for any other lab that is making it")
        with locked(path):
            if not done.exists():
                shutil.rmtree(path, ignore_errors=True)
                path.mkdir()
                fill(path)
                done.touch()
    return path
