# SPDX-License-Identifier: GPL-2.0
"""Process 1 of a guest: sets up its files, loads the modules, runs the job and powers off."""
import ctypes
import fcntl
import json
import os
import signal
import subprocess
import termios
import threading
import time
import traceback
from typing import Any

from . import spool

MS_BIND_REC = 0x5000
MS_MOVE = 0x2000
RB_POWER_OFF = 0x4321fedc
HOSTIO_READ_END, HOSTIO_WRITE_END = 0x6800, 0x6801
# Any two directories that the guest does not take from the host
NEW_ROOT, HOSTIO_ROOT = "/sys", "/proc"
OWN = {"dev": "devtmpfs", "dev/pts": "devpts", "dev/shm": "tmpfs", "proc": "proc", "sys": "sysfs",
       "sys/kernel/debug": "debugfs", "run": "tmpfs"}
OPTIONAL = {"sys/kernel/config": "configfs", "sys/kernel/tracing": "tracefs"}

libc = ctypes.CDLL(None, use_errno=True)


def mount(source: str, target: str, kind: str = "", flags: int = MS_BIND_REC) -> None:
    os.makedirs(target, exist_ok=True)
    if libc.mount(os.fsencode(source), os.fsencode(target), kind.encode(), 0 if kind else flags,
                  None):
        raise OSError(ctypes.get_errno(), f"cannot mount {source} on {target}")


def mount_hostio(module: str) -> str:
    """Show the host's files once more, through the faster file system. Returns where."""
    with open(module, "rb") as file:
        image = file.read()
    if libc.init_module(image, ctypes.c_ulong(len(image)), b""):
        raise OSError(ctypes.get_errno(), f"cannot load {module}")
    mount("host", HOSTIO_ROOT, "hostio")
    return HOSTIO_ROOT


def make_root(job: dict[str, Any]) -> None:
    """Move to a root that has the host's directories, but its own /lib/modules."""
    host = mount_hostio(job["hostio"]) if job["hostio"] else ""
    mount("root", NEW_ROOT, "tmpfs")
    os.chmod(NEW_ROOT, 0o755)
    for entry in os.scandir("/"):
        if entry.name in OWN or entry.name == "lib":
            continue
        if entry.is_symlink():
            os.symlink(os.readlink(entry.path), NEW_ROOT + entry.path)
        elif entry.is_dir():
            # Programs are mapped, not read, and the first mount has some in its cache by now.
            mount(entry.path if entry.name == "usr" else host + entry.path, NEW_ROOT + entry.path)
    mount(job["modules"], f"{NEW_ROOT}/lib/modules/{os.uname().release}")
    for name in set(os.listdir("/usr/lib")) - {"modules"}:
        os.symlink(f"/usr/lib/{name}", f"{NEW_ROOT}/lib/{name}")
    if os.path.isdir("/usr/lib/modules"):
        mount(f"{NEW_ROOT}/lib/modules", f"{NEW_ROOT}/usr/lib/modules")
    for path, kind in OWN.items():
        mount(kind, f"{NEW_ROOT}/{path}", kind)
    for path, kind in OPTIONAL.items():
        if os.path.isdir(f"{NEW_ROOT}/{path}"):
            mount(kind, f"{NEW_ROOT}/{path}", kind)
    for path in (job["cwd"], job["folder"]):
        if not os.path.isdir(NEW_ROOT + path):
            mount(host + path, NEW_ROOT + path)
    os.chdir(NEW_ROOT)
    mount(".", "/", flags=MS_MOVE)
    os.chroot(".")
    os.symlink("/proc/self/fd", "/dev/fd")
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        os.symlink(f"/proc/self/fd/{number}", f"/dev/{name}")


def wait_for(child: "subprocess.Popen[bytes]") -> int:
    """Reap orphans until `child` ends, and return its status as a shell would."""
    while True:
        pid, status = os.wait()
        if pid == child.pid:
            code = child.returncode = os.waitstatus_to_exitcode(status)
            return code if code >= 0 else 128 - code


def run_on_terminal(job: dict[str, Any]) -> int:
    tty = os.open(job["terminal"], os.O_RDWR | os.O_NOCTTY)
    return wait_for(subprocess.Popen(
        job["command"], env=job["env"], stdin=tty, stdout=tty, stderr=tty, start_new_session=True,
        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 1)))


def run_on(job: dict[str, Any], stdin: int, stdout: int, stderr: int) -> int:
    """Run the command on these descriptors, and close them."""
    # The shell words the failure to start a command, and gives it the usual status.
    child = subprocess.Popen(["/bin/sh", "-c", 'exec "$@"', "lab", *job["command"]], env=job["env"],
                             stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True)
    for pipe in (stdin, stdout, stderr):
        os.close(pipe)
    status = wait_for(child)
    try:
        os.kill(-1, signal.SIGKILL)     # what the command left in the guest holds its pipes open
    except ProcessLookupError:
        pass
    return status


def run_on_host_pipes(job: dict[str, Any]) -> int:
    with open("/dev/hostio", "rb", buffering=0) as device:
        ends = [fcntl.ioctl(device, HOSTIO_WRITE_END if number else HOSTIO_READ_END, fd)
                for number, fd in enumerate(job["pipes"])]
    return run_on(job, *ends)


def run_on_spools(job: dict[str, Any]) -> int:
    def feed() -> None:
        try:
            spool.receive(f"{job['folder']}/stdin", to_stdin)
        except BrokenPipeError:
            pass
        os.close(to_stdin)

    (stdin, to_stdin), (from_stdout, stdout), (from_stderr, stderr) = (os.pipe() for _ in range(3))
    for pipe in (stdin, stdout):
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, spool.PIECE)
    threading.Thread(target=feed, daemon=True).start()
    senders = [threading.Thread(target=spool.send, args=(pipe, f"{job['folder']}/{name}"))
               for pipe, name in ((from_stdout, "stdout"), (from_stderr, "stderr"))]
    for sender in senders:
        sender.start()
    status = run_on(job, stdin, stdout, stderr)
    for sender in senders:
        sender.join()
    return status


def report_leaks() -> None:
    """Copy kmemleak's findings to the console. It reports what three scans found, if 5 s old."""
    kmemleak = "/sys/kernel/debug/kmemleak"
    if os.path.exists(kmemleak):
        for pause in (5, 0, 0):
            with open(kmemleak, "w") as control:
                control.write("scan")
            time.sleep(pause)
        with open(kmemleak) as leaks:
            print(leaks.read(), flush=True)


def main(folder: str) -> None:
    if os.getpid() != 1:
        raise SystemExit("this program is the init of a lab guest")
    try:
        os.mkdir(f"{folder}/started")
        with open(f"{folder}/job.json") as file:
            job = json.load(file)
        make_root(job)
        os.chdir(job["cwd"])
        for command in job["setup"]:
            subprocess.run(command, env=job["env"], check=True)
        status = (run_on_terminal(job) if job["terminal"] else
                  run_on_host_pipes(job) if job["pipes"] else run_on_spools(job))
        report_leaks()
        with open(f"{folder}/status", "w") as file:
            file.write(str(status))
    except Exception:
        traceback.print_exc()
    os.sync()
    libc.reboot(RB_POWER_OFF)
