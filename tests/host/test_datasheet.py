# SPDX-License-Identifier: GPL-2.0
"""Every row that tests/datasheet/run measures is within its datasheet's limits."""
import subprocess
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[1] / "datasheet"


@pytest.mark.parametrize("chip", sorted(path.stem for path in FOLDER.glob("t[ac][0-9]*[0-9].py")))
def test_rows_are_in_range(chip):
    result = subprocess.run([FOLDER / "run", chip], capture_output=True, text=True)
    print(result.stdout, result.stderr)
    assert [line for line in result.stdout.splitlines() if "OUT OF RANGE" in line] == []
    assert result.returncode == 0
