# SPDX-License-Identifier: GPL-2.0
"""v4l2-compliance, with streaming, on the media device and every node of every board."""
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import boards

CLEAN = "Failed: 0, Warnings: 0"


def reports(*arguments):
    """Gives {device: (its totals, all that was said of it)}."""
    text = boards.run("v4l2-compliance", "--streaming=3", *arguments)
    found = re.findall(r"(.*?^Total for [^\n]*device (\S+): \d+, Succeeded: \d+, ([^\n]*))", text,
                       re.M | re.S)
    assert found and re.search(r"test MMAP \(select.*: OK$", text, re.M), text
    return {device: (totals, said) for said, device, totals in found}


def only_missed_frames(device, said):
    """A live node owes a gap in the numbers to a viewer that the host has held up."""
    name = Path("/sys/class/video4linux", Path(device).name, "name")
    warnings = re.findall(r"warn: (.*)", said)
    gaps = [re.search(r"got sequence number (\d+), expected (\d+)", line) for line in warnings]
    return (name.exists() and name.read_text().startswith("vicvbs-live") and "fail: " not in said
            and gaps and all(gap and int(gap[1]) > int(gap[2]) for gap in gaps))


def assert_clean(found):
    """Each device has a run without a warning. One that missed frames gets more, by itself."""
    for device, (totals, said) in found.items():
        for _ in range(5):
            if only_missed_frames(device, said):
                totals, said = reports("--vbi-device" if "vbi" in device else "--device",
                                       device)[device]
        assert totals == CLEAN, said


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
            found = pool.map(lambda name: reports("--media-device", devices[name]), boards.SHIPPED)
        tested = {device: report for board in found for device, report in board.items()}
        nodes = ["/dev/" + path.name for path in Path("/sys/class/video4linux").iterdir()]
        assert sorted(tested) == sorted(nodes + list(devices.values()))
        assert_clean(tested)


@pytest.mark.board("tests/boards/chassis.dts")
def test_device_tree_board_with_sample_output():
    tested = reports("--media-device", boards.media_devices()["separator"])
    assert "/dev/video0" in tested
    assert_clean(tested)
