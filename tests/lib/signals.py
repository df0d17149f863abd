# SPDX-License-Identifier: GPL-2.0
"""Test signals as numpy arrays, from `tvchips generate` and from hacktv.

A clip is uint16 in .tbc levels, shaped (frames, lines, width) with 525 or 625 lines, or
(frames, 2, lines, width) for S-Video. Clips are cached and therefore read-only.
"""
import collections
import functools
import pathlib
import shutil
import subprocess
import tempfile

import numpy as np

ROOT = pathlib.Path(__file__).resolve().parents[2]
CHROMA_ZERO = 32767

System = collections.namedtuple("System", "lines width subcarrier coding setup")
SYSTEMS = {
    "ntsc": System(525, 910, 3579545.45, "ntsc", 7.5),
    "ntsc-j": System(525, 910, 3579545.45, "ntsc", 0),
    "ntsc-443": System(525, 1127, 4433618.75, "ntsc", 0),
    "pal": System(625, 1135, 4433618.75, "pal", 0),
    "pal-m": System(525, 909, 3575611.89, "pal", 7.5),
    "pal-n": System(625, 917, 3582056.25, "pal", 0),
    "pal-60": System(525, 1127, 4433618.75, "pal", 0),
    "secam": System(625, 1135, None, "secam", 0),
}

# Codes of blanking and white, by lines in a frame.
LEVELS = {525: (15360, 51200), 625: (16384, 54016)}


@functools.cache
def tool():
    """The path of tvchips: this tree's, which is built if it is missing."""
    built = ROOT / "build/bin/tvchips"
    if not built.exists():
        subprocess.run(["make", "-s", "-C", ROOT / "userspace/tvchips"], check=True)
    return str(built)


def arguments(options):
    """Keywords as options: line_rate=0.5 is --line-rate=0.5, loss=(2, 4) is --loss=2,4."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, (tuple, list)):
            words.append(f"{flag}={','.join(map(str, value))}")
        elif value is not False and value is not None:
            words.append(f"{flag}={value}")
    return words


def write(path, system="ntsc", **options):
    """Generates a file: .tbc with its sidecar, unless raw= is given."""
    subprocess.run([tool(), "generate", "-o", str(path), "--system", system,
                    *arguments(options)], check=True)
    return path


@functools.lru_cache(maxsize=16)
def _generate(system, width, svideo, words):
    shape = (-1, SYSTEMS[system].lines, width)
    command = [tool(), "generate", "--system", system, "--raw=u16", f"--width={width}", *words]
    if not svideo:
        return np.frombuffer(subprocess.check_output([*command, "-o-"]), "<u2").reshape(shape)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([*command, "--svideo", "-o", f"{folder}/s"], check=True)
        clip = np.stack([np.fromfile(f"{folder}/{name}", "<u2").reshape(shape)
                         for name in ("s", "s_chroma")], axis=1)
    clip.flags.writeable = False
    return clip


def generate(system="ntsc", frames=4, *, width=None, svideo=False, **options):
    """A clip. The options are those of `tvchips generate`, such as pattern="ramp", noise=2."""
    return _generate(system, width or SYSTEMS[system].width, svideo,
                     tuple(arguments({"frames": frames, **options})))


def sample_rate(clip):
    lines, width = clip.shape[-2:]
    return width * lines * (30000 / 1001 if lines == 525 else 25)


def to_ire(clip):
    """Composite or Y codes as IRE over blanking."""
    blanking, white = LEVELS[clip.shape[-2]]
    return (clip.astype(np.float32) - blanking) * (100 / (white - blanking))


def from_ire(ire):
    blanking, white = LEVELS[ire.shape[-2]]
    return np.clip(np.rint(blanking + ire * ((white - blanking) / 100)), 0, 65535).astype("<u2")


def chroma_to_ire(plane):
    blanking, white = LEVELS[plane.shape[-2]]
    return (plane.astype(np.float32) - CHROMA_ZERO) * (100 / (white - blanking))


def chroma_from_ire(ire):
    blanking, white = LEVELS[ire.shape[-2]]
    return from_ire(ire + (CHROMA_ZERO - blanking) * (100 / (white - blanking)))


@functools.lru_cache(maxsize=4)
def hacktv(system, frames=4, source="test:colourbars"):
    """A clip from hacktv, for "ntsc", "pal", "pal-m" or "secam"; source may be "ffmpeg:FILE"."""
    if not shutil.which("hacktv"):
        raise FileNotFoundError("hacktv is not installed")
    lines, width = SYSTEMS[system][:2]
    rate = round(sample_rate(np.empty((lines, width))))
    command = ["hacktv", "-m", {"pal-m": "525pal"}.get(system, system), "-s", str(rate),
               "-t", "int16", "-o", "file:-", source]
    if SYSTEMS[system].coding == "pal":
        # At a pixel rate near four times the subcarrier, hacktv's PAL hues are wrong.
        command += ["--pixelrate", "13500000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          stdin=subprocess.DEVNULL) as process:
        data = process.stdout.read(2 * frames * lines * width)
        process.kill()
    samples = np.frombuffer(data, "<i2").reshape(frames, lines, width)
    clip = from_ire(samples * (100 / 32767 / (100 / 140 if system == "ntsc" else 0.7)))
    clip.flags.writeable = False
    return clip
