# SPDX-License-Identifier: GPL-2.0
"""Other programs, for comparison. Each function gives the seconds that one frame takes."""
import shutil
import subprocess
import time

import numpy as np
from PIL import Image

import cases
import hostpath
import picture


def marginal(command, frames):
    """The time of `frames` more frames than a short run has, which leaves out starting up."""
    def seconds(count):
        began = time.perf_counter()
        subprocess.run([str(word) for word in command(count)], check=True, capture_output=True)
        return time.perf_counter() - began
    return (seconds(cases.FRAMES + frames) - seconds(cases.FRAMES)) / frames


def has_reference():
    return shutil.which("ld-chroma-decoder") and shutil.which("ld-chroma-encoder")


def encode(system, frames, capture):
    """ld-chroma-decoder's own encoder writes the kind of sidecar that this version of it reads."""
    size = {"NTSC": (758, 486), "PAL": (928, 576)}[system]
    with Image.open(picture.photograph()) as image:
        frame = np.asarray(image.convert("RGB").resize(size), "<u2") * 257
    subprocess.run(["ld-chroma-encoder", "-q", "-f", system, "-", capture], check=True,
                   input=frame.tobytes() * frames)
    return capture


def prepare(folder):
    """Writes the inputs, and returns the yardsticks by name. Each uses one thread."""
    pictures = hostpath.Path("ta8880").run(cases.clip("ntsc")).reshape(cases.FRAMES, 480, -1)
    planes = [plane for frame in pictures
              for plane in (frame[:, 0::2], frame[:, 1::4], frame[:, 3::4])]
    (folder / "clip.yuv").write_bytes(b"".join(plane.tobytes() for plane in planes))

    def ffmpeg(graph):
        return lambda: marginal(lambda count: [
            "ffmpeg", "-nostdin", "-v", "error", "-threads", 1, "-filter_complex_threads", 1,
            "-f", "rawvideo", "-s", "720x480", "-pix_fmt", "yuv422p", "-i", folder / "clip.yuv",
            "-filter_complex", f"loop=-1:{cases.FRAMES},{graph}", "-frames:v", count,
            "-f", "null", "-"], 400)

    def reference(system, decoder):
        capture = encode(system, cases.FRAMES + 30, folder / f"{system}.tbc")
        return lambda: marginal(lambda count: [
            "ld-chroma-decoder", "-q", "-t", 1, "-f", decoder, "-p", "yuv", "-l", count,
            capture, "/dev/null"], 30)

    found = {
        "hqdn3d": ffmpeg("hqdn3d"),
        "scale+overlay": ffmpeg("split[a][b];[b]scale=240:160[c];[a][c]overlay=format=yuv422"),
        "copy": copy,
    }
    if has_reference():
        found["ntsc2d"] = reference("NTSC", "ntsc2d")
        found["pal2d"] = reference("PAL", "pal2d")
    return found


def copy():
    """Copies the mean of the bytes that the ntsc board reads and writes."""
    source = np.ones((cases.FRAMES, 910 * 525 + 720 * 480), np.uint8)
    target = source.copy()
    began = time.perf_counter()
    for index in range(2000):
        target[index % cases.FRAMES] = source[index % cases.FRAMES]
    return (time.perf_counter() - began) / 2000
