# SPDX-License-Identifier: GPL-2.0
"""Debian's stock kernels, and the files that QEMU needs to start one on the host's files."""
import lzma
import re
import shutil
from pathlib import Path

from . import apt
from .host import LAB, cached, run
from .kernel import QEMU_CPUS, TRIPLETS, Kernel

BOOT_MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p"]

# Indexing all of a stock kernel's modules after each build would take half a minute.
GUEST_MODULES = re.compile(r"kernel/drivers/(media/(mc|v4l2-core|common/videobuf2|test-drivers)/|"
                           r"i2c/i2c-|base/regmap/|gpio/gpio-(sim|mockup)|regulator/fixed)")

# What a guest of another architecture runs, and what tvchips is compiled against for it
FOREIGN_PACKAGES = ["bash", "dash", "coreutils", "grep", "sed", "kmod", "i2c-tools", "python3",
                    "libc6-dev", "libi2c-dev", "libkmod-dev", "libjson-c-dev", "libsqlite3-dev",
                    "libflac-dev", "libpng-dev", "libzvbi-dev"]


def packages(release: str) -> list[str]:
    """An image and its headers. Signed images come days later, and stay when the headers go."""
    return [f"linux-image-{release}-unsigned", f"linux-headers-{release}"]


def _make_initrd(path: Path, release: str) -> None:
    stage = path / "initrd.d"
    (stage / "bin").mkdir(parents=True)
    (stage / "modules").mkdir()
    shutil.copy(path / "bin/busybox", stage / "bin")
    plan = run("modprobe", "-C", "/dev/null", "-d", path, "-S", release, "-a", "--show-depends",
               *BOOT_MODULES)
    for number, name in enumerate(dict.fromkeys(re.findall(r"^insmod (\S+)", plan, re.M))):
        data = Path(name).read_bytes()
        (stage / f"modules/{number:02}.ko").write_bytes(
            lzma.decompress(data) if name.endswith(".xz") else data)
    shutil.copy(LAB / "initrd-init", stage / "init")
    run("cpio", "-o", "-H", "newc", "-R", "0:0", "-O", path / "initrd", cwd=stage,
        stdin="".join(f"{file.relative_to(stage)}\n" for file in sorted(stage.rglob("*"))))
    shutil.rmtree(stage)


def _prune_modules(modules: Path) -> None:
    keep = set()
    for line in (modules / "modules.dep").read_text().splitlines():
        if GUEST_MODULES.match(line):
            keep.update(line.replace(":", "").split())
    for file in modules.glob("kernel/**/*.ko*"):
        if str(file.relative_to(modules)) not in keep:
            file.unlink()


def _unpack(path: Path, series: str, arch: str, release: str, version: str) -> None:
    common = f"linux-headers-{release.removesuffix(arch)}common"
    kbuild = "6.1" if series == "6.1" else release.removesuffix(f"-{arch}")
    apt.Archive(apt.STABLE, arch).unpack(path, *packages(release), common, "busybox-static")
    apt.Archive(apt.STABLE, apt.native_arch()).unpack(path, f"linux-kbuild-{kbuild}")
    headers = path / f"usr/src/linux-headers-{release}"
    makefile = headers / "Makefile"
    makefile.write_text(makefile.read_text().replace(" /usr/src/", f" {path}/usr/src/"))
    if "CONFIG_V4L2_MEM2MEM_DEV=" not in (headers / ".config").read_text():
        run(LAB.parents[1] / "scripts/mem2mem-source", headers, path / "v4l2-mem2mem.c",
            apt.linux_source(f"linux-source-{series}", version))
    run("depmod", "-b", path, release)
    _make_initrd(path, release)
    _prune_modules(path / "lib/modules" / release)


def kernel(series: str, arch: str) -> Kernel:
    package, version = apt.Archive(apt.STABLE, arch).newest(f"linux-headers-{series}.*-{arch}")
    release = package.removeprefix("linux-headers-")
    path = cached(f"stock-{release}", lambda path: _unpack(path, series, arch, release, version))
    args = (f"CROSS_COMPILE={TRIPLETS[arch]}-", "CONFIG_DEBUG_INFO_BTF_MODULES=",
            f"LINUX_SOURCE={path}/v4l2-mem2mem.c")
    return Kernel(f"{arch}-{series}", arch, path / f"usr/src/linux-headers-{release}", args,
                  path / f"boot/vmlinuz-{release}", path / "lib/modules" / release,
                  path / "initrd", device_tree=arch != "amd64", cpus=QEMU_CPUS)


def foreign_root(arch: str) -> Path:
    """The /usr and /etc of a guest that cannot run the host's programs."""
    def fill(path: Path) -> None:
        apt.Archive(apt.STABLE, arch).unpack(path, *FOREIGN_PACKAGES, depends=True)
        for link in path.glob("usr/lib/*/*.so"):
            if link.is_symlink() and link.readlink().is_absolute():
                target = link.readlink().name
                link.unlink()
                link.symlink_to(target)

    return cached(f"root-{apt.STABLE}-{arch}", fill)
