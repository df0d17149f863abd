# SPDX-License-Identifier: GPL-2.0
"""The checked guest catches what it should."""
import pytest

import lab
from tvlab import host


@pytest.fixture(scope="module")
def mistakes(tmp_path_factory):
    return lab.build_module("mistakes", "debug", tmp_path_factory.mktemp("module"))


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


def test_checked_guest_has_two_cpus_and_takes_only_emulated_boards_when_locked_down():
    boards = host.TOP / "tests/boards"
    done = lab.run("sh", "-c", f"""nproc; modprobe -a vicvbs ta8880 tc90a11 tc90a80
        mount -t securityfs none /sys/kernel/security
        echo integrity > /sys/kernel/security/lockdown
        tvchips load {boards}/chassis.dts; tvchips load {boards}/own.dts""", kernel="debug")
    assert done.stdout.startswith(b"2\nown: /dev/media0") and b"locked down" in done.stderr
