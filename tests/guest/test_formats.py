# SPDX-License-Identifier: GPL-2.0
"""What the mem2mem node says of itself and of its pictures."""
import errno
import os
import select
import subprocess

import pytest

import boards
import signals
import v4l2

pytestmark = pytest.mark.board("multi")

NTSC, PAL = (910, 525), (1135, 625)
ANY, NONE, ALTERNATE, PLAIN, TOP_FIRST, BOTTOM_FIRST = 0, 1, 7, 4, 8, 9
CAP_VIDEO_CAPTURE, CAP_VIDEO_M2M = 0x1, 0x8000
Rectangle = v4l2.structure("left top width height")
CropCap = v4l2.structure("type", ("bounds", Rectangle), ("default", Rectangle), "y x")
FrameSize = v4l2.structure("index pixelformat type", v4l2.words("size", 6), "spare reserved")


@pytest.fixture
def device():
    with v4l2.Device() as opened:
        yield opened
        opened.set_std(v4l2.STD_ALL)


@pytest.mark.parametrize("size, order", [(NTSC, BOTTOM_FIRST), (PAL, TOP_FIRST)])
def test_field_order(device, size, order):
    device.set_format(v4l2.OUTPUT, "Y16", *size)
    assert device.get_format(v4l2.CAPTURE).field == order
    for asked, given in [(ANY, order), (TOP_FIRST, order), (BOTTOM_FIRST, order),
                         (ALTERNATE, order), (NONE, NONE), (PLAIN, PLAIN)]:
        assert device.set_format(v4l2.CAPTURE, "YUYV", field=asked).field == given


def test_plain_interlaced_is_not_given_for_pal_60(device):
    """V4L2 takes that label as top field first for all but NTSC-M."""
    device.set_format(v4l2.OUTPUT, "Y16", 1127, 525)
    assert device.set_format(v4l2.CAPTURE, "YUYV", field=PLAIN).field == PLAIN
    with v4l2.Queue(device, v4l2.OUTPUT) as output, v4l2.Queue(device, v4l2.CAPTURE) as capture:
        output.put(signals.generate("pal-60", 1)[0])
        capture.put()
        output.start()
        capture.start()
        assert capture.take().field == BOTTOM_FIRST
    device.set_std(v4l2.STD_PAL_60)
    assert device.set_format(v4l2.CAPTURE, "YUYV", field=PLAIN).field == BOTTOM_FIRST


@pytest.mark.parametrize("size, rows, aspect", [(NTSC, 480, (11, 10)), (PAL, 576, (54, 59))])
def test_pixel_aspect(device, size, rows, aspect):
    """The ratios are those of the kernel's page on VIDIOC_CROPCAP."""
    device.set_format(v4l2.OUTPUT, "Y16", *size)
    found = device.ioctl(58, CropCap(v4l2.CAPTURE))
    assert (found.y, found.x) == aspect
    assert bytes(found.bounds) == bytes(found.default) == bytes(Rectangle(0, 0, 720, rows))


def listed_sizes(device, name):
    for index in range(10000):
        try:
            found = device.ioctl(74, FrameSize(index, v4l2.fourcc(name)))
        except OSError as error:
            assert error.errno == errno.EINVAL
            return
        if found.type == 1:
            yield tuple(found.size[:2])
        else:
            left, right, across, top, bottom, down = found.size
            yield from ((width, height) for width in range(left, right + 1, across)
                        for height in range(top, bottom + 1, down))


@pytest.mark.parametrize("kind, name, wanted", [
    (v4l2.OUTPUT, name, {(width, height) for width in range(858, 1201)
                         for height in (525, 526, 625, 626)}) for name in ("Y16", "GREY")
] + [(v4l2.CAPTURE, "YUYV", {(720, 480), (720, 576)})])
def test_the_sizes_that_work_are_listed(device, kind, name, wanted):
    """For samples the list is their envelope. A height between gives the nearest that works."""
    listed = set(listed_sizes(device, name))
    assert wanted <= listed and (min(listed), max(listed)) == (min(wanted), max(wanted))
    for size in wanted:
        found = device.set_format(kind, name, *size)
        assert (found.width, found.height) == size


def test_gstreamer_starts_with_few_calls(tmp_path):
    """The README's pipeline, on six frames."""
    boards.run("gst-inspect-1.0", "v4l2convert")
    boards.run(*f"""strace -f -e trace=ioctl -o {tmp_path}/calls gst-launch-1.0 -q
        filesrc location={signals.write(tmp_path / "in.tbc", frames=6)}
        ! rawvideoparse format=gray16-le width=910 height=526 framerate=30000/1001 interlaced=true
        ! v4l2convert ! video/x-raw,format=YUY2,width=720,height=480
        ! filesink location={tmp_path}/out""".split())
    assert (tmp_path / "out").stat().st_size == 6 * 1440 * 480
    calls = (tmp_path / "calls").read_text().count("VIDIOC_")
    assert 24 < calls < 1000


def test_ffmpeg_does_not_wait_for_a_camera():
    done = subprocess.run("ffmpeg -nostdin -v error -f v4l2 -i /dev/video0 -f null -".split(),
                          capture_output=True, text=True, timeout=v4l2.TIMEOUT_S / 4)
    assert os.strerror(errno.ENOLINK) in done.stderr


def test_capture_alone_is_an_error_until_there_is_an_input(device):
    def events():
        poll = select.poll()
        poll.register(device.fd, select.POLLIN)
        return [event for _, event in poll.poll(0)]

    with v4l2.Queue(device, v4l2.CAPTURE) as capture:
        capture.put()
        capture.start()
        assert events() == [select.POLLERR]
        with pytest.raises(OSError) as refusal:
            capture.take()
        assert refusal.value.errno == errno.ENOLINK
        with v4l2.Queue(device, v4l2.OUTPUT) as output:
            assert events() == []
            output.put(signals.generate("ntsc", 1)[0])
            output.start()
            boards.assert_bars(capture.take().data)


@pytest.mark.board("none")
@pytest.mark.parametrize("options, caps", [([], CAP_VIDEO_M2M | CAP_VIDEO_CAPTURE),
                                           (["capture_cap=0"], CAP_VIDEO_M2M)])
def test_input_and_standard_with_and_without_the_capture_flag(options, caps):
    with boards.loaded("multi", options=options), v4l2.Device() as device:
        found = device.capability()
        for flags in found.capabilities, found.device_caps:
            assert flags & (CAP_VIDEO_M2M | CAP_VIDEO_CAPTURE) == caps
        device.set_std(v4l2.STD_NTSC)
        boards.assert_decodes()
        assert (device.get_std(), device.query_std(), device.input_status()) == (
            v4l2.STD_NTSC, v4l2.STD_NTSC, 0)
        assert "Video input : 0" in boards.run("v4l2-ctl", "--set-input=0", "--get-input")
