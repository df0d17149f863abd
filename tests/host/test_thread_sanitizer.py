# SPDX-License-Identifier: GPL-2.0
"""The tool and its embedded engine, on real threads under ThreadSanitizer."""
import os
import subprocess

import pytest

import checksums
import signals

BUILD = signals.ROOT / "build/tsan"


@pytest.fixture(scope="module")
def program():
    subprocess.run(["make", "-s", "-j2", "-C", signals.ROOT / "userspace/tvchips", f"BUILD={BUILD}",
                    "CFLAGS=-O1 -g1 -fsanitize=thread"], check=True)
    # GCC 12's run-time library cannot start where addresses are randomised by 32 bits.
    fixed = ["setarch", "-R"]
    works = not subprocess.run([*fixed, "true"], capture_output=True).returncode
    return [*fixed * works, BUILD / "bin/tvchips"]


@pytest.mark.parametrize("system, threads", [("ntsc", 2), ("pal", 7)])
def test_no_race(program, tmp_path, system, threads):
    """The clips are converted with look-ahead, and with both noise reducers."""
    case = checksums.Case("archive", system)
    found = checksums.compute(case, tmp_path, "--engine", "embedded", "--threads", threads,
                              program=program, env=os.environ | {"TSAN_OPTIONS": "halt_on_error=1"})
    assert found == checksums.stored()[case]
