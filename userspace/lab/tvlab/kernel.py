# SPDX-License-Identifier: GPL-2.0
"""What the rest of the lab needs to know of a guest kernel."""
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

TRIPLETS = {"amd64": "x86_64-linux-gnu", "arm64": "aarch64-linux-gnu"}
QEMU_CPUS = 2


@dataclass(frozen=True)
class Kernel:
    name: str
    arch: str                       # of the programs that it runs, by Debian's name
    headers: Path                   # where modules are built against it
    make_args: tuple[str, ...]
    image: Optional[Path] = None    # None: only compiled for
    modules: Path = Path()          # its own lib/modules/RELEASE
    initrd: Optional[Path] = None   # None: User-Mode Linux
    device_tree: bool = True
    cpus: int = 1

    @property
    def release(self) -> str:
        return self.modules.name

    @property
    def includes(self) -> list[Path]:
        """Where dt-bindings/ may be: in a whole tree, its source, or Debian's common headers."""
        trees = [self.headers, self.headers / "source", *self.headers.parent.glob("*-common")]
        return [tree / "include" for tree in trees]
