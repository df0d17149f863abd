# SPDX-License-Identifier: GPL-2.0
"""Process 1 of a guest: sets up its files, loads the modules, runs the job and powers off."""
import contextlib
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
from pathlib import Path
from typing import Any

from . import bringup, stdio

MS_BIND = 0x1000
MS_BIND_REC = 0x5000
MS_MOVE = 0x2000
MS_REMOUNT_READ_ONLY = 0x1021
RB_POWER_OFF = 0x4321fedc
# Any two directories that the guest does not take from the host
NEW_ROOT, HOST_ROOT = "/sys", "/proc"
OWN = {"dev": "devtmpfs", "dev/pts": "devpts", "dev/scratch": "tmpfs", "proc": "proc",
       "sys": "sysfs", "sys/kernel/debug": "debugfs"}
# The host's records of its own mounts and devices are hidden, where it has them.
OPTIONAL = {"sys/kernel/config": "configfs", "sys/kernel/tracing": "tracefs",
            "run/mount": "tmpfs", "run/udev": "tmpfs", "run/tvchips": "tmpfs"}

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
    mount("host", HOST_ROOT, "hostio")
    return HOST_ROOT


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
    if not host:
        mount("/", HOST_ROOT, flags=MS_BIND)    # without the devtmpfs that may cover /dev
    if os.path.isdir(f"{HOST_ROOT}/dev/shm"):
        mount(f"{HOST_ROOT}/dev/shm", f"{NEW_ROOT}/dev/shm")
    for path in (job["cwd"], job["folder"]):
        if not os.path.isdir(NEW_ROOT + path):
            mount(host + path, NEW_ROOT + path)
    # A file made in / itself would be lost with the guest.
    mount("", NEW_ROOT, flags=MS_REMOUNT_READ_ONLY)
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


def run(job: dict[str, Any]) -> int:
    """Run the command, in a session of its own that gets the lab's signal."""
    def forward_signal() -> None:
        number = streams.wait_for_signal()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, number)

    streams = stdio.Streams(job)
    stdin, stdout, stderr = streams.descriptors
    # The shell words the failure to start a command, and gives it the usual status.
    child = subprocess.Popen(
        ["/bin/sh", "-c", 'exec "$@"', "lab", *job["command"]], env=job["env"], stdin=stdin,
        stdout=stdout, stderr=stderr, start_new_session=True, umask=job["umask"],
        preexec_fn=(lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 1)) if job["terminal"] else None)
    threading.Thread(target=forward_signal, daemon=True).start()
    status = wait_for(child)
    with contextlib.suppress(ProcessLookupError):
        os.kill(-1, signal.SIGKILL)     # what the command left in the guest holds its pipes open
    streams.finish()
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
            found = leaks.read().split("unreferenced object")[1:]
        # The C library's record of a second CPU's thread lies where kmemleak does not look.
        print("".join(f"unreferenced object{leak}" for leak in found
                      if "_dl_allocate_tls" not in leak), flush=True)


def main(folder: str) -> None:
    if os.getpid() != 1:
        raise SystemExit("this program is the init of a lab guest")
    try:
        os.mkdir(f"{folder}/started")
        with open(f"{folder}/job.json") as file:
            job = json.load(file)
        make_root(job)
        os.chdir(job["cwd"])
        bringup.load(job)
        os.mkdir(f"{folder}/running")
        status = run(job)
        report_leaks()
        Path(folder, "status").write_text(str(status))
    except bringup.NoBoard as error:
        Path(folder, "refusal").write_text(str(error))
    except Exception:
        traceback.print_exc()
    os.sync()
    libc.reboot(RB_POWER_OFF)
