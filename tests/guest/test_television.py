# SPDX-License-Identifier: GPL-2.0
"""The board tv: its inputs, its inset's source, and its RGB overlay."""
import contextlib
import errno

import numpy as np
import pytest

import boards
import bus
import livenodes
import media
import picture
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("tv")

NTSC = 910, 525
FEEDS = "vicvbs-live-in", "vicvbs-live-in1", "vicvbs-live-in2"
COLOURS = RED, GREEN, BLUE = (.75, 0, 0), (0, .75, 0), (0, 0, .75)
AV1, AV2, SVIDEO = range(3)
ROUTES = [["AV1 > Main mux", "Main mux > tc90a80"], ["AV2 > Main mux", "Main mux > tc90a80"],
          ["S-Video > tc90a80"]]
# The datasheet's bus map: FUNCTION is bit 7 of DATA1, and MODE1 is bit 1 of DATA2.
FUNCTION, MODE1 = 0x80, 0x02


@pytest.fixture(autouse=True)
def device(lab_board):
    with livenodes.patient(), livenodes.device() as node:
        yield node
    tool.run("restore", "--defaults")


def clip(number):
    return signals.generate("ntsc", 2, pattern="flat", colour=COLOURS[number],
                            svideo=number == SVIDEO)


class Set:
    """A viewer, and a flat colour at each connector that is fed."""

    def __init__(self, stack, fed):
        self.sources = {number: stack.enter_context(livenodes.source(*NTSC, FEEDS[number]))
                        for number in fed}
        self.viewer = stack.enter_context(livenodes.viewer(8))
        self.played = 0

    def frames(self, count=1):
        """Plays this many buffers at every connector, and gives the pictures."""
        frames = []
        for _ in range(count):
            for number, source in self.sources.items():
                livenodes.play(source, [clip(number)[self.played % 2]])
            self.played += 1
            frames += livenodes.drain(self.viewer)
        return [picture.from_yuyv(frame.data) for frame in frames]

    def shares(self):
        frame = self.frames(3)[-1]
        return [tool.share_of(frame, colour) for colour in COLOURS]


@contextlib.contextmanager
def watching(*fed):
    with contextlib.ExitStack() as stack:
        yield Set(stack, fed or range(3))


def error_of(call, *arguments):
    with pytest.raises(OSError) as refusal:
        call(*arguments)
    return refusal.value.errno


def test_inputs_have_their_labels_and_status(device):
    assert [found.name for found in device.inputs()] == [b"AV1", b"AV2", b"S-Video"]
    assert all(found.status & v4l2.IN_ST_NO_SIGNAL for found in device.inputs())
    assert error_of(device.set_input, 3) == errno.EINVAL
    with watching(AV1, SVIDEO) as tv, livenodes.source(*NTSC, FEEDS[AV2]) as flat:
        livenodes.play(flat, [np.full_like(clip(AV2)[0], 15360)] * 2)
        tv.frames(2)
        assert [found.status for found in device.inputs()] == [0, v4l2.IN_ST_NO_SIGNAL, 0]


def test_a_viewer_sees_each_input_in_colour_at_once(device):
    comb = bus.Chip("tc90a80")
    with watching() as tv:
        tv.frames(2)
        device.subscribe(v4l2.EVENT_SOURCE_CHANGE)
        for number in AV2, SVIDEO, AV1, SVIDEO, AV2, AV1:
            comb.clear()
            device.set_input(number)
            assert device.get_input() == number
            assert bool(comb.writes()[-1][0] & FUNCTION) == (number == SVIDEO)
            assert number == SVIDEO or bool(comb.writes()[-1][1] & MODE1) == (number == AV2)
            assert all(tool.share_of(frame, COLOURS[number]) > .9 for frame in tv.frames(2))
            assert tv.shares()[number] > .9
        assert not device.events()
    assert not bus.violations()


def test_an_input_without_a_signal_is_black(device):
    with watching(AV1) as tv:
        tv.frames(2)
        device.set_input(AV2)
        boards.wait_until(lambda: device.input_status(AV2) & v4l2.IN_ST_NO_SIGNAL)
        livenodes.drain(tv.viewer)
        assert tool.share_of(picture.from_yuyv(tv.viewer.take().data), (0, 0, 0)) == 1
        tv.viewer.put()
        device.set_input(AV1)
        assert tv.shares()[AV1] > .9


def test_links_and_inputs_agree(device):
    for number in SVIDEO, AV2, AV1:
        device.set_input(number)
        assert media.chosen() == sorted(ROUTES[number] + ["AV1 > PIP mux"])
    for number, link in [(SVIDEO, ("S-Video", "tc90a80", 2)), (AV2, ("AV2", "Main mux", 1)),
                         (AV1, ("AV1", "Main mux", 0))]:
        media.link(*link)
        assert device.get_input() == number
        assert media.chosen() == sorted(ROUTES[number] + ["AV1 > PIP mux"])
        assert device.get("Comb Function") == (number == SVIDEO)
    media.link("AV1", "PIP mux", 0, enable=False)
    media.link("AV2", "PIP mux", 1)
    assert (device.get_input(), device.get("PIP Source")) == (AV1, AV2)
    assert error_of(device.set, "Comb Function", 1) == errno.EACCES


def test_the_pins_choose_the_signal(device):
    """A raw write moves the switches, as it would on a real set."""
    comb = bus.Chip("tc90a80")
    data = comb.registers()
    with watching() as tv:
        comb.transfer([data[0], data[1] | MODE1, *data[2:]])
        assert tv.shares()[AV2] > .9
        comb.transfer([data[0] | FUNCTION, *data[1:]])
        assert tv.shares()[SVIDEO] > .9
        device.set("Comb Rewrite Registers", 0)
        assert tv.shares()[AV1] > .9


def test_a_bus_error_leaves_the_input(device):
    device.set_input(SVIDEO)
    comb = bus.Chip("tc90a80")
    before = comb.registers()
    for failing in 1, 2:
        comb.nak_write(failing)
        assert error_of(device.set_input, AV2) == errno.ENXIO
        assert (device.get_input(), comb.registers()) == (SVIDEO, before)
        assert media.chosen() == sorted(ROUTES[SVIDEO] + ["AV1 > PIP mux"])


def assert_shows(tv, main, inset):
    shares = tv.shares()
    assert shares[main] > .8 and .06 < shares[inset] < .13, shares


def test_the_inset_and_swap(device):
    assert device.menu("PIP Source") == {0: "AV1", 1: "AV2"}
    device.set("PIP Enable", 1)
    with watching() as tv:
        assert tv.shares()[AV1] > .9
        device.set("PIP Source", "AV2")
        assert_shows(tv, AV1, AV2)
        for main, inset in (AV2, AV1), (AV1, AV2):
            device.set("PIP Swap", 0)
            assert (device.get_input(), device.get("PIP Source")) == (main, inset)
            assert_shows(tv, main, inset)

        device.set_input(SVIDEO)
        boards.wait_until(lambda: device.controls()["PIP Swap"].flags & v4l2.CTRL_FLAG_INACTIVE)
        device.set("PIP Swap", 0)
        assert_shows(tv, SVIDEO, AV2)


def test_the_inset_keeps_no_picture_of_another_source(device):
    device.set_input(SVIDEO)
    device.set("PIP Enable", 1)
    with watching(AV1, SVIDEO) as tv:
        assert_shows(tv, SVIDEO, AV1)
        device.set("PIP Source", "AV2")
        assert tv.shares()[AV1] == 0


def test_the_layout_cannot_change_under_buffers(device):
    with v4l2.Device() as node, v4l2.Device() as other:
        other.set_format(v4l2.OUTPUT, "Y16", *NTSC)
        with v4l2.Stream(node, *NTSC) as stream:
            node.set("Input", AV2)
            assert error_of(node.set, "Input", SVIDEO) == errno.EBUSY
            assert error_of(device.set_input, SVIDEO) == errno.EBUSY
            assert tool.share_of(picture.from_yuyv(stream.play(clip(AV2)[0]).data), GREEN) > .9

        node.set("Input", SVIDEO)
        assert device.get_input() == SVIDEO
        assert (node.get_input(), [found.name for found in node.inputs()]) == (0, [b"S-Video"])
        assert node.get_format(v4l2.OUTPUT).sizeimage == 2 * 910 * 525 * 2
        assert tool.share_of(picture.from_yuyv(node.convert(clip(SVIDEO), *NTSC)[0]), BLUE) > .9
        request = v4l2.RequestBuffers(2, v4l2.OUTPUT, v4l2.MMAP)
        assert error_of(other.ioctl, 8, request) == errno.EPIPE


def test_convert_takes_an_input_of_its_kind_and_puts_it_back(device, tmp_path):
    signals.write(tmp_path / "tape.tbc", frames=2, svideo=True)
    video, said = tool.convert(tmp_path / "tape.tbc", "--board", "tv")
    tool.assert_bars(video.frames[0])
    assert "kernel engine" in said and "mixed" not in said
    assert device.get_input() == AV1


def test_a_control_set_keeps_the_inputs(device):
    device.set_input(SVIDEO)
    device.set("PIP Source", "AV2")
    saved = tool.run("save")[0]
    tool.run("restore", "--defaults")
    assert (device.get_input(), device.get("PIP Source")) == (AV1, AV1)
    tool.run("restore", "-", input=saved.encode())
    assert (device.get_input(), device.get("PIP Source")) == (SVIDEO, AV2)


@contextlib.contextmanager
def overlay(pixels, name="AR24"):
    """Shows rows of (R, G, B, alpha) until the context ends."""
    order = {"AR24": [2, 1, 0, 3], "BA24": [3, 0, 1, 2], "AB24": [0, 1, 2, 3]}[name]
    with livenodes.device("vicvbs-overlay") as node:
        node.set_format(v4l2.OUTPUT, name, 720, len(pixels))
        with v4l2.Queue(node, v4l2.OUTPUT) as queue:
            queue.start()
            queue.put(pixels[..., order].astype("u1"))
            assert not queue.take().error
            yield


def decode(number=AV1):
    with v4l2.Device() as node:
        return picture.from_yuyv(node.convert(clip(number)[:1], *NTSC)[0])


@pytest.mark.parametrize("name", ["AR24", "BA24", "AB24"])
def test_alpha_drives_ys(name):
    pixels = np.zeros((480, 720, 4))
    pixels[101:200, 100:200] = 255, 128, 0, 128
    pixels[300:400, 100:200] = 255, 255, 255, 127
    plain = decode()
    with overlay(pixels, name):
        shown = decode()
    assert np.abs(shown[101:200, 104:196] - picture.from_rgb((1, 128 / 255, 0))).max() <= 1.5
    assert np.array_equal(np.nonzero(shown[..., 0] != plain[..., 0]),
                          np.nonzero(pixels[..., 3] == 128))
    assert np.array_equal(decode(), plain)


def test_the_controls_act_on_the_overlay_as_the_sheet_says(device):
    """Unicolor, brightness and the RGB mute are behind the switch. Colour and Y mute are not."""
    def colour(control, value):
        before = device.get(control)
        device.set(control, value)
        found = decode()[240, 360]
        device.set(control, before)
        return found - picture.BLACK

    with overlay(np.full((480, 720, 4), (128, 64, 32, 255))):
        plain = decode()[240, 360] - picture.BLACK
        # The external input's gain falls by 17.5 dB from the centre of its range.
        assert colour("Contrast", 0) == pytest.approx(plain * 10 ** (-17.5 / 20), abs=1.5)
        assert (colour("Brightness", 160) - plain)[0] > 15
        assert not colour("Decoder Mute", "RGB").any()
        for control, value in ("Saturation", 0), ("Hue", 40), ("Decoder Mute", "Y and C"):
            assert np.array_equal(colour(control, value), plain)


def test_the_overlay_lies_over_the_inset(device):
    device.set("PIP Enable", 1)
    device.set("PIP Source", "AV2")
    pixels = np.zeros((480, 720, 4))
    pixels[:, np.arange(720) % 40 < 20] = 255
    with watching() as tv:
        plain = tv.frames(4)[-1]
        with overlay(pixels):
            shown = tv.frames(2)[-1]
    assert tool.share_of(plain, GREEN) > .06
    text = pixels[:, 10:710, 3] > 0
    assert (shown[:, 10:710, 0][text] == 235).all()
    assert np.abs(shown - plain)[:, 10:710, 0][~text].max() <= 2
