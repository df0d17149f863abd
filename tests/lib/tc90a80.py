# SPDX-License-Identifier: GPL-2.0
"""The TC90A80 on the host: the driver's defaults, and the chip alone as a filter."""
import hostpath
import numpy as np
import signals

SEPARATION_DEFAULTS = "00 18 00 0d"
NR_DEFAULTS = "80 18 00 08"


def defaults(chip):
    """Writes what the driver writes at probe, which depends on the connector."""
    chip.write(NR_DEFAULTS if chip.path.svideo else SEPARATION_DEFAULTS)
