# SPDX-License-Identifier: GPL-2.0
"""Whatever a program does, what it took from the limits comes back when it ends.

TVCHIPS_WALK_STEPS sets the length of each random walk.
"""
import collections
import contextlib
import ctypes
import errno
import mmap
import os
import random
from pathlib import Path

import pytest

import boards
import v4l2

pytestmark = pytest.mark.board("none")

LIMIT_MIB = 12
MIB = 1 << 20
REQBUFS, QUERYBUF, QBUF, EXPBUF, DQBUF, STREAMON, STREAMOFF = 8, 9, 15, 16, 17, 18, 19
UNSUBSCRIBE, CREATE_BUFS, PREPARE_BUF = 91, 92, 93
PIP_SWAP, INPUT = 0x00982b0d, 0x00982b0f
MEMORIES = v4l2.MMAP, v4l2.USERPTR, v4l2.DMABUF
QUEUES = {"vicvbs": [v4l2.OUTPUT, v4l2.CAPTURE], "vicvbs-sub": [v4l2.OUTPUT],
          "vicvbs-vbi": [v4l2.SLICED_VBI], "vicvbs-overlay": [v4l2.OUTPUT]}


@pytest.fixture
def board():
    with boards.loaded("tv", options=[f"buffer_mib={LIMIT_MIB}"]):
        yield


@pytest.fixture
def heap():
    """Makes DMA buffers, and closes them after the test."""
    def make(size):
        made.append(v4l2.heap_buffer(size))
        return made[-1]

    if not Path("/dev/dma_heap/system").exists():
        pytest.skip("this kernel has no system DMA heap")
    made = []
    yield make
    for handle in made:
        os.close(handle)


def address(memory):
    return ctypes.addressof(ctypes.c_char.from_buffer(memory))


def error_of(call, *arguments):
    try:
        call(*arguments)
    except OSError as error:
        return error.errno
    return 0


def create(device, size):
    wanted = device.get_format(v4l2.OUTPUT)
    wanted.sizeimage = size
    device.ioctl(CREATE_BUFS, v4l2.CreateBuffers(count=1, memory=v4l2.MMAP, format=wanted))


def assert_nothing_is_taken():
    """Each limit can be reached, to the last page, file and stream, and none can be passed."""
    assert Path("/sys/module/vicvbs/refcnt").read_text() == "0\n"
    with v4l2.Device() as device:
        assert error_of(create, device, LIMIT_MIB * MIB + 1) == errno.ENOMEM
        create(device, LIMIT_MIB * MIB)
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(v4l2.Device()) for _ in range(128)]
        assert error_of(v4l2.Device) == errno.EMFILE
        for file in files[:17]:
            file.ioctl(REQBUFS, v4l2.RequestBuffers(1, v4l2.OUTPUT, v4l2.USERPTR))
        assert [error_of(file.ioctl, STREAMON, ctypes.c_int(v4l2.OUTPUT), "w")
                for file in files[:17]] == [0] * 16 + [errno.EBUSY]


@pytest.mark.parametrize("memory", [v4l2.USERPTR, v4l2.DMABUF])
def test_buffer_that_is_queued_again_too_short(board, heap, memory):
    region = mmap.mmap(-1, 2 * MIB)
    handle = address(region) if memory == v4l2.USERPTR else heap(2 * MIB)
    with v4l2.Device() as device:
        device.ioctl(REQBUFS, v4l2.RequestBuffers(1, v4l2.CAPTURE, memory))
        for length, error in [(2 * MIB, 0), (4096, errno.EINVAL)] * LIMIT_MIB:
            assert error_of(device.ioctl, QBUF, v4l2.Buffer(
                type=v4l2.CAPTURE, memory=memory, m=handle, length=length)) == error
            device.ioctl(STREAMOFF, ctypes.c_int(v4l2.CAPTURE), "w")
    assert_nothing_is_taken()


def test_memory_past_the_limit_is_not_touched(board, heap):
    def resident():
        return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE

    size = 2 * LIMIT_MIB * MIB
    region = mmap.mmap(-1, size)
    before = resident()
    # A DMA buffer is mapped whole, however little of it is queued.
    for memory, handle, length in ((v4l2.USERPTR, address(region), size),
                                   (v4l2.DMABUF, heap(size), MIB)):
        with v4l2.Device() as device:
            device.ioctl(REQBUFS, v4l2.RequestBuffers(1, v4l2.CAPTURE, memory))
            assert error_of(device.ioctl, QBUF, v4l2.Buffer(
                type=v4l2.CAPTURE, memory=memory, m=handle, length=length)) == errno.ENOMEM
        assert resident() - before < size / 2
    assert_nothing_is_taken()


@pytest.mark.parametrize("way", ["exported", "mapped"])
def test_memory_that_outlasts_its_queue_still_counts(board, way):
    with v4l2.Device() as device:
        create(device, LIMIT_MIB * MIB)
        if way == "exported":
            kept = open(device.ioctl(EXPBUF, v4l2.ExportBuffer(type=v4l2.OUTPUT)).fd, "rb")
        else:
            kept = mmap.mmap(device.fd, MIB)
        with kept:
            device.ioctl(REQBUFS, v4l2.RequestBuffers(0, v4l2.OUTPUT, v4l2.MMAP))
            assert error_of(create, device, MIB) == errno.ENOMEM
    assert_nothing_is_taken()


def test_an_exported_buffer_outlasts_the_module():
    with boards.loaded("multi"), v4l2.Device() as device:
        create(device, MIB)
        handle = device.ioctl(EXPBUF, v4l2.ExportBuffer(type=v4l2.OUTPUT)).fd
    with open(handle, "rb"), mmap.mmap(handle, MIB, prot=mmap.PROT_READ) as memory:
        assert memory[:] == bytes(MIB)


class Walker:
    """Makes calls in any order on one node, with arguments that are mostly right."""

    def __init__(self, rng, name, dma_buffers, seen):
        self.rng, self.name, self.dma_buffers, self.seen = rng, name, dma_buffers, seen
        self.region = mmap.mmap(-1, 5 * MIB)
        self.device = v4l2.Device(boards.nodes(name)[0])
        self.memory = collections.defaultdict(lambda: v4l2.MMAP)
        self.mapping = None

    def close(self):
        self.device.close()
        self.mapping = None

    def step(self):
        weights = {self.qbuf: 30, self.dqbuf: 10, self.reqbufs: 6, self.streamon: 8,
                   self.streamoff: 5, self.prepare_buf: 4, self.create_bufs: 2, self.s_fmt: 3,
                   self.map: 2, self.expbuf: 1, self.read: 1, self.s_std: 1, self.events: 2,
                   self.reopen: 1, self.drain: 2, self.s_input: 2, self.swap: 1}
        call, = self.rng.choices(list(weights), weights.values())
        kind = self.rng.choice(QUEUES[self.name])
        self.seen.add((call.__name__, self.memory[kind], error_of(call, kind)))

    def mostly(self, usual, *others):
        return usual if self.rng.random() < 0.85 else self.rng.choice(others)

    def buffer(self, kind):
        memory = self.mostly(self.memory[kind], *MEMORIES)
        length = self.mostly(2 * MIB, 0, 64, 4096, 4 * MIB)
        if memory == v4l2.DMABUF:
            handle, size = self.rng.choice(self.dma_buffers)
            handle, length = self.mostly(handle, self.device.fd, 9999), min(length, size)
        else:
            handle = self.mostly(address(self.region), address(self.region) + 1,
                                 address(self.region) + 4098, 4096)
        used = self.device.get_format(kind).sizeimage if kind == v4l2.OUTPUT else 0
        return v4l2.Buffer(index=self.mostly(self.rng.randrange(2), 2, 3, 99), type=kind,
                           memory=memory, m=handle, length=length,
                           bytesused=self.mostly(used, 1, 8 * MIB))

    def qbuf(self, kind):
        self.device.ioctl(QBUF, self.buffer(kind))

    def prepare_buf(self, kind):
        self.device.ioctl(PREPARE_BUF, self.buffer(kind))

    def dqbuf(self, kind):
        self.device.ioctl(DQBUF, self.buffer(kind))

    def reqbufs(self, kind):
        memory = self.rng.choice(MEMORIES)
        self.device.ioctl(REQBUFS, v4l2.RequestBuffers(self.mostly(2, 0, 1, 32), kind, memory))
        self.memory[kind] = memory

    def create_bufs(self, kind):
        wanted = self.device.get_format(kind)
        wanted.sizeimage = self.mostly(wanted.sizeimage, 1, 3 * MIB, 17 * MIB)
        self.device.ioctl(CREATE_BUFS, v4l2.CreateBuffers(count=self.rng.randrange(3),
                                                          memory=self.memory[kind], format=wanted))

    def streamon(self, kind):
        self.device.ioctl(STREAMON, ctypes.c_int(kind), "w")

    def streamoff(self, kind):
        self.device.ioctl(STREAMOFF, ctypes.c_int(kind), "w")

    def s_fmt(self, kind):
        self.device.set_format(kind, self.rng.choice(["Y16", "GREY", "NV12", "XR24"]),
                               self.rng.randrange(700, 1300), self.rng.randrange(470, 640),
                               field=self.rng.randrange(11))

    def map(self, kind):
        found = self.device.ioctl(QUERYBUF, v4l2.Buffer(type=kind))
        if found.memory == v4l2.MMAP:
            self.mapping = mmap.mmap(self.device.fd, found.length, offset=found.m)

    def expbuf(self, kind):
        os.close(self.device.ioctl(EXPBUF, v4l2.ExportBuffer(type=kind)).fd)

    def read(self, kind):
        os.read(self.device.fd, 128)

    def s_std(self, kind):
        self.device.set_std(self.rng.choice([v4l2.STD_ALL, v4l2.STD_PAL, v4l2.STD_NTSC]))

    def s_input(self, kind):
        number = self.mostly(self.rng.randrange(2), 2, 3)
        if self.rng.randrange(2):
            self.device.set_input(number)
        else:
            self.device.set(INPUT, number)

    def swap(self, kind):
        self.device.set(PIP_SWAP, 0)

    def events(self, kind):
        self.device.events()
        if self.mostly(True, False):
            self.device.subscribe(v4l2.EVENT_SOURCE_CHANGE)
        else:
            self.device.ioctl(UNSUBSCRIBE, v4l2.Subscription(), "w")

    def drain(self, kind):
        self.device.ioctl(96, v4l2.DecoderCommand(self.rng.randrange(2)))

    def reopen(self, kind):
        self.close()
        self.device = v4l2.Device(self.device.path)


@pytest.mark.parametrize("seed", [1, 2])
def test_random_walk(board, heap, seed):
    rng, seen = random.Random(seed), set()
    dma_buffers = [(heap(size), size) for size in (4096, 2 * MIB, 2 * MIB, 4 * MIB)]
    with contextlib.ExitStack() as stack:
        walkers = [stack.enter_context(contextlib.closing(Walker(rng, name, dma_buffers, seen)))
                   for name in ("vicvbs", *QUEUES)]
        for _ in range(boards.amount("WALK_STEPS", 8000)):
            rng.choice(walkers).step()
    assert {(0, "s_input"), (errno.EBUSY, "s_input"), (0, "swap")} <= {
        (error, call) for call, _, error in seen}
    with v4l2.Device() as device:
        device.set("Input", 0)
    assert_nothing_is_taken()
    for memory in MEMORIES:
        assert {("qbuf", memory, 0), ("qbuf", memory, errno.EINVAL), ("dqbuf", memory, 0)} <= seen
    assert {("qbuf", v4l2.USERPTR, errno.ENOMEM), ("qbuf", v4l2.DMABUF, errno.ENOMEM)} <= seen
    with v4l2.Device() as device:
        device.set_std(v4l2.STD_ALL)
    boards.assert_decodes()
