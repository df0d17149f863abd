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
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

from . import affinity, apt, build, machine, spool, streams
from .host import BUILD, LAB, PATH, LabError, say
from .kernel import Kernel

TIMED_OUT = 124
FAILED = 125
# Seconds that a command has to tidy up when the lab itself stops it
GRACE = 10
# Within this many seconds a second signal is a copy of the first: timeout(1) sends two.
SAME_SIGNAL = 0.1
# The guest's own tmpfs
SCRATCH = "/dev/scratch"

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
    keep_going: bool

    @property
    def terminal(self) -> bool:
        return not self.command and os.isatty(0)


def stop_signals() -> list[signal.Signals]:
    """The signals that ask for an end. Under nohup, SIGHUP stays ignored."""
    nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    return [signal.SIGINT, signal.SIGTERM, *([] if nohup else [signal.SIGHUP])]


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


def _describe(job: Job, folder: Path, hostio: Optional[Path], stdio: streams.Spools) -> None:
    """Build what the job needs, and write what the guest's init reads."""
    arch = job.kernel.arch
    modules = build.modules(job.kernel)
    setup = [["modprobe", "i2c-dev"]] if job.kernel.initrd else []
    setup += _load_board(job, modules, folder)
    path = [*apt.v4l_utils(arch), build.tool(arch),
            PATH if arch == apt.native_arch() else "/usr/bin:/usr/sbin"]
    env = dict(os.environ, PATH=":".join(map(str, path)), TVCHIPS_LAB_KERNEL=job.kernel.name,
               TVCHIPS_LAB_BOARD=str(job.board or "none"))
    # The tool's record of the chips' registers must end with the guest.
    env.setdefault("TVCHIPS_STATE_DIR", SCRATCH)
    if job.kernel.initrd:
        # On 9p a file that is open but has no name cannot be used.
        env["TMPDIR"] = SCRATCH
    os.umask(umask := os.umask(0o077))
    (folder / "job.json").write_text(json.dumps({
        "folder": str(folder), "cwd": os.getcwd(), "env": env, "umask": umask,
        "modules": str(modules), "hostio": hostio and str(hostio), "streams": stdio.description,
        "setup": setup, "command": job.command or ["bash"], "keep_going": job.keep_going,
        "board_in_tree": bool(job.board and job.kernel.device_tree),
        "terminal": machine.terminal_device(job.kernel) if job.terminal else None}))
    start = (f"import sys; sys.path[0:0] = [{str(LAB)!r}]; "
             f"from tvlab import init; init.main({str(folder)!r})")
    (folder / "init").write_text(f"#!/usr/bin/python3 -IS\n{start}\n")
    (folder / "init").chmod(0o755)


def _forward_stdin(folder: Path, stdio: streams.Spools) -> None:
    # In the background of a terminal, a read must fail rather than stop the lab.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTTIN])
    spool.wait((folder / "running").exists)
    stdio.send()


@contextlib.contextmanager
def _forward_signal(folder: Path, stdio: streams.Spools) -> Iterator[list[float]]:
    """Pass the first signal to the command. Yields a list that gets the time at which it came."""
    def caught(number: int, _: object) -> None:
        if not came and (folder / "running").exists():
            came.append(time.monotonic())
            stdio.send_signal(number)
        elif not came or time.monotonic() - came[0] > SAME_SIGNAL:
            raise SystemExit(128 + number)

    came: list[float] = []
    before = {number: signal.signal(number, caught) for number in stop_signals()}
    try:
        yield came
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _boot(job: Job, folder: Path, stdio: streams.Spools) -> Optional[int]:
    """Run the guest to its end. Returns a status if the lab had to cut it short."""
    ended = threading.Event()
    verdicts = []

    def cut_short(status: int, why: str) -> None:
        def end_guest() -> None:
            if not ended.wait(GRACE) and (status == TIMED_OUT or not signalled):
                guest.kill()

        verdicts.append(status)
        if not signalled:
            stdio.send_signal(signal.SIGTERM)
        threading.Thread(target=end_guest, daemon=True).start()
        with contextlib.suppress(OSError):
            if why:
                say(why)

    def deliver(fd: int) -> None:
        try:
            stdio.receive(fd, fd)
            return
        except BrokenPipeError:
            cut_short(128 + signal.SIGPIPE, "")
        except OSError as error:
            cut_short(FAILED, f"cannot write to {streams.NAMES[fd]}: {error.strerror}")
        with open(os.devnull, "wb") as nowhere:
            stdio.receive(fd, nowhere.fileno())

    with open(folder / "console", "ab") as console:
        argv = machine.command(job.kernel, folder, console.fileno(), job.terminal)
        # The guest applies the command's umask, so the host must apply none.
        guest = subprocess.Popen(
            ["setpriv", "--pdeathsig", "TERM", *argv], start_new_session=True, umask=0,
            stdin=None if job.terminal else subprocess.DEVNULL,
            stdout=None if job.terminal else console, stderr=console,
            pass_fds=[console.fileno(), *stdio.inherited])
    readers = [threading.Thread(target=deliver, args=(fd,), daemon=True) for fd in (1, 2)]
    with _forward_signal(folder, stdio) as signalled:
        try:
            if not job.terminal:
                threading.Thread(target=_forward_stdin, args=(folder, stdio), daemon=True).start()
            if job.kernel.cpus == 1:
                threading.Thread(target=affinity.keep_together, args=(guest.pid, ended),
                                 daemon=True).start()
            for reader in readers:
                reader.start()
            try:
                guest.wait(job.timeout)
            except subprocess.TimeoutExpired:
                cut_short(TIMED_OUT, f"{shlex.join(job.command)} took over {job.timeout:g} s; "
                          "--timeout sets the limit")
                guest.wait()
        finally:
            ended.set()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(guest.pid, signal.SIGKILL)
            guest.wait()
            stdio.guest_ended()
        for reader in readers:
            reader.join()
    return verdicts[0] if verdicts else None


def _tail(text: str, lines: int) -> str:
    return "\n".join(text.splitlines()[-lines:])


def _check_board(job: Job) -> list[str]:
    """Print the mistakes of a board that is not a shipped one. It is booted all the same."""
    if not job.board or job.board.parent == build.BOARDS:
        return []
    findings = build.findings(job.board, job.kernel)
    for line in findings:
        say(line)
    return findings


def run(job: Job) -> int:
    """Return the command's exit status, unless the guest itself went wrong."""
    if not job.kernel.image:
        raise LabError(f"{job.kernel.name} is only for --compile; debug and uml-7.x boot Linux 7.x")
    findings = _check_board(job)
    with tempfile.TemporaryDirectory(prefix="tvlab-", dir="/tmp",
                                     ignore_cleanup_errors=True) as name:
        folder = Path(name)
        hostio = _hostio(job.kernel)
        stdio = streams.Pipes(folder) if hostio else streams.Spools(folder)
        _describe(job, folder, hostio, stdio)
        verdict = _boot(job, folder, stdio)
        console = (folder / "console").read_text(errors="replace")
        started = (folder / "started").exists()
        status, refusal = (path.read_text() if path.exists() else ""
                           for path in (folder / "status", folder / "refusal"))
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
    if refusal and findings:
        # After one mistake the kernel misses every chip of that bus.
        refusal = "\n".join(line for line in refusal.splitlines() if "missing chip" not in line)
    if refusal:
        raise LabError(f"{job.board} did not come up:\n{refusal}\n"
                       "lab: --keep-going runs the command all the same")
    if not status:
        raise LabError(f"the guest stopped early:\n{_tail(console, 30)}")
    return int(status)
