# SPDX-License-Identifier: GPL-2.0
"""The guest's side of a command's standard streams and signals. streams.py is the host's side."""
import fcntl
import itertools
import os
import struct
import termios
import threading
from collections.abc import Callable
from typing import Any, Optional

from . import spool

HOSTIO_READ_END, HOSTIO_WRITE_END, HOSTIO_SHARE_OFFSET = 0x6800, 0x6801, 0x40086802


def _hostio(request: int, argument: Any) -> Any:
    with open("/dev/hostio", "rb", buffering=0) as device:
        return fcntl.ioctl(device, request, argument)


def _open_file(file: Optional[dict[str, Any]], flags: int) -> Optional[int]:
    """Open the caller's regular file at the caller's offset, if the guest sees that same file."""
    if not file:
        return None
    try:
        fd = os.open(file["path"], flags)
    except OSError:
        return None
    try:
        status = os.fstat(fd)
        # 9p gives files other inode numbers.
        if (status.st_ino == file["inode"] or
                (status.st_size, status.st_mtime_ns) == (file["size"], file["mtime"])):
            os.lseek(fd, file["offset"], os.SEEK_SET)
            if flags == os.O_WRONLY:
                _hostio(HOSTIO_SHARE_OFFSET, struct.pack("ii", fd, file["fd"]))
            return fd
    except OSError:
        pass
    os.close(fd)
    return None


class _SpooledInput:
    """A pipe that is filled with the pieces that lender.py offers."""

    def __init__(self, stream: str) -> None:
        self.fd, self.to_pipe = os.pipe()
        fcntl.fcntl(self.fd, fcntl.F_SETPIPE_SZ, spool.PIECE)
        self.lock = threading.Lock()
        self.written = 0
        threading.Thread(target=self._feed, args=(stream,), daemon=True).start()

    def _unread(self) -> int:
        return int(struct.unpack("i", fcntl.ioctl(self.fd, termios.FIONREAD, bytes(4)))[0])

    def _feed(self, stream: str) -> None:
        for number in itertools.count():
            data = spool.get(f"{stream}.{number}")
            if not data:
                break
            # The pipe is empty and holds a whole piece, so this does not wait.
            with self.lock:
                self.written += os.write(self.to_pipe, data)
            spool.wait(lambda: not self._unread())
            os.unlink(f"{stream}.{number}")
        os.close(self.to_pipe)

    def bytes_read(self) -> int:
        with self.lock:
            return self.written - self._unread()


class Streams:
    """Opens the command's three descriptors, each in the most direct way that it can."""

    def __init__(self, job: dict[str, Any]) -> None:
        self.folder, self.host = job["folder"], job["streams"]
        self.last_steps: list[Callable[[], object]] = []
        if job["terminal"]:
            self.descriptors = [os.open(job["terminal"], os.O_RDWR | os.O_NOCTTY)] * 3
        else:
            self.descriptors = [self._input(), self._output(0, "stdout"), self._output(1, "stderr")]

    def _report_input(self, count: Callable[[], int]) -> None:
        self.last_steps.append(lambda: spool.put(f"{self.folder}/stdin.read", b"%d" % count()))

    def _input(self) -> int:
        if self.host.get("input_pipe"):
            return int(_hostio(HOSTIO_READ_END, self.host["input_pipe"]))
        file = self.host["input_file"]
        fd = _open_file(file, os.O_RDONLY)
        if fd is None:
            spooled = _SpooledInput(f"{self.folder}/stdin")
            self._report_input(spooled.bytes_read)
            return spooled.fd
        start: int = file["offset"]
        self._report_input(lambda: os.lseek(self.descriptors[0], 0, os.SEEK_CUR) - start)
        return fd

    def _output(self, index: int, name: str) -> int:
        if "output_pipes" not in self.host:
            source, pipe = os.pipe()
            spool.widen(pipe)
            sender = threading.Thread(target=spool.send, args=(source, f"{self.folder}/{name}"))
            sender.start()
            self.last_steps += [lambda: os.close(pipe), sender.join]
            return pipe
        fd = _open_file(self.host["output_files"][index], os.O_WRONLY)
        if fd is None:
            return int(_hostio(HOSTIO_WRITE_END, self.host["output_pipes"][index]))
        # An empty write passes the command's last seek on to the host.
        self.last_steps.append(lambda: os.write(self.descriptors[1 + index], b""))
        return fd

    def wait_for_signal(self) -> int:
        if "signal_pipe" in self.host:
            return os.read(_hostio(HOSTIO_READ_END, self.host["signal_pipe"]), 1)[0]
        return spool.get(f"{self.folder}/signal")[0]

    def finish(self) -> None:
        """Deliver the last output, and tell the host how much input was read."""
        for step in self.last_steps:
            step()
