# SPDX-License-Identifier: GPL-2.0
"""Kernels that are built from Debian's linux-source packages, or from TVCHIPS_LINUX."""
import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

from . import apt
from .host import CACHE, CPUS, LAB, LINUX, LabError, cached, run
from .kernel import TRIPLETS, Kernel

# With NET and without INET, Linux 6.12 lacks this function, which only TCP's code would reach.
WITHOUT_TCP = "CFLAGS_request_sock.o=-Wa,--defsym,__reqsk_free=0"
# A static kernel's .bss is aligned to 16 KiB. The linker leaves the gap before it unmapped
# unless both sides are in one of its pages, and kmemleak, which scans the gap, then panics.
WITHOUT_GAP = "-z max-page-size=0x4000000"
# Functions that go in front of some of the kernel's own, to make a guest with two CPUs faster
WRAPS = sorted(LAB.glob("wraps/*.c"))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _unpack(tarball: Path, into: Path) -> None:
    run("tar", "-xf", tarball, "-C", into, "--strip-components=1",
        doing=f"unpacking {tarball.name} in {into}")


@dataclass(frozen=True)
class Source:
    version: str                    # the kernel's own, a hyphen, and what tells its copies apart
    tree: Callable[[], Path]

    @property
    def major(self) -> int:
        return int(self.version.split(".")[0])

    def build(self, name: str, args: tuple[str, ...], fragments: list[str], *goals: str) -> Path:
        """Configure and make `goals` in linux/ of a cache directory, which is returned."""
        settings = "\n".join(line for fragment in fragments
                             for line in (LAB / fragment).read_text().splitlines()
                             if line.startswith("CONFIG_"))

        def fill(path: Path) -> None:
            (path / "fragment").write_text(settings + "\n")
            make = ("make", "-C", str(self.tree()), f"O={path}/linux", f"-j{CPUS}", *args,
                    f"INSTALL_MOD_PATH={path}", "DEPMOD=true")
            run(*make, f"KCONFIG_ALLCONFIG={path}/fragment", "allnoconfig")
            run(*make, goals[0], doing=f"building {path}; this is done once and takes minutes")
            for goal in goals[1:]:
                run(*make, goal)

        # A build of the same version from another copy of the source will do, while that exists.
        digest = _digest(settings + (_wraps_text() if "smp.config" in fragments else ""))
        own = f"{name}-{self.version}-{digest}".replace("~", "_")
        if not (CACHE / own / ".done").exists():
            release = self.version.split("-")[0].replace("~", "_")
            for done in sorted(CACHE.glob(f"{name}-{release}-*-{digest}/.done")):
                if (done.parent / "linux/source/Makefile").exists():
                    return done.parent
        return cached(own, fill)


def _packaged(package: str, version: str, suite: str) -> Source:
    return Source(version, lambda: cached(
        f"source-{version}", lambda path: _unpack(apt.linux_source(package, version, suite), path)))


def named() -> Optional[Source]:
    """The source in TVCHIPS_LINUX, if that is set."""
    if not LINUX:
        return None
    given = tree = Path(LINUX).resolve()
    if given.is_file():
        state = given.stat()
        tree = cached(f"source-{_digest(f'{given} {state.st_size} {state.st_mtime_ns}')}",
                      lambda path: _unpack(given, path))
    if not (tree / "arch/um/Kconfig").exists():
        raise LabError(f"TVCHIPS_LINUX: {LINUX} is not the source of Linux, as a tree or a tarball")
    parts = dict(re.findall(r"^(\w+) = *(.*)$", (tree / "Makefile").read_text(), re.M))
    release = "{VERSION}.{PATCHLEVEL}.{SUBLEVEL}{EXTRAVERSION}".format_map(parts)
    return Source(f"{release.replace('-', '~')}-{_digest(str(tree))}", lambda: tree)


def longterm() -> Source:
    if source := named():
        return source
    package = "linux-source-6.12"
    version = (apt.installed_version(package)
               or apt.Archive(apt.STABLE, apt.native_arch()).newest(package)[1])
    return _packaged(package, version, apt.STABLE)


def newest() -> Source:
    if source := named():
        if source.major < 7:
            raise LabError(f"this needs Linux 7.x, and TVCHIPS_LINUX is {LINUX}")
        return source
    suite = "trixie-backports"
    return _packaged(*apt.Archive(suite, apt.native_arch()).newest("linux-source-7.*"), suite)


def _wraps_text() -> str:
    return "".join(path.read_text() for path in WRAPS)


def _smp_link_flags() -> str:
    """The make variable is the only one that reaches the final link, and nothing else."""
    def fill(path: Path) -> None:
        run("gcc", "-r", "-nostdlib", "-O2", "-Wall", "-D_GNU_SOURCE", "-fno-pie",
            "-fno-stack-protector", *WRAPS, "-o", path / "wraps.o")

    text = _wraps_text()
    folder = cached(f"wraps-{_digest(text)}", fill)
    wraps = " ".join(f"--wrap={name}" for name in re.findall(r"__wrap_(\w+)", text))
    return f"LDFLAGS_EXECSTACK=-z noexecstack {WITHOUT_GAP} {wraps} {folder}/wraps.o"


def uml(name: str, source: Source, *fragments: str) -> Kernel:
    """User-Mode Linux, with `fragments` added to its configuration."""
    args = ("ARCH=um",)
    mends = (WITHOUT_TCP, _smp_link_flags()) if "smp.config" in fragments else (WITHOUT_TCP,)
    path = source.build("uml", (*args, *mends), ["uml.config", *fragments], "all",
                        "modules_install")
    cpus = re.search(r"^CONFIG_NR_CPUS=(\d+)", (path / "linux/.config").read_text(), re.M)
    return Kernel(name, "amd64", path / "linux", args, path / "linux/linux",
                  next(path.glob("lib/modules/*")), cpus=int(cpus[1]) if cpus else 1)


def headers(name: str, source: Source, arch: str) -> Kernel:
    """Enough of a kernel to compile for it. Its symbols are not known, so they go unchecked."""
    args = (f"ARCH={'x86_64' if arch == 'amd64' else arch}", f"CROSS_COMPILE={TRIPLETS[arch]}-")
    path = source.build(f"headers-{arch}", args, ["uml.config", "compile.config"],
                        "modules_prepare")
    return Kernel(name, arch, path / "linux", (*args, "KBUILD_MODPOST_WARN=1"))
