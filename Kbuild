# SPDX-License-Identifier: GPL-2.0

# The top of the tree, for Kbuild files that need a file outside their directory
export TVCHIPS_TOP := $(abspath $(src))

subdir-ccflags-y += -I$(TVCHIPS_TOP)/include -I$(TVCHIPS_TOP)/include/uapi

obj-m += $(patsubst $(src)/%Kbuild,%,$(wildcard \
	$(src)/drivers/media/*/Kbuild $(src)/drivers/media/*/*/Kbuild))
