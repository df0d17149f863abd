# SPDX-License-Identifier: GPL-2.0
"""No driver breaks a datasheet's bus rules, on any shipped board."""
from pathlib import Path

import pytest

import bus
import chipdriver
import signals
import v4l2

BOARDS = sorted(path.stem for path in (signals.ROOT / "dt-bindings/boards").glob("*.dts"))


def all_chips():
    return [bus.Chip(path.read_text().strip().partition(",")[2], int(path.parent.name, 16))
            for path in sorted(bus.DEBUGFS.glob("i2c-*/*/compatible"))]


def play_both_line_standards(svideo):
    for main, sub in ("pal", "ntsc"), ("ntsc", "pal"):
        clip = signals.generate(main, 1, svideo=svideo)
        with v4l2.Device() as video:
            if not Path("/dev/video1").exists():
                video.convert(clip, clip.shape[-1], clip.shape[-2])
                continue
            with chipdriver.sub_picture(signals.generate(sub, 1)):
                video.convert(clip, clip.shape[-1], clip.shape[-2])


@pytest.mark.board(*BOARDS)
def test_probe_every_control_and_a_stream_log_no_violation(lab_board):
    chips = all_chips()
    for chip in chips:
        chip.clear()
    for chip in chips:
        chip.unbind()
        chip.bind()
        assert chip.writes()

    for chip in chips:
        with chipdriver.opened(chip) as node:
            for end in "minimum", "maximum":
                for control in chipdriver.settable(node):
                    node.set(control.id, getattr(control, end))
    play_both_line_standards(lab_board.startswith("svhs"))

    assert not bus.violations()
