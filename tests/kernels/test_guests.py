# SPDX-License-Identifier: GPL-2.0
"""The checked guest catches what it should, and the lab finds another guest when it must."""
import os
import random

import pytest

import lab


@pytest.fixture(scope="module")
def mistakes(tmp_path_factory):
    return lab.build_mistakes("debug", tmp_path_factory.mktemp("module"))


@pytest.mark.parametrize("mistake, report", [
    ("overflow", "KASAN: slab-out-of-bounds"), ("shift", "UBSAN: shift-out-of-bounds"),
    ("sleep", "sleeping function called from invalid context"),
    ("deadlock", "possible circular locking dependency"),
    ("leak", "unreferenced object")])
def test_checked_guest_catches(mistake, report, mistakes):
    done = lab.run("insmod", mistakes, f"make={mistake}", kernel="debug")
    assert done.returncode == 125
    assert report in done.stderr.decode()


def test_checked_guest_passes_correct_code(mistakes):
    done = lab.run("insmod", mistakes, kernel="debug")
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="User-Mode Linux is not tried here")
def test_qemu_takes_over_where_ptrace_is_not_to_be_had():
    """A process has one tracer at most, so User-Mode Linux cannot start under strace."""
    tracer = ["strace", "-f", "--seccomp-bpf", "-qq", "-e", "trace=reboot", "-o", os.devnull]
    data = random.Random(1).randbytes(3_000_000)
    done = lab.run("sh", "-c", "cat; nproc; exit 3", stdin=data, wrapper=tracer)
    assert b"using --kernel amd64-6.12" in done.stderr
    assert (done.returncode, done.stdout) == (3, data + b"2\n")
