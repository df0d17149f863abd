# SPDX-License-Identifier: GPL-2.0
"""Both streams of a picture-in-picture board, for guest tests."""
import contextlib

import numpy as np

import picture
import v4l2


def reset(*paths):
    """Gives the nodes' controls their defaults, and lets them find the standard."""
    for path in paths:
        with v4l2.Device(path) as device:
            device.set_std(v4l2.STD_ALL)
            for query in device.controls().values():
                if not query.flags & v4l2.CTRL_FLAG_READ_ONLY:
                    device.set(query.id, query.default)


def box_size(white):
    """Width and height of a box of ones among zeros, through its middle."""
    row, column = (round(indices.mean()) for indices in np.nonzero(white > .5))
    return white[row].sum(), white[:, column].sum()


class Streams(contextlib.ExitStack):
    """Plays a frame of the sub-picture with each repeat of one main frame."""

    def __init__(self, main_frame, sub_shape):
        super().__init__()
        self.main_frame = main_frame
        self.main_node = self.enter_context(v4l2.Device("/dev/video0"))
        self.sub_node = self.enter_context(v4l2.Device("/dev/video1"))
        self.main = self.enter_context(v4l2.Stream(self.main_node, *main_frame.shape[::-1]))
        self.sub_node.set_format(v4l2.OUTPUT, "Y16", *sub_shape[::-1])
        self.sub = self.enter_context(v4l2.Queue(self.sub_node, v4l2.OUTPUT))
        self.sub.start()

    def step(self, frame, copy=True):
        self.sub.put(frame)
        self.main.put(self.main_frame)
        result = self.main.take(copy)
        self.sub.take()
        return result.data

    def play(self, *frames):
        """The last main picture."""
        return picture.from_yuyv([self.step(frame) for frame in frames][-1])
