# SPDX-License-Identifier: GPL-2.0
"""Runs tvchips, and reads what it writes."""
import collections.abc
import subprocess

import numpy as np

import picture
import signals

Video = collections.namedtuple("Video", "header frames")

# Ways in which editors and shells save the same text.
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be-bare": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "upper-case": lambda text: text.upper().encode(),
    "blank-lines": lambda text: ("\n" + text.replace("\n", " \u00a0\n\n\t")).encode(),
}


def call(*words, **options):
    return subprocess.run([signals.tool(), *map(str, words)], capture_output=True, timeout=120,
                          **options)


def run(*words, **options):
    """Standard output and standard error of a command that must succeed."""
    done = call(*words, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode(errors="replace"), done.stderr.decode()


def refusal(*words, **options):
    """The one line with which a command must fail."""
    done = call(*words, **options)
    lines = done.stderr.decode().splitlines()
    assert done.returncode in (1, 2) and len(lines) == 1, done
    assert lines[0].startswith("tvchips: ")
    return lines[0]


class Frames(collections.abc.Sequence):
    """The pictures in a y4m file. Each is unpacked when it is asked for."""

    def __init__(self, body, rows):
        self.data = np.frombuffer(body, np.uint8).reshape(-1, 6 + 2 * 720 * rows)
        assert all(bytes(frame[:6]) == b"FRAME\n" for frame in self.data)

    def __len__(self):
        return len(self.data)

    def __eq__(self, other):
        return np.array_equal(self.data, other.data)

    def luma(self, index):
        return self.data[index, 6:].reshape(2, -1, 720)[0]

    def __getitem__(self, index):
        chroma = self.data[index, 6:].reshape(4, -1, 360)[2:]
        return picture.from_planes(self.luma(index), *chroma)


def parse_y4m(data):
    """The header's words, and the frames."""
    end = data.index(b"\n")
    words = data[:end].decode().split()
    rows = next(int(word[1:]) for word in words if word[0] == "H")
    return Video(words, Frames(memoryview(data)[end + 1:], rows))


def share_of(frame, rgb):
    """The part of a picture that has this colour."""
    return (np.abs(frame[::3, ::3] - picture.from_rgb(rgb)).max(axis=2) < 14).mean()


def convert(*words, **options):
    """The video that `tvchips convert` writes to a pipe, and its messages."""
    done = call("convert", *words, "-o", "-", **options)
    assert done.returncode == 0, done.stderr.decode()
    return parse_y4m(done.stdout), done.stderr.decode()


def assert_bars(frame, degrees=3, percent=5):
    hue, saturation, luma = picture.bar_errors(frame)
    assert hue < degrees and saturation < percent and luma < 4, (hue, saturation, luma)


def board_file(folder, name, node, properties, more=""):
    """Writes a shipped board in which a chip's node has more properties, and the root `more`."""
    text = (signals.ROOT / f"dt-bindings/boards/{name}.dts").read_text()
    path = folder / "board.dts"
    path.write_text(f"{text}/ {{ {more} }}; &{{/i2c/{node}}} {{ {properties} }};")
    return path
