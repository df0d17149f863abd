# SPDX-License-Identifier: GPL-2.0
"""DKMS must skip a kernel that cannot have the modules, and not fail its installation."""
import subprocess
from pathlib import Path

import pytest

CONF = Path(__file__).resolve().parents[2] / "dkms.conf"

# As in Debian's amd64 kernels
MEDIA = ["I2C=y", "MEDIA_CONTROLLER=y", "VIDEO_DEV=m", "VIDEO_V4L2_SUBDEV_API=y", "V4L2_ASYNC=m",
         "VIDEOBUF2_V4L2=m", "VIDEOBUF2_VMALLOC=m"]

# The rules of dkms(8), which sources the file in bash
VERDICT = """
kernelver=$1 kernel_source_dir=$2
. "$0"
[[ $kernelver =~ $BUILD_EXCLUSIVE_KERNEL ]] || echo skip
for option in $BUILD_EXCLUSIVE_CONFIG; do
    grep -q "^$option=[ym]" "$kernel_source_dir/.config" || echo skip
done
"""


def is_skipped(folder, release, options):
    (folder / ".config").write_text("".join(f"CONFIG_{option}\n" for option in options))
    return "skip" in subprocess.check_output(["bash", "-c", VERDICT, CONF, release, folder],
                                             text=True)


@pytest.mark.parametrize("release, skipped", [
    ("4.19.0-27-amd64", True), ("5.10.0-33-amd64", True), ("5.16.1", True), ("6.0.12", True),
    ("6.1.0-40-amd64", False), ("6.10.6", False), ("6.12.48+deb13-amd64", False),
    ("7.0.0-rc1", False), ("10.0.1", False)])
def test_release(tmp_path, release, skipped):
    assert is_skipped(tmp_path, release, MEDIA) == skipped


@pytest.mark.parametrize("absent", MEDIA)
def test_kernel_without_a_framework(tmp_path, absent):
    assert is_skipped(tmp_path, "6.12.48+deb13-cloud-amd64", set(MEDIA) - {absent})
