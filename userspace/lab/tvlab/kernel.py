# SPDX-License-Identifier: GPL-2.0
"""What the rest of the lab needs to know of a guest kernel."""
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Kernel:
    name: str
    arch: str                       # Debian's name for it, or "um"
    image: Path
    headers: Path                   # where modules are built against it
    modules: Path                   # its own lib/modules/RELEASE
    make_args: tuple[str, ...] = ()
    device_tree: bool = True

    @property
    def release(self) -> str:
        return self.modules.name
