# SPDX-License-Identifier: GPL-2.0
# Builds the signal processing and its harness outside the kernel.
# Another makefile may set OUT, CC and CFLAGS, include this one, and link $(OBJECTS).

HOST	:= $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
TOP	:= $(abspath $(HOST)/../..)
VICVBS	:= $(TOP)/drivers/media/test-drivers/vicvbs
OUT	?= $(TOP)/build/host

# The kernel compiles without automatic vectorisation, and so does this.
CFLAGS	?= -O2 -g -fno-tree-vectorize
FLAGS	:= -std=gnu11 -Wall -Wno-pointer-sign -fPIC -fno-semantic-interposition \
	   -fno-strict-aliasing -MMD -MP -I$(TOP)/userspace/engine/include -I$(TOP)/include -I$(TOP)/include/uapi \
	   -I$(VICVBS) -I$(HOST)

include $(VICVBS)/dsp/kernels/levels.mk
LEVELS	:= $(call dsp-levels,$(CC))

SOURCES	:= $(wildcard $(addprefix $(VICVBS)/,dsp/*.c dsp/kernels/*.c chips/*.c chips/*/*.c \
						  board/*.c))
OBJECTS	:= $(SOURCES:$(VICVBS)/%.c=$(OUT)/%.o) $(addprefix $(OUT)/,$(call dsp-objects,$(LEVELS))) \
	   $(OUT)/harness.o $(OUT)/scheduler.o

$(OUT)/libharness.so: $(OBJECTS)
	$(CC) $(CFLAGS) -shared -Wl,-Bsymbolic -o $@.new $^
	mv $@.new $@

define level-rule
$(OUT)/%-$1.o: $(VICVBS)/%.c
	@mkdir -p $$(@D)
	$$(CC) $$(FLAGS) $$(CFLAGS) $(dsp-flags-$1) -c -o $$@ $$<
endef
$(foreach level,$(LEVELS),$(eval $(call level-rule,$(level))))

$(OUT)/%.o: $(VICVBS)/%.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -c -o $@ $<

$(OUT)/harness.o $(OUT)/scheduler.o: $(OUT)/%.o: $(HOST)/%.c
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CFLAGS) -c -o $@ $<

-include $(OBJECTS:.o=.d)
