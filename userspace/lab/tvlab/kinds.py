# SPDX-License-Identifier: GPL-2.0
"""The kernels that --kernel names, and the choice of one where none is named."""
import os
from pathlib import Path
from typing import Callable

from . import apt, source, stock
from .host import say
from .kernel import Kernel

KINDS: dict[str, Callable[[], Kernel]] = {
    "uml": lambda: source.uml("uml", source.longterm()),
    "uml-7.x": lambda: source.uml("uml-7.x", source.newest(), "smp.config"),
    "debug": lambda: source.uml("debug", source.newest(), "smp.config", "debug.config"),
    "amd64-6.1": lambda: stock.kernel("6.1", "amd64"),
    "amd64-6.12": lambda: stock.kernel("6.12", "amd64"),
    "amd64-7.x": lambda: source.headers("amd64-7.x", source.newest(), "amd64"),
    "arm64-6.1": lambda: stock.kernel("6.1", "arm64"),
    "arm64-6.12": lambda: stock.kernel("6.12", "arm64"),
    "arm64-7.x": lambda: source.headers("arm64-7.x", source.newest(), "arm64"),
}


def emulated() -> str:
    """The guest that needs nothing special of the host."""
    return f"{apt.native_arch()}-6.12"


def choose(machine: str, cpuinfo: str) -> tuple[str, str]:
    """The fastest guest that a host can run, and why that is not the usual one."""
    if machine != "x86_64":
        return emulated(), f"User-Mode Linux does not run on {machine}"
    if "amx_tile" in cpuinfo.split():
        return "uml-7.x", "User-Mode Linux 6.12 has no room for this CPU's AMX registers"
    return "uml", ""


def default() -> str:
    kind, why = choose(os.uname().machine, Path("/proc/cpuinfo").read_text())
    named = source.named()
    if named and named.major >= 7 and kind.startswith("uml"):
        return "uml-7.x"
    if why:
        say(f"{why}; using --kernel {kind}")
    return kind
