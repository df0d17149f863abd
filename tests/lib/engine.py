# SPDX-License-Identifier: GPL-2.0
"""A shipped board of the embedded engine, with its drivers: userspace/engine/engine.h in Python.

    with engine.Board("pip67") as board:
        board.nodes["main"].set("PIP Enable", 1)
        results = board.play(clip, sub_clip)
"""
import collections
import ctypes as c
import functools
import os

import numpy as np

import hostpath
import v4l2

Info = v4l2.structure(("name", c.c_char_p), ("nodes", c.c_char * 24 * 18), "num_nodes",
                      ("svideo", c.c_bool), ("samples", c.c_bool))
PixFormat = v4l2.structure("width height pixelformat field bytesperline sizeimage",
                           v4l2.words("rest", 6))
Sliced = c.CFUNCTYPE(None, c.c_void_p, c.POINTER(c.c_ubyte * 128))
Result = collections.namedtuple("Result", "data flags captions")


@functools.cache
def library():
    lib = hostpath.library()
    pointer = c.c_void_p
    for name, result, *arguments in (
            ("shipped_boards", c.c_char_p),
            ("open_shipped", c.c_int, pointer, c.c_char_p),
            ("close", None, pointer),
            ("info", c.POINTER(Info), pointer),
            ("request", c.c_int, pointer, c.c_uint, c.c_ulong, pointer),
            ("registers", None, pointer, c.c_uint, pointer),
            ("start", c.c_int, pointer, pointer, pointer, c.c_uint, c.c_uint),
            ("start_sub", None, pointer, pointer, Sliced, pointer),
            ("play", c.c_uint, pointer, pointer, pointer, pointer)):
        function = getattr(lib, "engine_" + name)
        function.restype, function.argtypes = result, arguments
    return lib


def check(status):
    if status:
        raise OSError(-status, os.strerror(-status))


def shipped():
    check(library().engine_init(None))
    return library().engine_shipped_boards().decode().split()


def format_of(clip):
    return PixFormat(clip.shape[-1], clip.shape[-2], v4l2.fourcc("Y16"))


class Node(v4l2.Device):
    """A path or a chip. It answers the requests that engine_request() lists."""

    def __init__(self, handle, index):
        self.handle, self.index, self.fd = handle, index, -1

    def ioctl(self, number, argument, direction="rw"):
        check(library().engine_request(self.handle, self.index,
                                       v4l2.request(number, argument, direction),
                                       c.byref(argument)))
        return argument


class Board:
    def __init__(self, name):
        self.lib, self.handle = library(), c.c_void_p()
        check(self.lib.engine_init(None))
        check(self.lib.engine_open_shipped(c.byref(self.handle), name.encode()))
        info = self.lib.engine_info(self.handle).contents
        self.svideo, self.samples = info.svideo, info.samples
        self.nodes = {info.nodes[index].value.decode(): Node(self.handle, index)
                      for index in range(info.num_nodes)}

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.lib.engine_close(self.handle)

    def registers(self, chip):
        """Those of the model of a chip such as "ta8880@44"."""
        words = (c.c_uint16 * 32)()
        self.lib.engine_registers(self.handle, self.nodes[chip].index, words)
        return list(words)

    def play(self, clip, sub_clip=None):
        """Begins a stream, and gives a Result for each frame: YUYV, or samples."""
        clip, captions = np.ascontiguousarray(clip), []
        assert (clip.ndim == 4) == self.svideo
        result = PixFormat(pixelformat=v4l2.fourcc("Y16" if self.samples else "YUYV"))
        sliced = Sliced(lambda context, lines: captions.append(bytes(lines.contents)))
        if sub_clip is not None:
            sub_clip = np.ascontiguousarray(sub_clip)
            self.lib.engine_start_sub(self.handle, c.byref(format_of(sub_clip)), sliced, None)
        check(self.lib.engine_start(self.handle, c.byref(format_of(clip)), c.byref(result), 0, 1))
        for number, frame in enumerate(clip):
            data = np.empty(result.sizeimage, "u1")
            sub = None if sub_clip is None else sub_clip[number % len(sub_clip)].ctypes.data
            flags = self.lib.engine_play(self.handle, frame.ctypes.data, sub, data.ctypes.data)
            yield Result(data, flags, b"".join(captions))
            captions.clear()
