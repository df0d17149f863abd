# SPDX-License-Identifier: GPL-2.0
# Builds the fuzzers as build/fuzz/NAME. tests/fuzz/run calls this.

FUZZ	:= $(abspath ../../build/fuzz)
OUT	:= $(FUZZ)/host
CC	:= clang
CHECKS	:= -O2 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all

# Signed arithmetic wraps, as in the kernel. Tracing comparisons of samples only costs time.
CFLAGS	:= $(CHECKS) -fno-strict-overflow -fno-sanitize-coverage=trace-cmp

.DEFAULT_GOAL := all
include ../host/Makefile

# Inner loops have no branches worth guiding by.
$(ENGINE_DSP)/dsp/kernels/%.o: CFLAGS += -fno-sanitize=fuzzer-no-link

all: $(addprefix $(FUZZ)/,bus chain check description files logs parsers)

$(FUZZ)/bus $(FUZZ)/chain: $(FUZZ)/%: %.c fuzz.h $(OBJECTS)
	$(CC) $(FLAGS) $(CFLAGS) -fsanitize=fuzzer -o $@ $< $(OBJECTS)

LOAD	:= $(TOP)/drivers/media/platform/tvboard/load

$(FUZZ)/description: description.c fuzz.h $(wildcard $(LOAD)/dtb.[ch] $(LOAD)/tokens.[ch])
	$(CC) -std=gnu11 -Wall -I$(TOP)/userspace/engine/include -I$(LOAD) $(CHECKS) \
		-fsanitize=fuzzer -o $@ $(filter %.c,$^)

TOOL	:= $(TOP)/userspace/tvchips
TOOL_OBJECTS := $(patsubst $(TOOL)/%.c,$(FUZZ)/tvchips/%.o, \
		  $(filter-out %/main.c,$(wildcard $(TOOL)/*.c $(TOOL)/*/*.c))) \
		$(FUZZ)/engine/engine.o
TOOL_LIBS = $(shell pkg-config --libs libkmod json-c sqlite3 flac libpng zvbi-0.2) -li2c -lm

$(FUZZ)/tool.stamp: $(wildcard $(TOOL)/*.[ch] $(TOOL)/*/*.[ch] $(TOP)/userspace/engine/*.[ch] \
			$(TOP)/include/media/tvchips/*-regs.h)
	$(MAKE) -C $(TOOL) BUILD=$(FUZZ) CC=$(CC) CFLAGS="$(CHECKS)" $(TOOL_OBJECTS)
	touch $@

$(addprefix $(FUZZ)/,check files logs parsers): $(FUZZ)/%: %.c fuzz.h fuzz-file.h $(FUZZ)/tool.stamp
	$(CC) -std=gnu11 -Wall -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I$(TOOL) -I$(TOP)/include \
		$(CHECKS) -fsanitize=fuzzer -o $@ $< $(TOOL_OBJECTS) $(TOOL_LIBS)

.PHONY: all
