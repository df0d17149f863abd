# SPDX-License-Identifier: GPL-2.0
# Builds the engine and the harness as a library for the host tests. Another makefile may set
# OUT, CC and CFLAGS, include this one, and link $(OBJECTS), the plain C of the models.

HOST	:= $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
TOP	:= $(abspath $(HOST)/../..)
OUT	?= $(TOP)/build/host

CFLAGS	?= -O2 -g
CPPFLAGS += -fPIC -fno-semantic-interposition

harness: $(OUT)/libharness.so

ENGINE_OBJ := $(OUT)/engine
include $(TOP)/userspace/engine/engine.mk

FLAGS	:= $(ENGINE_FLAGS) $(CPPFLAGS) -iquote $(TOP)/userspace -I$(HOST)
OBJECTS	:= $(filter $(addprefix $(ENGINE_DSP)/,dsp/% chips/% board/%),$(ENGINE_OBJECTS))
HARNESS	:= $(OUT)/harness.o $(OUT)/scheduler.o

$(OUT)/libharness.so: $(ENGINE_OBJECTS) $(HARNESS)
	$(CC) $(CFLAGS) -pthread -shared -Wl,-Bsymbolic,--wrap=vicvbs_threads_prepare_step \
		-o $@.new $^
	mv $@.new $@

$(HARNESS): $(OUT)/%.o: $(HOST)/%.c | $(ENGINE_MADE)
	$(CC) $(FLAGS) $(CFLAGS) -c -o $@ $<

.PHONY: harness

-include $(HARNESS:.o=.d)
