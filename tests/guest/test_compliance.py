# SPDX-License-Identifier: GPL-2.0
"""v4l2-compliance, with streaming, on the media device and every node of every board."""
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import boards


def check(*arguments):
    """Gives the devices that were tested."""
    text = boards.run("v4l2-compliance", "--streaming=3", *arguments)
    totals = re.findall(r"^Total for .*device (\S+): \d+, Succeeded: \d+, (.*)", text, re.M)
    assert {result for _, result in totals} == {"Failed: 0, Warnings: 0"}, text
    assert re.search(r"test MMAP \(select.*: OK$", text, re.M), text
    return [device for device, _ in totals]


@pytest.mark.board("none")
def test_every_shipped_board():
    # The program spends its time asleep, so boards are tested side by side: as many as
    # User-Mode Linux has buffer memory for.
    with boards.loaded(options=["buffer_mib=200"]):
        for name in boards.SHIPPED:
            boards.new(name)
        devices = boards.media_devices()
        assert sorted(devices) == boards.SHIPPED
        with ThreadPoolExecutor(3) as pool:
            tested = pool.map(lambda name: check("--media-device", devices[name]), boards.SHIPPED)
        nodes = ["/dev/" + path.name for path in Path("/sys/class/video4linux").iterdir()]
        assert sorted(sum(tested, [])) == sorted(nodes + list(devices.values()))


@pytest.mark.board("tests/boards/chassis.dts")
def test_device_tree_board_with_sample_output():
    assert "/dev/video0" in check("--media-device", boards.media_devices()["separator"])
