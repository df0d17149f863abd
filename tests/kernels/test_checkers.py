# SPDX-License-Identifier: GPL-2.0
"""The checked guest catches what it should."""
import pytest

import lab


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
