#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Writes Documentation/controls from the loaded drivers:

    userspace/lab/run --board full -- tests/lib/control_reference.py
"""
import re
from pathlib import Path

import bus
import chipdriver
import v4l2

TOP = Path(__file__).resolve().parents[2]
FOLDER = TOP / "Documentation/controls"
COMMAND = __doc__.splitlines()[2].strip()
VIDEO_NODES = "/dev/video0", "/dev/video1", "/dev/video32"
BOOLEAN, BUTTON = 2, 4

HEADER = f""".. SPDX-License-Identifier: GPL-2.0

.. Generated from the drivers by: {COMMAND}

"""

INDEX = """\
Each chip's controls are on its sub-device node and on the video node of its
path. The tables give the name by which ``v4l2-ctl``, GStreamer's
``extra-controls`` and ``tvchips convert --set`` know a control, its values and its
ID. A menu is set by the number of its item. Defaults are in bold. ::

    v4l2-ctl -d /dev/video0 -c contrast=80,decoder_ynr=1

A control that has no effect under the present standard or mode is marked
inactive. It can still be set, and applies once it is active again.

If a chip does not acknowledge a write, the call fails with the bus's error and
the control keeps its value. The drivers write every register at probe, on
resume and `after a reset <../chips/drivers.rst>`_. Otherwise a register that was
written behind a driver's back stays as it is until one of its controls is written.

"""

BOARD = """\
These are on the video nodes only: the emulated board's own settings, the input
pins of its chips, and second names for standard controls that two chips on one
node share. A board has those of the chips that it carries. The `archive boards
<../archive.rst>`_ have four more, for their separator and their denoiser.
Those of the `test pattern <../pattern.rst>`_ are on the live capture node alone.
A board with `several inputs <../television.rst>`_ adds ``input``, ``pip_source`` and
``pip_swap``.

"""


def title(text):
    return f"{HEADER}{text}\n{'=' * len(text)}\n\n"


def spelling(name):
    return "_".join(re.findall("[a-z0-9]+", name.lower()))


def values(node, control):
    if control.type == BUTTON:
        return "button"
    if control.type in (v4l2.CTRL_MENU, v4l2.CTRL_INTEGER_MENU):
        return ", ".join(f"**{index} = {item}**" if index == control.default else
                         f"{index} = {item}" for index, item in node.menu(control.id).items())
    if control.flags & v4l2.CTRL_FLAG_READ_ONLY:
        return f"{control.minimum} to {control.maximum}, read-only"
    if control.type == BOOLEAN:
        return "0, **1**" if control.default else "**0**, 1"
    step = f" in steps of {control.step}" if control.step > 1 else ""
    return f"{control.minimum} to {control.maximum}{step}; **{control.default}**"


def rows(node):
    """Each control's cells, by its ID."""
    return {control.id: (f"``{spelling(name)}``", values(node, control), f"{control.id:#010x}")
            for name, control in node.controls().items()}


def table(cells):
    lines = [".. list-table::", "   :header-rows: 1", "   :widths: 7 10 3", ""]
    for first, *others in [("Control", "Values", "ID"), *cells]:
        lines += [f"   * - {first}", *(f"     - {cell}" for cell in others)]
    return "\n".join(lines) + "\n"


def pages():
    """The text of each page, by its file name."""
    found, of_chips, of_board = {}, set(), {}
    for name in chipdriver.CHIPS:
        with v4l2.Device(bus.Chip(name).subdev) as node:
            cells = rows(node)
        of_chips.update(cells)
        found[name] = (title(f"{name.upper()} controls")
                       + f"The `chip's page <../chips/{name}.rst>`_ says more. Private IDs\n"
                       + f"are named in ``<linux/{name}.h>``.\n\n" + table(cells.values()))

    for path in VIDEO_NODES:
        with v4l2.Device(path) as node:
            of_board.update({key: row for key, row in rows(node).items() if key not in of_chips})
    cells = (of_board[key] for key in sorted(of_board))
    found["board"] = title("Board controls") + BOARD + table(cells)
    links = (f"- `{page.splitlines()[4]} <{name}.rst>`_\n" for name, page in found.items())
    found["index"] = title("Controls") + INDEX + "".join(links)
    return {f"{name}.rst": text for name, text in found.items()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file, page in pages().items():
        (FOLDER / file).write_text(page)
