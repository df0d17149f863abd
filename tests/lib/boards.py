# SPDX-License-Identifier: GPL-2.0
"""Boards that a guest test makes and removes itself, and what it needs to check them."""
import contextlib
import os
import re
import subprocess
from pathlib import Path

import picture
import signals
import v4l2

DRIVERS = Path("/sys/bus/platform/drivers")
SHIPPED = sorted(path.stem for path in
                 (Path(__file__).resolve().parents[2] / "dt-bindings/boards").glob("*.dts"))
MODULES = ["vicvbs", "tvboard", "ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67", "tvchip"]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def amount(name, default):
    """The length of a long test, which the environment variable TVCHIPS_name may raise."""
    return int(os.environ.get("TVCHIPS_" + name, default))


def unload():
    present = [name for name in MODULES if Path("/sys/module", name).exists()]
    if present:
        run("rmmod", *present)


@contextlib.contextmanager
def loaded(*names, options=()):
    """Load the modules with these boards into a guest that has none."""
    try:
        run("modprobe", "-a", *MODULES[1:])
        run("modprobe", "vicvbs", *(["board=" + ",".join(names)] if names else []), *options)
        yield
    finally:
        unload()


def new(name):
    # A buffered file would repeat a failed write when it is closed.
    with open(DRIVERS / "vicvbs/new_board", "wb", buffering=0) as file:
        file.write(name.encode())


def delete(name):
    (DRIVERS / "vicvbs/delete_board").write_text(name)


def nodes(name="vicvbs"):
    """The nodes of this name: vicvbs, vicvbs-sub or vicvbs-vbi, in the order of their numbers."""
    found = ["/dev/" + path.parent.name for path in Path("/sys/class/video4linux").glob("*/name")
             if path.read_text().strip() == name]
    return sorted(found, key=lambda path: (len(path), path))


def media_devices():
    """The path of each media device, by its board's name."""
    return {path.read_text().strip(): "/dev/" + path.parent.name
            for path in Path("/sys/bus/media/devices").glob("*/model")}


def memory_kib():
    """Memory that the kernel holds and cannot reclaim."""
    text = Path("/proc/meminfo").read_text()
    return sum(int(re.search(rf"{name}: *(\d+)", text)[1])
               for name in ("SUnreclaim", "VmallocUsed"))


def assert_bars(data):
    """data is a YUYV picture of colour bars, within the limits for any system."""
    errors = picture.bar_errors(picture.from_yuyv(data))
    assert errors.hue < 5 and errors.saturation < 10, errors


def assert_decodes(path=None):
    """The node takes NTSC bars, composite or Y/C as it needs, and gives them back."""
    with v4l2.Device(path or nodes()[0]) as device:
        svideo = device.get_format(v4l2.OUTPUT).sizeimage > 910 * 525 * 2
        assert_bars(device.convert(signals.generate("ntsc", 1, svideo=svideo), 910, 525)[0])
