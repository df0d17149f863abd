# SPDX-License-Identifier: GPL-2.0
"""User-Mode Linux: building it from Debian's source package, and its command line."""
import hashlib
from pathlib import Path

from .host import CPUS, LAB, LabError, cached, run
from .kernel import Kernel


def _settings(fragments: list[str]) -> list[str]:
    return [line for name in fragments for line in (LAB / name).read_text().splitlines()
            if line.startswith("CONFIG_")]


def _build(path: Path, tarball: Path, settings: list[str]) -> None:
    tree = path / "linux"
    tree.mkdir()
    run("tar", "-xf", tarball, "-C", tree, "--strip-components=1",
        doing=f"unpacking {tarball.name}")
    (path / "fragment").write_text("\n".join(settings) + "\n")
    make = ("make", "-C", str(tree), "ARCH=um", f"-j{CPUS}")
    run(*make, f"KCONFIG_ALLCONFIG={path / 'fragment'}", "allnoconfig")
    run(*make, doing=f"building User-Mode Linux in {path}; this is done once and takes minutes")
    run(*make, f"INSTALL_MOD_PATH={path}", "DEPMOD=true", "modules_install")


def default() -> Kernel:
    package = "linux-source-6.12"
    tarball = Path(f"/usr/src/{package}.tar.xz")
    if not tarball.exists():
        raise LabError(f"{package} is not installed; 'make setup' installs what the lab needs")
    version = run("dpkg-query", "-Wf${Version}", package)
    settings = _settings(["uml.config"])
    digest = hashlib.sha256("\n".join(settings).encode()).hexdigest()[:12]
    path = cached(f"uml-{version}-{digest}".replace("~", "_"),
                  lambda path: _build(path, tarball, settings))
    return Kernel("uml", "um", path / "linux/linux", path / "linux",
                  next(path.glob("lib/modules/*")), ("ARCH=um",))


def command(kernel: Kernel, folder: Path, console: int, terminal: bool) -> list[str]:
    """The command that boots `kernel` on the job in `folder`."""
    dtb = folder / "board.dtb"
    return [str(kernel.image), "mem=2G", "rootfstype=hostfs", "rw", f"uml_dir={folder}",
            "con=null", "ssl=null", f"con0=null,fd:{console}",
            *(["ssl0=fd:0,fd:1"] if terminal else []),
            *([f"dtb={dtb}"] if dtb.exists() else []),
            f"init={folder}/init"]
