# SPDX-License-Identifier: GPL-2.0
"""Boards that a guest test makes and removes itself, and what it needs to check them."""
import contextlib
import os
import re
import subprocess
import time
from pathlib import Path

import picture
import signals
import v4l2
from tvlab import build, kernel

DRIVERS = Path("/sys/bus/platform/drivers")
SHIPPED = sorted(path.stem for path in
                 (Path(__file__).resolve().parents[2] / "dt-bindings/boards").glob("*.dts"))
MODULES = ["vicvbs", "tvboard", "ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67", "tvchip"]

# What must be said of tests/boards/wrong.dts
WRONG_GRAPHS = [
    "/no-remote/port/endpoint: dangling endpoint: no remote",
    "/one-way/port/endpoint: dangling endpoint: /one-way-bus/decoder@44/.* does not point back",
    "/unfed-bus/decoder@44: nothing feeds its input",
    "/loop-bus/dnr@5f: loop",
    "/order-bus/comb@5a: impossible order: .* /order-bus/decoder@44 gives a decoded picture",
    "/inset-bus/pip@17: impossible order",
    "/twins-bus/first@5a has 0x5a too",
    "/twins-bus/second@5a: two chips at one address",
    "/disabled-bus/decoder@44: missing part: it is disabled",
    "/unknown-bus/decoder@44: missing chip: no driver has bound",
    "/address-bus/decoder@46: a ta8880 cannot have address 0x46",
]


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
    """The nodes of this name, such as vicvbs or vicvbs-live, in the order of their numbers."""
    found = ["/dev/" + path.parent.name for path in Path("/sys/class/video4linux").glob("*/name")
             if path.read_text().strip() == name]
    return sorted(found, key=lambda path: (len(path), path))


def media_devices():
    """The path of each media device, by its board's name."""
    return {path.read_text().strip(): "/dev/" + path.parent.name
            for path in Path("/sys/bus/media/devices").glob("*/model")}


def platform_devices():
    """The buses and boards that have been loaded."""
    return sorted(path.name for path in Path("/sys/bus/platform/devices").glob("*.auto")
                  if path.name.startswith(("vicvbs", "tvboard")))


def flatten(source, folder):
    """Compiles a .dts file into the folder, and gives the result's bytes."""
    blob = folder / f"{source.stem}.dtb"
    build.device_tree(source, blob, kernel.Kernel("", "", Path("/lib/modules", os.uname().release),
                                                  ()))
    return blob.read_bytes()


def write_description(blob):
    with open("/dev/tvboard", "wb", buffering=0) as file:
        file.write(blob)


def stub_number():
    return int(re.search(r"i2c-(\d+).*SMBus stub", run("i2cdetect", "-l"))[1])


def wait_until(condition):
    deadline = time.monotonic() + v4l2.TIMEOUT_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_until_asleep(pid):
    """For a process that has nothing to wait for but the one call that it is to sleep in."""
    wait_until(lambda: Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] in "SD")


@contextlib.contextmanager
def parameter(module, name, value):
    path = Path("/sys/module", module, "parameters", name)
    old = path.read_text()
    path.write_text(str(value))
    try:
        yield
    finally:
        path.write_text(old)


def links(media):
    """The links between a board's parts, without bus addresses and without the nodes."""
    text = re.sub(r" \d+-00\w\w", "", run("media-ctl", "-d", media, "-p"))
    found = [(entity.split(": ", 1)[1].split(" (")[0], sink)
             for entity in text.split("- entity")[1:] for sink in re.findall(r'-> "(.*)"', entity)]
    return sorted(link for link in found if "vicvbs" not in " ".join(link))


def chains(*texts):
    """The links in chains such as "Composite > ta8880"."""
    parts = [chain.split(" > ") for chain in texts]
    return sorted(link for chain in parts for link in zip(chain, chain[1:]))


def memory_kib():
    """Memory that the kernel holds and cannot reclaim."""
    text = Path("/proc/meminfo").read_text()
    return sum(int(re.search(rf"{name}: *(\d+)", text)[1])
               for name in ("SUnreclaim", "VmallocUsed"))


def assert_growth(before, limit_kib):
    """KASAN holds freed memory back, so on the checked kernel kmemleak alone finds leaks."""
    if not Path("/sys/kernel/debug/kmemleak").exists():
        assert memory_kib() - before < limit_kib


def assert_bars(data):
    """data is a YUYV picture of colour bars, within the limits for any system."""
    errors = picture.bar_errors(picture.from_yuyv(data))
    assert errors.hue < 5 and errors.saturation < 10, errors


def assert_decodes(path=None):
    """The node takes NTSC bars, composite or Y/C as it needs, and gives them back."""
    with v4l2.Device(path or nodes()[0]) as device:
        svideo = device.get_format(v4l2.OUTPUT).sizeimage > 910 * 525 * 2
        assert_bars(device.convert(signals.generate("ntsc", 1, svideo=svideo), 910, 525)[0])
