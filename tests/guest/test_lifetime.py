# SPDX-License-Identifier: GPL-2.0
"""Faults and wear: things that vanish, races and long runs.

The lab fails a run on any kernel warning, and the debug kernel on any leak.
TVCHIPS_CYCLES, TVCHIPS_RACE_SECONDS and TVCHIPS_SOAK_FRAMES set the long tests' lengths.
"""
import collections
import contextlib
import ctypes
import errno
import multiprocessing.connection
import os
import random
import time
from pathlib import Path

import numpy as np
import pytest

import boards
import bus
import livenodes
import media
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("none")

NTSC = 910, 525
FORK = multiprocessing.get_context("fork")


@pytest.fixture
def bars():
    return signals.generate("ntsc", 1)[0]


@pytest.fixture
def full():
    with boards.loaded("full"):
        yield


def platform_device(driver):
    name = min(path.name for path in (boards.DRIVERS / driver).glob(driver + ".*"))
    return (lambda: (boards.DRIVERS / driver / "unbind").write_text(name),
            lambda: (boards.DRIVERS / driver / "bind").write_text(name))


def victim(name):
    """How to remove it, and how to bring it back."""
    if name == "everything":
        return lambda: boards.delete("full"), lambda: boards.new("full")
    if name.startswith("vicvbs"):
        return platform_device(name)
    chip = bus.Chip(name)
    return chip.unbind, chip.bind


@contextlib.contextmanager
def all_streams(bars):
    """Every queue of the full board, streaming and with work to do."""
    with contextlib.ExitStack() as stack:
        main, sub, vbi = (stack.enter_context(v4l2.Device(boards.nodes(name)[0]))
                          for name in ("vicvbs", "vicvbs-sub", "vicvbs-vbi"))
        stream = stack.enter_context(v4l2.Stream(main, *NTSC, count=8))
        for device, kind, data in (vbi, v4l2.SLICED_VBI, None), (sub, v4l2.OUTPUT, bars):
            queue = stack.enter_context(v4l2.Queue(device, kind))
            queue.put(data)
            queue.put(data)
            queue.start()
        for _ in range(8):
            stream.put(bars)
        yield stream, sub, vbi


@contextlib.contextmanager
def live_streams(bars):
    with livenodes.viewer() as viewer, livenodes.viewer(name="vicvbs-live-vbi") as lines, \
            livenodes.source(*NTSC) as source:
        source.put(bars)
        source.put(bars)
        yield viewer, lines, source


@pytest.mark.parametrize("name", ["ta8880", "tc90a67", "vicvbs-i2c", "vicvbs", "everything"])
def test_unbind_while_streaming_and_open(full, bars, name):
    remove, restore = victim(name)
    subdevs = [bus.Chip(chip).subdev for chip in ("ta8880", "tc90a67")]
    with all_streams(bars) as (stream, sub, vbi), contextlib.ExitStack() as stack:
        live = stack.enter_context(live_streams(bars))
        main = stream.capture.device
        stack.enter_context(open("/dev/media0", "rb"))
        for device in main, *(stack.enter_context(v4l2.Device(path)) for path in subdevs):
            device.subscribe(v4l2.EVENT_CTRL, "Brightness")
        main.subscribe(v4l2.EVENT_CTRL, "PIP Contrast")
        remove()
        assert not boards.nodes()
        for call in stream.take, main.capability, sub.get_std, vbi.query_std, *(
                queue.take for queue in live):
            with pytest.raises(OSError) as refusal:
                call()
            assert refusal.value.errno == errno.ENODEV
    restore()
    boards.assert_decodes()


def test_removal_while_a_control_panel_reads_a_chip(full):
    """It takes two CPUs for the calls to meet, as the checked kernel has."""
    def read(node):
        nothing = (ctypes.c_uint32 * 8)()
        with contextlib.suppress(OSError):
            while True:
                node.ioctl(71, nothing)  # VIDIOC_G_EXT_CTRLS

    for _ in range(boards.amount("RACE_SECONDS", 2) // 2):
        with v4l2.Device(bus.Chip("ta8880").subdev) as node:
            panel = FORK.Process(target=read, args=[node], daemon=True)
            panel.start()
            boards.delete("full")
            panel.join(v4l2.TIMEOUT_S)
            assert panel.exitcode == 0
        boards.new("full")


def test_unbind_wakes_a_waiting_client(full):
    with v4l2.Device() as device, v4l2.Stream(device, *NTSC) as stream:
        stream.capture.put()
        os.set_blocking(device.fd, True)

        def wait():
            with pytest.raises(OSError):
                device.ioctl(17, v4l2.Buffer(type=v4l2.CAPTURE, memory=v4l2.MMAP))

        client = FORK.Process(target=wait, daemon=True)
        client.start()
        boards.wait_until_asleep(client.pid)
        bus.Chip("tc90a80").unbind()
        client.join(v4l2.TIMEOUT_S)
        assert client.exitcode == 0


@pytest.mark.parametrize("name", ["vicvbs", "vicvbs-sub", "vicvbs-vbi", "vicvbs-live"])
def test_unbind_wakes_all_who_wait_for_an_event(full, name):
    def wait():
        try:
            device.ioctl(89, v4l2.Event(), "r")
        except OSError as error:
            os._exit(error.errno)

    with v4l2.Device(boards.nodes(name)[0]) as device, v4l2.Device(device.path) as other:
        device.subscribe(v4l2.EVENT_CTRL, "Board Black Set-up")
        with pytest.raises(FileNotFoundError):
            device.ioctl(89, v4l2.Event(), "r")
        os.set_blocking(device.fd, True)
        clients = [FORK.Process(target=wait, daemon=True) for _ in range(3)]
        try:
            for client in clients:
                client.start()
                boards.wait_until_asleep(client.pid)
            other.set("Board Black Set-up", "0 IRE")
            assert multiprocessing.connection.wait([client.sentinel for client in clients],
                                                   v4l2.TIMEOUT_S)
            bus.Chip("tc90a80").unbind()
            for client in clients:
                client.join(v4l2.TIMEOUT_S / 20)
            assert collections.Counter(client.exitcode for client in clients) == {
                0: 1, errno.ENODEV: 2}
        finally:
            for client in clients:
                client.kill()
                client.join()


def test_killed_client(full, bars):
    def client(streaming):
        with all_streams(bars) as (stream, _, _), live_streams(bars):
            streaming.set()
            while True:
                stream.take(copy=False)
                stream.put(bars)

    for _ in range(3):
        streaming = FORK.Event()
        process = FORK.Process(target=client, args=[streaming])
        process.start()
        assert streaming.wait(v4l2.TIMEOUT_S)
        process.kill()
        process.join()
    assert Path("/sys/module/vicvbs/refcnt").read_text() == "0\n"
    boards.assert_decodes()


def test_load_and_unload_cycles(bars):
    def cycle():
        boards.run("modprobe", "vicvbs", "board=ntsc")
        with v4l2.Device() as device:
            device.convert([bars], *NTSC)
        boards.run("rmmod", "vicvbs")

    with boards.loaded():
        boards.run("rmmod", "vicvbs")
        for _ in range(3):
            cycle()
        before = boards.memory_kib()
        for _ in range(boards.amount("CYCLES", 20)):
            cycle()
        boards.assert_growth(before, 1024)
        assert not boards.platform_devices()
        assert Path("/sys/module/ta8880/refcnt").read_text() == "0\n"


def test_soak():
    """The pan repeats, so every picture must equal the one a period earlier, and no other."""
    period, count = 6, boards.amount("SOAK_FRAMES", 1000)
    clip = signals.generate("ntsc", period, pan=4)
    firsts = []
    with boards.loaded("multi"), v4l2.Device() as device, \
            v4l2.Stream(device, *NTSC, count=period) as stream:
        for number in range(period):
            stream.put(clip[number], number)
        for number in range(count):
            frame = stream.take()
            assert (frame.error, frame.sequence, frame.timestamp) == (False, number, number)
            stream.put(clip[number % period], number + period)
            row = np.frombuffer(frame.data, np.uint8)[240 * 1440:241 * 1440:2].astype(int)
            if number < period:
                firsts.append(row)
            assert np.argmin([np.abs(row - first).sum() for first in firsts]) == number % period
            if number == 100:
                before = boards.memory_kib()
        boards.assert_growth(before, 256)


def race_controls(rng, bars):
    with v4l2.Device(rng.choice(["/dev/video0", "/dev/video1", bus.Chip("ta8880").subdev])) as node:
        control = rng.choice(list(node.controls().values()))
        node.subscribe(v4l2.EVENT_CTRL, control.id)
        node.set(control.id, rng.randint(control.minimum, control.maximum))


def race_bus(rng, bars):
    chip = bus.Chip(rng.choice(["ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67"]))
    chip.transfer(bytes([rng.choice([0, 0x10, 0x40]) + rng.randrange(16)])
                  + rng.randbytes(rng.randrange(4)), rng.randrange(2))


def race_resets(rng, bars):
    bus.Chip(rng.choice(["ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67"])).glitch()
    with v4l2.Device() as node:
        node.query_std()


def race_formats(rng, bars, device):
    """Runs on a file that another process is streaming on."""
    device.set_format(rng.choice([v4l2.OUTPUT, v4l2.CAPTURE]), rng.choice(["Y16", "NV12", "XR24"]),
                      rng.randrange(850, 1210), rng.randrange(470, 640))
    device.set_std(rng.choice([v4l2.STD_ALL, v4l2.STD_PAL, v4l2.STD_NTSC]))
    device.ioctl(96, v4l2.DecoderCommand(rng.randrange(2)))
    device.ioctl(rng.choice([18, 19]), ctypes.c_int(rng.choice([v4l2.OUTPUT, v4l2.CAPTURE])), "w")


def race_shared_file(rng, bars, device):
    with v4l2.Queue(device, v4l2.OUTPUT) as output, v4l2.Queue(device, v4l2.CAPTURE) as capture:
        output.put(bars.tobytes()[:output.size].ljust(output.size))
        capture.put()
        output.start()
        capture.start()
        capture.ready(0.05)


def race_streams(rng, bars):
    with all_streams(bars) as (stream, _, _):
        for _ in range(rng.randrange(4)):
            assert not stream.take(copy=False).error


def race_live_source(rng, bars):
    with livenodes.source(*NTSC) as source:
        livenodes.play(source, [bars] * rng.randrange(4))
        source.put(bars)


def race_live_viewer(rng, bars):
    name = rng.choice(["vicvbs-live", "vicvbs-live-vbi"])
    with livenodes.device(name) as device:
        device.set_std(rng.choice([v4l2.STD_ALL, v4l2.STD_PAL, v4l2.STD_NTSC]))
        if rng.randrange(2):
            os.set_blocking(device.fd, True)
            assert os.read(device.fd, 1000)
    with livenodes.viewer(name=name) as viewer:
        for _ in range(rng.randrange(3)):
            assert not viewer.take(copy=False).error


def race_inputs(rng, bars):
    name = rng.choice(["vicvbs", "vicvbs-live", "vicvbs-vbi"])
    with v4l2.Device(boards.nodes(name)[0]) as node:
        node.inputs()
        if name != "vicvbs":
            node.set_input(rng.randrange(3))
        else:
            node.set("Input", rng.randrange(3))


def race_swaps(rng, bars):
    with livenodes.device() as node:
        node.set(rng.choice(["PIP Swap", "PIP Source", "PIP Enable", "Test Pattern"]),
                 rng.randrange(2))


def race_links(rng, bars):
    with contextlib.suppress(AssertionError):
        media.link(*rng.choice([("AV1", "Main mux", 0), ("AV2", "Main mux", 1),
                                ("AV2", "PIP mux", 1), ("S-Video", "tc90a80", 2)]),
                   rng.randrange(4) > 0)


def race_connectors(rng, bars):
    name = rng.choice(["vicvbs-live-in", "vicvbs-live-in1", "vicvbs-live-in2", "vicvbs-sub",
                       "vicvbs-overlay"])
    with livenodes.device(name) as node, v4l2.Queue(node, v4l2.OUTPUT) as queue:
        data = (bars.tobytes() * 2)[:queue.size]
        queue.start()
        livenodes.play(queue, [data] * rng.randrange(3))
        queue.put(data)


def race_comb(rng, bars):
    bus.Chip("tc90a80").transfer(rng.randbytes(4))


def race(bars, actions):
    """Calls may be refused, but each kind must succeed once, and nothing may hang."""
    def racer(seed, action, *extra):
        rng = random.Random(seed)
        succeeded = False
        while time.monotonic() < end or not succeeded:
            try:
                action(rng, bars, *extra)
                succeeded = True
            except (OSError, ValueError):
                if not succeeded and time.monotonic() > end + v4l2.TIMEOUT_S / 2:
                    raise
            time.sleep(rng.random() / 100)

    end = time.monotonic() + boards.amount("RACE_SECONDS", 2)
    racers = [FORK.Process(target=racer, args=[seed, *action], daemon=True)
              for seed, action in enumerate(actions)]
    for process in racers:
        process.start()
    for process in racers:
        process.join(max(end + v4l2.TIMEOUT_S - time.monotonic(), 1))
    assert [process.exitcode for process in racers] == [0] * len(racers)


def test_races_of_switching(bars):
    with boards.loaded("tv"):
        with v4l2.Device() as shared:
            race(bars, [[race_inputs], [race_inputs], [race_swaps], [race_links], [race_comb],
                        [race_connectors], [race_connectors], [race_connectors],
                        [race_live_viewer], [race_formats, shared], [race_shared_file, shared]])
        tool.run("restore", "--defaults")
        assert media.chosen() == ["AV1 > Main mux", "AV1 > PIP mux", "Main mux > tc90a80"]
        boards.assert_decodes()


def test_unbind_while_inputs_are_switched(bars):
    """The chip that goes has a multiplexer's line."""
    def switch():
        rng = random.Random(0)
        while True:
            with contextlib.suppress(OSError, IndexError):
                rng.choice([race_inputs, race_swaps, race_connectors])(rng, bars)

    with boards.loaded("tv"):
        switcher = FORK.Process(target=switch, daemon=True)
        switcher.start()
        for _ in range(5 * boards.amount("RACE_SECONDS", 2)):
            comb = bus.Chip("tc90a80")
            comb.unbind()
            comb.bind()
            with contextlib.suppress(OSError):
                race_inputs(random.Random(), bars)
        switcher.kill()
        switcher.join()
        boards.assert_decodes()


def test_races(full, bars):
    with v4l2.Device() as shared:
        race(bars, [[race_controls], [race_controls], [race_bus], [race_streams], [race_streams],
                    [race_formats, shared], [race_shared_file, shared], [race_live_source],
                    [race_live_viewer], [race_live_viewer], [race_resets]])
    remove, restore = victim("vicvbs-i2c")
    remove()
    restore()
    with v4l2.Device() as device:
        device.set("PIP Inset Enable", 0)
    boards.assert_decodes()
