# SPDX-License-Identifier: GPL-2.0
# The benchmark's programs: the stage timer for the host, and the client for the guest.

all: programs

include ../host/Makefile

BENCH := $(TOP)/build/bench

.PHONY: all programs
programs: $(BENCH)/libprofile.so $(BENCH)/stream

$(BENCH)/libprofile.so: profile.c $(OUT)/libharness.so
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -shared -o $@ $^

$(BENCH)/stream: stream.c
	@mkdir -p $(@D)
	$(CC) -Wall $(CFLAGS) -o $@ $<
