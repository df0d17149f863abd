# SPDX-License-Identifier: GPL-2.0
"""Runs chains of models outside the kernel, on numpy arrays.

    path = Path("tc90a80", "ta8880")
    path["ta8880"].write(0x02, 0x90)
    pictures = path.run(frames)         # (frames, lines, width) -> (frames, rows, 720, 2) YUYV

Chips start with their power-on registers; only the TA8880 is then set to pass a
standard signal unchanged.
"""
import ctypes
import fcntl
import functools
import pathlib
import subprocess
from ctypes import c_bool, c_char_p, c_int, c_uint, c_void_p

import numpy as np

TOP = pathlib.Path(__file__).resolve().parents[2]
ENDS = {None: 0, "picture": 1, "composite": 2, "svideo": 3}
SETUPS = {"auto": 0, "none": 1, "7.5": 2}
# Name: its number, and bytes in a pixel of the first plane.
ENCODINGS = {"Y16": (0, 2), "GREY": (1, 1), "YUYV": (2, 2), "UYVY": (3, 2), "NV12": (4, 1),
             "RGB24": (5, 3), "BGR24": (6, 3), "RGBX32": (7, 4), "BGRX32": (8, 4),
             "Y210": (9, 4), "Y216": (10, 4)}
TA8880_UNITY = bytes.fromhex("c0 c0 80 40 20 10 00 50 88 00")


class Format(ctypes.Structure):
    _fields_ = [("encoding", c_int), ("width", c_uint), ("height", c_uint), ("stride", c_uint)]


@functools.cache
def library():
    out = TOP / "build/host"
    out.mkdir(parents=True, exist_ok=True)
    with open(out / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        subprocess.run(["make", "-s", "-j2", "-C", TOP / "tests/host"], check=True)
    lib = ctypes.CDLL(str(out / "libharness.so"))
    for name, result, *arguments in (
            ("use_level", c_char_p, c_char_p),
            ("new", c_void_p, c_bool, c_int),
            ("copy", c_void_p, c_char_p, c_int, c_bool, c_bool),
            ("is_svideo", c_bool, c_void_p),
            ("stage_name", c_char_p, c_void_p, c_uint),
            ("inset_of", c_int, c_void_p, c_uint),
            ("free", None, c_void_p),
            ("add", c_int, c_void_p, c_char_p, c_int),
            ("pin", c_bool, c_void_p, c_uint, c_char_p, c_uint),
            ("transfer", c_bool, c_void_p, c_uint, c_bool, c_char_p, c_uint, c_uint),
            ("violation", c_char_p, c_void_p, c_uint),
            ("set_setup", None, c_void_p, c_int),
            ("open", None, c_void_p, c_void_p),
            ("insert", None, c_void_p, c_uint, c_void_p, c_uint),
            ("spread", None, c_void_p, c_uint, c_uint),
            ("rewind", None, c_void_p),
            ("play", c_bool, c_void_p, c_void_p, c_bool),
            ("play_part", c_uint, c_void_p, c_void_p, c_uint),
            ("expect", None, c_void_p, c_int),
            ("read", None, c_void_p, c_void_p, c_void_p),
            ("tap", None, c_void_p),
            ("tapped", None, c_void_p, c_uint, c_uint, c_void_p),
            ("vbi", c_uint, c_void_p, c_uint, c_void_p)):
        function = getattr(lib, "harness_" + name)
        function.restype, function.argtypes = result, arguments
    return lib


def use_level(simd):
    """Chooses the kernels by a level's name, True for the best or False for scalar. Returns the
    name of the level in use."""
    name = None if simd == 1 else (simd or "scalar").encode()
    return library().harness_use_level(name).decode()


def levels():
    """The names of the levels that this CPU has, from scalar up."""
    return [name for name in ("scalar", "ssse3", "avx2", "neon") if use_level(name) == name]


def has_simd():
    return len(levels()) > 1


class Chip:
    """One stage of a path, as the bus and the board see it."""

    def __init__(self, path, index):
        self.path, self.index = path, index

    def write(self, *data, after_us=100000):
        """One message, given as numbers, bytes or hex text. False for a NAK."""
        if len(data) == 1 and not isinstance(data[0], int):
            data = bytes.fromhex(data[0]) if isinstance(data[0], str) else data[0]
        return library().harness_transfer(self.path.handle, self.index, False, bytes(data),
                                          len(data), after_us)

    def read(self, count=1):
        """The bytes of one read message, or None for a NAK."""
        data = ctypes.create_string_buffer(count)
        done = library().harness_transfer(self.path.handle, self.index, True, data, count, 0)
        return data.raw if done else None

    def pin(self, name, level):
        """Sets a pin by its device-tree property or its board control's name."""
        if not library().harness_pin(self.path.handle, self.index, name.encode(), level):
            raise KeyError(name)

    def violation(self):
        """The last protocol violation since this was last asked, or None."""
        text = library().harness_violation(self.path.handle, self.index)
        return text and text.decode()

    def vbi(self):
        """The three status words after each vertical interval of the last buffer."""
        words = np.zeros((8, 3), np.uint16)
        return words[:library().harness_vbi(self.path.handle, self.index, words.ctypes.data)]


class Path:
    """Stages in a row. (name, source) puts one behind stage `source`; -1 is the connector.

    `end` is "picture", "composite", "svideo", or None for a sub-picture's path.
    `tap` keeps the unclipped rows for rows(). `handle` is one from harness_copy(), which has its
    stages already.
    """

    def __init__(self, *stages, svideo=False, end="picture", simd=True, setup="auto", tap=False,
                 rehearse=True, handle=None):
        self.lib = library()
        self.handle = handle or self.lib.harness_new(svideo, ENDS[end])
        self.svideo = self.lib.harness_is_svideo(self.handle)
        self.end, self.simd, self.tap, self.rehearse = end, simd, tap, rehearse
        self.names, self.inserts, self.format, self.has_signal = [], [], None, False
        self.lib.harness_set_setup(self.handle, SETUPS[setup])
        while name := self.lib.harness_stage_name(self.handle, len(self.names)):
            self.names.append(name.decode())
        for index, stage in enumerate(stages):
            name, source = (stage, index - 1) if isinstance(stage, str) else stage
            if self.lib.harness_add(self.handle, name.encode(), source) < 0:
                raise KeyError(name)
            self.names.append(name)
            if name == "ta8880":
                self[index].write(b"\0" + TA8880_UNITY)
                self[index].pin("toshiba,sharpness-bypassed", 1)

    def __del__(self):
        self.lib.harness_free(self.handle)

    def __getitem__(self, key):
        return Chip(self, self.names.index(key) if isinstance(key, str) else key)

    def insert(self, key, sub, sub_key):
        """Wires stage `sub_key` of path `sub` to the second input of stage `key`."""
        self.inserts.append((self[key].index, sub, sub[sub_key].index))

    def open(self, width, height, encoding="Y16"):
        """Begins a new stream. play() does that by itself for the first."""
        number, size = ENCODINGS[encoding]
        self.format = Format(number, width, height, width * size)
        self.lib.harness_open(self.handle, ctypes.byref(self.format))
        if self.tap:
            self.lib.harness_tap(self.handle)

    def spread(self, threads, seed=0):
        """Gives a stream that has just been opened simulated threads: see scheduler.h."""
        self.lib.harness_spread(self.handle, threads, seed)

    def _ready_for(self, frame):
        frame = np.ascontiguousarray(frame)
        if not self.format:
            self.open(frame.shape[-1], frame.shape[-2], "GREY" if frame.itemsize == 1 else "Y16")
        assert frame.nbytes == self.format.stride * self.format.height * (1 + self.svideo)
        for index, sub, sub_index in self.inserts:
            if sub.format:
                self.lib.harness_insert(self.handle, index, sub.handle, sub_index)
        use_level(self.simd)
        return frame

    def play(self, frame):
        """Plays one buffer of uint16 or uint8: (lines, width), or (2, lines, width)."""
        frame = self._ready_for(frame)
        self.has_signal = self.lib.harness_play(self.handle, frame.ctypes.data, self.rehearse)

    def play_blank(self):
        """Plays a buffer without samples, as the drain of look-ahead does."""
        self.has_signal = self.lib.harness_play(self.handle, None, self.rehearse)

    def rewind(self):
        """Empties the stream's memories, as the player does between attempts at a pre-roll."""
        self.lib.harness_rewind(self.handle)

    def play_part(self, frame, lines):
        """Begins a stream with a buffer of a few more than `lines`. Gives its samples."""
        frame = self._ready_for(frame)
        return self.lib.harness_play_part(self.handle, frame.ctypes.data, lines * frame.shape[-1])

    def expect(self, encoding):
        """Tells an open stream how it will be read, as the nodes do."""
        self.lib.harness_expect(self.handle, ENCODINGS[encoding][0])

    def read(self, encoding="YUYV", height=None):
        """The last buffer's result: samples, or bytes of (rows, 720, bytes a pixel)."""
        if self.end == "picture":
            height = height or (480 if self.format.height < 625 else 576)
            number, size = ENCODINGS[encoding]
            layout = Format(number, 720, height, 720 * size)
            result = np.empty((height * 3 // 2 if encoding == "NV12" else height, 720, size), "u1")
        else:
            layout = Format(0, self.format.width, self.format.height, 2 * self.format.width)
            result = np.empty((2,) * (self.end == "svideo") + (layout.height, layout.width), "<u2")
        use_level(self.simd)
        self.lib.harness_read(self.handle, ctypes.byref(layout), result.ctypes.data)
        return result

    def run(self, frames, encoding="YUYV", height=None):
        """Plays each buffer, going on with the same stream, and returns their results."""
        results = []
        for frame in frames:
            self.play(frame)
            results.append(self.read(encoding, height))
        return np.array(results)

    def rows(self, height=None):
        """Y, Cb and Cr of the last frame as BT.601 codes, neither rounded nor clipped."""
        height = height or (480 if self.format.height < 625 else 576)
        planes = []
        for plane, (width, zero) in enumerate(((720, 16), (360, 128), (360, 128))):
            frame, field = np.empty((height, width)), np.empty((288, width), np.int16)
            for number in (0, 1):
                self.lib.harness_tapped(self.handle, number, plane, field.ctypes.data)
                frame[number ^ (height == 480)::2] = field[:height // 2] / 64 + zero
            planes.append(frame)
        return planes
