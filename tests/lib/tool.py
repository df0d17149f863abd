# SPDX-License-Identifier: GPL-2.0
"""Runs tvchips, and reads what it writes."""
import collections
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


def parse_y4m(data):
    """The header's words, and each frame as a picture."""
    header, _, body = data.partition(b"\n")
    words = header.decode().split()
    size = 720 * int(words[2][1:])
    frames = np.frombuffer(body, np.uint8).reshape(-1, 6 + 2 * size)
    assert all(bytes(frame[:6]) == b"FRAME\n" for frame in frames)
    return Video(words, [picture.from_planes(frame[:size].reshape(-1, 720),
                                             *frame[size:].reshape(2, -1, 360))
                         for frame in frames[:, 6:]])


def convert(*words, **options):
    """The video that `tvchips convert` writes to a pipe, and its messages."""
    done = call("convert", *words, "-o", "-", **options)
    assert done.returncode == 0, done.stderr.decode()
    return parse_y4m(done.stdout), done.stderr.decode()


def assert_bars(frame, degrees=3, percent=5):
    hue, saturation, luma = picture.bar_errors(frame)
    assert hue < degrees and saturation < percent and luma < 4, (hue, saturation, luma)
