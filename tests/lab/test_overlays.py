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


def boot(tmp_path, folder, name, script):
    page = (signals.ROOT / "Documentation/boards.rst").read_text()
    (tmp_path / "dt-bindings").symlink_to(signals.ROOT / folder)
    subprocess.run(["sh", "-ec", f"""
        {re.search(r"dtc -@ .*", page)[0].replace("rpi-tape", name)}
        dtc -@ -o pi.dtb {signals.ROOT}/tests/boards/pi.dts
        fdtoverlay -i pi.dtb -o both.dtb {name}.dtbo
        dtc -q -o both.dts both.dtb"""], cwd=tmp_path, check=True)

    done = lab.run("sh", "-ec", script, board=tmp_path / "both.dts",
                   options=["--log", tmp_path / "console"])
    assert done.returncode == 0, (done.stdout + done.stderr).decode()
    return done.stdout.decode()


@pytest.mark.parametrize("name, chips", [
    ("rpi-tape", ["ta8880@44", "tc90a11@5f", "tc90a80@5a"]),
    ("rpi-pip", ["ta8880@44", "tc90a67@17"]),
])
@pytest.mark.parametrize("folder", ["dt-bindings", "tests/released"])
def test_overlay_boots(tmp_path, folder, name, chips):
    said = boot(tmp_path, folder, name, BRING_UP)
    bound = re.findall(r"0x(\w\w)  (\w+) +driver bound", said)
    assert sorted(f"{chip}@{address}" for address, chip in bound) == chips
    assert "chassis: /dev/media0\n" in said
    assert sorted(re.findall(r"  (\S+) +/dev/v4l-subdev", said)) == chips
    assert "ta8880@44 write 02 9c\n" in said


def test_the_capture_overlay_ends_in_a_connector_and_names_the_decoder(tmp_path):
    """The lab has no driver for that decoder or the Pi's receiver, and the board does not wait."""
    graph = boot(tmp_path, "dt-bindings", "rpi-capture", "media-ctl -p")
    assert re.findall(r'-> "(.*)":0 \[ENABLED', graph.split(": tc90a11 ")[1])[0] == "Video out"

    def get(node, name):
        return subprocess.check_output(["fdtget", tmp_path / "both.dtb", node, name])

    decoder = "/i2c-camera/video-decoder@21"
    assert get("/tvboard", "tvchips,capture-device") == get(decoder, "phandle")
    assert get("/csi/port/endpoint", "remote-endpoint") == get(f"{decoder}/port/endpoint",
                                                               "phandle")
