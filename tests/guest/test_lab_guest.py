# SPDX-License-Identifier: GPL-2.0
"""What the lab promises inside a guest."""
import re
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.board("none")


@pytest.mark.parametrize("program", ["v4l2-ctl", "v4l2-compliance"])
def test_v4l_utils_are_recent(program):
    text = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    assert tuple(map(int, re.search(r"(\d+)\.(\d+)", text).groups())) >= (1, 30)


def test_modules_load_and_unload():
    subprocess.run(["modprobe", "i2c-stub", "chip_addr=0x10"], check=True)
    assert Path("/sys/module/i2c_stub").exists()
    subprocess.run(["rmmod", "i2c-stub"], check=True)
    assert not Path("/sys/module/i2c_stub").exists()
