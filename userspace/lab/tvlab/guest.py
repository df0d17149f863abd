# SPDX-License-Identifier: GPL-2.0
"""One run of a guest, from its job description to its verdict."""
import contextlib
import json
import os
import re
import shlex
import signal
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Union

from . import affinity, apt, build, machine, spool, streams
from .host import BUILD, LAB, PATH, LabError, say
from .kernel import Kernel

TIMED_OUT = 124
FAILED = 125

Streams = Union[streams.Pipes, streams.Spools]

KERNEL_TROUBLE = re.compile(
    r"^(\[[ \d.]+\] )?(WARNING:|BUG:|kernel BUG|Oops|Internal error:|Kernel panic|UBSAN:|"
    r"INFO: task .* blocked|.*detected stall|unreferenced object|-+\[ cut here \]-+)", re.M)
# User-Mode Linux frees memory on a CPU that is not yet online. Lockdep stays on after saying so.
OWN_BOOT_FAULT = re.compile(r"WARNING: suspicious RCU usage\n(.*\n){2}.*enqueued on offline CPU"
                            r"(?=(.*\n){1,60}?.*\] os_start_secondary\+)")


@dataclass
class Job:
    kernel: Kernel
    board: Optional[Path]
    command: list[str]
    timeout: Optional[float]
    log: Optional[Path]

    @property
    def terminal(self) -> bool:
        return not self.command and os.isatty(0)


class NoBoot(LabError):
    """The guest did not get as far as its first program."""


def _load_board(job: Job, modules: Path, folder: Path) -> list[list[str]]:
    """Prepare the board, and return the commands that bring it up in the guest."""
    if not job.board:
        return []
    names = sorted(path.stem for path in modules.glob("updates/*.ko") if path.stem != "vicvbs")
    parameters, load = [], []
    if job.kernel.device_tree:
        build.device_tree(job.board, folder / "board.dtb", job.kernel,
                          machine.own_device_tree(job.kernel, folder))
    elif job.board.parent == build.BOARDS:
        parameters.append(f"board={job.board.stem}")
    else:
        blob = folder / f"{job.board.stem}.dtb"
        build.device_tree(job.board, blob, job.kernel)
        load.append(["tvchips", "load", str(blob)])
    return [["modprobe", "-a", *names], ["modprobe", "vicvbs", *parameters], *load]


def _hostio(kernel: Kernel) -> Optional[Path]:
    """It is made from the kernel's own hostfs, which a newer kernel may have changed too much."""
    if kernel.initrd:
        return None
    try:
        return build.hostio(kernel)
    except LabError as error:
        say(f"{error}\nlab: going on without hostio, so files and pipes will be slow")
        return None


def _describe(job: Job, folder: Path, hostio: Optional[Path], stdio: Streams) -> None:
    """Build what the job needs, and write what the guest's init reads."""
    arch = job.kernel.arch
    modules = build.modules(job.kernel)
    setup = [["modprobe", "i2c-dev"]] if job.kernel.initrd else []
    setup += _load_board(job, modules, folder)
    path = PATH if arch == apt.native_arch() else "/usr/bin:/usr/sbin"
    env = dict(os.environ, PATH=f"{apt.v4l_utils(arch)}:{build.tool(arch)}:{path}",
               TVCHIPS_LAB_KERNEL=job.kernel.name, TVCHIPS_LAB_BOARD=str(job.board or "none"))
    if job.kernel.initrd:
        # On 9p a file that is open but has no name cannot be used.
        env["TMPDIR"] = "/dev/shm"
    (folder / "job.json").write_text(json.dumps({
        "folder": str(folder), "cwd": os.getcwd(), "env": env, "modules": str(modules),
        "hostio": hostio and str(hostio), "pipes": stdio.guest_ends,
        "setup": setup, "command": job.command or ["bash"],
        "terminal": machine.terminal_device(job.kernel) if job.terminal else None}))
    start = (f"import sys; sys.path[0:0] = [{str(LAB)!r}]; "
             f"from tvlab import init; init.main({str(folder)!r})")
    (folder / "init").write_text(f"#!/usr/bin/python3 -IS\n{start}\n")
    (folder / "init").chmod(0o755)


def _forward_stdin(folder: Path, stdio: Streams) -> None:
    # In the background of a terminal, a read must fail rather than stop the lab.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTTIN])
    spool.wait((folder / "started").exists)
    stdio.send()


def _boot(job: Job, folder: Path, stdio: Streams) -> Optional[int]:
    """Run the guest to its end. Returns a status if the lab had to cut it short."""
    ended = threading.Event()
    verdict = None

    def deliver(fd: int) -> None:
        nonlocal verdict
        try:
            stdio.receive(fd)
        except OSError as error:
            verdict = 128 + signal.SIGPIPE
            if not isinstance(error, BrokenPipeError):
                verdict = FAILED
                say(f"cannot write to {streams.NAMES[fd]}: {error.strerror}")
            guest.terminate()

    with open(folder / "console", "ab") as console:
        argv = machine.command(job.kernel, folder, console.fileno(), job.terminal)
        guest = subprocess.Popen(
            ["setpriv", "--pdeathsig", "TERM", *argv], start_new_session=True,
            stdin=None if job.terminal else subprocess.DEVNULL,
            stdout=None if job.terminal else console, stderr=console,
            pass_fds=[console.fileno(), *stdio.inherited])
    readers = [threading.Thread(target=deliver, args=(fd,), daemon=True) for fd in (1, 2)]
    try:
        if not job.terminal:
            threading.Thread(target=_forward_stdin, args=(folder, stdio), daemon=True).start()
        if job.kernel.cpus == 1:
            threading.Thread(target=affinity.keep_together, args=(guest.pid, ended),
                             daemon=True).start()
        for reader in readers:
            reader.start()
        guest.wait(job.timeout)
    except subprocess.TimeoutExpired:
        say(f"{shlex.join(job.command)} took over {job.timeout:g} s; --timeout sets the limit")
        verdict = TIMED_OUT
    finally:
        ended.set()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(guest.pid, signal.SIGKILL)
        guest.wait()
        stdio.guest_ended()
    for reader in readers:
        reader.join()
    return verdict


def _tail(text: str, lines: int) -> str:
    return "\n".join(text.splitlines()[-lines:])


def run(job: Job) -> int:
    """Return the command's exit status, unless the guest itself went wrong."""
    if not job.kernel.image:
        raise LabError(f"{job.kernel.name} is only for --compile; debug and uml-7.x boot Linux 7.x")
    with tempfile.TemporaryDirectory(prefix="tvlab-", dir="/tmp",
                                     ignore_cleanup_errors=True) as name:
        folder = Path(name)
        hostio = _hostio(job.kernel)
        stdio: Streams = streams.Pipes() if hostio else streams.Spools(folder)
        _describe(job, folder, hostio, stdio)
        verdict = _boot(job, folder, stdio)
        console = (folder / "console").read_text(errors="replace")
        started = (folder / "started").exists()
        status = (folder / "status").read_text() if (folder / "status").exists() else ""
    (job.log or BUILD / "lab/console.log").write_text(console)
    if not started and verdict is None:
        raise NoBoot(f"{job.kernel.name} did not boot:\n{_tail(console, 8)}")
    console = OWN_BOOT_FAULT.sub("", console, 1)
    trouble = KERNEL_TROUBLE.search(console)
    if trouble:
        report = console[trouble.start():].splitlines()[:80]
        raise LabError("the guest kernel complained:\n" + "\n".join(report))
    if verdict is not None:
        return verdict
    if not status:
        raise LabError(f"the guest stopped early:\n{_tail(console, 30)}")
    return int(status)
