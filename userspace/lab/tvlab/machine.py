# SPDX-License-Identifier: GPL-2.0
"""Command lines that boot a kernel on the job in a folder."""
import os
from pathlib import Path

from . import apt, stock
from .host import CACHE, LabError, cached, run, say
from .kernel import QEMU_CPUS, TRIPLETS, Kernel

KVM_SECONDS = 20
MEMORY_GIB = 2


def _memory_folder() -> str:
    """Where User-Mode Linux keeps the file that is its memory. It panics if that cannot grow."""
    for folder in (os.environ.get("TMPDIR", ""), "/dev/shm", "/tmp", "/var/tmp", str(CACHE)):
        if os.access(folder, os.W_OK):
            disk = os.statvfs(folder)
            if disk.f_bavail * disk.f_frsize >= MEMORY_GIB << 30 and not disk.f_flag & os.ST_NOEXEC:
                return folder
    raise LabError(f"no room for the guest's memory: set TMPDIR to a folder with {MEMORY_GIB} GiB "
                   "free that is not mounted noexec")


def _uml(kernel: Kernel, folder: Path, console: int, terminal: bool) -> list[str]:
    dtb = folder / "board.dtb"
    return ["env", f"TMPDIR={_memory_folder()}", str(kernel.image), f"mem={MEMORY_GIB}G",
            "rootfstype=hostfs", "rw", f"uml_dir={folder}",
            "con=null", "ssl=null", f"con0=null,fd:{console}",
            # Without checks, the allocator keeps pointers that hide leaks from kmemleak.
            *(["slab_debug=F"] if kernel.name == "debug" else []),
            # User-Mode Linux cannot run programs on several CPUs through ptrace.
            *([f"ncpus={kernel.cpus}", "seccomp=on"] if kernel.cpus > 1 else []),
            *(["ssl0=fd:0,fd:1"] if terminal else []),
            *([f"dtb={dtb}"] if dtb.exists() else []),
            f"init={folder}/init"]


def _qemu_machine(arch: str, kvm: bool) -> list[str]:
    argv = [f"qemu-system-{TRIPLETS[arch].split('-')[0]}", "-nodefaults", "-display", "none",
            "-no-reboot", "-smp", str(QEMU_CPUS), "-m", f"{MEMORY_GIB}G",
            "-machine", "virt" if arch == "arm64" else "pc"]
    if kvm:
        return [*argv, "-accel", "kvm", "-cpu", "host"]
    return [*argv, "-accel", "tcg", "-cpu", "cortex-a72" if arch == "arm64" else "max"]


def _has_kvm(kernel: Kernel) -> bool:
    """In some virtual machines /dev/kvm opens, and QEMU then stops for ever. So try it once."""
    def attempt(path: Path) -> None:
        try:
            # Without a root the kernel panics, and that ends QEMU.
            run("timeout", "--foreground", str(KVM_SECONDS), *_qemu_machine(kernel.arch, True),
                "-kernel", str(kernel.image), "-append", "panic=-1")
            (path / "works").touch()
        except LabError:
            say(f"KVM does not boot {kernel.name} here; emulating, until {path} is deleted")

    return (kernel.arch == apt.native_arch() and os.access("/dev/kvm", os.R_OK | os.W_OK) and
            (cached(f"kvm-{kernel.release}-on-{os.uname().release}", attempt) / "works").exists())


def _qemu(kernel: Kernel, folder: Path, terminal: bool) -> list[str]:
    kvm = _has_kvm(kernel)
    options = [f"console={'ttyAMA0' if kernel.arch == 'arm64' else 'ttyS0'}", "loglevel=7",
               "oops=panic", "panic=-1", "cryptomgr.notests", f"lab_folder={folder}"]
    if not kvm:
        # An emulated CPU does not speculate, and switching page tables costs it dearly.
        options += ["mitigations=off", "no5lvl"]
    if kernel.arch != apt.native_arch():
        options.append(f"lab_root={stock.foreign_root(kernel.arch)}")
    argv = [*_qemu_machine(kernel.arch, kvm), "-kernel", str(kernel.image),
            "-initrd", str(kernel.initrd), "-append", " ".join(options),
            "-chardev", f"file,id=log,path={folder}/console,append=on", "-serial", "chardev:log"]
    for tag, path in (("host", "/"), ("job", folder)):
        argv += ["-virtfs", f"local,path={path},mount_tag={tag},security_model=none,"
                 "multidevs=remap"]
    if terminal:
        argv += ["-chardev", "stdio,id=shell,signal=off", "-device", "virtio-serial-pci",
                 "-device", "virtconsole,chardev=shell"]
    if (folder / "board.dtb").exists():
        argv += ["-dtb", str(folder / "board.dtb")]
    return argv


def command(kernel: Kernel, folder: Path, console: int, terminal: bool) -> list[str]:
    if kernel.initrd:
        return _qemu(kernel, folder, terminal)
    return _uml(kernel, folder, console, terminal)


def terminal_device(kernel: Kernel) -> str:
    return "/dev/hvc0" if kernel.initrd else "/dev/ttyS0"


def own_device_tree(kernel: Kernel, folder: Path) -> str:
    """The source of the nodes that the machine itself needs beside a board's."""
    if not kernel.initrd:
        return ""
    run(*_qemu_machine(kernel.arch, _has_kvm(kernel)), "-machine", f"dumpdtb={folder}/machine.dtb")
    return run("dtc", "-q", "-I", "dtb", "-O", "dts", folder / "machine.dtb"
               ).replace("/dts-v1/;", "")
