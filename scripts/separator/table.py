# SPDX-License-Identifier: GPL-2.0
"""Writes fitted networks as the C source of dsp_networks[]."""
import textwrap

import numpy as np

from network import Network
from probes import Place, Probe, guards

PROBES_HEAD = """/* SPDX-License-Identifier: GPL-2.0 */
/* The 3D comb's probes. Written by scripts/separator/fit.py: do not edit. */
#ifndef VICVBS_DSP_COMB3D_PROBES_H
#define VICVBS_DSP_COMB3D_PROBES_H

#include "comb3d.h"

"""
WEIGHTS_HEAD = """// SPDX-License-Identifier: GPL-2.0
/* The 3D comb's networks. Written by scripts/separator/fit.py: do not edit. */

#include "comb3d-probes.h"
"""
LETTERS = {"CENTRE": "C", "UPPER": "U", "LOWER": "L", "LUMA": "Y", "SWITCHED": "S"}


def wrapped(items: list[str], tabs: int) -> str:
    text = ", ".join(item.replace(" ", "~") for item in items) + ","
    lines = textwrap.wrap(text, 100 - 8 * tabs, break_on_hyphens=False)
    return "".join("\t" * tabs + line.replace("~", " ") + "\n" for line in lines)


def probe_array(name: str, probes: list[Probe], places: list[Place]) -> str:
    text = f"\nstatic const struct dsp_probe {name}[] = {{\n"
    for probe in probes:
        terms = ", ".join(f"{{ {places.index((t.field, t.row))}, {LETTERS[t.band]}, {t.shift} }}"
                          for t in probe)
        text += f"\t{{ {len(probe)}, {sum(t.sign > 0 for t in probe)}, {{ {terms} }} }},\n"
    return text + "};\n"


def sources(networks: dict[tuple[bool, bool], Network]) -> dict[str, str]:
    """The text of each file, by name. The probes are in a header, for the kernel to unroll."""
    probes = "".join(f"#define {letter}\tDSP_BAND_{band}\n" for band, letter in LETTERS.items())
    arrays, entries = "", ""
    for (pal, ahead), network in sorted(networks.items()):
        name = ("pal" if pal else "ntsc") + ("_ahead" if ahead else "")
        used = {(t.field, t.row) for probe in network.sensed + network.mixed + guards(pal)
                for t in probe}
        places = [(0, 0), *sorted(used - {(0, 0)})]
        weights = np.concatenate([layer.ravel() for layer in network.layers]) * 8192
        sizes = [len(network.sensed), *map(len, network.layers)]
        assert len(places) <= 32 and max(sizes) <= 48 and len(weights) <= 3072, "see comb3d.h"
        probes += probe_array(f"{name}_sensed", network.sensed, places)
        probes += probe_array(f"{name}_mixed", network.mixed, places)
        probes += probe_array(f"{name}_guards", guards(pal), places)
        arrays += (f"\nstatic const s16 {name}_weights[] = {{\n"
                   f"{wrapped([str(round(w)) for w in weights], 1)}}};\n")
        entries += (f"\t[{pal:d}][{ahead:d}] = {{\n\t\t.places = {{\n"
                    f"{wrapped([f'{{ {t}, {v} }}' for t, v in places], 3)}\t\t}},\n"
                    f"\t\t.num_places = {len(places)},\n"
                    f"\t\t.sizes = {{ {', '.join(map(str, sizes))} }},\n")
        for member in ("sensed", "mixed", "guards", "weights"):
            entries += f"\t\t.{member} = {name}_{member},\n"
        entries += "\t},\n"
    probes += "\n" + "".join(f"#undef {letter}\n" for letter in LETTERS.values())
    arrays += f"\nconst struct dsp_network dsp_networks[2][2] = {{\n{entries}}};\n"
    return {"comb3d-probes.h": f"{PROBES_HEAD}{probes}\n#endif\n",
            "comb3d-weights.c": WEIGHTS_HEAD + arrays}
