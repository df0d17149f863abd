# SPDX-License-Identifier: GPL-2.0

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build
MODDIR ?= build/modules/$(KVER)

MODULE_SOURCES := Kbuild $(wildcard drivers include dt-bindings scripts)

.PHONY: all modules tool test clean

all: modules tool

# Before Linux 6.13 kbuild writes beside the sources, so it gets a tree of links to them.
modules:
	@test -e $(KDIR)/Makefile || { echo "No kernel headers in $(KDIR):" \
		"install linux-headers-$(KVER), or set KDIR." >&2; exit 1; }
	@mkdir -p $(MODDIR)
	@find $(MODDIR) -type l -delete
	@cp -rs $(abspath $(MODULE_SOURCES)) $(MODDIR)
	@scripts/mem2mem-source $(KDIR) $(MODDIR)/v4l2-mem2mem.c $(LINUX_SOURCE)
	$(MAKE) -C $(KDIR) M=$(abspath $(MODDIR)) modules

tool:
	$(if $(wildcard userspace/tvchips/Makefile),$(MAKE) -C userspace/tvchips)

test:
	tests/run $(TESTS)

clean:
	rm -rf build
