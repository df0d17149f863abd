# SPDX-License-Identifier: GPL-2.0
"""No control is a stub: on some shipped board it changes the picture or what a chip puts out.

Boards and controls are found by enumeration. A control is tried at other values,
in one scene after another, until the result differs from that of the scene alone. The result is
the pictures, the captions and the read-only controls, which show the chips' output pins. Registers
do not count.

A new control that needs a certain signal or setting gets a line in NEEDS.
"""
import collections
import functools
import re
import zlib

import numpy as np
import pytest

import engine
import line21
import signals
import v4l2

FRAMES = 3

# Names of controls, and why no board of the engine can show what they do.
EXEMPT = {
    r".* Rewrite Registers":
        "It sends what the chip already holds. tests/guest/test_chip_restore.py first makes the "
        "chip lose that.",
    r"Board Look-Ahead Frames":
        "It is the default for a stream of a video node, and a stream of the engine states its "
        "own. tests/guest/test_look_ahead.py tests it.",
    r"Input|PIP Source|PIP Swap":
        "The engine's buffers stand for whichever connector is chosen. "
        "tests/guest/test_television.py gives each connector a signal of its own.",
}

# `main` and `sub` are options of `tvchips generate`, or `marks` for dropout marks, or `captions`
# with their level. `settings` are made where the board has them.
Scene = collections.namedtuple("Scene", "main sub settings", defaults=({}, {}, {}))

WORN = dict(system="ntsc", frames=FRAMES, pan=3, noise=2, dropouts=4, jitter=30)
INSETS_ON = {"PIP Enable": 1, "PIP Inset Enable": 1}
GENERAL = [Scene(), Scene(dict(system="pal"), dict(system="pal")), Scene(dict(system="secam"))]


def having(*settings, main={}, sub={}):
    """A scene with settings given as name, value, name, value."""
    return Scene(main, sub, dict(zip(settings[::2], settings[1::2])))


# Names of controls, and the scene to try first.
NEEDS = {
    r"Board Comb (Pseudo-V.*|Sync Input|Skew Phase)":
        having("Comb Skew Correction", 1, main=dict(head_switch=20)),
    r"Board .* Burst Killer": having(main=dict(burst_level=.05)),
    r"Board Comb VBI Bypass": having("Comb Function", 1, "Comb YNR Gain", 7, "Comb YNR Limit", 7),
    r"Board Comb Mix Switch": having("Comb Y/C Mix", 1),
    r"Board Dropout Marks": having("DNR Line Mode", 1, main=dict(marks=True)),
    r"Board DNR Pan Guard": having(main=dict(pattern="zoneplate", noise=.5, jitter=0)),
    r"Comb CNR .*": having("Comb CNR Gain", 3),
    r"Comb Y-EQ Frequency": having("Comb Y-EQ Gain", 3),
    r"Comb V-Emph .*": having("Comb V-Emph Gain", 7),
    r"Comb YNR .*": having("Comb Function", 1, "Comb YNR Gain", 4),
    r"Board Dropout Detector|DNR .* Dropout Compensation": having("DNR Line Mode", 1),
    r"DNR Chroma Noise Cancel Limit": having("DNR Chroma Noise Cancel", 1),
    r"DNR Chroma Detail Edge Level": having("DNR Chroma Detail", 4),
    r"DNR OSD Color Mute|Board DNR OSD .*": having("Board DNR OSD Blanking", 1),
    r"DNR Pseudo Sync Color Mute": having("Board DNR Pseudo Sync", 1),
    r"DNR Burst Gate .*": having(main=dict(system="pal")),
    r"Board Decoder Black Stretch mV": having(main=dict(pattern="flat")),
    r"Decoder AFC Current": having(main=dict(head_switch=12)),
    r"Decoder Search Period": having(main=dict(frames=8, switch_to="ntsc-443", switch_at=1)),
    r"Decoder SECAM .*": having(main=dict(system="secam")),
    r"PIP 50/60 Conversion|PIP ACC Level PAL|PIP NTSC Detect .*": having(sub=dict(system="pal")),
    r"PIP PAL Ident Sensitivity": having(sub=dict(system="pal")),
    r"PIP Killer .*": having(sub=dict(chroma_level=.5)),
    r"PIP Arrangement|PIP Live Picture": having("PIP Pictures", 2),
    r"PIP (Write|Read) Page": having("PIP Size", 2),
    r"PIP Back Color": having("PIP Blue Back", 1),
    r"PIP Frame .*/.*": having("PIP Frame Width", 3),
    r"PIP Peaking Band": having("PIP Sharpness", 3),
    r"PIP Caption (Slice Mode|Line|Start .*)": having(sub=dict(captions=.4)),
    r"PIP Caption Slice Level": having("PIP Caption Slice Mode", 2, sub=dict(captions=1)),
    r"PIP Inset Frame (|R-|B-)Y": having("PIP Inset Frame Color", 3),
    r"PIP Inset No Program .*": having("PIP Inset No Program", 1),
    r"PIP Inset Top Left .*": having("PIP Inset Corner", 0),
    r"PIP Inset Top Right .*": having("PIP Inset Corner", 1),
    r"PIP Inset Bottom Left .*": having("PIP Inset Corner", 2),
}

Control = collections.namedtuple("Control", "owner name")


@functools.cache
def _clip(svideo, options):
    options = dict(options)
    captions = options.pop("captions", False)
    marks = options.pop("marks", False)
    clip = signals.generate(svideo=svideo, **options)
    if marks:
        # Bit 0 of the noise marks samples at random, once the signature is there.
        clip = clip.copy()
        first = clip.reshape(len(clip), -1)[:, :64]
        first[:] = first & 0xfffe | np.unpackbits(np.frombuffer(b"DROPOUTS", "u1"))
    if captions:
        lines = map(line21.waveforms, line21.random_pairs(len(clip)))
        clip = np.array([line21.with_lines(frame, captions * ire)
                         for frame, ire in zip(clip, lines)])
    return clip


def clip(svideo, options):
    return _clip(svideo, tuple({**WORN, **options}.items()))


@functools.cache
def controls_of(name):
    """The description of each control of a board, by node and name."""
    with engine.Board(name) as board:
        return {node: device.controls() for node, device in board.nodes.items()}


@functools.cache
def all_controls():
    """The (board, node) pairs that have each writable control, cheap boards first.

    A chip's control belongs to that kind of chip, and any other on a path to the board.
    """
    found = collections.defaultdict(list)
    for board in sorted(engine.shipped(), key=lambda name: name.startswith("archive")):
        nodes = controls_of(board)
        of_chips = {query.id for node in nodes if "@" in node for query in nodes[node].values()}
        for node, controls in nodes.items():
            owner = node.partition("@")[0] if "@" in node else "board"
            for name, query in controls.items():
                if not (query.flags & v4l2.CTRL_FLAG_READ_ONLY
                        or owner == "board" and query.id in of_chips):
                    found[Control(owner, name)].append((board, node))
    return found


def other_values(device, query, present):
    if query.type == v4l2.CTRL_BUTTON:
        return [1]
    if query.type in (v4l2.CTRL_MENU, v4l2.CTRL_INTEGER_MENU):
        values = reversed(device.menu(query.id))
    else:
        steps = (query.maximum - query.minimum) // query.step
        values = (query.minimum + count * query.step for count in (steps, 0, steps // 8))
    return [value for value in dict.fromkeys(values) if value != present]


def settings_of(scene):
    return {**INSETS_ON, **scene.settings}


def outcome(name, scene, change=None):
    """All that a fresh board puts out. `change` is a node, a control's ID and its value."""
    nodes = controls_of(name)
    with engine.Board(name) as board:
        for control, value in settings_of(scene).items():
            for node in "main", "sub":
                if control in nodes.get(node, ()):
                    board.nodes[node].set(nodes[node][control].id, value)
                    break
        if change:
            node, *setting = change
            board.nodes[node].set(*setting)
        sub = clip(False, scene.sub) if "sub" in nodes else None
        pins = [(board.nodes[node], query.id) for node in nodes if "@" in node
                for query in nodes[node].values() if query.flags & v4l2.CTRL_FLAG_READ_ONLY]
        return [(zlib.crc32(result.data), result.flags, result.captions,
                 [device.get(pin) for device, pin in pins])
                for result in board.play(clip(board.svideo, scene.main), sub)]


PLAIN = {}


def plain_outcome(name, scene):
    key = name, repr(scene)
    if key not in PLAIN:
        PLAIN[key] = outcome(name, scene)
    return PLAIN[key]


def acts(control):
    needed = [scene for names, scene in NEEDS.items() if re.fullmatch(names, control.name)]
    for scene in needed + GENERAL:
        for name, node in all_controls()[control]:
            query = controls_of(name)[node][control.name]
            present = settings_of(scene).get(control.name, query.default)
            with engine.Board(name) as board:
                values = other_values(board.nodes[node], query, present)
            if any(outcome(name, scene, (node, query.id, value)) != plain_outcome(name, scene)
                   for value in values):
                return True
    return False


def is_exempt(control):
    return any(re.fullmatch(names, control.name) for names in EXEMPT)


def test_every_control_changes_a_picture_or_a_pin():
    assert len(all_controls()) > 150
    assert [f"{control.owner}: {control.name}" for control in all_controls()
            if not is_exempt(control) and not acts(control)] == []


def test_a_write_that_changes_nothing_is_seen_to():
    """Otherwise any control would pass."""
    for name in engine.shipped():
        query = next(query for query in controls_of(name)["main"].values()
                     if not query.flags & v4l2.CTRL_FLAG_READ_ONLY)
        assert outcome(name, Scene(), ("main", query.id, query.default)) \
            == plain_outcome(name, Scene()), name


@pytest.mark.parametrize("table", [EXEMPT, NEEDS], ids=["exempt", "needs"])
def test_the_tables_name_only_controls_that_exist(table):
    assert [names for names in table
            if not any(re.fullmatch(names, control.name) for control in all_controls())] == []
