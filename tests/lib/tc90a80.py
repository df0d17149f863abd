# SPDX-License-Identifier: GPL-2.0
"""The TC90A80 driver's defaults, for its model on the host."""
SEPARATION_DEFAULTS = "00 18 00 0d"
NR_DEFAULTS = "80 18 00 08"


def defaults(chip):
    """Writes what the driver writes at probe, which depends on the connector."""
    chip.write(NR_DEFAULTS if chip.path.svideo else SEPARATION_DEFAULTS)
