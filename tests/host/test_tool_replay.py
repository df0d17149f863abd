# SPDX-License-Identifier: GPL-2.0
"""What a log does to the chips: decode-log --changes and --controls, and convert --replay."""
import random
import re

import numpy as np
import pytest

import engine
import i2clogs
import picture
import signals
import tool
import v4l2
from i2clogs import text

TELEVISION = text(i2clogs.saleae_table(i2clogs.television()))


def decode(log, *options):
    return tool.run("decode-log", *options, input=log.encode())


def test_changes_leave_out_the_refreshes():
    lines = decode(TELEVISION, "--changes")[0].splitlines()
    assert len(lines) == 4 + 10 + 4 and "0.005000 ta8880@44 wpl_off=0 color=64" in lines
    assert lines[-4:] == ["0.007000 ta8880@44 status ponres=0 system=2 (NTSC) xtal=2 (3.58) 60hz=1",
                          "0.008000 ta8880@44 mute=0 (off) [was 1]",
                          "0.080000 ta8880@44 color=32 [was 64]",
                          "0.150000 ta8880@44 color=4 [was 32]"]


@pytest.mark.parametrize("log, last", [
    ("88 00 40\n8a 00 10\n88 00 41", "ta8880@44 color=65 [was 64]"),
    ("88 00 40\n88 00 10 NAK\n88 00 41", "ta8880@44 color=65 [was 64]"),
    ("b4 00 00 00 fd\nb4 80 00 00 fd", "tc90a80@5a ynr_gain=7 ynr_limit=7 ynr_mode=1"),
    ("be 4b 02\nbe 4b 00", "tc90a11@5f [fixed or test bits 02 at sub-address 4b]"),
    ("2e 01\n2f 94 2c\n2f 94 2d", "tc90a67@17 status ccddata=37933 [was 37932]"),
])
def test_changes(log, last):
    assert decode(log, "--changes")[0].splitlines()[-1] == last


@pytest.mark.parametrize("log, time", [
    ("2000 44 w 06 40", "0.002000"), ("1:02.5 88 06 40", "62.500000"),
    ("0,25;88;06;40", "0.250000"),
    ("  sh-12 [000] ..... 91.120374: i2c_write: i2c-1 #0 a=044 f=0000 l=2 [06-40]", "91.120374"),
    ('{"ph": "B", "ts": 60.0, "pid": "i2c-1", "name": "Address write: 44"},', "0.000060")])
def test_times_of_the_other_logs(log, time):
    assert decode(log, "--times")[0].startswith(f"{time} ta8880@44 write")


def spelt(name):
    return re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")


def restore(board, control_set):
    node = board.nodes["main"]
    for line in re.findall(r"^[^#\n]+", control_set, re.M):
        name, _, value = line.strip().partition("=")
        if name.startswith("["):
            node = board.nodes[name[1:-1]]
            ids = {spelt(control): query.id for control, query in node.controls().items()}
        elif name == "standard":
            node.set_std(0xffffff if value == "auto" else int(value, 16))
        elif name != "version":
            node.set(ids[name], int(value))


# From the datasheets: a chip's writes, for its registers.
WRITES = {
    "ta8880@44": lambda regs: [bytes([0, *regs[:10]])],
    "tc90a80@5a": lambda regs: [bytes(regs[:4])],
    "tc90a11@5f": lambda regs: [bytes([0x40 + index, regs[index]]) for index in range(30)],
    "tc90a67@17": lambda regs: [bytes([0x10 + index, *regs[index].to_bytes(2, "big")])
                                for index in range(26)],
    "tc9083@17": lambda regs: [bytes([0x10, *regs[:3]]), bytes([0x30, *regs[6:9]]),
                               bytes([0x20, regs[3], regs[4] | 1, regs[9]]),
                               bytes([0x20, regs[3], regs[4] & ~1, regs[5]])],
}


# The search can miss when these are far from each other's choices.
WINDOW = re.compile("PIP (Width|Height|.* Reduction|Read Clock|Pictures|50/60 Conversion)")


def adjust(board, chip, rng, window=False):
    """Gives the chip's controls random values, as far as its driver takes them."""
    for name, query in board.nodes[chip].controls().items():
        if WINDOW.fullmatch(name) and not window:
            continue
        if not query.flags & v4l2.CTRL_FLAG_READ_ONLY and rng.random() < .7:
            try:
                board.nodes[chip].set(query.id, rng.randint(query.minimum, query.maximum))
            except OSError:
                pass
    if chip == "ta8880@44":
        board.nodes["main"].set_std(rng.choice([0xffffff, 0xff, 0xb000, 0x4000, 0xff0000, 0xf000]))


@pytest.mark.parametrize("name, chip", [("multi", "ta8880@44"), ("ntsc", "tc90a80@5a"),
                                        ("archive", "tc90a11@5f"), ("pip83", "tc9083@17"),
                                        ("pip67", "tc90a67@17")])
@pytest.mark.parametrize("seed", range(3))
def test_controls_give_back_any_registers_that_the_driver_writes(name, chip, seed):
    with engine.Board(name) as board:
        adjust(board, chip, random.Random(seed))
        wanted = WRITES[chip](board.registers(chip))
    control_set, said = decode(text(f"{chip[-2:]} w {data.hex(' ')}" for data in wanted),
                               "--controls")
    assert not said and f"of the board {name}\n" in control_set
    with engine.Board(name) as board:
        assert WRITES[chip](board.registers(chip)) != wanted
        adjust(board, chip, random.Random(-1 - seed), window=True)
        restore(board, control_set)
        assert WRITES[chip](board.registers(chip)) == wanted


@pytest.mark.parametrize("seed", range(3, 6))
def test_a_window_that_the_search_misses_is_reported(seed):
    chip = "tc90a67@17"
    with engine.Board("pip67") as board:
        adjust(board, chip, random.Random(seed), window=True)
        wanted = board.registers(chip)
    control_set, said = decode(text(f"17 w {data.hex(' ')}" for data in WRITES[chip](wanted)),
                               "--controls")
    with engine.Board("pip67") as board:
        restore(board, control_set)
        assert (board.registers(chip) != wanted) == ("not restored" in said)


def test_controls_leave_alone_what_the_log_does_not_write():
    control_set = decode("88 00 1c\n88 02 9c", "--controls")[0]
    assert re.findall(r"^\w+=\w+", control_set, re.M) == [
        "version=2", "brightness=156", "saturation=28", "decoder_white_peak_limiter=1"]


@pytest.mark.parametrize("log, lost", [
    ("b4 03 18 00 0d", "tc90a80@5a input_clock=3, which becomes 0; no control sets it"),
    ("b4 00 18 04 0d", "tc90a80@5a killer_high=1, which becomes 0; no control sets it"),
    ("88 09 01", "ta8880@44 test=1, which becomes 0; no control sets it"),
    # A fixed crystal, with any colour system
    ("88 06 08", "ta8880@44 xtal_mode=2, which becomes 0; no values of the controls were found"),
    ("2e 10 00 02 60\n2e 20 02 04 00\n2e 10 c0 02 60", "tc9083@17 h and v of pos=0; only the last"),
    ("2e 10 c0 00 60", "tc9083@17 00 at sub-address 10, in the bits 02; no control sets it"),
])
def test_bits_that_no_control_gives_are_named(log, lost):
    control_set, said = decode(log, "--controls")
    assert f"# Not restored: {lost}" in control_set and f"not restored: {lost}" in said
    assert control_set.count("Not restored") == 1


def test_controls_for_another_board(tmp_path):
    control_set, said = decode(TELEVISION, "--controls", "--board", "multi")
    assert "tc90a80" not in control_set and "has no tc90a80@5a" in said
    board = tool.board_file(tmp_path, "ntsc", "comb-filter@5a", "toshiba,killer-high;")
    assert not decode("b4 00 18 04 0d", "--controls", "--board", board)[1]


def test_a_chip_on_two_buses_needs_a_choice():
    log = text(f"i2c_write: i2c-{bus} #0 a=044 f=0000 l=2 [00-0{bus}]" for bus in (1, 2))
    assert "--bus" in tool.refusal("decode-log", "--controls", input=log.encode())
    assert "saturation=2\n" in decode(log, "--controls", "--bus", 2)[0]
    assert "no bus i2c-3" in tool.refusal("decode-log", "--bus", 3, input=log.encode())


@pytest.fixture(scope="module")
def bars(tmp_path_factory):
    return signals.write(tmp_path_factory.mktemp("bars") / "bars.tbc", frames=7)


def replay(bars, log, *options):
    return tool.convert(bars, "--engine", "embedded", "--replay", "-", *options, input=log.encode())


def saturation(frame):
    return np.abs(picture.chroma(picture.bar_colours(frame)[1:7])).mean()


@pytest.mark.parametrize("options", [[], ["--board", "archive"]])
def test_a_replay_drains_the_colour_at_the_logs_pace(bars, options):
    """The log turns the colour down in frames 2 and 4."""
    video, said = replay(bars, TELEVISION, *options)
    assert f"board {options[1] if options else 'ntsc'}" in said
    level = [saturation(frame) for frame in video.frames]
    tool.assert_bars(video.frames[1])
    assert level[1] * .95 > level[2] >= level[3] * .99 and level[3] * .95 > level[4]
    assert level[5] < level[1] / 8


def test_the_controls_give_the_replays_picture(bars, tmp_path):
    (tmp_path / "set.conf").write_text(decode(TELEVISION, "--controls")[0])
    video = replay(bars, TELEVISION, "--at-once", "--frames", 2)[0]
    assert saturation(video.frames[0]) < .05
    assert video.frames == tool.convert(bars, "--engine", "embedded", "--frames", 2,
                                        "--preset", tmp_path / "set.conf")[0].frames


def test_a_replay_tells_what_it_left_out(bars):
    assert "ended after 3 of the log's 6 writes" in replay(bars, TELEVISION, "--frames", 1)[1]
    said = replay(bars, "88 00 04\n88 00 40 NAK\n88 0a 00\n8a 00 00", "--frames", 1)[1]
    for words in "left out: 1", "malformed", "has no ta8880@45", "did not acknowledge: 1":
        assert words in said


def test_replays_that_are_refused(bars, tmp_path):
    log, out = tmp_path / "log.y4m", tmp_path / "out.y4m"
    for content, options, cause in [
            ("a0 00 12", [], "no write that one of the five chips"),
            ("b4 00 18 00 0d", ["--board", "multi"], "none of the chips"),
            ("88 00 04", ["--preset", "auto"], "would both set"),
            ("88 00 04", ["-o", log], "input")]:
        log.write_text(content)
        assert cause in tool.refusal("convert", bars, "--engine", "embedded", "-o", out,
                                     "--replay", log, *options)
        assert log.read_text() == content and not out.exists()
