# SPDX-License-Identifier: GPL-2.0
"""userspace/lab/run, as its callers see it."""
import hashlib
import os
import random
import select
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

import lab
import mistaken
import signals
import tool
import tvlab.guest
from tvlab import cli, kinds, spool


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


def guest(script):
    return [lab.RUN, "--board", "none", "--timeout", "120", "--", "bash", "-c", script]


def test_pipes_can_be_opened_by_name_and_stay_blocking():
    (source, to_source), (from_target, target) = os.pipe(), os.pipe()
    os.write(to_source, b"word")
    os.close(to_source)
    subprocess.run(guest("test -p /dev/stdin -a -p /dev/stdout && cat /dev/stdin >/dev/stdout"),
                   stdin=source, stdout=target, check=True)
    assert os.get_blocking(source) and os.get_blocking(target)
    assert os.read(from_target, 100) == b"word"


def test_files_are_files_with_the_caller_s_offsets(tmp_path):
    data = random.Random(1).randbytes(5_000_000)
    (tmp_path / "in").write_bytes(data)
    script = "test /dev/stdin -ef in -a /dev/stdout -ef out && dd bs=1M count=3 status=none"
    with open(tmp_path / "in", "rb", 0) as source, open(tmp_path / "out", "wb", 0) as target:
        source.seek(5)
        target.write(b"before")
        subprocess.run(guest(script), stdin=source, stdout=target, cwd=tmp_path, check=True)
        target.write(b"after")
        assert source.tell() == 5 + (3 << 20)
    assert (tmp_path / "out").read_bytes() == b"before" + data[5:5 + (3 << 20)] + b"after"


@pytest.mark.parametrize("mode", ["wb", "ab"])
def test_a_log_that_others_write_too_loses_nothing(mode, tmp_path):
    (tmp_path / "four").write_text("4\n")
    script = "echo 1; echo 2 >&2; touch waiting; read; cat four; echo 5 >&2; echo 6"
    with open(tmp_path / "log", mode, 0) as log:
        with subprocess.Popen(guest(script), stdin=subprocess.PIPE, stdout=log, stderr=log,
                              cwd=tmp_path) as process:
            spool.wait(lambda: (tmp_path / "waiting").exists() or process.poll() is not None)
            log.write(b"3\n")
    assert (tmp_path / "log").read_text().endswith("1\n2\n3\n4\n5\n6\n")


def test_a_capture_on_standard_input_is_not_overwritten(tmp_path):
    capture = signals.write(tmp_path / "c.tbc", frames=1)
    before = capture.read_bytes()
    done = lab.run("tvchips", "convert", "-", "--format", "y4m", "-o", capture, board="ntsc",
                   wrapper=["sh", "-c", 'exec "$@" <"$0"', capture])
    assert done.returncode == 1 and b"both an input and the output" in done.stderr
    assert capture.read_bytes() == before


@pytest.mark.parametrize("kind", ["pipe", "socket", "terminal", "nameless file"])
def test_input_that_the_command_does_not_read_is_left(kind, tmp_path):
    command = guest("read line; echo $line")
    if kind == "pipe":
        source, to_source = os.pipe()
    elif kind == "socket":
        source, to_source = (end.detach() for end in socket.socketpair())
    elif kind == "terminal":
        to_source, source = os.openpty()
        # The shell stays, as the terminal is hung up when the session's leader ends.
        command = ["setsid", "-wc", "sh", "-c", '"$@"; head -n 1', "sh", *command]
    else:
        source = os.memfd_create("input")
        to_source = os.open(f"/proc/self/fd/{source}", os.O_WRONLY)
    os.write(to_source, b"one\ntwo\n")
    said = subprocess.run(command, stdin=source, stdout=subprocess.PIPE, timeout=150).stdout
    if kind != "terminal":
        assert said == b"one\n" and select.select([source], [], [], 0)[0]
        said += os.read(source, 100)
    assert said == b"one\ntwo\n"


def test_long_input_from_a_socket():
    data = random.Random(1).randbytes(3_000_000)
    ours, theirs = socket.socketpair()
    with ours, theirs, subprocess.Popen(guest("md5sum"), stdin=theirs,
                                        stdout=subprocess.PIPE) as process:
        ours.sendall(data)
        ours.shutdown(socket.SHUT_WR)
        assert process.stdout.read(32).decode() == hashlib.md5(data).hexdigest()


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


def test_ctrl_c_keeps_a_recording_from_a_pipe(tmp_path):
    frames = signals.write(tmp_path / "in.tbc", frames=2).read_bytes()
    with subprocess.Popen([lab.RUN, "--", "tvchips", "convert", "-", "-o", tmp_path / "out.y4m"],
                          stdin=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(frames * 15)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 128 + signal.SIGINT
    tool.assert_bars(tool.parse_y4m((tmp_path / "out.y4m").read_bytes()).frames[10])
    assert not list(tmp_path.glob("*.part*"))


@pytest.mark.parametrize("name", ["INT", "TERM", "HUP"])
def test_a_signal_reaches_the_command(name):
    script = f"trap 'echo {name}; exit 7' {name}; echo ready; sleep 1000 & wait"
    with subprocess.Popen(["env", "--default-signal", *guest(script)], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "ready\n"
        process.send_signal(signal.Signals[f"SIG{name}"])
        assert (process.stdout.read(), process.wait()) == (f"{name}\n", 7)


def test_a_second_signal_ends_the_guest():
    script = "trap 'echo caught' TERM; echo ready; while :; do sleep 1000 & wait; done"
    with subprocess.Popen(guest(script), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          text=True) as process:
        for line in "ready\n", "caught\n":
            assert process.stdout.readline() == line
            time.sleep(tvlab.guest.SAME_SIGNAL)
            process.terminate()
        assert process.wait() == 128 + signal.SIGTERM


def test_outputs_in_memory_file_systems_reach_the_host():
    folders = [folder for folder in ("/dev/shm", "/run", os.environ.get("XDG_RUNTIME_DIR", ""))
               if os.access(folder, os.W_OK)]
    files = [Path(folder, f"tvchips-test-{os.getpid()}") for folder in folders]
    try:
        done = lab.run("sh", "-c", 'for file; do echo kept >$file; done; : >/lost', "sh", *files)
        assert files and [file.read_text() for file in files] == ["kept\n"] * len(files)
        assert b"/lost: Read-only file system" in done.stderr
    finally:
        for file in files:
            file.unlink(missing_ok=True)


def test_a_small_dev_shm():
    if subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("needs a mount namespace for a small /dev/shm")
    script = 'mount -t tmpfs -o size=64m shm /dev/shm && unset TMPDIR && exec "$@"'
    done = lab.run("dd", "if=/dev/zero", "of=/dev/null", "bs=100M", "count=1",
                   wrapper=["unshare", "-rm", "sh", "-c", script, "sh"])
    assert done.returncode == 0, done.stderr.decode()


def test_the_umask_is_the_caller_s_and_can_be_changed(tmp_path):
    lab.run("sh", "-c", "touch a; umask 077; touch b; umask 0; touch c", cwd=tmp_path, umask=0o007)
    assert [(tmp_path / name).stat().st_mode & 0o777 for name in "abc"] == [0o660, 0o600, 0o666]


def test_a_bad_log_is_refused_before_the_job(tmp_path):
    done = lab.run("echo", "ran", options=["--log", tmp_path / "no/such"])
    assert (done.returncode, done.stdout) == (125, b"") and b"no/such" in done.stderr


@pytest.mark.parametrize("right, wrong, reason", [
    ("toshiba,ta8880", "toshiba,ta8881", b'/i2c/decoder@44: unknown compatible "toshiba,ta8881"'),
    ('"tvchips,vicvbs"', '"tvchips,vicbvs"', b"no enabled node is compatible with"),
])
def test_a_wrong_board_fails_the_run(right, wrong, reason, tmp_path):
    text = (signals.ROOT / "tests/released/boards/multi.dts").read_text()
    assert right in text
    (tmp_path / "mine.dts").write_text(text.replace(right, wrong))
    done = lab.run("echo", "ran", board=tmp_path / "mine.dts")
    assert (done.returncode, done.stdout) == (125, b"") and reason in done.stderr


def test_a_board_with_other_chips_boots_and_its_mistake_is_named(tmp_path):
    board = mistaken.write(tmp_path, "&pip { vdd-supply = <&v9>; };" + mistaken.EEPROM
                           + mistaken.FALLBACK)
    done = lab.run("tvchips", "boards", board=board)
    assert done.returncode == 0 and b"powered: /dev/media0" in done.stdout
    [finding] = tool.call("check", board).stdout.splitlines()
    assert b"lab: " + finding + b"\n" in done.stderr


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


def test_no_time_limit_unless_one_is_given(monkeypatch):
    jobs = []
    monkeypatch.setattr(sys, "argv", ["run", "--", "true"])
    monkeypatch.setattr(tvlab.guest, "run", jobs.append)
    cli._run(cli._parse())
    assert [job.timeout for job in jobs] == [None]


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
