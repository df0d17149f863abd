# SPDX-License-Identifier: GPL-2.0

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build
MODDIR ?= build/modules/$(KVER)
PREFIX ?= /usr/local

MODULE_SOURCES := Kbuild drivers include dt-bindings
INSTALLED := $(DESTDIR)/lib/modules/$(KVER)/updates/tvchips
HEADERS := $(DESTDIR)$(PREFIX)/include/linux
DEPMOD := $(if $(DESTDIR),true,PATH="$$PATH:/usr/sbin:/sbin" depmod $(KVER))
COMPILE_FOR := amd64-6.1 amd64-6.12 amd64-7.x arm64-6.1 arm64-6.12 arm64-7.x
# Guest tests about files, pictures and the manual, which the checked kernel leaves out
UNCHECKED := tool* manual_commands control_reference checksums standards pip archive \
	lab_guest
# and those that only repeat, at length, calls that the others make
LENGTHY := a_thousand_frames or slow_caption_reader or gstreamer or test_every_shipped_board

MAKEFLAGS += --no-print-directory

.PHONY: all modules tool install install-modules install-tool uninstall deb dist setup demo \
	test test-debug test-kernels test-install test-all compile-all lint bench pictures fuzz \
	patches htmldocs compile-commands clean help

all: modules tool		## the modules for the running kernel (or KVER, KDIR), and tvchips

# Before Linux 6.13 kbuild writes beside the sources, so it gets a tree of links to them.
modules:
	@test -e $(KDIR)/Makefile || { echo "No kernel headers in $(KDIR):" \
		"install linux-headers-$(KVER), or set KDIR. 'make demo' needs none." >&2; exit 1; }
	@mkdir -p $(MODDIR)
	@find $(MODDIR) -type l -delete
	@cp -rs $(abspath $(MODULE_SOURCES)) $(MODDIR)
	@scripts/mem2mem-source $(KDIR) $(MODDIR)/v4l2-mem2mem.c $(LINUX_SOURCE)
	$(MAKE) -C $(KDIR) M=$(abspath $(MODDIR)) modules

tool:				## build/bin/tvchips alone, without kernel headers
	$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc)) -C userspace/tvchips

install: install-modules install-tool	## install both; MOK_KEY and MOK_CERT sign the modules

install-modules: modules
	rm -rf $(INSTALLED)
	install -D -m 644 -t $(INSTALLED) $$(find $(MODDIR) -name '*.ko')
ifdef MOK_KEY
	for module in $(INSTALLED)/*.ko; do \
		$(KDIR)/scripts/sign-file sha256 $(MOK_KEY) $(MOK_CERT) $$module || exit; done
endif
	$(DEPMOD)

install-tool: tool
	$(MAKE) -C userspace/tvchips install PREFIX=$(PREFIX)
	install -D -m 644 -t $(HEADERS) include/uapi/linux/*.h

uninstall:			## remove what install put there
	$(MAKE) -C userspace/tvchips uninstall PREFIX=$(PREFIX)
	rm -f $(patsubst include/uapi/linux/%,$(HEADERS)/%,$(wildcard include/uapi/linux/*.h))
	rm -rf $(INSTALLED)
	@rmdir $(HEADERS) $(dir $(INSTALLED)) 2>/dev/null || true
	$(DEPMOD)

deb:				## the packages tvchips and tvchips-dkms, in build/deb
	@scripts/setup tool deb
	rm -rf build/deb
	mkdir -p build/deb/tvchips
	cp -r $(filter-out build,$(wildcard *)) build/deb/tvchips
	cd build/deb/tvchips && MAKEFLAGS= dpkg-buildpackage -b -uc -us
	rm -rf build/deb/tvchips

dist:				## an archive with a tvchips that runs on any Linux, in build/dist
	@scripts/setup tool
	@scripts/dist

setup:				## install the packages that demo and test need
	@scripts/setup tool lab test

demo:				## decode INPUT (or a test signal) on BOARD into build/demo/picture.png
	@scripts/setup tool lab
	@userspace/lab/demo "$(BOARD)" $(if $(INPUT),"$(INPUT)")

test: setup			## the tests, or those in TESTS
	@tests/run $(TESTS)

test-debug: setup		## the drivers' tests on two CPUs with KASAN, UBSAN, lockdep and kmemleak
	@TVCHIPS_CYCLES=$(or $(TVCHIPS_CYCLES),5) TVCHIPS_SOAK_FRAMES=$(or $(TVCHIPS_SOAK_FRAMES),200) \
		tests/run --kernel debug $(or $(TESTS),$(UNCHECKED:%='--ignore-glob=*/test_%.py') \
		-k 'not ($(LENGTHY))' tests/guest tests/kernels/test_checkers.py \
		tests/lab/test_bridge.py tests/lab/test_digitiser.py)

test-kernels: setup		## decode on every guest kernel, and compare the pictures
	@scripts/setup kernels patches series
	@tests/run tests/kernels/test_same_picture.py tests/kernels/test_fallback.py \
		tests/kernels/test_stock_load.py tests/kernels/test_series.py
	@TVCHIPS_RACE_SECONDS=$(or $(TVCHIPS_RACE_SECONDS),60) \
		tests/run --kernel amd64-6.12 tests/guest/test_lifetime.py -k 'races or panel'

test-install: deb		## install, use and remove the packages and a clone on a stock Debian
	@scripts/setup lab install
	@tests/install/run $(ARGS)

test-all:			## test, test-kernels and test-debug
	@$(MAKE) test
	@$(MAKE) test-kernels
	@$(MAKE) test-debug

compile-all:			## compile with W=1 for every supported kernel
	@scripts/setup lab kernels
	@for kind in $(COMPILE_FOR); do \
		echo "compiling for $$kind"; userspace/lab/run --kernel $$kind --compile || exit; done

lint:				## style and static checks, or those in CHECKS
	@scripts/setup tool lab test lint
	@scripts/lint $(CHECKS)

bench: setup			## the benchmark table
	@tests/bench/run $(ARGS)

pictures:			## the picture benchmark
	@tests/bench/pictures $(ARGS)

fuzz: setup			## the fuzzers
	@tests/fuzz/run $(ARGS)

patches:			## the chip drivers as a series for the newest kernel, in build/patches
	@scripts/setup lab patches
	@scripts/patches

htmldocs:			## the manual, in build/html
	@scripts/setup docs
	@/usr/bin/python3 -m sphinx -q -W --keep-going Documentation build/html

compile-commands:		## build/compile_commands.json, for an editor
	@scripts/setup tool lab
	@scripts/compile-commands

clean:				## remove build/
	rm -rf build

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{ printf "%-16s %s\n", $$1, $$2 }'
