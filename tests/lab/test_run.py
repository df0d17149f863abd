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
import signals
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


def test_streams_from_and_to_files(tmp_path):
    """The command sees pipes, which it can open by name, and the caller's files stay blocking."""
    data = random.Random(1).randbytes(5_000_000)
    (tmp_path / "in").write_bytes(data)
    (tmp_path / "out").write_bytes(b"old")
    script = "test -p /dev/stdin && test -p /dev/stdout && cat /dev/stdin >/dev/stdout"
    with open(tmp_path / "in", "rb") as source, open(tmp_path / "out", "ab") as target:
        source.seek(5)
        subprocess.run([lab.RUN, "--board", "none", "--", "sh", "-c", script], stdin=source,
                       stdout=target, check=True)
        assert os.get_blocking(source.fileno()) and os.get_blocking(target.fileno())
    assert (tmp_path / "out").read_bytes() == b"old" + data[5:]


WAITER = """
import os, select, signal
os.set_blocking(0, False)
try:
    os.read(0, 1)
except BlockingIOError:
    print("empty", flush=True)
select.select([0], [], [])
print(os.read(0, 100).decode(), flush=True)
os.set_blocking(0, True)
signal.signal(signal.SIGALRM, signal.default_int_handler)
try:
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    os.read(0, 1)
except KeyboardInterrupt:
    print("interrupted", flush=True)
print(os.read(0, 1))
"""


def test_standard_input_can_be_waited_for():
    with subprocess.Popen([lab.RUN, "--board", "none", "--timeout", "60", "--", "/usr/bin/python3",
                           "-c", WAITER], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          bufsize=0) as process:
        assert process.stdout.readline() == b"empty\n"
        process.stdin.write(b"word")
        assert [process.stdout.readline() for _ in range(2)] == [b"word\n", b"interrupted\n"]
        assert process.communicate()[0] == b"b''\n"


def test_standard_input_that_is_closed():
    done = lab.run("wc", "-c", wrapper=["sh", "-c", 'exec "$@" <&-', "sh"])
    assert (done.returncode, done.stdout) == (0, b"0\n")


def test_standard_output_that_is_full():
    done = lab.run("yes", wrapper=["sh", "-c", 'exec "$@" >/dev/full', "sh"])
    assert done.returncode == 125 and b"stdout: No space left" in done.stderr


def test_a_full_disk_spares_the_old_output(tmp_path):
    if subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("needs a mount namespace for a small disk")
    capture = signals.write(tmp_path / "in.tbc", frames=3)
    (tmp_path / "disk").mkdir()
    script = ('mount -t tmpfs -o size=1m disk disk; echo precious >disk/old.y4m; '
              '"$@"; echo $? disk/*; cat disk/old.y4m')
    done = lab.run("tvchips", "convert", capture, "-o", "disk/old.y4m", board="ntsc", cwd=tmp_path,
                   wrapper=["unshare", "-rm", "sh", "-c", script, "sh"])
    assert done.stdout == b"1 disk/old.y4m\nprecious\n" and b"No space left" in done.stderr


def test_ctrl_c_spares_the_old_output(tmp_path):
    frames = signals.write(tmp_path / "in.tbc", frames=2).read_bytes()
    (tmp_path / "old.y4m").write_text("precious")
    with subprocess.Popen([lab.RUN, "--", "tvchips", "convert", "-", "-o", tmp_path / "old.y4m"],
                          stdin=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(frames * 15)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 128 + signal.SIGINT
    assert (tmp_path / "old.y4m").read_text() == "precious"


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
    module = lab.build_module("mistakes", kinds.default(), tmp_path)
    done = lab.run("insmod", module, "make=warning")
    assert done.returncode == 125
    assert b"WARNING" in done.stderr and b"mistakes" in done.stderr


def test_choice_of_guest():
    assert kinds.choose("x86_64", "flags : avx2 avx512f") == ("uml", "")
    kind, why = kinds.choose("x86_64", "flags : avx2 amx_bf16 amx_tile")
    assert kind == "uml-7.x" and "AMX" in why
    kind, why = kinds.choose("aarch64", "")
    assert kind.endswith("-6.12") and "aarch64" in why
