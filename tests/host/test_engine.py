# SPDX-License-Identifier: GPL-2.0
"""The embedded engine gives the modules' pictures, and their reasons for refusing a board."""
import os
import platform
import re
import shutil
import subprocess

import pytest

import checksums
import hostpath
import signals
import tool
from tvlab import build, stock

EMBEDDED = "--engine", "embedded"
THREADS = 1, 2, 7
BOARDS = signals.ROOT / "tests/boards"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("clips")


def compute(case, folder, level, threads, **options):
    return checksums.compute(case, folder, *EMBEDDED, "--threads", threads,
                             env=os.environ | {"TVCHIPS_CPU_MASK": level}, **options)


@pytest.mark.parametrize("board", checksums.SYSTEMS)
def test_stored_checksums(folder, board):
    """Every clip is converted, and every board under each mask and with each count. archive
    takes every pair of the two, since only a board with a 3D separator uses threads."""
    cases = [case for case in checksums.CASES if case.board == board]
    levels, stored = hostpath.levels(), checksums.stored()
    runs = len(levels) * len(THREADS) if board == "archive" else max(len(cases), len(THREADS))
    for run in range(runs):
        case, threads = cases[run % len(cases)], THREADS[run % len(THREADS)]
        level = levels[-1 - (run + run // len(THREADS)) % len(levels)]
        assert compute(case, folder, level, threads) == stored[case], (case, level, threads)


@pytest.mark.skipif(platform.machine() == "aarch64", reason="NEON runs natively here")
@pytest.mark.parametrize("board, system, threads", [
    ("archive", "ntsc", 2), ("archive", "pal", 7), ("full", "ntsc", 1), ("pip83", "secam", 1),
    ("svhs-multi", "pal-m", 1)])
def test_stored_checksums_with_neon(folder, board, system, threads):
    """Between them these have every chip and board part at work."""
    if not (shutil.which("qemu-aarch64") and shutil.which("aarch64-linux-gnu-gcc")):
        pytest.skip("qemu-user or the cross compiler is not installed")
    program = build.tool("arm64") / "tvchips"
    root = stock.foreign_root("arm64")
    libraries = root / "usr/lib/aarch64-linux-gnu"
    qemu = ["qemu-aarch64", libraries / "ld-linux-aarch64.so.1", "--library-path", libraries]
    case = checksums.Case(board, system)
    assert compute(case, folder, "neon", threads, program=[*qemu, program]) \
        == checksums.stored()[case]


def test_an_unknown_mask_is_refused(folder):
    said = tool.refusal("convert", checksums.clip(folder, "ntsc"), "-o-", *EMBEDDED,
                        env=os.environ | {"TVCHIPS_CPU_MASK": "mmx"})
    assert "TVCHIPS_CPU_MASK" in said and "scalar, ssse3, avx2 or neon" in said


def test_it_runs_no_other_program_and_does_not_sleep(folder, tmp_path):
    """The drivers of this board wait for a memory to clear, and between two messages."""
    subprocess.run(["strace", "-fqq", "-o", tmp_path / "calls", "-e", "signal=none", "-e",
                    "trace=execve,nanosleep,clock_nanosleep", signals.tool(), "convert",
                    checksums.clip(folder, "ntsc"), "-b", "full", "-o", tmp_path / "out.png",
                    *EMBEDDED], check=True)
    assert re.findall(r"(\w+)\(", (tmp_path / "calls").read_text()) == ["execve"]


def test_it_hides_no_function_of_a_library():
    """The kernel's names are not reserved in a program: libi2c has some of them too."""
    def defined(*words):
        lines = subprocess.check_output(["nm", "--defined-only", *words], text=True).splitlines()
        return {line.split()[-1].split("@")[0] for line in lines if line}

    linked = subprocess.check_output(["ldd", signals.tool()], text=True)
    libraries = re.findall(r"=> (/\S+)", linked)
    engine = defined("-g", signals.ROOT / "build/engine/engine.o")
    assert "engine_play" in engine and not engine & defined("-D", *libraries)


def test_memory_with_sixteen_threads(tmp_path):
    """It stays under 200 MiB, and does not grow with the length."""
    data = signals.write(tmp_path / "in.tbc", "pal", frames=4).read_bytes()
    peaks = []
    with subprocess.Popen([signals.tool(), "convert", "-", "-qo-", "--depth=10", "--threads=16",
                           *EMBEDDED], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        for _ in range(2):
            process.stdin.write(data * 8)
            with open(f"/proc/{process.pid}/status") as status:
                peaks.append(int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) / 1024)
    assert process.returncode == 0 and peaks[1] < min(200, peaks[0] + 4)


def test_supplies_reset_lines_and_clocks(tmp_path):
    video, said = tool.convert(signals.write(tmp_path / "in.tbc", frames=1), "--board",
                               BOARDS / "supplied.dts")
    assert said.endswith(" embedded engine, NTSC, board supplied\n")
    tool.assert_bars(video.frames[0])


@pytest.mark.parametrize("old, new, cause", [
    ("<14318180>", "<12000000>", "/bus/comb@5a: a clock of 12000000 Hz"),
    ("<&bus 8 1>", "<&bus 0 1>", "/bus/dnr@5f: reset-gpios takes line 0"),
    ("<&bus 8 1>", "<&bus 8 0>", "/bus/dnr@5f: cannot power the chip"),
    ("enable-active-high;", "", "/bus/comb@5a: cannot power the chip"),
    ("toshiba,tc90a11", "toshiba,tc90a12", "/bus/dnr@5f: unknown compatible"),
    (" BOARD(d)", " REAL_BOARD(d)", "/supplied: real hardware needs the kernel")])
def test_wrong_wiring(folder, tmp_path, old, new, cause):
    shutil.copy(BOARDS / "parts.dtsi", tmp_path)
    (tmp_path / "tv.dts").write_text((BOARDS / "supplied.dts").read_text().replace(old, new))
    done = tool.call("convert", checksums.clip(folder, "ntsc"), "-o-", "-btv.dts", cwd=tmp_path)
    assert done.returncode == 1
    assert re.match(rf"tvchips: tv.dts(:\d+)?: {cause}", done.stderr.decode())


def test_wrong_graphs_get_the_lines_of_check(folder):
    done = tool.call("convert", checksums.clip(folder, "ntsc"), "-o-", "-b", BOARDS / "wrong.dts")
    assert done.returncode == 1 and not done.stdout
    assert done.stderr.replace(b"tvchips: ", b"") == tool.call("check", BOARDS / "wrong.dts").stdout
