# SPDX-License-Identifier: GPL-2.0
"""userspace/lab/run, as its callers see it."""
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

import lab
from tvlab import kinds


def processes_with(text):
    found = []
    for path in Path("/proc").glob("[0-9]*/environ"):
        try:
            found += [path] if text.encode() in path.read_bytes() else []
        except OSError:
            pass
    return found


def test_streams_status_and_folder(tmp_path):
    data = random.Random(1).randbytes(20_000_000)
    script = 'cat; printf "a\\r\\n\\0b" >&2; echo "$0" >made-here; sleep 1000 & exit 42'
    done = lab.run("sh", "-c", script, "two  words", stdin=data, cwd=tmp_path)
    assert done.returncode == 42
    assert done.stdout == data
    assert done.stderr.endswith(b"a\r\n\0b")
    assert (tmp_path / "made-here").read_text() == "two  words\n"


def test_without_a_command_a_shell_reads_standard_input():
    done = lab.run(stdin=b"echo $((6 * 7)); no-such-program\n")
    assert (done.returncode, done.stdout) == (127, b"42\n")


def test_default_board_has_its_nodes():
    script = "test -c /dev/video0 && command -v tvchips && cat /sys/bus/i2c/devices/0-0044/name"
    done = subprocess.run([lab.RUN, "--", "sh", "-c", script], input=b"", capture_output=True)
    assert done.stdout.split()[-1] == b"ta8880", done.stderr


def test_unknown_board_lists_the_known():
    done = lab.run("true", board="nstc")
    assert done.returncode == 125
    assert b"nstc" in done.stderr and b"ntsc" in done.stderr


def test_time_limit():
    done = lab.run("sleep", "1000", options=["--timeout", "1"])
    assert done.returncode == 124
    assert b"--timeout" in done.stderr


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL, "closed pipe"])
def test_no_process_is_left(how, tmp_path):
    command = [lab.RUN, "--board", "none", "--", "sh", "-c", "while echo; do sleep 0.1; done"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          env=dict(os.environ, LAB_TEST=str(tmp_path))) as process:
        process.stdout.readline()
        assert len(processes_with(str(tmp_path))) > 1
        if how == "closed pipe":
            process.stdout.close()
        else:
            process.send_signal(how)
        process.wait(60)
    deadline = time.monotonic() + 60
    while processes_with(str(tmp_path)) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not processes_with(str(tmp_path))


def test_kernel_warning_fails_the_run(tmp_path):
    module = lab.build_mistakes(kinds.default(), tmp_path)
    done = lab.run("insmod", module, "make=warning")
    assert done.returncode == 125
    assert b"WARNING" in done.stderr and b"mistakes" in done.stderr


def test_choice_of_guest():
    assert kinds.choose("x86_64", "flags : avx2 avx512f") == ("uml", "")
    kind, why = kinds.choose("x86_64", "flags : avx2 amx_bf16 amx_tile")
    assert kind == "uml-7.x" and "AMX" in why
    kind, why = kinds.choose("aarch64", "")
    assert kind.endswith("-6.12") and "aarch64" in why
