# SPDX-License-Identifier: GPL-2.0
"""Imported buffers whose caches are not coherent. The file runs itself in a guest."""
import fcntl
import sys
from pathlib import Path

import boards
import lab
import signals
import v4l2
from tvlab import host, kinds


def test_buffers_that_are_not_coherent(tmp_path):
    module = lab.build_module("noncoherent", kinds.default(), tmp_path)
    done = lab.run("env", f"PYTHONPATH={host.TOP}/tests/lib:{host.LAB}", sys.executable, __file__,
                   module, board="ntsc")
    assert done.returncode == 0, done.stderr.decode()


def in_guest(module):
    boards.run("insmod", module)
    clip = signals.generate("ntsc", 4, pan=4)
    with open("/dev/noncoherent", "rb") as exporter, v4l2.Device() as device:
        v4l2.heap_buffer = lambda size: fcntl.ioctl(exporter, 0, size)
        same = device.convert(clip, 910, 525, memory=v4l2.DMABUF) == device.convert(clip, 910, 525)
        assert same, "the pictures differ"
        # These are never dequeued.
        with v4l2.Stream(device, 910, 525, memory=v4l2.DMABUF) as stream:
            stream.put(clip[0])
            stream.capture.put()
    assert Path("/sys/module/noncoherent/parameters/open_accesses").read_text() == "0\n"


if __name__ == "__main__":
    in_guest(sys.argv[1])
