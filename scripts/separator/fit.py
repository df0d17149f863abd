#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Fits the 3D separator's four networks, and writes their probes and weights in vicvbs/dsp.

Run `scripts/setup pictures fit` first. It takes about seven minutes of one core. Another
version of numpy or of its BLAS gives other weights, which are as good.
"""
import argparse
import pathlib

import material
import network
import table

OUTPUT = pathlib.Path(__file__).resolve().parents[2] / "drivers/media/test-drivers/vicvbs/dsp"
SHOTS, STEPS = 9000, 40000

# Probes sensed, two hidden layers, and probes mixed: as many as the speed targets allow.
SIZES = {False: (24, 16, 12, 14), True: (28, 16, 16, 16)}


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    studio, networks = material.Studio(), {}
    for pal, sizes in SIZES.items():
        shots = studio.shots(pal, SHOTS)
        for ahead in (False, True):
            networks[pal, ahead] = network.fit(shots, pal, ahead, sizes, STEPS)
    for name, text in table.sources(networks).items():
        (OUTPUT / name).write_text(text)


if __name__ == "__main__":
    main()
