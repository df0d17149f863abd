# SPDX-License-Identifier: GPL-2.0
"""The lab finds another guest when it must."""
import os
import random

import pytest

import lab


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="User-Mode Linux is not tried here")
def test_qemu_takes_over_where_ptrace_is_not_to_be_had():
    """A process has one tracer at most, so User-Mode Linux cannot start under strace."""
    tracer = ["strace", "-f", "--seccomp-bpf", "-qq", "-e", "trace=reboot", "-o", os.devnull]
    data = random.Random(1).randbytes(3_000_000)
    done = lab.run("sh", "-c", "cat; nproc; exit 3", stdin=data, wrapper=tracer)
    assert b"using --kernel amd64-6.12" in done.stderr
    assert (done.returncode, done.stdout) == (3, data + b"2\n")
