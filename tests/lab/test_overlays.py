# SPDX-License-Identifier: GPL-2.0
"""The Raspberry Pi overlays, applied to a stand-in for its tree and brought up with tvchips."""
import re
import subprocess

import pytest

import lab
import signals

BRING_UP = """
    tvchips scan 0
    tvchips boards
    echo brightness=156 | tvchips restore -
    tvchips decode-log /sys/kernel/debug/vicvbs/i2c-0/log
    ! grep . /sys/kernel/debug/vicvbs/i2c-0/violations
"""


@pytest.mark.parametrize("name, chips", [
    ("rpi-tape", ["ta8880@44", "tc90a11@5f", "tc90a80@5a"]),
    ("rpi-pip", ["ta8880@44", "tc90a67@17"]),
])
@pytest.mark.parametrize("folder", ["dt-bindings", "tests/released"])
def test_overlay_boots(tmp_path, folder, name, chips):
    page = (signals.ROOT / "Documentation/boards.rst").read_text()
    (tmp_path / "dt-bindings").symlink_to(signals.ROOT / folder)
    subprocess.run(["sh", "-ec", f"""
        {re.search(r"dtc -@ .*", page)[0].replace("rpi-tape", name)}
        dtc -@ -o pi.dtb {signals.ROOT}/tests/boards/pi.dts
        fdtoverlay -i pi.dtb -o both.dtb {name}.dtbo
        dtc -q -o both.dts both.dtb"""], cwd=tmp_path, check=True)

    done = lab.run("sh", "-ec", BRING_UP, board=tmp_path / "both.dts",
                   options=["--log", tmp_path / "console"])
    said = done.stdout.decode()
    assert done.returncode == 0, said + done.stderr.decode()
    bound = re.findall(r"0x(\w\w)  (\w+) +driver bound", said)
    assert sorted(f"{chip}@{address}" for address, chip in bound) == chips
    assert "chassis: /dev/media0\n" in said
    assert sorted(re.findall(r"  (\S+) +/dev/v4l-subdev", said)) == chips
    assert "ta8880@44 write 02 9c\n" in said
