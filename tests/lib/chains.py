# SPDX-License-Identifier: GPL-2.0
"""The shipped boards on the host, with the registers that their drivers write at probe."""
import importlib

import hostpath
import tc90a11

# The main path's stages, and the sub-picture path's.
STAGES = {
    "ntsc": (["tc90a80", "ta8880"], []),
    "multi": (["ta8880"], []),
    "latam": (["ta8880"], []),
    "vcr": (["tc90a80", "tc90a11", "ta8880"], []),
    "svhs": (["tc90a80", "tc90a11", "ta8880"], []),
    "svhs-multi": (["tc90a11", "ta8880"], []),
    "svhs-secam": (["tc90a11", "ta8880"], []),
    "archive": (["yc-separator", "tc90a11", "ta8880", "denoiser"], []),
    "archive-latam": (["yc-separator", "tc90a11", "ta8880", "denoiser"], []),
    "pip67": (["ta8880"], ["tc90a67"]),
    "pip83": (["ta8880", "ys-switch"], ["ta8880", "tc9083"]),
    "full": (["tc90a80", "tc90a11", "ta8880", "ys-switch"], ["tc90a67", ("ta8880", -1), "tc9083"]),
}


def is_svideo(board):
    return board.startswith("svhs")


def probe(path):
    for name in set(path.names) - {"ta8880", "ys-switch", "yc-separator", "denoiser"}:
        importlib.import_module(name).defaults(path[name])
    return path


def build(board, main_625=False, sub_625=False, **options):
    """The main path, and the sub-picture's or None. Every inset is on."""
    stages, sub_stages = STAGES[board]
    main = probe(hostpath.Path(*stages, svideo=is_svideo(board), **options))
    main["ta8880"].pin("toshiba,mn-crystal", board in ("latam", "svhs-multi", "archive-latam"))
    if board.startswith("archive"):
        tc90a11.bypass(main["tc90a11"])
    if not sub_stages:
        return main, None
    sub = probe(hostpath.Path(*sub_stages, end=None, **options))
    if "tc90a67" in sub.names:
        importlib.import_module("tc90a67").defaults(sub["tc90a67"], RON=1)
        main.insert("ta8880", sub, "tc90a67")
    if "tc9083" in sub.names:
        importlib.import_module("tc9083").show(sub["tc9083"], main_625, sub_625, first=0x01)
        main.insert("ys-switch", sub, "tc9083")
    return main, sub
