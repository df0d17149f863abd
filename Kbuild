# SPDX-License-Identifier: GPL-2.0

# The top of the tree, for Kbuild files that need a file outside their directory
export TVCHIPS_TOP := $(abspath $(src))

subdir-ccflags-y += -I$(TVCHIPS_TOP)/include -I$(TVCHIPS_TOP)/include/uapi

# Present only for a kernel that lacks this module; see scripts/mem2mem-source.
obj-m += $(if $(wildcard $(src)/v4l2-mem2mem.c),v4l2-mem2mem.o)

obj-m += drivers/media/i2c/ drivers/media/platform/tvboard/ drivers/media/test-drivers/vicvbs/
