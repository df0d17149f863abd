# SPDX-License-Identifier: GPL-2.0
#
# Builds $(BUILD)/bin/tvchips. To cross-compile, set CROSS_COMPILE and another
# BUILD; pkg-config is then called with the same prefix.

TOP		:= $(abspath ../..)
BUILD		?= $(TOP)/build
OBJ		:= $(BUILD)/tvchips
ENGINE_OBJ	:= $(BUILD)/engine
PREFIX		?= /usr/local

ifeq ($(origin CC),default)
CC		:= $(CROSS_COMPILE)gcc
endif
PKG_CONFIG	?= $(CROSS_COMPILE)pkg-config
PYTHON		?= /usr/bin/python3
PACKAGES	:= libkmod json-c sqlite3 flac libpng zvbi-0.2

CFLAGS		?= -O3 -g
ALL_CPPFLAGS	:= -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -iquote . -I$(TOP)/include -I$(OBJ) \
		   -I$(TOP)/include/uapi -iquote $(TOP)/userspace \
		   -iquote $(TOP)/drivers/media/platform \
		   $(shell $(PKG_CONFIG) --cflags $(PACKAGES)) $(CPPFLAGS)
ALL_CFLAGS	:= -std=gnu11 -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-unused-parameter \
		   -pthread $(CFLAGS)
LIBS		:= $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -li2c -lm

OBJECTS		:= $(patsubst %.c,$(OBJ)/%.o,$(wildcard *.c */*.c))

# The program looks for what a .dts file includes in ../share/tvchips, installed or not.
all: $(BUILD)/bin/tvchips | $(BUILD)/share/tvchips

include ../engine/engine.mk

$(BUILD)/share/tvchips:
	mkdir -p $@
	ln -srf $(TOP)/dt-bindings/boards $(TOP)/include $@

$(BUILD)/bin/tvchips: $(ENGINE_OBJ)/engine.o $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(OBJ)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(OBJ)/main.o: $(OBJ)/version.h
$(OBJ)/version.h: $(TOP)/debian/changelog
	@mkdir -p $(@D)
	sed -n '1s/^[^(]*(\([^)]*\)).*/#define TVCHIPS_VERSION "\1"/p' $< > $@

$(OBJ)/i2c/chips.o: $(OBJ)/fields.inc
$(OBJ)/fields.inc: i2c/fields.awk $(wildcard $(TOP)/include/media/tvchips/*-regs.h)
	@mkdir -p $(@D)
	awk -f $^ > $@

$(OBJ)/board/settings.o: $(OBJ)/presets.inc
$(OBJ)/presets.inc: board/presets.awk $(sort $(wildcard ../presets/*.conf))
	@mkdir -p $(@D)
	awk -f $^ < /dev/null > $@

$(OBJ)/check/schema.o: $(OBJ)/schemas.inc
$(OBJ)/schemas.inc: check/schemas.py check/standard.yaml \
		$(sort $(wildcard $(TOP)/dt-bindings/*.yaml $(TOP)/dt-bindings/media/i2c/*.yaml))
	@mkdir -p $(@D)
	$(PYTHON) $^ > $@

BINDIR		:= $(DESTDIR)$(PREFIX)/bin
MANDIR		:= $(DESTDIR)$(PREFIX)/share/man/man1
COMPLETIONDIR	:= $(DESTDIR)$(PREFIX)/share/bash-completion/completions
RULESDIR	:= $(DESTDIR)$(PREFIX)/lib/udev/rules.d
SHAREDIR	:= $(DESTDIR)$(PREFIX)/share/tvchips

install: all
	install -D -m 755 $(BUILD)/bin/tvchips $(BINDIR)/tvchips
	install -D -m 644 tvchips.1 $(MANDIR)/tvchips.1
	install -D -m 644 tvchips.bash $(COMPLETIONDIR)/tvchips
	install -D -m 644 -t $(RULESDIR) 70-tvchips.rules
	install -D -m 644 -t $(SHAREDIR)/presets ../presets/*.conf
	install -D -m 644 -t $(SHAREDIR)/boards $(TOP)/dt-bindings/boards/*
	for header in $(patsubst $(TOP)/%,%,$(wildcard $(TOP)/include/dt-bindings/*/*.h)); do \
		install -D -m 644 $(TOP)/$$header $(SHAREDIR)/$$header || exit; done

uninstall:
	rm -f $(BINDIR)/tvchips $(MANDIR)/tvchips.1 $(COMPLETIONDIR)/tvchips
	rm -f $(RULESDIR)/70-tvchips.rules
	rm -rf $(SHAREDIR)

clean:
	rm -rf $(OBJ) $(ENGINE_OBJ) $(BUILD)/bin/tvchips $(BUILD)/share/tvchips

.PHONY: all install uninstall clean
.DELETE_ON_ERROR:

-include $(OBJECTS:.o=.d)
