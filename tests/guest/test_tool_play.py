# SPDX-License-Identifier: GPL-2.0
"""tvchips play, and the programs that watch it with no option but the device."""
import re
import shutil
import time
from pathlib import Path

import numpy as np
import pytest

import boards
import livenodes
import picture
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("multi")


def yuyv(path, rows):
    return map(picture.from_yuyv, np.fromfile(path, "u1").reshape(-1, 1440 * rows))


def await_picture(viewer, is_wanted):
    def has_come():
        return any(is_wanted(picture.from_yuyv(frame.data)) for frame in livenodes.drain(viewer))
    boards.wait_until(has_come)


@pytest.mark.parametrize("system, rows, rate, aspect", [
    ("ntsc", 480, "30000/1001", "11/10"), ("pal", 576, "25/1", "54/59")])
def test_programs_watch(tmp_path, system, rows, rate, aspect):
    out = tmp_path / "out"
    with livenodes.playing(signals.write(tmp_path / "in.tbc", system, frames=4)) as node:
        assert node == boards.nodes("vicvbs-live")[0]
        boards.run("v4l2-ctl", "-d", node, "--set-fmt-video=pixelformat=YUYV", "--stream-mmap",
                   "--stream-count=3", f"--stream-to={out}")
        tool.assert_bars(livenodes.brightest(yuyv(out, rows)), 5, 10)

        log = boards.run("gst-launch-1.0", "-v", "v4l2src", f"device={node}", "num-buffers=3", "!",
                         "filesink", f"location={out}")
        caps = dict(re.findall(r"([\w-]+)=\(\w+\)([^,]+)", re.search("src: caps.*", log)[0]))
        assert [caps[name] for name in ("height", "framerate", "interlace-mode")] == [
            str(rows), rate, "interleaved"]
        # V4L2 gives a pixel's height over its width. GStreamer 1.22 does not turn that over.
        assert sorted(caps["pixel-aspect-ratio"].split("/")) == sorted(aspect.split("/"))
        assert f"Pixel Aspect: {aspect}" in boards.run("v4l2-ctl", "-d", node, "--get-cropcap")
        tool.assert_bars(livenodes.brightest(yuyv(out, rows)), 5, 10)

        boards.run("ffmpeg", "-nostdin", "-y", "-f", "v4l2", "-i", node, "-frames", 3, "-pix_fmt",
                   "yuv422p", "-f", "yuv4mpegpipe", out)
        video = tool.parse_y4m(out.read_bytes())
        assert {f"H{rows}", "F" + rate.replace("/", ":")} <= set(video.header)
        tool.assert_bars(livenodes.brightest(video.frames), 5, 10)
    with v4l2.Device() as main:
        assert main.get_std() == v4l2.STD_ALL & main.ioctl(26, v4l2.Input()).std


def test_a_control_shows_in_the_running_picture(tmp_path):
    raw = signals.write(tmp_path / "in.u8", frames=2, width=1820), "--rate", 28636364
    with livenodes.playing(*raw) as node, livenodes.viewer() as viewer:
        await_picture(viewer, lambda frame: np.ptp(frame[..., 1]) > 100)
        boards.run("v4l2-ctl", "-d", node, "-c", "color_effects=1")
        await_picture(viewer, lambda frame: np.ptp(frame[..., 1]) < 3 < frame[..., 0].std())
        boards.run("v4l2-ctl", "-d", node, "-c", "color_effects=0")
        tool.assert_bars(tool.convert(*raw, "--set", "hue=0")[0].frames[0], 5, 10)


@pytest.mark.board("pip67")
def test_sub_picture(tmp_path):
    green = 0, .75, 0
    sub = signals.write(tmp_path / "sub.tbc", "pal", frames=2, pattern="flat", colour=green)
    with livenodes.playing(signals.write(tmp_path / "in.tbc", frames=2), "--sub", sub), \
            livenodes.viewer() as viewer:
        await_picture(viewer, lambda frame: tool.share_of(frame[:, :270], green) > 0.15)


def test_a_file_takes_its_time_and_a_pipe_ends(tmp_path):
    path = signals.write(tmp_path / "in.tbc", "pal", frames=4)
    began = time.monotonic()
    said = tool.run("play", path, "--loop", "--frames", 26)[1]
    assert time.monotonic() - began > 1
    assert "locked, PAL" in said and "26 frames played" in said
    assert "4 frames played" in tool.run("play", "-", input=path.read_bytes())[1]


def test_refusals(tmp_path):
    path = signals.write(tmp_path / "in.tbc", frames=2)
    assert "--loop needs a file" in tool.refusal("play", "-", "--loop", input=path.read_bytes())
    assert "ends before --start" in tool.refusal("play", path, "--start", 5)
    with livenodes.playing(path):
        assert "in use" in tool.refusal("play", path)


def test_device_monitor():
    """The guest runs no udev daemon, so udevadm applies the system's rules and ours."""
    rules = Path("/run/udev/rules.d")
    boards.run("mount", "-n", "-t", "tmpfs", "run", "/run")
    try:
        rules.mkdir(parents=True)
        shutil.copy(signals.ROOT / "userspace/tvchips/70-tvchips.rules", rules)
        for node in Path("/sys/class/video4linux").glob("v[ib]*"):
            boards.run("udevadm", "test", "--action=add", node)
        said = boards.run("gst-device-monitor-1.0", "Video/Source")
    finally:
        boards.run("umount", "-n", "/run")
    assert re.findall(r"device.path = (.*)", said) == boards.nodes("vicvbs-live")
