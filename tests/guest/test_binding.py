# SPDX-License-Identifier: GPL-2.0
"""Binding and unbinding while programs wait, and for devices that are not ours."""
import contextlib
import ctypes
import errno
import fcntl
import multiprocessing
import os
import subprocess
from pathlib import Path

import pytest

import boards
import bus
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("none")

FORK = multiprocessing.get_context("fork")
DEVICES = Path("/sys/bus/platform/devices")


def write(path, text):
    with open(path, "wb", buffering=0) as file:
        file.write(text.encode())


@contextlib.contextmanager
def waiting(call, *arguments):
    """A process that has gone to sleep in a call. It ends with the call's error number."""
    def run():
        try:
            call(*arguments)
        except OSError as error:
            os._exit(error.errno)

    process = FORK.Process(target=run, daemon=True)
    process.start()
    try:
        boards.wait_until_asleep(process.pid)
        yield process
    finally:
        process.kill()
        process.join()


def error_of(process):
    process.join(v4l2.TIMEOUT_S / 8)
    return process.exitcode


def board_device():
    return next((boards.DRIVERS / "vicvbs").glob("vicvbs.*")).name


@pytest.mark.kernel("uml", "uml-7.x", "debug")
@pytest.mark.parametrize("driver", ["vicvbs", "vicvbs-i2c", "tvboard", "tvboard-i2c"])
def test_driver_override_with_a_device_that_has_no_firmware_node(driver):
    device = DEVICES / "vim2m.0"
    with boards.loaded():
        boards.run("modprobe", "vim2m")
        try:
            write(device / "driver/unbind", device.name)
            write(device / "driver_override", driver)
            with pytest.raises(OSError) as refusal:
                write(boards.DRIVERS / driver / "bind", device.name)
            assert refusal.value.errno == errno.ENODEV
        finally:
            boards.run("rmmod", "vim2m")


def test_a_wait_for_an_event_of_a_chip_ends_with_the_board_and_lets_it_come_back():
    with boards.loaded("ntsc"):
        name = board_device()
        with v4l2.Device(bus.Chip("ta8880").subdev) as node:
            node.subscribe(v4l2.EVENT_CTRL, "Brightness")
            os.set_blocking(node.fd, True)
            with waiting(node.ioctl, 89, v4l2.Event(), "r") as client:
                write(boards.DRIVERS / "vicvbs/unbind", name)
                assert error_of(client) == errno.ENODEV
        write(boards.DRIVERS / "vicvbs/bind", name)
        boards.assert_decodes()


def test_a_board_holds_its_chips_modules():
    with boards.loaded("ntsc"):
        done = subprocess.run(["rmmod", "ta8880"], capture_output=True, text=True)
        assert "in use" in done.stderr
        boards.assert_decodes()


@pytest.mark.kernel("debug")
def test_a_fence_that_never_signals_does_not_hold_up_an_unbind():
    Fence = v4l2.structure("value", ("name", ctypes.c_char * 32), "fd")
    with boards.loaded("multi"), open("/sys/kernel/debug/sync/sw_sync", "rb") as timeline, \
            v4l2.Device() as device, v4l2.Queue(device, v4l2.CAPTURE, 1, v4l2.DMABUF) as queue:
        fence = Fence(value=1)
        fcntl.ioctl(timeline, 0xc0285700, fence)  # SW_SYNC_IOC_CREATE_FENCE
        # DMA_BUF_IOCTL_IMPORT_SYNC_FILE, as a write
        fcntl.ioctl(queue.handles[0], 0x40086203, (ctypes.c_uint32 * 2)(2, fence.fd))
        os.close(fence.fd)
        with waiting(queue.put) as client:
            remover = FORK.Process(target=bus.Chip("ta8880").unbind, daemon=True)
            remover.start()
            assert (error_of(client), error_of(remover)) == (errno.ENODEV, 0)


def slow_board(folder, delay_us):
    (folder / "slow.dts").write_text(f"""#include "{signals.ROOT}/dt-bindings/boards/multi.dts"
        / {{ vcc: supply {{ compatible = "regulator-fixed"; startup-delay-us = <{delay_us}>;
                           gpio = <&{{/i2c}} 1 0>; enable-active-high; }}; }};
        &{{/i2c}} {{ gpio-controller; #gpio-cells = <2>; }};
        &{{/i2c/decoder@44}} {{ vcc-supply = <&vcc>; }};""")
    return folder / "slow.dts"


def test_a_supply_s_delay_is_bounded(tmp_path):
    with boards.loaded():
        done = tool.call("load", slow_board(tmp_path, 5000001))
        assert done.returncode == 1 and b"startup-delay-us is over 5000000" in done.stderr


def test_a_reader_can_be_killed_while_a_board_is_slow_to_load(tmp_path):
    blob = boards.flatten(slow_board(tmp_path, 2000000), tmp_path)
    with boards.loaded(), waiting(boards.write_description, blob) as loader:
        boards.wait_until(boards.platform_devices)
        with waiting((boards.DRIVERS / "tvboard/loaded").read_text):
            pass
        assert not boards.nodes(), "the reader could be killed only once the board was there"
        assert error_of(loader) == 0
        tool.run("unload", "multi")


def test_unloading_a_board_while_its_adapter_is_unplugged(tmp_path):
    blob = boards.flatten(signals.ROOT / "tests/boards/chassis.dts", tmp_path)
    with boards.loaded():
        for _ in range(boards.amount("RACE_SECONDS", 2) * 3):
            boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x5a,0x5f")
            boards.write_description(blob)
            start = FORK.Barrier(2)

            def unplug():
                start.wait()
                os._exit(ctypes.CDLL(None).delete_module(b"i2c_stub", 0))

            other = FORK.Process(target=unplug, daemon=True)
            other.start()
            start.wait()
            write(boards.DRIVERS / "tvboard/delete_board", "chassis")
            assert error_of(other) == 0
            assert not os.listdir("/sys/bus/i2c/devices") and not boards.platform_devices()
