# SPDX-License-Identifier: GPL-2.0
#
# Builds $(BUILD)/bin/tvchips. To cross-compile, set CROSS_COMPILE and another
# BUILD; pkg-config is then called with the same prefix.

TOP		:= $(abspath ../..)
BUILD		?= $(TOP)/build
OBJ		:= $(BUILD)/tvchips
PREFIX		?= /usr/local

ifeq ($(origin CC),default)
CC		:= $(CROSS_COMPILE)gcc
endif
PKG_CONFIG	?= $(CROSS_COMPILE)pkg-config
PACKAGES	:= libkmod json-c sqlite3 soxr libpng zvbi-0.2

CFLAGS		?= -O2 -g
ALL_CPPFLAGS	:= -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I$(TOP)/include -I$(OBJ) \
		   $(shell $(PKG_CONFIG) --cflags $(PACKAGES)) $(CPPFLAGS)
ALL_CFLAGS	:= -std=gnu11 -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-unused-parameter \
		   -pthread $(CFLAGS)
LIBS		:= $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -li2c -lm

OBJECTS		:= $(patsubst %.c,$(OBJ)/%.o,$(wildcard *.c))

all: $(BUILD)/bin/tvchips

$(BUILD)/bin/tvchips: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(OBJ)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(OBJ)/main.o: $(wildcard generate.c)

clean:
	rm -rf $(OBJ) $(BUILD)/bin/tvchips

.PHONY: all clean
.DELETE_ON_ERROR:

-include $(OBJECTS:.o=.d)
