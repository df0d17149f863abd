# SPDX-License-Identifier: GPL-2.0
"""A small V4L2 client for guest tests. Failed ioctls raise OSError."""
import ctypes as c
import errno
import fcntl
import mmap
import os
import select
from collections import namedtuple

CAPTURE, OUTPUT, RAW_VBI, SLICED_VBI = 1, 2, 4, 6
MMAP, USERPTR, DMABUF = 1, 2, 4
FIELD_NONE, FIELD_INTERLACED = 1, 4
BUF_FLAG_ERROR, BUF_FLAG_LAST = 0x40, 0x100000
IN_ST_NO_SIGNAL, IN_ST_NO_COLOR = 0x2, 0x4
EVENT_VSYNC = 1
EVENT_EOS, EVENT_CTRL, EVENT_SOURCE_CHANGE, EVENT_VICVBS_FRAME = 2, 3, 5, 0x08002200
CTRL_FLAG_READ_ONLY, CTRL_FLAG_INACTIVE, CTRL_FLAG_VOLATILE = 0x4, 0x10, 0x80
CTRL_MENU, CTRL_BUTTON, CTRL_CLASS, CTRL_INTEGER_MENU = 3, 4, 6, 9
STD_PAL, STD_PAL_M, STD_PAL_N, STD_PAL_NC, STD_PAL_60 = 0xff, 0x100, 0x200, 0x400, 0x800
STD_NTSC, STD_NTSC_M, STD_NTSC_M_JP, STD_NTSC_443 = 0xb000, 0x1000, 0x2000, 0x4000
STD_SECAM, STD_525_60, STD_625_50, STD_ALL = 0xff0000, 0xf900, 0xff06ff, 0xffffff

# Only a hang reaches this, even under a CPU emulator.
TIMEOUT_S = 120


def structure(*fields):
    """Fields are (name, type), or a string of names that are all u32."""
    flat = []
    for field in fields:
        flat += [(n, c.c_uint32) for n in field.split()] if isinstance(field, str) else [field]
    return type("Structure", (c.Structure,), {"_fields_": flat})


def words(name, count):
    return name, c.c_uint32 * count


Capability = structure(("driver", c.c_char * 16), ("card", c.c_char * 32),
                       ("bus_info", c.c_char * 32), "version capabilities device_caps",
                       words("reserved", 3))
Format = structure("type padding width height pixelformat field bytesperline sizeimage "
                   "colorspace priv flags ycbcr_enc quantization xfer_func", words("rest", 38))
VbiFormat = structure("type padding sampling_rate offset samples_per_line sample_format",
                      words("start", 2), words("count", 2), words("rest", 42))
RequestBuffers = structure("count type memory capabilities flags")
CreateBuffers = structure("index count memory padding", ("format", Format), words("rest", 8))
Buffer = structure("index type bytesused flags field", ("seconds", c.c_int64),
                   ("microseconds", c.c_int64), words("timecode", 4), "sequence memory",
                   ("m", c.c_uint64), "length reserved request_fd")
ExportBuffer = structure("type index plane flags fd", words("reserved", 11))
Control = structure("id", ("value", c.c_int32))
QueryControl = structure("id type", ("name", c.c_char * 32), ("minimum", c.c_int32),
                         ("maximum", c.c_int32), ("step", c.c_int32), ("default", c.c_int32),
                         "flags", words("reserved", 2))
QueryMenu = structure("id index", ("name", c.c_ubyte * 32), "reserved")
Input = structure("index", ("name", c.c_char * 32), "type audioset tuner", ("std", c.c_uint64),
                  "status capabilities", words("reserved", 3))
DecoderCommand = structure("cmd flags", words("raw", 16))
Subscription = structure("type id flags", words("reserved", 5))
Event = structure("type", ("u", c.c_uint64 * 8), "pending sequence", ("time", c.c_int64 * 2), "id",
                  words("reserved", 8))

Frame = namedtuple("Frame", "data error sequence timestamp field last")


def fourcc(name):
    return int.from_bytes(name.ljust(4).encode(), "little")


def request(number, argument, direction):
    bits = ("w" in direction) | ("r" in direction) << 1
    return bits << 30 | c.sizeof(argument) << 16 | ord("V") << 8 | number


class Device:
    """A video, VBI or sub-device node."""

    def __init__(self, path="/dev/video0"):
        self.path = str(path)
        self.fd = os.open(path, os.O_RDWR | os.O_NONBLOCK)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        if self.fd >= 0:
            os.close(self.fd)
            self.fd = -1

    def ioctl(self, number, argument, direction="rw"):
        fcntl.ioctl(self.fd, request(number, argument, direction), argument)
        return argument

    def wait(self, events, timeout=TIMEOUT_S):
        poll = select.poll()
        poll.register(self.fd, events)
        return bool(poll.poll(timeout * 1000))

    def capability(self):
        return self.ioctl(0, Capability(), "r")

    def controls(self):
        """Each control's description (id, type, minimum, maximum, step, default, flags) by name."""
        found = {}
        last = 0
        while True:
            try:
                query = self.ioctl(36, QueryControl(id=last | 1 << 31))
            except OSError as error:
                if error.errno != errno.EINVAL:
                    raise
                return found
            last = query.id
            if query.type != CTRL_CLASS:
                assert query.name.decode() not in found, f"two controls are called {query.name}"
                found[query.name.decode()] = query

    def _id(self, control):
        return self.controls()[control].id if isinstance(control, str) else control

    def menu(self, control):
        """The items of a menu by index: strings, or numbers for an integer menu."""
        query = self.ioctl(36, QueryControl(id=self._id(control)))
        items = {}
        for index in range(query.minimum, query.maximum + 1):
            try:
                raw = bytes(self.ioctl(37, QueryMenu(query.id, index)).name)
            except OSError as error:
                if error.errno != errno.EINVAL:
                    raise
                continue
            items[index] = (raw.split(b"\0")[0].decode() if query.type == CTRL_MENU else
                            int.from_bytes(raw[:8], "little", signed=True))
        return items

    def get(self, control):
        return self.ioctl(27, Control(self._id(control))).value

    def set(self, control, value):
        """Set a control, given by name or ID, to a number or a menu item's text."""
        if isinstance(value, str):
            value = {text: index for index, text in self.menu(control).items()}[value]
        return self.ioctl(28, Control(self._id(control), value)).value

    def get_std(self):
        return self.ioctl(23, c.c_uint64(), "r").value

    def set_std(self, std):
        self.ioctl(24, c.c_uint64(std), "w")

    def query_std(self):
        return self.ioctl(63, c.c_uint64(), "r").value

    def input_status(self, index=0):
        return self.ioctl(26, Input(index)).status

    def inputs(self):
        found = []
        while True:
            try:
                found.append(self.ioctl(26, Input(len(found))))
            except OSError as error:
                if error.errno != errno.EINVAL:
                    raise
                return found

    def get_input(self):
        return self.ioctl(38, c.c_int(), "r").value

    def set_input(self, index):
        self.ioctl(39, c.c_int(index))

    def subscribe(self, kind, control=0):
        self.ioctl(90, Subscription(kind, self._id(control)), "w")

    def events(self):
        """The types of the events that are waiting."""
        found = []
        while self.wait(select.POLLPRI, 0):
            found.append(self.ioctl(89, Event(), "r").type)
        return found

    def get_format(self, kind):
        return self.ioctl(4, Format(kind))

    def set_format(self, kind, pixelformat, width=0, height=0, **fields):
        return self.ioctl(5, Format(type=kind, width=width, height=height,
                                    pixelformat=fourcc(pixelformat), **fields))

    def convert(self, frames, width, height, **options):
        """Play frames (bytes or arrays) as one stream. Gives each result's bytes."""
        with Stream(self, width, height, **options) as stream:
            results = [stream.play(frame) for frame in frames]
        assert not any(result.error for result in results), "a buffer came back with an error"
        return [result.data for result in results]


def heap_buffer(size):
    """The file descriptor of a new DMA buffer."""
    request = structure(("len", c.c_uint64), "fd fd_flags", ("heap_flags", c.c_uint64))(
        len=size, fd_flags=os.O_RDWR)
    with open("/dev/dma_heap/system", "rb") as heap:
        fcntl.ioctl(heap, 0xc0184800, request)
    return request.fd


class Queue:
    """The buffers of one queue, whose format has been set."""

    def __init__(self, device, kind, count=2, memory=MMAP):
        self.device, self.kind, self.memory = device, kind, memory
        if kind == RAW_VBI:
            lines = device.ioctl(4, VbiFormat(kind))
            self.size = lines.samples_per_line * sum(lines.count)
        else:
            self.size = 128 if kind == SLICED_VBI else device.get_format(kind).sizeimage
        self.maps, self.handles = [], []
        count = device.ioctl(8, RequestBuffers(count, kind, memory)).count
        self.free = list(range(count))
        for index in self.free:
            self._map(index)

    def _map(self, index):
        if self.memory == MMAP:
            handle = self.device.ioctl(9, self._buffer(index)).m
            memory = mmap.mmap(self.device.fd, self.size, offset=handle)
        elif self.memory == USERPTR:
            memory = mmap.mmap(-1, self.size)
            handle = c.addressof(c.c_char.from_buffer(memory))
        else:
            handle = heap_buffer(self.size)
            memory = mmap.mmap(handle, self.size)
        self.maps.append(memory)
        self.handles.append(handle)

    def _buffer(self, index=0, **fields):
        return Buffer(index=index, type=self.kind, memory=self.memory, **fields)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        for memory, handle in zip(self.maps, self.handles):
            memory.close()
            if self.memory == DMABUF:
                os.close(handle)
        self.maps = []
        try:
            if self.device.fd >= 0:
                self.stop()
                self.device.ioctl(8, RequestBuffers(0, self.kind, self.memory))
        except OSError as error:
            if error.errno != errno.ENODEV:
                raise

    def start(self):
        self.device.ioctl(18, c.c_int(self.kind), "w")

    def stop(self):
        self.device.ioctl(19, c.c_int(self.kind), "w")
        self.free = list(range(len(self.maps)))

    def put(self, data=None, timestamp=0):
        """Queue a free buffer, after copying data to it."""
        index = self.free[0]
        buffer = self._buffer(index, m=self.handles[index], length=self.size, seconds=timestamp)
        if data is not None:
            data = data.tobytes() if hasattr(data, "tobytes") else data
            self.maps[index][:len(data)] = data
            buffer.bytesused = len(data)
        self.device.ioctl(15, buffer)
        self.free.pop(0)

    def ready(self, timeout=0):
        return self.device.wait(select.POLLOUT if self.kind == OUTPUT else select.POLLIN, timeout)

    def take(self, copy=True):
        """Wait for the next finished buffer."""
        assert self.ready(TIMEOUT_S), "no buffer came back"
        buffer = self.device.ioctl(17, self._buffer())
        self.free.append(buffer.index)
        data = self.maps[buffer.index][:buffer.bytesused] if copy and self.kind != OUTPUT else None
        return Frame(data, bool(buffer.flags & BUF_FLAG_ERROR), buffer.sequence,
                     buffer.seconds + buffer.microseconds / 1e6, buffer.field,
                     bool(buffer.flags & BUF_FLAG_LAST))


class Stream:
    """Both queues of the mem2mem node, streaming. Strides and the picture's height are optional."""

    def __init__(self, device, width, height, capture="YUYV", output="Y16", memory=MMAP, count=2,
                 stride=0, capture_stride=0, capture_height=0):
        self.input_format = device.set_format(OUTPUT, output, width, height, bytesperline=stride)
        assert (self.input_format.width, self.input_format.height) == (width, height)
        self.format = device.set_format(CAPTURE, capture, 0, capture_height,
                                        bytesperline=capture_stride)
        self.output = Queue(device, OUTPUT, count, memory)
        self.capture = Queue(device, CAPTURE, count, memory)
        try:
            self.output.start()
            self.capture.start()
        except OSError:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        self.output.close()
        self.capture.close()

    def put(self, samples, timestamp=0):
        self.capture.put()
        self.output.put(samples, timestamp)

    def take(self, copy=True):
        frame = self.capture.take(copy)
        self.output.take()
        return frame

    def play(self, samples):
        self.put(samples)
        return self.take()
