# SPDX-License-Identifier: GPL-2.0
"""A standard that is set on a chip's own node counts for the board."""
import contextlib

import pytest

import boards
import bus
import v4l2

NTSC_M_JP = 0x2000


@contextlib.contextmanager
def nodes(*chips):
    with contextlib.ExitStack() as stack:
        video = stack.enter_context(v4l2.Device())
        try:
            yield video, *(stack.enter_context(v4l2.Device(bus.Chip(name).subdev))
                           for name in chips)
        finally:
            video.set_std(v4l2.STD_NTSC)
            video.set_std(v4l2.STD_ALL)


@pytest.mark.board("svhs-multi")
def test_decoders_standard_reaches_the_video_node_and_the_other_chips():
    with nodes("ta8880", "tc90a11") as (video, decoder, dnr):
        for std in v4l2.STD_PAL, v4l2.STD_NTSC:
            decoder.set_std(std)
            assert video.get_std() == std
        # Without the video node, as on a real board
        decoder.set_std(v4l2.STD_PAL)
        boards.wait_until(lambda: dnr.get_std() == v4l2.STD_PAL)


@pytest.mark.board("svhs-multi")
def test_board_sets_a_chip_that_was_changed_behind_it():
    with nodes("tc90a11") as (video, dnr):
        video.set_std(v4l2.STD_NTSC)
        dnr.set_std(v4l2.STD_PAL)
        assert (video.get_std(), dnr.get_std()) == (v4l2.STD_NTSC, v4l2.STD_PAL)
        video.set_std(v4l2.STD_NTSC)
        assert dnr.get_std() == v4l2.STD_NTSC


@pytest.mark.board("tests/guest/boards/separator.dts")
def test_without_a_decoder_any_chip_decides():
    with nodes("tc90a80") as (video, comb):
        comb.set_std(NTSC_M_JP)
        assert video.get_std() == NTSC_M_JP
