# SPDX-License-Identifier: GPL-2.0
"""A chip on an emulated I2C bus, as a guest test sees it through debugfs, sysfs and i2c-dev."""
import fcntl
import os
from collections import namedtuple
from pathlib import Path

DEBUGFS = Path("/sys/kernel/debug/vicvbs")
I2C_SLAVE_FORCE = 0x0706

Message = namedtuple("Message", "time_us address read data nak violation")


def parse(line):
    line, _, violation = line.partition(" # ")
    time_us, address, direction, *words = line.split()
    data = bytes(int(word, 16) for word in words if word not in ("NAK", "..."))
    return Message(int(time_us), int(address, 16), direction == "r", data, "NAK" in words,
                   violation or None)


def read_log(path):
    return [parse(line) for line in path.read_text().splitlines() if not line.startswith("#")]


def violations():
    """The messages on all buses that broke a datasheet rule."""
    return [message for path in DEBUGFS.glob("i2c-*/violations") for message in read_log(path)]


def adapter_name(adapter):
    return Path("/sys/bus/i2c/devices", adapter, "name").read_text().split()[-1]


class Chip:
    """The chip of this name, such as "ta8880": the first, or the one at an address or on a bus.

    A bus goes by the name of its node in the device tree.
    """

    def __init__(self, name, address=None, on=None):
        found = [path.parent for path in sorted(DEBUGFS.glob("i2c-*/*/compatible"))
                 if path.read_text().strip().endswith("," + name)
                 and address in (None, int(path.parent.name, 16))
                 and on in (None, adapter_name(path.parents[1].name))]
        if not found:
            raise LookupError(f"no {name} is on an emulated bus")
        self.name = name
        self.debugfs = found[0]
        self.address = int(self.debugfs.name, 16)
        self.bus = int(self.debugfs.parent.name[len("i2c-"):])
        self.client = f"{self.bus}-{self.address:04x}"
        self.sysfs = Path("/sys/bus/i2c/devices", self.client)

    @property
    def subdev(self):
        return "/dev/" + next(self.sysfs.glob("video4linux/v4l-subdev*")).name

    def clear(self):
        """Empty the bus's log and its violations."""
        for name in "log", "violations":
            (self.debugfs.parent / name).write_text("\n")

    def _logged(self, name):
        return [message for message in read_log(self.debugfs.parent / name)
                if message.address == self.address]

    def messages(self):
        return self._logged("log")

    def violations(self):
        return self._logged("violations")

    def writes(self):
        """The bytes of each acknowledged write that is more than a sub-address."""
        return [message.data for message in self.messages()
                if not message.read and not message.nak and len(message.data) > 1]

    def _words(self, name):
        return [int(line.split()[1], 16) for line in (self.debugfs / name).read_text().splitlines()]

    def registers(self):
        return self._words("registers")

    def status(self):
        return self._words("status")

    def nak(self, count):
        """NAK the count-th transfer from now; 0 cancels. Gives what was left of the last order."""
        return self._order("nak", count)

    def nak_write(self, count):
        """As nak(), but only what writes() shows is counted."""
        return self._order("nak_write", count)

    def _order(self, name, count):
        left = int((self.debugfs / name).read_text())
        (self.debugfs / name).write_text(f"{count}\n")
        return left

    def glitch(self):
        (self.debugfs / "glitch").write_text("1\n")

    def transfer(self, data=None, read=0):
        """Behind the driver's back, write data as one message and then read as another."""
        fd = os.open(f"/dev/i2c-{self.bus}", os.O_RDWR)
        try:
            fcntl.ioctl(fd, I2C_SLAVE_FORCE, self.address)
            if data is not None:
                os.write(fd, bytes(data))
            return os.read(fd, read) if read else b""
        finally:
            os.close(fd)

    def unbind(self):
        Path("/sys/bus/i2c/drivers", self.name, "unbind").write_text(self.client)

    def bind(self):
        # A buffered file would repeat a failed write when it is closed.
        with open(f"/sys/bus/i2c/drivers/{self.name}/bind", "wb", buffering=0) as file:
            file.write(self.client.encode())
