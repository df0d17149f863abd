# SPDX-License-Identifier: GPL-2.0
"""The mem2mem node: memory, formats, standards, bad input and limits."""
import contextlib
import errno
import shlex
from pathlib import Path

import numpy as np
import pytest

import boards
import bus
import picture
import signals
import v4l2

pytestmark = pytest.mark.board("multi")

NTSC = 910, 525
BLACK_LUMA = 16


@pytest.fixture
def device():
    with v4l2.Device() as opened:
        yield opened
        opened.set_std(v4l2.STD_ALL)


@pytest.fixture
def bars():
    return signals.generate("ntsc", 4)


def rows(data, count=480):
    return np.frombuffer(data, np.uint8).reshape(count, -1)


def luma(data):
    return np.frombuffer(data, np.uint8)[0::2].reshape(-1, 720)


@contextlib.contextmanager
def refused(code):
    with pytest.raises(OSError) as refusal:
        yield
    assert refusal.value.errno == code


@pytest.mark.parametrize("memory", [v4l2.MMAP, v4l2.USERPTR, v4l2.DMABUF])
def test_memory(device, bars, memory):
    if memory == v4l2.DMABUF and not Path("/dev/dma_heap/system").exists():
        pytest.skip("this kernel has no system DMA heap")
    pictures = device.convert(bars, *NTSC, memory=memory)
    for data in pictures:
        boards.assert_bars(data)
    assert pictures == device.convert(bars, *NTSC)


def test_yuv_formats(device, bars):
    yuyv, uyvy, nv12 = (device.convert(bars[:1], *NTSC, capture=name)[0]
                        for name in ("YUYV", "UYVY", "NV12"))
    assert np.array_equal(rows(uyvy).reshape(-1, 2)[:, ::-1], rows(yuyv).reshape(-1, 2))
    planes = rows(nv12, 720)
    assert np.array_equal(planes[:480], luma(yuyv))
    assert np.abs(planes[500:700].astype(int) - rows(yuyv)[40:440:2, 1::2]).mean() < 1


@pytest.mark.parametrize("name, order", [("RGB3", "RGB"), ("BGR3", "BGR"), ("XR24", "BGRX"),
                                         ("XB24", "RGBX")])
def test_rgb_formats(device, bars, name, order):
    wanted = 255 * picture.to_rgb(picture.from_yuyv(device.convert(bars[:1], *NTSC)[0]))
    found = rows(device.convert(bars[:1], *NTSC, capture=name)[0]).reshape(480, 720, len(order))
    found = found[..., [order.index(colour) for colour in "RGB"]]
    assert np.abs(picture.bar_colours(found) - picture.bar_colours(wanted.clip(0, 255))).max() < 2


def test_grey_and_padded_input(device, bars):
    boards.assert_bars(device.convert((bars[:1] >> 8).astype(np.uint8), *NTSC, output="GREY")[0])
    padded = np.pad(bars, ((0, 0), (0, 1), (0, 10)), constant_values=0xffff)
    assert device.convert(padded, 910, 526, stride=1840) == device.convert(bars, *NTSC)


@pytest.mark.parametrize("name, used", [("YUYV", 1440), ("NV12", 720), ("RGB3", 2160),
                                        ("XR24", 2880), ("Y210", 2880)])
@pytest.mark.parametrize("height", [480, 576])
def test_every_byte_is_written(device, bars, name, used, height):
    results = []
    for old in 0x55, 0xaa:
        with v4l2.Stream(device, *NTSC, capture=name, capture_stride=used + 36, count=1,
                         capture_height=height) as stream:
            stream.capture.maps[0][:] = bytes([old]) * stream.format.sizeimage
            results.append(stream.play(bars[0]).data)
            assert len(results[-1]) == stream.format.sizeimage
    assert results[0] == results[1]
    assert not np.frombuffer(results[0], np.uint8).reshape(-1, used + 36)[:, used:].any()


def test_a_new_stream_shows_nothing_of_another(device, bars):
    flat = np.full_like(bars[:1], 15360)
    before = device.convert(flat, *NTSC)
    with v4l2.Device() as other, v4l2.Stream(other, *NTSC) as stream:
        stream.play(bars[0])
        assert device.convert(flat, *NTSC) == before


def test_two_files_do_not_disturb_each_other(device, bars):
    pal = signals.generate("pal", 4)
    alone = device.convert(bars, *NTSC), device.convert(pal, 1135, 625)
    with v4l2.Device() as other, v4l2.Stream(device, *NTSC) as first, \
            v4l2.Stream(other, 1135, 625) as second:
        for index in range(4):
            first.put(bars[index])
            second.put(pal[index])
            assert (first.take().data, second.take().data) == (alone[0][index], alone[1][index])


def test_short_buffer_is_flagged_and_the_stream_goes_on(device, bars):
    with v4l2.Stream(device, *NTSC, count=3) as stream:
        for stamp, samples in enumerate([bars[0], bars[1][:-1], bars[1]], 7):
            stream.put(samples, stamp)
        frames = [stream.take() for _ in range(3)]
    assert [(f.error, f.sequence, f.timestamp) for f in frames] == [
        (False, 0, 7), (True, 1, 8), (False, 2, 9)]
    boards.assert_bars(frames[2].data)


@pytest.mark.parametrize("samples", ["noise", 0, 15360, 65535])
def test_no_signal(device, bars, samples):
    clip = (np.random.default_rng(1).integers(0, 65536, bars.shape, np.uint16)
            if samples == "noise" else np.full_like(bars, samples))
    assert np.all(luma(device.convert(clip, *NTSC)[-1]) == BLACK_LUMA)
    assert device.input_status() & v4l2.IN_ST_NO_SIGNAL
    assert device.query_std() == 0


def test_standard_status_and_events(device, bars):
    device.subscribe(v4l2.EVENT_SOURCE_CHANGE)
    device.convert(bars[:1], *NTSC)
    assert (device.query_std(), device.input_status()) == (v4l2.STD_NTSC, 0)
    device.events()
    with v4l2.Stream(device, 1135, 625) as stream:
        assert (stream.format.width, stream.format.height) == (720, 576)
        first, *others = signals.generate("pal", 4)
        stream.play(first)
        assert device.events() == [v4l2.EVENT_SOURCE_CHANGE]
        for frame in others:
            stream.play(frame)
        assert device.events() == []
    assert (device.query_std(), device.input_status()) == (v4l2.STD_PAL, 0)


def test_forced_standard(device, bars):
    device.set_std(v4l2.STD_SECAM)
    assert device.get_std() == v4l2.STD_SECAM
    chroma = rows(device.convert(bars[:1], *NTSC)[0])[100:300, 1::2]
    assert np.abs(chroma.astype(int) - 128).max() <= 1


@pytest.mark.parametrize("choice, std, removed", [
    ("Auto", v4l2.STD_ALL, True), ("Auto", v4l2.STD_NTSC_M_JP, False),
    ("0 IRE", v4l2.STD_ALL, False), ("7.5 IRE", v4l2.STD_NTSC_M_JP, True)])
def test_black_setup(device, bars, choice, std, removed):
    device.set_std(std)
    device.set("Board Black Set-up", choice)
    try:
        black = picture.bar_colours(picture.from_yuyv(device.convert(bars[:1], *NTSC)[0]))[7, 0]
    finally:
        device.set("Board Black Set-up", "Auto")
    assert black == pytest.approx(BLACK_LUMA + (0 if removed else 0.075 * 219), abs=1.5)


def test_i2ctransfer_changes_the_next_picture_as_a_control_does(device, bars):
    def second_picture(change):
        with v4l2.Stream(device, *NTSC) as stream:
            stream.play(bars[0])
            change()
            return stream.play(bars[1]).data

    plain = second_picture(lambda: None)
    try:
        raw = second_picture(lambda: boards.run(*"i2ctransfer -f -y 0 w2@0x44 0x02 0xa0".split()))
    finally:
        bus.Chip("ta8880").transfer([0x02, 0x80])
    try:
        assert second_picture(lambda: device.set("Brightness", 0xa0)) == raw
    finally:
        device.set("Brightness", 0x80)
    for field in 0, 1:
        assert luma(raw)[field::2].mean() > luma(plain)[field::2].mean() + 5


def test_bus_naks_and_logs():
    chip = bus.Chip("ta8880")
    chip.clear()
    chip.nak_write(2)
    chip.transfer([0x02, 0x80])
    with refused(errno.ENXIO):
        chip.transfer([0x02, 0x11])
    assert chip.registers()[2] == 0x80
    assert [(m.data, m.nak) for m in chip.messages() if not m.read] == [
        (b"\x02\x80", False), (b"\x02\x11", True)]
    scan = boards.run("i2cdetect", "-y", "-q", "0").split()
    assert scan.count("UU") == 1 and scan.count("--") == 0x78 - 0x08 - 1


def test_v4l2_ctl_loses_no_frame_to_a_new_standard(device, tmp_path):
    device.convert(signals.generate("pal", 4)[:1], 1135, 625)
    source = signals.write(tmp_path / "in.tbc", "ntsc", frames=5)
    boards.run("v4l2-ctl", "--set-fmt-video-out=width=910,height=526,pixelformat=Y16 ",
               "--stream-out-mmap", "--stream-mmap", "--stream-from", source,
               "--stream-to", tmp_path / "out", timeout=v4l2.TIMEOUT_S)
    wanted = device.convert(np.fromfile(source, "<u2").reshape(5, -1), 910, 526)
    assert (tmp_path / "out").read_bytes() == b"".join(wanted)


@pytest.mark.parametrize("system, width, lines, height, mode", [
    ("ntsc", 910, 526, 480, ""), ("ntsc", 910, 526, 480, "interlaced=true"),
    ("pal", 1135, 626, 576, "interlaced=true top-field-first=true")])
def test_gstreamer(device, tmp_path, system, width, lines, height, mode):
    source = signals.write(tmp_path / "in.tbc", system, frames=3)
    try:
        log = boards.run(*shlex.split(
            f"gst-launch-1.0 -v filesrc location={source} ! rawvideoparse format=gray16-le "
            f"width={width} height={lines} plane-strides=<{2 * width}> "
            f"frame-size={2 * width * lines} {mode} ! v4l2convert extra-controls=c,brightness=140 "
            f"! video/x-raw,format=YUY2,width=720,height={height} "
            f"! filesink location={tmp_path}/out"))
        assert device.get("Brightness") == 140
        wanted = device.convert(np.fromfile(source, "<u2").reshape(3, -1), width, lines)
    finally:
        device.set("Brightness", 128)
    assert (tmp_path / "out").read_bytes() == b"".join(wanted)
    caps, = [line for line in log.splitlines() if "v4l2convert0.GstPad:src: caps" in line]
    # A picture of this size without a label is BT.601 to GStreamer.
    assert "colorimetry" not in caps.replace("colorimetry=(string)bt601", "")


def test_sizes_are_limited(device):
    largest = device.set_format(v4l2.OUTPUT, "Y16", 1 << 31, 1 << 31, bytesperline=1 << 31)
    assert (largest.width, largest.height, largest.bytesperline) == (1200, 626, 2400)
    largest.sizeimage = (16 << 20) + 1
    with refused(errno.EINVAL):
        device.ioctl(92, v4l2.CreateBuffers(count=1, memory=v4l2.MMAP, format=largest))


def test_format_is_fixed_while_there_are_buffers(device):
    with v4l2.Stream(device, *NTSC):
        for kind, name in (v4l2.OUTPUT, "GREY"), (v4l2.CAPTURE, "XR24"):
            with refused(errno.EBUSY):
                device.set_format(kind, name, 1200, 626)


def test_buffer_memory_is_limited(device):
    limit = Path("/sys/module/vicvbs/parameters/buffer_mib")
    old = limit.read_text()
    limit.write_text("4")
    try:
        for _ in range(2):
            with v4l2.Queue(device, v4l2.OUTPUT, 32) as queue:
                assert len(queue.maps) == (4 << 20) // queue.size
                with refused(errno.ENOMEM):
                    v4l2.Queue(device, v4l2.CAPTURE)
    finally:
        limit.write_text(old)


def test_open_files_and_streams_are_limited():
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(v4l2.Device()) for _ in range(128)]
        with refused(errno.EMFILE):
            v4l2.Device()
        streams = [stack.enter_context(v4l2.Stream(file, *NTSC, count=1)) for file in files[:16]]
        with refused(errno.EBUSY):
            v4l2.Stream(files[16], *NTSC)
        streams[0].close()
        v4l2.Stream(files[16], *NTSC).close()
