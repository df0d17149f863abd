# SPDX-License-Identifier: GPL-2.0
"""What the lab promises inside a guest."""
import mmap
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

import v4l2

pytestmark = pytest.mark.board("none")


@pytest.mark.parametrize("program", ["v4l2-ctl", "v4l2-compliance"])
def test_v4l_utils_are_recent(program):
    text = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    assert tuple(map(int, re.search(r"(\d+)\.(\d+)", text).groups())) >= (1, 30)


def test_modules_load_and_unload():
    subprocess.run(["modprobe", "i2c-stub", "chip_addr=0x10"], check=True)
    assert Path("/sys/module/i2c_stub").exists()
    subprocess.run(["rmmod", "i2c-stub"], check=True)
    assert not Path("/sys/module/i2c_stub").exists()


def exercise(path):
    """Mixes the ways of reading and writing a file, and gives what each read saw."""
    rng = random.Random(1)
    seen = []
    fd = os.open(path, os.O_RDWR | os.O_CREAT)
    with open(path, "ab", buffering=0) as appender:
        for _ in range(150):
            appender.write(rng.randbytes(rng.randrange(1, 9000)))
            size = os.fstat(fd).st_size
            at, data = rng.randrange(size), rng.randbytes(rng.choice([1, 4096, 5000, 300001]))
            way = rng.randrange(5)
            if way == 0:
                os.pwritev(fd, [data[:7], b"", data[7:]], at + 100)
            elif way == 1:
                os.ftruncate(fd, at)
            else:
                with mmap.mmap(fd, size) as view:
                    seen.append(view[:])
                    view[at] = data[0]
                    if way == 2:
                        os.pwrite(fd, data, at + 1)
                        seen += [view[:], os.pread(fd, 10, at)]
            seen.append(os.pread(fd, 400000, at // 2))
    os.close(fd)
    return list(map(hash, seen))


def test_host_files_behave_as_the_guest_s_own(tmp_path):
    own = Path("/dev/scratch/exercise")
    assert exercise(tmp_path / "file") == exercise(own)
    assert (tmp_path / "file").read_bytes() == own.read_bytes()


@pytest.mark.kernel("uml", "uml-7.x", "debug")
def test_host_files_pass_through_a_dma_buffer(tmp_path):
    data = random.Random(1).randbytes(50000)
    (tmp_path / "in").write_bytes(data)
    with mmap.mmap(v4l2.heap_buffer(len(data)), len(data)) as memory:
        with open(tmp_path / "in", "rb", buffering=0) as file:
            assert file.readinto(memory) == len(data)
        with open(tmp_path / "out", "wb", buffering=0) as file:
            assert file.write(memory) == len(data)
    assert (tmp_path / "out").read_bytes() == data


@pytest.mark.kernel("uml", "uml-7.x", "debug")
def test_host_files_take_none_of_the_guest_s_memory(tmp_path):
    def cached_kib():
        return int(re.search(r"^Cached: *(\d+)", Path("/proc/meminfo").read_text(), re.M)[1])

    before = cached_kib()
    with open(tmp_path / "file", "w+b") as file:
        for _ in range(32):
            file.write(bytes(1000000))
        file.seek(0)
        assert sum(map(len, iter(lambda: file.read(1000000), b""))) == 32000000
        assert cached_kib() - before < 1000
