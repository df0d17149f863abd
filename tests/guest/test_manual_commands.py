# SPDX-License-Identifier: GPL-2.0
"""Runs the commands in the README, the manual and the man page, as they are written.

In a page, a comment ".. board: NAME" gives the board for the literal blocks after it.
"""
import collections
import contextlib
import re
import shutil
import subprocess
import textwrap

import numpy as np
import pytest

import boards
import i2clogs
import livenodes
import picture
import signals
import tool

CAPTURE = signals.ROOT.parent / "shared/signals/ntsc_composite.tbc"
LAB = re.compile(r"userspace/lab/run +(?:--board (\S+) +)?-- +")
RED, GREEN, BLUE = (.75, 0, 0), (0, .75, 0), (0, 0, .75)
FRAMES = 4


def page(name):
    return (signals.ROOT / "Documentation" / name).read_text().replace("\\\n", "")


def blocks(text):
    return re.findall(r"::\n\n((?:    .*\n)+)", text)


def block_with(name, word):
    return next(block for block in blocks(page(name)) if word in block)


def page_commands(name):
    found = collections.defaultdict(list)
    for board, section in re.findall(r"^\.\. board: (\S+)$(.*?)(?=^\.\. board:|\Z)", page(name),
                                     re.MULTILINE | re.DOTALL):
        found[board] += [line.strip() for line in "".join(blocks(section)).splitlines()]
    return found


def guest_commands(text, board="ntsc"):
    """The lines that are for a guest, by the board that they name or else this one."""
    found = collections.defaultdict(list)
    for line in text.splitlines():
        lab = LAB.match(line.strip())
        command = line.strip()[lab.end() if lab else 0:].removeprefix("sudo ")
        if command.startswith(("tvchips ", "v4l2-ctl ", "gst-launch-1.0 ")):
            found[lab and lab[1] or board].append(command)
    return found


def readme_commands():
    text = (signals.ROOT / "README.md").read_text().replace("\\\n", "")
    fenced = re.findall(r"^```\w*\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    return guest_commands("".join(block for block in fenced if "/dev/cxadc0" not in block))


def other_commands():
    man = (signals.ROOT / "userspace/tvchips/tvchips.1").read_text()
    found = guest_commands(man.split(".SH EXAMPLES")[1].replace("\\-", "-"))
    for name, default in [("getting-started.rst", "ntsc"), ("generate.rst", "ntsc"),
                          ("controls/index.rst", "ntsc"), ("chips/tc90a80.rst", "ntsc"),
                          ("chips/tc90a11.rst", "vcr"), ("chips/tc9083.rst", "pip83")]:
        on_page = guest_commands("".join(blocks(page(name))), default)
        assert on_page, name
        for board, commands in on_page.items():
            found[board] += commands
    return found


def on_boards(found):
    return pytest.mark.parametrize("commands", [
        pytest.param(commands, id=board, marks=pytest.mark.board(board))
        for board, commands in found.items()])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Colour bars in NTSC, and green in PAL. Controls are put back after the test."""
    monkeypatch.setenv("TVCHIPS_STATE_DIR", str(tmp_path))
    signals.write(tmp_path / "capture.tbc", frames=FRAMES)
    signals.write(tmp_path / "pal.tbc", "pal", frames=FRAMES, pattern="flat", colour=GREEN)
    saved = tool.run("save")[0].encode()
    yield tmp_path
    tool.run("restore", "-", input=saved)


def assert_picture_caps(log):
    """From the debug log: with two branches, gst-launch-1.0 -v loses some of its lines."""
    caps = re.search(r"creating caps event .*width=\(int\)720.*", log)[0]
    fields = dict(re.findall(r"([\w-]+)=\(\w+\)([^,]+)", caps))
    assert [fields.get(name) for name in ("interlace-mode", "field-order", "pixel-aspect-ratio")] \
        == {"480": ["interleaved", "bottom-field-first", "10/11"],
            "576": ["interleaved", "top-field-first", "12/11"]}[fields["height"]]


def run(commands, folder):
    """Each command starts from the board's own settings, unless it is there to change them."""
    saved = tool.run("save")[0].encode()
    for command in commands:
        command = command.replace("gst-launch-1.0 ", "GST_DEBUG=GST_EVENT:INFO gst-launch-1.0 ")
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, timeout=300,
                              stdin=subprocess.DEVNULL, capture_output=True)
        assert done.returncode == 0, (command, done.stderr.decode())
        if "v4l2convert" in command:
            assert_picture_caps(done.stderr.decode())
        if re.search("--set-ctrl|extra-controls|v4l2-ctl.* -c ", command):
            tool.run("restore", "-", input=saved)


def yuyv(path, rows):
    return [picture.from_yuyv(frame) for frame in np.fromfile(path, "u1").reshape(-1, 1440 * rows)]


def green_share(frame):
    return tool.share_of(frame, GREEN)


@on_boards(page_commands("recipes.rst"))
def test_recipes(commands, folder, lab_board):
    run(commands, folder)
    if lab_board == "ntsc":
        for frames in (yuyv(folder / "out.yuyv", 480),
                       tool.parse_y4m((folder / "out.y4m").read_bytes()).frames):
            assert len(frames) == FRAMES
            tool.assert_bars(frames[0])
        assert {b"Ib", b"A10:11"} <= set((folder / "out.y4m").read_bytes()[:80].split())
        grey = yuyv(folder / "grey.yuyv", 480)[0]
        assert np.abs(grey[..., 1:] - 128).max() <= 1 and np.ptp(grey[..., 0]) > 100
    elif lab_board == "multi":
        for name in "pal.yuyv", "pal-gst.yuyv":
            assert [green_share(frame) > .9 for frame in yuyv(folder / name, 576)] == [1] * FRAMES
    elif lab_board == "pip67":
        last = yuyv(folder / "pip67.yuyv", 480)[-1]
        assert 0.07 < green_share(last[:, :270]) * 270 / 720 < 0.12
    else:
        assert 0.8 < green_share(yuyv(folder / "pip83.yuyv", 576)[-1]) < 0.92


@on_boards(page_commands("live.rst"))
def test_live_recipes(commands, folder):
    with livenodes.playing(folder / "capture.tbc"):
        run(commands, folder)
    for name in "gst", "ffmpeg", "mpv":
        video = tool.parse_y4m((folder / f"{name}.y4m").read_bytes())
        width, height = next(word[1:] for word in video.header if word[0] == "A").split(":")
        assert int(width) / int(height) == pytest.approx(10 / 11, rel=0.005), name
        tool.assert_bars(livenodes.brightest(video.frames), 5, 10)


@on_boards(page_commands("pattern.rst"))
def test_pattern_recipe(commands, folder):
    run(commands, folder)
    frames = tool.parse_y4m((folder / "bars.y4m").read_bytes()).frames
    assert len(frames[0]) == 576
    tool.assert_bars(frames[0])


@pytest.mark.board("tv")
def test_television_page(folder):
    """One GStreamer pipeline records through all the page's commands."""
    *switching, overlay = page_commands("television.rst")["tv"]
    signals.write(folder / "red.tbc", frames=2, pattern="flat", colour=RED)
    signals.write(folder / "blue.tbc", frames=2, pattern="flat", colour=BLUE, svideo=True)
    with contextlib.ExitStack() as stack:
        stack.enter_context(livenodes.patient())
        for name, file in ("AV1", "capture.tbc"), ("AV2", "red.tbc"), ("S-Video", "blue.tbc"):
            stack.enter_context(livenodes.playing("--input", name, folder / file))
        record = "gst-launch-1.0 -q v4l2src device=/dev/video32 ! video/x-raw,format=YUY2 ! fdsink"
        viewer = stack.enter_context(subprocess.Popen(record.split(), stdout=subprocess.PIPE))
        stack.callback(viewer.kill)

        def wait_for(shows):
            for _ in range(300):
                frame = picture.from_yuyv(viewer.stdout.read(720 * 480 * 2))
                if shows(frame):
                    return frame
            raise AssertionError("the picture did not come")

        wait_for(lambda frame: picture.bar_errors(frame).hue < 3)
        run(["v4l2-ctl -d /dev/video32 -i 2"], folder)
        wait_for(lambda frame: tool.share_of(frame, BLUE) > .9)
        for command in switching:
            boards.run("sh", "-c", command)
        wait_for(lambda frame: .8 < tool.share_of(frame, RED) < .92)

        text = stack.enter_context(subprocess.Popen(overlay, shell=True))
        frame = wait_for(lambda frame: tool.share_of(frame[:120, :240], (0, 1, 0)) > .02)
        assert tool.share_of(frame[120:], (0, 1, 0)) == 0 and tool.share_of(frame, RED) > .7
        assert text.wait() == 0


@on_boards(page_commands("logs.rst"))
def test_logs_page(commands, folder):
    (folder / "chassis.csv").write_text(i2clogs.text(i2clogs.saleae_table(i2clogs.television())))
    run(commands, folder)
    assert "\nsaturation=4\n" in tool.run("save")[0]
    assert len(tool.parse_y4m((folder / "replayed.y4m").read_bytes()).frames) == FRAMES

    printed = "".join(tool.run("decode-log", folder / "chassis.csv", *words)[0]
                      for words in ([], ["--changes"]))
    shown = re.findall(r"^    (0\.\d+ .*|  06: .*)$", page("logs.rst"), re.M)
    assert len(shown) == 5 and set(shown) <= set(printed.splitlines())


@on_boards(page_commands("tvchips.rst"))
def test_tool_page(commands, folder):
    signals.write(folder / "capture.u8", raw="u8", width=1820, frames=1)
    run(commands, folder)
    for path in folder.glob("*.y4m"):
        tool.assert_bars(tool.parse_y4m(path.read_bytes()).frames[0][:400])


@pytest.mark.kernel("uml", "uml-7.x")
@on_boards({"ntsc": block_with("chips/drivers.rst", "v4l2-dbg").splitlines()})
def test_register_commands(commands, folder):
    """v4l2-dbg has status 0 after a failure."""
    said = boards.run("sh", "-ec", "\n".join(commands))
    assert "subdev1: ta8880" in said and "00000000: 84 40 9c 40" in said and "ail" not in said


@on_boards(readme_commands())
def test_readme(commands, folder):
    if CAPTURE.exists():
        shutil.copy(CAPTURE, folder / "capture.tbc")
        shutil.copy(f"{CAPTURE}.json", folder / "capture.tbc.json")
    before = set(folder.iterdir())
    run(commands, folder)
    for path in set(folder.iterdir()) - before:
        assert path.stat().st_size, path.name
        if path.suffix == ".yuyv":
            assert yuyv(path, 480)[0][..., 0].std() > 20, path.name
        if path.suffix == ".y4m":
            assert tool.parse_y4m(path.read_bytes()).frames[0][..., 0].std() > 20, path.name


@on_boards(other_commands())
def test_other_pages(commands, folder):
    (folder / "build").mkdir()
    signals.write(folder / "capture.u8", width=1820, frames=1)
    shutil.copy(folder / "capture.tbc", folder / "tape.tbc")
    run(commands, folder)
    for name in re.findall(r" -o (\S+)", " ".join(commands)):
        assert (folder / name).stat().st_size, name


@pytest.mark.board("none")
def test_bringing_up_a_board(tmp_path):
    """The log's set has turned its colour down from 64 to 4."""
    (tmp_path / "chassis.csv").write_text(
        i2clogs.text(i2clogs.saleae_table(i2clogs.television())))
    try:
        said = boards.run("sh", "-ec", textwrap.dedent("".join(blocks(page("bringup.rst")))),
                          cwd=tmp_path)
        assert len(set(re.findall(r"/dev/v4l-subdev\d+", said))) == 2 and " color=4" in said
        assert "twin.dts:" not in said
        assert int(boards.run("i2cget", "-y", boards.stub_number(), 0x44, 0x00), 16) & 0x7f == 4
        twin = picture.load(tmp_path / "twin.png", 480)
        assert twin[..., 0].std() > 40 and np.abs(twin[..., 1:] - 128).max() < 20
    finally:
        boards.run("rmmod", "i2c-stub")
        boards.unload()


@pytest.mark.board("none")
def test_shipped_boards_by_name():
    try:
        said = boards.run("sh", "-ec", block_with("boards.rst", "new_board"))
        assert sorted(said.split()) == sorted(boards.SHIPPED)
        assert sorted(boards.media_devices()) == ["multi", "ntsc"]
    finally:
        boards.unload()
