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


def build_mistakes(kind, folder):
    """Build the module that makes a mistake on request, and return its path."""
    kernel = kinds.KINDS[kind]()
    shutil.copytree(Path(__file__).parent / "mistakes", folder, dirs_exist_ok=True)
    host.run("make", "-C", kernel.headers, f"M={folder}", *kernel.make_args, "modules")
    return folder / "mistakes.ko"
