# SPDX-License-Identifier: GPL-2.0
"""A short, repeatable run of each fuzzer: its seeds, and some inputs made from them."""
import subprocess
from pathlib import Path

import pytest

RUN = Path(__file__).resolve().parents[1] / "fuzz/run"


@pytest.mark.parametrize("name, runs", [("bus", 10000), ("chain", 40), ("files", 30),
                                        ("description", 5000), ("logs", 3000), ("parsers", 3000),
                                        ("check", 300)])
def test_no_finding(name, runs):
    result = subprocess.run([RUN, name, f"--runs={runs}"], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
