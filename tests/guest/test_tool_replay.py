# SPDX-License-Identifier: GPL-2.0
"""tvchips replay, and a log's control set, on boards in the kernel."""
import contextlib
import shutil

import numpy as np
import pytest

import boards
import bus
import i2clogs
import picture
import signals
import tool
import v4l2
from i2clogs import text, write

TELEVISION = i2clogs.television()
LOG = text(i2clogs.saleae_bytes(TELEVISION)).encode()
LAST_STATE = [list(TELEVISION[3].data), list(TELEVISION[-2].data[1:])]


@pytest.fixture
def chips():
    saved = tool.run("save")[0].encode()
    found = bus.Chip("tc90a80"), bus.Chip("ta8880")
    found[0].clear()
    yield found
    tool.run("restore", "-", input=saved)


def registers(chips):
    return [chip.registers() for chip in chips]


def test_replay_drains_a_running_picture(chips):
    samples = signals.generate("ntsc", 2)
    with v4l2.Device() as device:
        device.set_format(v4l2.OUTPUT, "Y16", 910, 525)
        with v4l2.Queue(device, v4l2.OUTPUT) as source, v4l2.Queue(device, v4l2.CAPTURE) as sink:
            def saturation():
                for frame in samples:
                    source.put(frame)
                    sink.put()
                    source.take()
                    colours = picture.bar_colours(picture.from_yuyv(sink.take().data))
                return np.abs(picture.chroma(colours[1:7])).mean()

            source.start()
            sink.start()
            before = saturation()
            assert tool.run("replay", "-", input=LOG)[0] == "6 writes sent to the board ntsc\n"
            assert before > .3 and saturation() < before / 8
    assert registers(chips) == LAST_STATE


def test_only_the_boards_chips_are_written_to_and_no_sooner_than_in_the_log(chips):
    tool.run("replay", "-", input=LOG)
    seen = [m for m in bus.read_log(chips[0].debugfs.parent / "log") if not m.read]
    sent = [m for m in TELEVISION if m.address in (0x44, 0x5a) and not m.read]
    assert [(m.address, m.data) for m in seen] == [(m.address, m.data) for m in sent]

    # A busy host can only make a write later, so the bus's clock is read before the command.
    chips[1].clear()
    chips[1].transfer([0, 64])
    tool.run("replay", "-", input=text(i2clogs.kingst(
        [write(7, 0x44, 0, 1), write(7.5, 0x44, 0, 2)])).encode())
    start, _, last = (m for m in chips[1].messages() if not m.read)
    assert last.time_us - start.time_us >= 500_000


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="needs sigrok-cli")
def test_a_session_from_a_file_and_from_a_pipe(chips, tmp_path):
    session = i2clogs.session(i2clogs.samples(TELEVISION[:4]))
    (tmp_path / "bus.sr").write_bytes(session)
    tool.run("replay", tmp_path / "bus.sr")
    tool.run("replay", "-", input=session)
    assert chips[0].writes() == [TELEVISION[3].data] * 2


def test_at_once_skips_the_pauses(chips):
    log = text(i2clogs.kingst([write(0, 0x44, 0, 1), write(86400, 0x44, 0, 2)]))
    tool.run("replay", "-", "--at-once", input=log.encode())
    assert chips[1].registers()[0] == 2


def test_restoring_the_controls_gives_the_replays_registers(chips):
    control_set = tool.run("decode-log", "--controls", input=LOG)[0]
    assert registers(chips) != LAST_STATE
    tool.run("restore", "-", input=b"hue=9\ncomb_c_delay=0\nstandard=ntsc\n")
    tool.run("restore", "-", input=control_set.encode())
    assert registers(chips) == LAST_STATE


def test_both_engines_give_one_picture_and_the_board_is_left_as_it_was(chips, tmp_path):
    bars, before = signals.write(tmp_path / "bars.tbc", frames=6), registers(chips)
    kernel, embedded = (tool.convert(bars, "--board", "ntsc", "--engine", name, "--replay", "-",
                                     input=LOG)[0].frames for name in ("kernel", "embedded"))
    assert kernel == embedded and not np.array_equal(kernel.data[1], kernel.data[5])
    assert TELEVISION[-2].data in chips[1].writes() and registers(chips) == before


@pytest.mark.board("pip83")
def test_the_tc9083_gets_its_pause_before_the_trims():
    chip = bus.Chip("tc9083")
    chip.clear()
    try:
        tool.run("replay", "-", input=b"2e 10 c0 02 60\n2e 20 02 04 00\n")
        assert chip.registers()[3:5] == [2, 4] and not chip.violations()
    finally:
        tool.run("restore", "--defaults")


@pytest.mark.board("none")
def test_a_real_bus_needs_its_option(tmp_path):
    def read(address, register):
        return int(boards.run("i2cget", "-f", "-y", boards.stub_number(), address, register), 16)

    with contextlib.ExitStack() as stack:
        boards.run("modprobe", "i2c-stub", "chip_addr=0x44,0x50")
        stack.callback(boards.run, "rmmod", "i2c-stub")
        stack.enter_context(boards.loaded())
        # The stub answers a read of the status with some register, which may look like a reset.
        stack.enter_context(boards.parameter("tvchip", "poll", 0))
        (tmp_path / "tv.dts").write_text(tool.run("scan", boards.stub_number(), "--dts")[0])
        tool.run("load", tmp_path / "tv.dts")

        log, before = b"a0 10 77\n88 00 04 21\n", read(0x44, 0)
        assert "--real-bus" in tool.refusal("replay", "-", input=log)
        assert read(0x44, 0) == before != 4
        tool.run("replay", "-", "--real-bus", input=log)
        assert (read(0x44, 0), read(0x44, 1), read(0x50, 0x10)) == (4, 0x21, 0)

        # A real board has its standard on the decoder's node.
        control_set = tool.run("decode-log", "--controls", input=b"88 00 09\n88 06 05\n")[0]
        tool.run("restore", "-", input=control_set.encode())
        assert (read(0x44, 0), read(0x44, 6)) == (9, 5)
