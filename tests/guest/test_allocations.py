# SPDX-License-Identifier: GPL-2.0
"""A failed allocation at each site in probe, open and stream start, by the kernel's injector.

The checked kernel reports whatever an error path leaks, frees twice or leaves in use.
"""
import errno
from pathlib import Path

import pytest

import allocations
import boards
import livenodes
import signals
import v4l2

pytestmark = [pytest.mark.board("none"), pytest.mark.kernel("debug")]


def fail_each_site(do, undo, check_refused=lambda: None, check_done=lambda: None):
    """Gives the functions whose failure was refused. The kernel does without some memory."""
    sites = allocations.sites(do)
    undo()
    refused = set()
    for address, name in sites.items():
        print(name, flush=True)
        try:
            with allocations.failing(address):
                do()
        except OSError as error:
            assert error.errno in (errno.ENOMEM, errno.ENODEV), name
            refused.add(name.split("+")[0])
            check_refused()
        else:
            check_done()
            undo()
    print(len(sites), "sites;", refused)
    return refused


def graph():
    return (sorted(path.read_text() for path in Path("/sys/class/video4linux").glob("*/name")),
            list(boards.media_devices()))


def test_probe_of_a_board_and_its_chips():
    def nothing_is_left():
        assert graph() == ([], [])
        assert not boards.platform_devices()
        assert not list(Path("/sys/bus/i2c/devices").iterdir())

    def all_is_there():
        assert (len(graph()[0]), graph()[1]) == (12, ["full"])

    with boards.loaded():
        refused = fail_each_site(lambda: boards.new("full"), lambda: boards.delete("full"),
                                 nothing_is_left, all_is_there)
        assert {"bus_probe", "devm_tvboard_register", "vicvbs_player_alloc"} <= refused
        boards.new("full")
        boards.assert_decodes()


def test_loading_a_file(tmp_path):
    def nothing_is_left():
        assert graph() == ([], []) and not boards.platform_devices()

    blob = boards.flatten(signals.ROOT / "tests/boards/own.dts", tmp_path)
    with boards.loaded():
        refused = fail_each_site(lambda: boards.write_description(blob),
                                 lambda: boards.delete("own"), nothing_is_left)
        assert {"load_write", "tvboard_description_new"} <= refused
        boards.write_description(blob)
        boards.assert_decodes()


@pytest.mark.parametrize("node", ["vicvbs", "vicvbs-sub", "vicvbs-vbi", *livenodes.NAMES])
def test_open(node):
    files = []
    with boards.loaded("full"):
        assert fail_each_site(lambda: files.append(v4l2.Device(boards.nodes(node)[0])),
                              lambda: files.pop().close())
        boards.assert_decodes()


def test_stream_start():
    bars = signals.generate("ntsc", 1)[0]
    with boards.loaded("full"), v4l2.Device() as device, \
            v4l2.Queue(device, v4l2.OUTPUT) as output, v4l2.Queue(device, v4l2.CAPTURE) as capture:
        sites = allocations.sites(output.start)
        assert sites
        output.stop()
        output.put(bars)
        capture.put()
        capture.start()
        for site in sites:
            with allocations.failing(site), pytest.raises(OSError) as refusal:
                output.start()
            assert refusal.value.errno == errno.ENOMEM
        output.start()
        boards.assert_bars(capture.take().data)


@pytest.mark.parametrize("name", livenodes.NAMES)
def test_live_stream_start(name):
    with boards.loaded("full"), livenodes.device(name) as device, \
            v4l2.Queue(device, livenodes.NAMES[name]) as queue:
        sites = allocations.sites(queue.start)
        assert sites
        queue.stop()
        queue.put(bytes(queue.size))
        for site in sites:
            with allocations.failing(site), pytest.raises(OSError) as refusal:
                queue.start()
            assert refusal.value.errno == errno.ENOMEM
        queue.start()
        assert not queue.take().error
