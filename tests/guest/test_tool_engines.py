# SPDX-License-Identifier: GPL-2.0
"""tvchips convert and captions on the kernel, and their choice of engine and board.

The commands' other tests are in tests/host, on the embedded engine.
"""
import contextlib
import glob
import re
import select
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

import boards
import line21
import livenodes
import picture
import signals
import tool
import v4l2

pytestmark = pytest.mark.board("ntsc")

KERNEL, EMBEDDED = ("--engine", "kernel"), ("--engine", "embedded")
RAW = "--raw", "u16", "--rate", 14318182
# In CTA-608: load a caption, go to row 15, and put it up.
CAPTION = b"\x14\x20" * 2 + b"\x14\x70" * 2 + b"LIVE" + b"\x14\x2f" * 2


def media_devices():
    return sorted(glob.glob("/dev/media*"))


@pytest.fixture(autouse=True)
def nothing_is_left_behind():
    before = media_devices(), tool.run("save")
    yield
    assert (media_devices(), tool.run("save")) == before


@pytest.fixture(scope="module")
def bars(tmp_path_factory):
    return signals.write(tmp_path_factory.mktemp("tbc") / "bars.tbc", frames=2)


def choice(said):
    """The engine and the board that a summary names."""
    parts = said.splitlines()[-1].split(", ")
    return next(part for part in parts if part.endswith(" engine")).split()[0], parts[-1].split()[1]


@contextlib.contextmanager
def under_way(bars, *words):
    """A conversion from a pipe, which has taken its board and goes on until the block ends."""
    with subprocess.Popen([signals.tool(), "convert", "-", "-o-", "-q", *words],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(bars.read_bytes() * 2)
        process.stdin.flush()
        header = process.stdout.readline()
        yield
        process.stdin.close()
        assert len(tool.parse_y4m(header + process.stdout.read()).frames) == 4
        assert process.wait() == 0


@pytest.mark.parametrize("system, words, wanted, advised", [
    ("ntsc", [], ("kernel", "ntsc"), True),
    ("ntsc", ["-b", "ntsc"], ("kernel", "ntsc"), False),
    ("ntsc", ["-b", "/dev/video0", *KERNEL], ("kernel", "ntsc"), False),
    ("ntsc", ["--set", "comb_y_eq_gain=1"], ("kernel", "ntsc"), False),
    ("ntsc", ["-b", "multi"], ("embedded", "multi"), False),
    ("ntsc", ["-b", "ntsc", *EMBEDDED], ("embedded", "ntsc"), False),
    ("ntsc", KERNEL, ("kernel", "archive"), False),
    ("secam", [], ("embedded", "multi"), False),
    ("secam", KERNEL, ("kernel", "multi"), False)])
def test_the_choice(tmp_path, system, words, wanted, advised):
    video, said = tool.convert(signals.write(tmp_path / "in.tbc", system, frames=1), *words)
    assert choice(said) == wanted
    assert ("the best for this input is --board archive" in said) == advised
    tool.assert_bars(video.frames[0], 5, 10)


def test_a_user_without_access_to_the_board(bars):
    # A copy, as the checkout may be closed to other users.
    program = shutil.copy(signals.tool(), "/dev/scratch")

    def convert(*words):
        return subprocess.run([program, "convert", "-", "-o-", *words], input=bars.read_bytes(),
                              capture_output=True, user=65534, group=65534, extra_groups=[])

    assert choice(convert().stderr.decode()) == ("embedded", "archive")
    refused = convert(*KERNEL)
    assert refused.returncode == 1 and b"no permission" in refused.stderr


def test_the_board_of_another_run_is_not_borrowed(bars):
    """Each run removes its own copy, although the older one ends first."""
    with contextlib.ExitStack() as second:
        with under_way(bars, "-b", "multi", *KERNEL):
            assert choice(tool.convert(bars, "-b", "multi")[1]) == ("embedded", "multi")
            assert "that is free" in tool.refusal("convert", bars, "-o-", "-b", boards.nodes()[1])
            second.enter_context(under_way(bars, "-b", "multi", *KERNEL))
            assert len(media_devices()) == 3
        assert len(media_devices()) == 2


def test_play_outlasts_a_conversion(bars):
    with contextlib.ExitStack() as playing:
        with under_way(bars, "-b", "multi", *KERNEL):
            node = playing.enter_context(livenodes.playing(bars, "-b", "multi"))
        boards.run("v4l2-ctl", "-d", node, "--stream-mmap", "--stream-count=2")


@pytest.mark.parametrize("name, suffix", [
    ("tests/boards/supplied.dts", "y4m"), ("tests/guest/boards/separator.dts", "tbc")])
def test_a_file_gives_the_same_bytes_in_both(bars, tmp_path, name, suffix):
    results = []
    for engine in "kernel", "embedded":
        (tmp_path / engine).mkdir()
        _, said = tool.run("convert", bars, "--engine", engine, "-b", signals.ROOT / name, "-o",
                           tmp_path / engine / f"out.{suffix}")
        assert choice(said)[0] == engine
        results.append({path.name: path.read_bytes() for path in (tmp_path / engine).iterdir()})
    assert results[0] == results[1]


@pytest.mark.board("archive")
def test_threads_reach_the_kernel(bars):
    """Only a stream with several threads has a pipeline, which shows in the kernel's memory."""
    def memory(threads):
        with subprocess.Popen([signals.tool(), "convert", bars, "-qo-", f"--threads={threads}"],
                              stdout=subprocess.PIPE) as process:
            process.stdout.readline()
            used = re.search(r"VmallocUsed: *(\d+)", Path("/proc/meminfo").read_text())[1]
            return int(used), process.stdout.read()

    (alone, video), (many, same) = memory(1), memory(16)
    assert many > alone + 200 and video == same
    with boards.parameter("vicvbs", "threads", 1):
        assert memory(16)[0] < alone + 100


@pytest.mark.board("full", "archive")
def test_every_control_acts_alike_in_both(bars, tmp_path):
    """The kernel's names and ranges, at the defaults and then each one step away."""
    saved = tool.run("save")[0]
    with v4l2.Device() as device:
        moved = [f"{name}={query.default + (query.default < query.maximum)}"
                 for name, query in device.controls().items()
                 if query.type == 1 and not query.flags & v4l2.CTRL_FLAG_READ_ONLY
                 and not name.startswith("Stream")]
    words = ["--sub", bars] if "[sub]" in saved else []
    videos = [tool.convert(bars, *words)[0]]
    for text in saved, "\n".join(moved):
        (tmp_path / "set").write_text(text)
        kernel, embedded = (tool.convert(bars, *words, "--preset", tmp_path / "set", "-b",
                                         saved.split()[5], *engine)[0]
                            for engine in (KERNEL, EMBEDDED))
        assert kernel == embedded
        videos.append(kernel)
    assert videos[1] != videos[2] and (words or videos[0] == videos[1])


def test_values_on_the_board_are_used(bars):
    with v4l2.Device() as device:
        device.set("Saturation", 32)
        try:
            assert picture.bar_errors(tool.convert(bars)[0].frames[0]).saturation > 30
        finally:
            device.set("Saturation", 64)


@pytest.mark.parametrize("board", ["ntsc", "multi"])
def test_conversions_at_once_do_not_share_settings(bars, tmp_path, board):
    hues = 0, 30, -30
    jobs = [subprocess.Popen([signals.tool(), "convert", bars, "-o", tmp_path / f"{hue}.y4m",
                              f"--set=hue={hue}", "-b", board, *KERNEL])
            for hue in hues]
    assert [job.wait() for job in jobs] == [0, 0, 0]
    for hue in hues:
        alone, _ = tool.convert(bars, f"--set=hue={hue}", "-b", board, *EMBEDDED)
        assert tool.parse_y4m((tmp_path / f"{hue}.y4m").read_bytes()) == alone


@pytest.mark.parametrize("name", ["old.y4m", "old.png"])
def test_full_disk(tmp_path, name):
    noise = signals.write(tmp_path / "in.tbc", noise=5, frames=1)
    disk = tmp_path / "disk"
    disk.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=64k", "none", disk], check=True)
    try:
        (disk / name).write_text("precious")
        assert "No space left" in tool.refusal("convert", noise, "-o", disk / name, "--set=hue=9")
        assert [path.read_text() for path in disk.iterdir()] == ["precious"]
    finally:
        subprocess.run(["umount", disk], check=True)


@pytest.mark.board("pip67")
def test_captions_are_the_same_in_both(tmp_path):
    path = line21.write(tmp_path / "in", CAPTION, b"wxyz")
    assert tool.run("captions", path, *RAW)[0] == "00:00:00.200 CC1 LIVE\n"
    kernel, embedded = (tool.run("captions", path, *RAW, "--bytes", *engine)[0]
                        for engine in (KERNEL, EMBEDDED))
    assert kernel == embedded and "field2 f7 f8" in kernel


@pytest.mark.board("pip67")
def test_following_the_vbi_node(tmp_path):
    path = line21.write(tmp_path / "in", CAPTION)
    with subprocess.Popen([signals.tool(), "captions", "/dev/vbi0", "--bytes"],
                          stdout=subprocess.PIPE, text=True) as listener:
        # Its first output shows that the listener has started.
        while not select.select([listener.stdout], [], [], 0)[0]:
            assert listener.poll() is None
            tool.convert(path, *RAW, "--sub", path)
        tool.convert(path, *RAW, "--sub", path)
        assert any(line.endswith("field1 4c 49\n") for line in listener.stdout)
        listener.send_signal(signal.SIGINT)
        assert listener.wait() == -signal.SIGINT
