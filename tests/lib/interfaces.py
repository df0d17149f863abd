#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Lists what programs may rely on, as facts about places: a board's node, a command, a header.

    interfaces.py          in a guest with --board none: everything, with each shipped board
    interfaces.py BOARD    the nodes that are present, as those of BOARD
"""
import collections
import contextlib
import ctypes
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import v4l2

MODULES = ["vicvbs", "tvboard", "ta8880", "tc90a80", "tc90a11", "tc9083", "tc90a67", "tvchip"]
CHIPS = MODULES[2:-1]
SIZES = {v4l2.OUTPUT: [(width, lines + extra) for extra in (0, 1) for width, lines in
                       ((909, 525), (910, 525), (917, 625), (1135, 625))],
         v4l2.CAPTURE: [(720, 480), (720, 576)]}

FormatName = v4l2.structure("index type flags", ("name", ctypes.c_char * 32),
                            ("fourcc", ctypes.c_char * 4), v4l2.words("rest", 4))


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def controls(node):
    for name, control in node.controls().items():
        key = f"{control.id:#010x}"
        access = "read-only" if control.flags & v4l2.CTRL_FLAG_READ_ONLY else "writable"
        yield f"control {key} type {control.type} {access} {name}"
        if control.type in (v4l2.CTRL_MENU, v4l2.CTRL_INTEGER_MENU):
            yield from (f"menu {key} {index} {item}"
                        for index, item in node.menu(control.id).items())
        else:
            yield f"range {key} {control.minimum} {control.maximum} {control.step}"


def formats(node):
    for kind, queue in ((v4l2.OUTPUT, "output"), (v4l2.CAPTURE, "capture")):
        for index in range(64):
            try:
                fourcc = node.ioctl(2, FormatName(index, kind)).fourcc.decode().strip()
            except OSError:
                break
            yield f"format {queue} {fourcc}"
            for size in SIZES[kind]:
                got = node.ioctl(64, v4l2.Format(kind, 0, *size, v4l2.fourcc(fourcc)))
                if (got.width, got.height, got.pixelformat) == (*size, v4l2.fourcc(fourcc)):
                    yield (f"size {queue} {fourcc} {got.width}x{got.height} "
                           f"stride {got.bytesperline} bytes {got.sizeimage}")


def nodes(board):
    for entry in Path("/sys/class/video4linux").iterdir():
        # A chip's name has the number of its bus, which is the kernel's choice.
        name = re.sub(r" \d+-00", "@", (entry / "name").read_text().strip())
        with v4l2.Device(f"/dev/{entry.name}") as node:
            facts = list(controls(node))
            if entry.name.startswith(("video", "vbi")):
                facts += [f"node /dev/{entry.name}", *formats(node)]
        yield from ((f"{board}:{name}", fact) for fact in facts)


@contextlib.contextmanager
def loaded(*parameters):
    output("modprobe", "-a", *MODULES[1:])
    output("modprobe", "vicvbs", *parameters)
    yield
    output("rmmod", "vicvbs")


def modules():
    for module in MODULES:
        yield module, "module"
        for name, kind in re.findall(r"^(\w+):.*\((.*)\)$", output("modinfo", "-p", module), re.M):
            yield module, f"parameter {name} {kind}"
    with loaded():
        driver = Path("/sys/bus/platform/drivers/vicvbs")
        yield from (("vicvbs", f"attribute {path.name}") for path in driver.glob("*board*"))
        boards = (driver / "boards").read_text().split()
    for board in boards:
        with loaded(f"board={board}"):
            yield from nodes(board)


def flags(*command):
    for letter, name, value in re.findall(r"^ +(?:(-\w), )?(--[\w-]+)( [A-Z\d])?",
                                          output(*command, "--help"), re.M):
        yield from (f"flag {flag}{' VALUE' * bool(value)}" for flag in (letter, name) if flag)


def tool():
    for command in re.findall(r"^  (\S+)", output("tvchips", "--help"), re.M):
        yield "tvchips", f"command {command}"
        yield from ((f"tvchips-{command}", fact) for fact in flags("tvchips", command))
    for chip in CHIPS:
        for line in output("tvchips", "fields", chip).splitlines():
            yield f"tvchips-fields:{chip}", f"field {line.split()[0]}"


def tree(top):
    """The lab's flags, the presets, and the constants in the headers that are installed."""
    yield from (("lab", fact) for fact in flags(top / "userspace/lab/run"))
    yield from (("tvchips", f"preset {path.stem}") for path in top.glob("userspace/presets/*.conf"))
    headers = sorted(top.glob("include/uapi/linux/*.h"))
    lines = [f'printf("{header.name} {name} %#x\\n", {name});' for header in headers for name in
             re.findall(r"^(?:#define |\t)(V4L2_\w+)[\s,]", header.read_text(), re.M)]
    with tempfile.TemporaryDirectory() as folder:
        output("cc", "-xc", "-", "-o", f"{folder}/print", f"-I{top}/include/uapi",
               *(f"-include{name}" for name in ("stdio.h", "linux/videodev2.h", *headers)),
               input="int main(void) {" + "\n".join(lines) + "}")
        for line in output(f"{folder}/print").splitlines():
            header, constant = line.split(" ", 1)
            yield header, f"constant {constant}"


def write(pairs):
    """Each fact once, below a line with all the places where it holds."""
    places, groups = collections.defaultdict(set), collections.defaultdict(list)
    for place, fact in pairs:
        places[fact].add(place)
    for fact in sorted(places):
        groups[" ".join(sorted(places[fact]))].append(fact)
    return "\n".join(f"[{where}]\n" + "".join(f"{fact}\n" for fact in facts)
                     for where, facts in sorted(groups.items()))


def read(text):
    """The facts of each place."""
    found, places = collections.defaultdict(set), []
    for line in text.splitlines():
        if line.startswith("["):
            places = line[1:-1].split()
        elif line:
            for place in places:
                found[place].add(line)
    return found


def holds(fact, present):
    """A range may grow, as long as it keeps each of its values."""
    if fact in present or not fact.startswith("range "):
        return fact in present
    _, key, *numbers = fact.split()
    low, high, step = map(int, numbers)
    for other in present:
        if other.startswith(f"range {key} "):
            least, most, pitch = map(int, other.split()[2:])
            return least <= low and most >= high and not step % pitch and not (low - least) % pitch
    return False


def lost(released, present):
    return [f"{place}: {fact}" for place in sorted(released) for fact in sorted(released[place])
            if not holds(fact, present.get(place, ()))]


if __name__ == "__main__":
    print(write(nodes(sys.argv[1]) if sys.argv[1:] else [*tree(Path.cwd()), *tool(), *modules()]),
          end="")
