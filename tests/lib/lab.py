# SPDX-License-Identifier: GPL-2.0
"""Starts guests, for tests that run on the host."""
import shutil
import subprocess
from pathlib import Path

from tvlab import host, kinds

RUN = host.LAB / "run"


def run(*command, board="none", kernel=None, options=(), stdin=b"", wrapper=(), **popen):
    """Run a command in a guest, and return its CompletedProcess."""
    return subprocess.run([*wrapper, RUN, "--board", board, *options,
                           *(["--kernel", kernel] if kernel else []), "--", *command],
                          input=stdin, capture_output=True, **popen)


def build_module(name, kind, folder):
    """Build the module in the folder of this name beside this file, and return its path."""
    kernel = kinds.KINDS[kind]()
    shutil.copytree(Path(__file__).parent / name, folder, dirs_exist_ok=True)
    host.run("make", "-C", kernel.headers, f"M={folder}", f"KCPPFLAGS=-I{host.TOP}/include",
             *kernel.make_args, "modules")
    return folder / f"{name}.ko"
