# SPDX-License-Identifier: GPL-2.0
"""The test pattern on the live node. tests/host/test_pattern.py measures the signal itself."""
import itertools

import numpy as np
import pytest

import boards
import livenodes
import picture
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("multi")

BARS = picture.from_rgb(picture.BARS_RGB)


@pytest.fixture
def node(lab_board):
    with livenodes.device() as device:
        yield device
        for name, control in device.controls().items():
            if name.startswith("Test Pattern"):
                device.set(control.id, control.default)


def bar_error(data):
    return abs(picture.bar_colours(picture.from_yuyv(data)) - BARS).max()


def pictures(viewer):
    """The frames that begin after this call."""
    for number in itertools.count():
        frame = viewer.take()
        viewer.put()
        if number > len(viewer.maps):
            yield frame.data


def comes(viewer, condition):
    """The condition holds for one of the next 25 frames, and for the frame after it."""
    frames = pictures(viewer)
    return any(map(condition, itertools.islice(frames, 25))) and condition(next(frames))


def are_bars(data):
    return bar_error(data) <= 3


def is_black(data):
    return tool.share_of(picture.from_yuyv(data), (0, 0, 0)) == 1


def assert_ffmpeg_gets_bars(path, rows):
    boards.run(*"ffmpeg -nostdin -y -f v4l2 -i /dev/video32 -frames 3 -vsync 0 -f rawvideo".split(),
               path, timeout=v4l2.TIMEOUT_S)
    errors = [bar_error(frame) for frame in np.fromfile(path, "u1").reshape(3, rows * 1440)]
    assert max(errors) <= 3


@pytest.mark.board("ntsc", "svhs")
def test_one_control_gives_ffmpeg_bars(node, tmp_path):
    boards.run(*"v4l2-ctl -d /dev/video32 -c test_pattern=1".split())
    assert_ffmpeg_gets_bars(tmp_path / "out", 480)


@pytest.mark.parametrize("system, std, rows", [
    ("PAL", v4l2.STD_PAL, 576), ("NTSC", v4l2.STD_NTSC, 480), ("SECAM", v4l2.STD_SECAM, 576),
    pytest.param("SECAM", v4l2.STD_SECAM, 576, marks=pytest.mark.board("svhs-secam"))])
def test_the_standard_is_known_before_any_stream(node, tmp_path, system, std, rows):
    node.set("Test Pattern System", system)
    assert not node.query_std()
    node.set("Test Pattern", "Color Bars")
    assert (node.query_std(), node.get_std(), node.input_status()) == (std, std, 0)
    assert_ffmpeg_gets_bars(tmp_path / "out", rows)
    assert node.query_std() == std
    node.set("Test Pattern", "Disabled")
    assert not node.query_std() and node.input_status() & v4l2.IN_ST_NO_SIGNAL


@pytest.mark.board("multi", "latam")
def test_the_decoder_names_each_system(node, lab_board):
    wanted = {"NTSC-J": v4l2.STD_NTSC_M_JP, "NTSC 4.43": v4l2.STD_NTSC_443,
              "PAL-60": v4l2.STD_PAL_60}
    if node.capability().card == b"latam":
        wanted = {"PAL-M": v4l2.STD_PAL_M, "PAL-N": v4l2.STD_PAL_NC}
    node.set("Test Pattern", "Color Bars")
    for system, std in wanted.items():
        node.set("Test Pattern System", system)
        assert node.query_std() & std and not node.input_status(), system
        assert bin(node.query_std()).count("1") <= 3, system


def test_the_signal_changes_under_a_viewer(node):
    def change(control, value, condition):
        """Gives the input's status, and whether a source change came."""
        node.set(control, value)
        assert comes(viewer, condition), (control, value)
        return node.input_status() & (v4l2.IN_ST_NO_SIGNAL | v4l2.IN_ST_NO_COLOR), \
            bool(node.events())

    def luma(data):
        return picture.from_yuyv(data)[100:400, :, 0]

    def is_grey(data):
        return (picture.bar_colours(picture.from_yuyv(data))[:, 1:] == 128).all() and \
            node.input_status() & v4l2.IN_ST_NO_COLOR

    lost = v4l2.IN_ST_NO_SIGNAL | v4l2.IN_ST_NO_COLOR
    node.subscribe(v4l2.EVENT_SOURCE_CHANGE)
    with livenodes.viewer() as viewer:
        assert change("Test Pattern", "Color Bars", are_bars) == (0, True)
        assert change("Test Pattern Drop Burst", 1, is_grey) == (v4l2.IN_ST_NO_COLOR, False)
        assert change("Test Pattern Drop Burst", 0, are_bars) == (0, False)
        assert change("Test Pattern Drop Signal", 1, is_black) == (lost, True)
        assert change("Test Pattern Drop Signal", 0, are_bars) == (0, True)
        for system, std in ("PAL", v4l2.STD_PAL), ("SECAM", v4l2.STD_SECAM):
            found = change("Test Pattern System", system,
                           lambda data: are_bars(data) and node.query_std() == std)
            assert found[0] == 0 and (found[1] or system == "SECAM")
        ramp = np.interp(np.arange(20, 700), [40, 680], [16, 235])
        change("Test Pattern System", "NTSC", are_bars)
        change("Test Pattern", "Ramp", lambda data: abs(luma(data)[:, 20:700] - ramp).max() <= 2)
        # 2 IRE are 4.7 codes, of which the decoder's filters take some.
        change("Test Pattern Noise", 20, lambda data: 2.5 < luma(data)[:, 360].std() < 5)
        assert change("Test Pattern", "Disabled", is_black) == (lost, True)


def test_the_pattern_takes_the_place_of_a_feeder(node):
    clip = signals.generate("pal", 4, pattern="flat", colour=(0, 0, 1))

    def fed_picture():
        return picture.from_yuyv(sum(livenodes.play(source, clip, viewer), [])[-1].data)

    with livenodes.patient(), livenodes.source(1135, 625) as source, livenodes.viewer() as viewer:
        assert tool.share_of(fed_picture(), (0, 0, 1)) > 0.9
        node.set("Test Pattern", "Color Bars")
        livenodes.play(source, clip)
        assert node.query_std() == v4l2.STD_NTSC and are_bars(next(pictures(viewer)))
        node.set("Test Pattern", "Disabled")
        assert tool.share_of(fed_picture(), (0, 0, 1)) > 0.9 and node.query_std() == v4l2.STD_PAL


def test_conversions_and_control_sets_leave_the_pattern_alone(node, tmp_path):
    boards.run("tvchips", "save", tmp_path / "off")
    node.set("Test Pattern System", "PAL")
    node.set("Test Pattern", "Color Bars")
    assert boards.run("tvchips", "save") == (tmp_path / "off").read_text()
    boards.run("tvchips", "restore", tmp_path / "off")
    boards.assert_decodes()
    assert node.query_std() == v4l2.STD_PAL
    with livenodes.viewer() as viewer:
        assert are_bars(viewer.take().data)


@pytest.mark.board("none")
def test_a_board_goes_while_its_pattern_runs():
    with boards.loaded("ntsc"), livenodes.device() as device:
        device.set("Test Pattern", "Multiburst")
        with livenodes.viewer() as viewer:
            assert not is_black(viewer.take().data)
            boards.delete("ntsc")
        assert not boards.nodes("vicvbs-live")
