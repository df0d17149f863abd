# SPDX-License-Identifier: GPL-2.0
"""Multiplexers on boards of one's own, emulated and real."""
import contextlib
import errno

import pytest

import boards
import bus
import gpio
import livenodes
import media
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("none")

SELECTORS = signals.ROOT / "tests/boards/selectors.dts"


def test_each_input_has_its_own_standards():
    with boards.loaded():
        tool.run("load", SELECTORS)
        with v4l2.Device() as device, livenodes.device() as live:
            every = device.get_std()
            assert [found.std for found in live.inputs()] == [every, v4l2.STD_PAL, every]
            device.set_std(v4l2.STD_SECAM)

            device.set("Input", 1)
            assert device.get_std() == live.get_std() == v4l2.STD_PAL
            with pytest.raises(OSError) as refusal:
                device.set_std(v4l2.STD_NTSC)
            assert refusal.value.errno == errno.EINVAL

            device.set("Input", 2)
            assert device.get_std() == every
            tool.run("restore", "--defaults")
            assert (live.get_input(), device.get_std()) == (0, every)
            device.set_std(v4l2.STD_SECAM)
            live.set_input(2)
            boards.assert_decodes()
            device.set("Input", 0)
            assert device.get_std() == v4l2.STD_SECAM


def test_the_input_outlasts_a_chip():
    """The TC90A80 takes the main multiplexer's line with it."""
    with boards.loaded("tv"):
        with v4l2.Device() as device:
            device.set("Input", 1)
        comb = bus.Chip("tc90a80")
        before = comb.registers()
        comb.unbind()
        comb.glitch()
        comb.bind()
        with v4l2.Device(boards.nodes()[0]) as device:
            assert (device.get("Input"), comb.registers()) == (1, before)
        assert "AV2 > Main mux" in media.chosen()


def test_a_real_board_switches_real_lines(tmp_path):
    (tmp_path / "real.dts").write_text(f"""#include "{SELECTORS}"
        / {{ usb: gpio {{ compatible = "tvchips,named-gpio"; tvchips,gpiochip-label = "usb-lines";
                         gpio-controller; #gpio-cells = <2>; }}; }};
        &lines {{ mux-gpios = <&usb 0 0>, <&usb 1 1>; }};
        &bus {{ compatible = "tvchips,named-i2c"; tvchips,adapter-name = "SMBus stub"; }};
        &{{/board}} {{ compatible = "tvchips,tvboard"; }};""")
    with contextlib.ExitStack() as stack:
        levels = stack.enter_context(gpio.simulated("usb-lines"))
        boards.run("modprobe", "i2c-stub", "chip_addr=0x44")
        stack.callback(boards.run, "rmmod", "i2c-stub")
        stack.enter_context(boards.loaded())
        tool.run("load", tmp_path / "real.dts")
        # The second line is active low.
        assert (levels(), media.chosen()) == ([0, 1], ["Tuner > mux"])
        for name, port, wanted in ("SCART", 1, [1, 1]), ("Front", 2, [0, 0]):
            media.link(name, "mux", port)
            assert (levels(), media.chosen()) == (wanted, [f"{name} > mux"])
