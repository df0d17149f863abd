# SPDX-License-Identifier: GPL-2.0
"""The TC9083 model against its datasheet, driven by raw bus writes."""
import numpy as np
import pytest

import hostpath
import picture
import signals
import tc9083

SYSTEMS = {525: "ntsc", 625: "pal"}
GREY = 126
NO_FRAME = {9: "30 56 90 b2", 16: "30 d6 90 b2"}

# Size, main and sub: dots and lines shown, and what each line in turn gives to the rows.
MODES = {
    (9, 525, 525): (160, 74, [[1 / 4], [1 / 2], [1 / 4]]),
    (9, 625, 625): (160, 84, [[1 / 4], [1 / 2], [1 / 4]]),
    (9, 525, 625): (160, 74, [[1 / 8], [3 / 8], [3 / 8], [1 / 8] * 2, [3 / 8], [3 / 8], [1 / 8]]),
    (9, 625, 525): (160, 84, [[1 / 4], [1 / 2], [1 / 4] * 2, [1 / 2], [1 / 4]]),
    (16, 525, 525): (120, 56, [[1 / 8], [3 / 8], [3 / 8], [1 / 8]]),
    (16, 625, 625): (120, 60, [[1 / 8], [3 / 8], [3 / 8], [1 / 8]]),
}
each_mode = pytest.mark.parametrize("size, main, sub", MODES)


def flat(lines, level):
    return signals.generate(SYSTEMS[lines], 1, pattern="flat", colour=(level,) * 3)[0]


class Board:
    """A grey main picture, and the inset's path."""

    def __init__(self, size=9, main=525, sub=525, simd=True):
        self.main = hostpath.Path("ta8880", "ys-switch", simd=simd)
        self.sub = hostpath.Path("ta8880", "tc9083", end=None, simd=simd)
        self.main.insert("ys-switch", self.sub, "tc9083")
        self.chip = self.sub["tc9083"]
        self.lines = main, sub
        self.chip.write(NO_FRAME[size])
        tc9083.show(self.chip, main == 625, sub == 625)

    def play(self, *messages, sub=None):
        """The picture after these writes. The inset is black unless a buffer is given."""
        for message in messages:
            self.chip.write(message)
        assert self.chip.violation() is None
        self.sub.play(flat(self.lines[1], 0) if sub is None else sub)
        return picture.from_yuyv(self.main.run([flat(self.lines[0], .5)])[0])


def window(frame):
    """Left, top, width and height of what is not the grey main picture."""
    covered = np.abs(frame[..., 0] - GREY) > 8
    covered[:, :16] = covered[:, -16:] = covered[:2] = covered[-2:] = False
    rows, columns = np.nonzero(covered)
    return columns.min(), rows.min(), np.ptp(columns) + 1, np.ptp(rows) + 1


def inside(frame, area):
    left, top, width, height = area
    return frame[top:top + height, left:left + width]


def bars(lines=525):
    return signals.generate(SYSTEMS[lines], 1)[0]


@pytest.fixture
def board():
    return Board()


@each_mode
def test_window_has_the_datasheets_dots_and_lines(size, main, sub):
    dots, lines, _ = MODES[size, main, sub]
    assert window(Board(size, main, sub).play())[2:] == (dots * 13.5 / 9, 2 * lines)


@each_mode
def test_impulses_give_the_vertical_filter(size, main, sub):
    cycle = MODES[size, main, sub][2]
    board = Board(size, main, sub)
    area = window(board.play())

    # Each white line falls one place further on in the filter's cycle than the last.
    clip = flat(sub, 0).copy()
    spacing = 15 // len(cycle) * len(cycle) + 1
    for first in 50, 50 + sub // 2:
        lines = slice(first, first + 11 * spacing, spacing)
        clip[lines] = flat(sub, 1)[lines]

    for field in 0, 1:
        column = (inside(board.play(sub=clip), area)[field::2, area[2] // 2, 0] - 16) / 219
        runs = np.split(column, np.nonzero(np.diff(column > .05))[0] + 1)[1::2]
        assert len(runs) == 11
        assert all(np.abs(run - np.round(8 * run) / 8).max() < 3 / 219 for run in runs)
        found = [list(np.round(8 * run) / 8) for run in runs]
        assert any(found == (cycle * 5)[start:start + 11] for start in range(len(cycle))), found


@each_mode
def test_colour_bars_keep_their_colours_and_proportions(size, main, sub):
    board = Board(size, main, sub)
    area = window(board.play())
    for _ in range(3):
        inset = inside(board.play(sub=bars(sub)), area)
    centres = ((np.arange(8) + .5) * area[2] / 8).astype(int)
    found = inset[area[3] // 4:area[3] // 2, centres].mean(axis=0)

    # 6 bits leave 2 codes, and a bar of the small size has under four samples of chroma.
    assert np.abs(found - picture.from_rgb(picture.BARS_RGB)).max() < 7


def test_memory_has_six_bits(board):
    area = window(board.play())
    ramp = signals.generate("ntsc", 1, pattern="ramp")[0]
    levels = [inside(board.play(sub=flat(525, level)), area)[70, 120, 0]
              for level in np.linspace(.1, .2, 12)]
    assert set(np.diff(levels)) == {0, 4}
    assert np.ptp(inside(board.play(sub=ramp), area)[70, :, 0]) > 200


@pytest.mark.parametrize("size, main", [(9, 525), (16, 525), (9, 625), (16, 625)])
def test_corners_are_symmetrical(size, main):
    board = Board(size, main, main)
    areas = []
    for corner in range(4):
        tc9083.show(board.chip, main == 625, main == 625, corner << 6 | 1)
        areas.append(window(board.play()))
    left, top, width, height = areas[0]
    right, bottom = 720 - left - width, {525: 480, 625: 576}[main] - top - height
    assert left < right and top < bottom
    assert [area[:2] for area in areas] == [(left, top), (right, top), (left, bottom),
                                            (right, bottom)]


@pytest.mark.parametrize("message, right, down", [
    ("20 01 00 00", 6, 0), ("20 ec 00 00", -120, 0), ("20 00 14 00", 0, -40),
    ("20 00 fe 00", 0, 4)])
def test_trims_move_by_four_dots_and_two_lines(board, message, right, down):
    before = window(board.play())
    assert list(np.subtract(window(board.play(message)), before)) == [right, down, 0, 0]


@pytest.mark.parametrize("message", ["20 7f 00 00", "20 00 80 00", "10 c0 02 60"])
def test_inset_off_or_trimmed_off_the_screen_leaves_the_main_picture(board, message):
    assert np.abs(board.play(message)[4:-4, 16:-16, 0] - GREY).max() < 3


@pytest.mark.parametrize("message, change", [
    ("30 57 90 b2", [-6, 0, 12, 0]), ("30 58 90 b2", [-12, 0, 24, 0]),
    ("30 56 94 b2", [0, -2, 0, 4]), ("30 56 98 b2", [0, -4, 0, 8]),
    ("30 56 91 b2", [1, 0, 0, 0]), ("30 56 92 b2", [2, 0, 0, 0]), ("30 56 93 b2", [3, 0, 0, 0]),
    ("30 56 90 ba", [12, 0, 0, 0]), ("30 56 90 b0", [-3, 0, 0, 0])])
def test_frame_width_and_ys_timing(board, message, change):
    before = window(board.play("10 f1 02 60"))
    assert list(np.subtract(window(board.play(message)), before)) == change


def frame_and_picture(board, *messages):
    left, top, width, height = window(board.play())
    result = board.play("30 58 98 b2", *messages)
    sides = result[[top + 20, top + 20, top - 2, top + height + 1],
                   [left - 6, left + width + 6, left + 20, left + 20]]
    assert (sides == sides[0]).all()
    return sides[0], result[top + 20, left + 20]


@pytest.mark.parametrize("first, rgb", [("c1", (0, .75, 0)), ("d1", (0, .75, .75)),
                                        ("e1", (.75, 0, 0)), ("f1", (0, 0, 0))])
def test_frame_colours(board, first, rgb):
    frame, _ = frame_and_picture(board, f"10 {first} 02 60")
    assert np.abs(frame - picture.from_rgb(rgb)).max() <= 1


def test_backc_chooses_between_two_variable_colours(board):
    frame, back = frame_and_picture(board, "10 f1 22 60", "20 00 00 d0", "20 00 01 4c")
    assert list(frame) == [16 + 192, 128, 128 + 64]
    assert list(back) == [16 + 64, 128 - 64, 128]


def test_still_holds_one_field_until_released(board):
    area = window(board.play())
    clip = flat(525, 0).copy()
    clip[283:523] = flat(525, 1)[283:523]
    moving = inside(board.play(sub=clip), area)[40:42, 120, 0]
    assert np.ptp(moving) > 200

    for _ in range(2):
        assert inside(board.play("10 c9 02 60"), area)[40:42, 120, 0].min() > 230
    assert inside(board.play("10 c1 02 60"), area)[40:42, 120, 0].max() < 20


def test_converted_picture_is_one_field_shown_twice():
    board = Board(9, 525, 625)
    area = window(board.play())
    photograph = signals.generate("pal", 1, picture=picture.photograph())[0]
    inset = inside(board.play(sub=photograph), area)
    assert inset[..., 0].std() > 30
    assert (inset[0::2] == inset[1::2]).all()


def test_fields_interlace_in_order(board):
    area = window(board.play())
    clip = flat(525, 0).astype(float)
    for first, row in (22, 1), (284, 0):
        levels = (2 * np.arange(240) + row).clip(200, 260) / 60 - 200 / 60
        clip[first:first + 240] += (flat(525, 1) - clip)[first:first + 240] * levels[:, None]
    column = inside(board.play(sub=clip.round().astype("u2")), area)[:, 120, 0]
    slope = np.diff(column[(column > 30) & (column < 220)])
    assert len(slope) > 12 and slope.min() > 0


@pytest.mark.parametrize("third, luma, chroma", [
    ("20", -1, 0), ("a0", 1, 0), ("e0", 2, 0), ("40", 4, 4), ("50", 2, 2), ("70", -2, -2)])
def test_y_phase_and_write_position_move_by_dots(board, third, luma, chroma):
    def edge(*messages):
        """Where green turns into magenta, in dots, by Y and by Cr."""
        row = inside(board.play(*messages, sub=bars()), area)[40:60, 104:136].mean(axis=0)
        middle = picture.from_rgb(picture.BARS_RGB[3:5]).mean(axis=0)
        way = (row - middle)[:, [0, 2]] * [-1, 1]
        after = (way > 0).argmax(axis=0)
        return np.array([np.interp(0, way[x - 1:x + 1, plane], [x - 1, x])
                         for plane, x in enumerate(after)]) / 1.5

    area = window(board.play())
    edge()
    before = edge()
    assert edge(f"10 c1 02 {third}") - before == pytest.approx([luma, chroma], abs=.4)


def test_presets_show_nothing_and_then_a_green_frame():
    board = Board()
    for message in tc9083.PRESETS:
        board.chip.write(message)
    assert np.abs(board.play()[4:-4, 16:-16, 0] - GREY).max() < 3
    assert window(board.play("10 c1 02 60"))[2:] == (240 + 2 * 6, 148 + 2 * 4)


@pytest.mark.parametrize("second, wait_us", [("02", 20000), ("c2", 24000)])
def test_trim_too_soon_after_the_mode_is_a_violation(board, second, wait_us):
    for after_us, legal in (wait_us - 1, False), (wait_us, True):
        board.chip.write(f"10 c1 {second} 60")
        board.chip.write("30 57 98 b2", after_us=0)
        assert board.chip.violation() is None
        board.chip.write("20 00 00 00", after_us=after_us)
        assert (board.chip.violation() is None) == legal


@pytest.mark.parametrize("message, cause", [
    ("10 c2 02 60", "fixed"), ("10 c0 00 60", "fixed"), ("10 c0 03 60", "fixed"),
    ("10 c0 02 68", "fixed"), ("20 00 00 01", "fixed"), ("30 57 98 b3", "fixed"),
    ("10 c0 02", "short"), ("30", "short"), ("20 00 00 00 00", "long"),
    ("11 00 00 00", "sub-address"), ("40 00 00 00", "sub-address")])
def test_forbidden_messages_are_violations(board, message, cause):
    board.chip.write(message)
    assert cause in board.chip.violation()


@pytest.mark.parametrize("messages", [("30 d7 98 b2", "10 c1 82 60"),
                                      ("10 c1 42 60", "30 d7 98 b2")])
def test_one_sixteenth_with_different_standards_is_a_violation(board, messages):
    board.chip.write(messages[0])
    assert board.chip.violation() is None
    board.chip.write(messages[1])
    assert "1/16" in board.chip.violation()


@pytest.mark.parametrize("sync_ns, least", [(4700, -13), (8000, -5)])
def test_the_window_must_wait_for_sync_and_25_clocks(board, sync_ns, least):
    """Untrimmed, it starts 122 + 48 pixels of 13.5 MHz after the edge. A step is 6 of them."""
    assert least == np.ceil(((sync_ns / 1000 + 25 / 12) * 13.5 - 170) / 6)
    board.chip.pin("toshiba,hdcn-width-ns", sync_ns)
    board.chip.write("10 01 02 60")
    board.chip.write(0x20, least & 0xff, 0, 0)
    assert board.chip.violation() is None
    board.chip.write(0x20, least - 1 & 0xff, 0, 0)
    assert "too soon after sync" in board.chip.violation()


def test_each_corner_keeps_its_own_trim(board):
    left, right = (window(board.play(f"10 {first} 02 60"))[0] for first in ("01", "41"))
    board.play("10 01 02 60", "20 05 00 00")
    assert window(board.play("10 41 02 60"))[0] == right
    assert window(board.play("10 01 02 60"))[0] == left + 30


def test_reads_are_not_acknowledged(board):
    assert board.chip.read() is None


@pytest.mark.skipif("not hostpath.has_simd()", reason="this CPU has no vector path")
def test_vector_equals_scalar_for_any_registers():
    photograph = signals.generate("ntsc", 1, picture=picture.photograph())[0]
    boards = Board(simd=True), Board(simd=False)
    random = np.random.default_rng(83)
    for _ in range(8):
        mode, trim, ys = random.integers(0, 256, (3, 3))
        trim[:2] &= 7
        messages = (bytes([0x10, mode[0] & 0xf0 | 1, mode[1] & 0xc0 | 2, mode[2] & 0xf0]),
                    bytes([0x20, *trim[:2], trim[2] & 0xfc]), bytes([0x30, *ys[:2], 0xb2]))
        # Some of these states are forbidden, which must not matter either.
        for board in boards:
            for message in messages:
                board.chip.write(message)
            board.chip.violation()
        assert np.array_equal(*(board.play(sub=photograph) for board in boards))
