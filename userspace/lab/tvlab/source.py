# SPDX-License-Identifier: GPL-2.0
"""Kernels that are built from Debian's linux-source packages."""
import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from . import apt
from .host import CPUS, LAB, cached, run
from .kernel import TRIPLETS, Kernel

# With NET and without INET, Linux 6.12 lacks this function, which only TCP's code would reach.
WITHOUT_TCP = "CFLAGS_request_sock.o=-Wa,--defsym,__reqsk_free=0"


@dataclass(frozen=True)
class Source:
    package: str
    version: str
    suite: str

    def tree(self) -> Path:
        def fill(path: Path) -> None:
            run("tar", "-xf", apt.linux_source(self.package, self.version, self.suite), "-C", path,
                "--strip-components=1", doing=f"unpacking {self.package} in {path}")

        return cached(f"source-{self.version}", fill)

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

        digest = hashlib.sha256(settings.encode()).hexdigest()[:12]
        return cached(f"{name}-{self.version}-{digest}", fill)


def longterm() -> Source:
    package = "linux-source-6.12"
    version = (apt.installed_version(package)
               or apt.Archive(apt.STABLE, apt.native_arch()).newest(package)[1])
    return Source(package, version, apt.STABLE)


def newest() -> Source:
    suite = "trixie-backports"
    return Source(*apt.Archive(suite, apt.native_arch()).newest("linux-source-7.*"), suite)


def uml(name: str, source: Source, *fragments: str) -> Kernel:
    """User-Mode Linux, with `fragments` added to its configuration."""
    args = ("ARCH=um",)
    path = source.build("uml", (*args, WITHOUT_TCP), ["uml.config", *fragments], "all",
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
