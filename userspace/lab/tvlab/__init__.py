# SPDX-License-Identifier: GPL-2.0
"""The lab: guest kernels in which the modules can be loaded safely."""
