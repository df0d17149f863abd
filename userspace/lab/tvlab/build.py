# SPDX-License-Identifier: GPL-2.0
"""Builds what is stale in the checkout: modules, the tool and a board's device tree."""
import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Callable

from . import apt, stock
from .host import BUILD, CPUS, LAB, TOP, LabError, cached, locked, run, say
from .kernel import TRIPLETS, Kernel

BOARDS = TOP / "dt-bindings/boards"
UNKNOWN_SYMBOLS = re.compile(r"^WARNING: (.*Module.symvers is missing.*(\n .*)*|"
                             r"modpost: .*(undefined!|unresolved symbol.*))\n", re.M)


def _if_stale(stamp: Path, key: str, sources: list[str], build: Callable[[], None]) -> None:
    """Skip `build` while no source has changed: kbuild takes seconds to find that out."""
    files = [TOP / "Makefile", TOP / "Kbuild"]
    files += sorted(Path(folder, name) for source in sources
                    for folder, _, names in os.walk(TOP / source) for name in names)
    state = repr([key] + [(str(file), file.lstat().st_mtime_ns) for file in files])
    digest = hashlib.sha256(state.encode()).hexdigest()
    with locked(stamp):
        if not stamp.exists() or stamp.read_text() != digest:
            stamp.unlink(missing_ok=True)
            build()
            stamp.write_text(digest)


def make(*args: str) -> str:
    """Run the top Makefile silently; what comes back is the compiler's warnings."""
    return run("make", "-s", f"-j{CPUS}", "-C", TOP, *args)


def _make_modules(kernel: Kernel, objects: Path, *args: str) -> str:
    return make("modules", f"KDIR={kernel.headers}", f"MODDIR={objects}", *kernel.make_args, *args)


def modules(kernel: Kernel) -> Path:
    """Return a lib/modules directory with the kernel's modules and ours."""
    objects = BUILD / "modules" / kernel.name
    root = BUILD / "lab" / kernel.name
    tree = root / "lib/modules" / kernel.release

    def build() -> None:
        say(f"building the modules for {kernel.name}")
        sys.stderr.write(_make_modules(kernel, objects))
        shutil.rmtree(tree, ignore_errors=True)
        (tree / "updates").mkdir(parents=True)
        for entry in [kernel.modules / "kernel", *kernel.modules.glob("modules.builtin*"),
                      kernel.modules / "modules.order"]:
            if entry.suffix != ".bin":
                (tree / entry.name).symlink_to(entry)
        for line in (objects / "modules.order").read_text().splitlines():
            shutil.copy((objects / line).with_suffix(".ko"), tree / "updates")
        run("depmod", "-b", root, kernel.release)
        # tvchips looks there for the headers that a .dts file includes.
        (tree / "source").symlink_to(
            next(path for path in kernel.includes if (path / "dt-bindings").is_dir()).parent)

    _if_stale(root / "stamp", str(kernel), ["drivers", "include", "dt-bindings"], build)
    return tree


def hostio(kernel: Kernel) -> Path:
    """Return the module that gives User-Mode Linux a fast way to the host's files and pipes."""
    sources = sorted((LAB / "hostio").iterdir())

    def fill(path: Path) -> None:
        for file in sources:
            shutil.copy(file, path)
        sys.stderr.write(run("make", "-s", f"-j{CPUS}", "-C", kernel.headers, f"M={path}",
                             *kernel.make_args, "W=1", "modules"))

    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:12]
    return cached(f"hostio-{digest}-{kernel.headers.parent.name}", fill) / "hostio.ko"


def check(kernel: Kernel, *make_args: str) -> None:
    """Compile the modules with the kernel's extra warnings, and fail on any."""
    objects = BUILD / "check" / kernel.name
    with locked(objects):
        text = _make_modules(kernel, objects, "W=1", "KCFLAGS=-Werror", *make_args)
    if not (kernel.headers / "Module.symvers").exists():
        text = UNKNOWN_SYMBOLS.sub("", text)
    if text:
        raise LabError(f"warnings for {kernel.name}:\n{text.rstrip()}")


def tool(arch: str) -> Path:
    """Return the directory that holds tvchips for `arch`."""
    folder, args = BUILD, []
    if arch != apt.native_arch():
        folder, root, triplet = BUILD / arch, stock.foreign_root(arch), TRIPLETS[arch]
        libraries = f"{root}/usr/lib/{triplet}"
        args = [f"BUILD={folder}", f"CC={triplet}-gcc --sysroot={root}",
                f"LDFLAGS=-L{libraries} -Wl,-rpath-link,{libraries}",
                f"PKG_CONFIG=PKG_CONFIG_SYSROOT_DIR={root} "
                f"PKG_CONFIG_LIBDIR={libraries}/pkgconfig:{root}/usr/share/pkgconfig pkg-config"]

    def build() -> None:
        sys.stderr.write(make("tool", *args))

    _if_stale(folder / "bin/.stamp", "",
              ["userspace/tvchips", "userspace/engine", "userspace/presets", "drivers", "include",
               "dt-bindings"], build)
    return folder / "bin"


def find_board(board: str) -> Path:
    source = Path(board) if board.endswith(".dts") else BOARDS / f"{board}.dts"
    if not source.is_file():
        names = ", ".join(sorted(path.stem for path in BOARDS.glob("*.dts")))
        raise LabError(f"no board '{board}': give a .dts file, none, or one of {names}")
    return source.resolve()


def _includes(source: Path, kernel: Kernel) -> list[str]:
    return [f"-I{path}" for path in (source.parent, BOARDS, TOP, TOP / "include", *kernel.includes)]


def findings(source: Path, kernel: Kernel) -> list[str]:
    """What "tvchips check" says of a board."""
    done = subprocess.run([tool(apt.native_arch()) / "tvchips", "check",
                           *_includes(source, kernel), source], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True, errors="replace")
    return done.stdout.splitlines()


def device_tree(source: Path, dtb: Path, kernel: Kernel, base: str = "") -> str:
    """Compile a board or an overlay, with the nodes in `base`, and return dtc's warnings."""
    text = dtb.with_suffix(".pre")
    run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
        *_includes(source, kernel), source, "-o", text)
    text.write_text(text.read_text() + base)
    return run("dtc", "-@", "-I", "dts", "-O", "dtb", "-i", source.parent, "-i", BOARDS,
               "-o", dtb, text)
