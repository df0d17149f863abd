# SPDX-License-Identifier: GPL-2.0
"""What the guest tests of the chip drivers share."""
import contextlib
from pathlib import Path

import pytest

import v4l2

CHIPS = ("tc90a80", "tc90a11", "ta8880", "tc9083", "tc90a67")
POLL = Path("/sys/module/tvchip/parameters/poll")
POWER = Path("/sys/power")


@contextlib.contextmanager
def without_polling():
    """Only what the test does then reaches the bus."""
    POLL.write_text("0")
    try:
        yield
    finally:
        POLL.write_text("1")


@contextlib.contextmanager
def opened(chip):
    """The chip's node. Its controls and its standard are put back afterwards."""
    with v4l2.Device(chip.subdev) as node:
        std = node.get_std()
        values = {control.id: node.get(control.id) for control in settable(node)}
        try:
            yield node
        finally:
            node.set_std(std)
            for control, value in values.items():
                node.set(control, value)


def settable(node):
    """The controls that hold a value which can be set."""
    return [control for control in node.controls().values() if control.minimum < control.maximum
            and not control.flags & (v4l2.CTRL_FLAG_READ_ONLY | v4l2.CTRL_FLAG_VOLATILE)]


def sent(chip, action, *arguments):
    """What an action writes to the chip, as hex text with commas between messages."""
    chip.clear()
    action(*arguments)
    assert not chip.violations()
    return ", ".join(message.hex(" ") for message in chip.writes())


def check_bytes(chip, table):
    """The table has every control, with values to set in turn and what each must write."""
    with opened(chip) as node:
        controls = {name: control for name, control in node.controls().items()
                    if control.type != v4l2.CTRL_BUTTON}
        assert set(controls) == set(table)
        for name, steps in table.items():
            assert {value: sent(chip, node.set, name, value) for value in steps} == steps, name
            assert node.get(name) == controls[name].default, f"{name} should end at its default"


@contextlib.contextmanager
def sub_picture(clip):
    """Keeps a clip queued on the sub-picture's node."""
    with v4l2.Device("/dev/video1") as sub:
        sub.set_format(v4l2.OUTPUT, "Y16", clip.shape[2], clip.shape[1])
        with v4l2.Queue(sub, v4l2.OUTPUT, len(clip)) as queue:
            for frame in clip:
                queue.put(frame)
            queue.start()
            yield


def require_sleep():
    """User-Mode Linux cannot sleep if it has two CPUs."""
    if not (POWER / "pm_test").exists():
        pytest.skip("this kernel has no PM_DEBUG")


def suspend_and_resume():
    """Takes every device through system sleep, without stopping the CPU."""
    require_sleep()
    Path("/sys/module/suspend/parameters/pm_test_delay").write_text("0")
    (POWER / "pm_test").write_text("devices")
    try:
        (POWER / "state").write_text("freeze")
    finally:
        (POWER / "pm_test").write_text("none")


def probe_once(chip):
    """Unbuffered, because a buffered file repeats a failed write when it is closed."""
    with open(f"/sys/bus/i2c/drivers/{chip.name}/bind", "wb", buffering=0) as file:
        file.write(chip.client.encode())
