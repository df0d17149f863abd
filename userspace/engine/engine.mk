# SPDX-License-Identifier: GPL-2.0
# Builds the engine as $(ENGINE_OBJ)/engine.o, for a program that includes engine.h.
# The makefile that includes this one sets CC, CFLAGS and ENGINE_OBJ.

ENGINE		:= $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
ENGINE_TOP	:= $(abspath $(ENGINE)/../..)
MEDIA		:= $(ENGINE_TOP)/drivers/media
VICVBS		:= $(MEDIA)/test-drivers/vicvbs
TVBOARD		:= $(MEDIA)/platform/tvboard

include $(VICVBS)/dsp/kernels/levels.mk
DSP_LEVELS	:= $(call dsp-levels,$(CC))

# All of the modules' sources, but for their init functions and what only serves a device node
ENGINE_SOURCES	:= $(filter-out %/module.c %/debugfs.c $(TVBOARD)/vbi.c $(TVBOARD)/load/files.c \
	$(TVBOARD)/capture.c, \
	$(wildcard $(addprefix $(VICVBS)/,dsp/kernels/*.c dsp/*.c chips/*.c chips/*/*.c board/*.c \
			bus/*.c player/*.c nodes/aliases.c nodes/controls.c nodes/format.c \
			nodes/sources.c shipped.c) \
		   $(TVBOARD)/*.c $(TVBOARD)/*/*.c $(MEDIA)/i2c/*.c $(MEDIA)/i2c/*/*.c \
		   $(ENGINE)/*.c $(ENGINE)/kernel/*.c))
ENGINE_DSP	:= $(VICVBS:$(ENGINE_TOP)/%=$(ENGINE_OBJ)/%)
ENGINE_OBJECTS	:= $(addprefix $(ENGINE_DSP)/,$(call dsp-objects,$(DSP_LEVELS))) \
		   $(ENGINE_SOURCES:$(ENGINE_TOP)/%.c=$(ENGINE_OBJ)/%.o)

# The kernel's headers that lead to include/standins/all.h. Those in include/linux are for
# the signal processing, which needs nothing else.
ENGINE_HEADERS	:= $(addprefix linux/, \
	atomic bitops clk clk-provider clkdev completion cpumask debugfs delay device export \
	gpio/consumer gpio/driver gpio/machine interrupt irq irqdomain kmod kref ktime list math \
	mod_devicetable module mutex numa of platform_device pm property regulator/consumer \
	regulator/driver regulator/machine rwsem sched security slab smp spinlock sysfs version \
	wait workqueue) \
	$(addprefix media/, \
	media-device v4l2-async v4l2-common v4l2-ctrls v4l2-dev v4l2-device v4l2-event v4l2-fh \
	v4l2-ioctl v4l2-mc v4l2-mem2mem v4l2-subdev videobuf2-v4l2)
ENGINE_MADE	:= $(ENGINE_HEADERS:%=$(ENGINE_OBJ)/include/%.h)

# The language is the kernel's: char is unsigned, signed arithmetic wraps, and types may alias.
ENGINE_FLAGS	:= -std=gnu11 -Wall -Wno-pointer-sign -Wno-format-truncation -funsigned-char \
	-fno-strict-overflow -fno-strict-aliasing -pthread -MMD -MP -D_GNU_SOURCE \
	-I$(ENGINE)/include -I$(ENGINE_OBJ)/include -I$(ENGINE_TOP)/include \
	-I$(ENGINE_TOP)/include/uapi -iquote $(VICVBS) -iquote $(MEDIA)/platform
ENGINE_MODULE	= $(if $(findstring /tvboard/,$<),tvboard,vicvbs)

# The modules are built with -O2, and what is not vector code in them stays scalar.
ENGINE_CC	= $(CC) $(ENGINE_FLAGS) -DKBUILD_MODNAME='"$(ENGINE_MODULE)"' $(CPPFLAGS) \
		  $(CFLAGS:-O3=-O2) -fno-tree-vectorize

$(ENGINE_OBJ)/engine.o: $(ENGINE_OBJECTS)
	$(CC) -r -nostdlib -o $@ $^

$(ENGINE_OBJ)/%.o: $(ENGINE_TOP)/%.c | $(ENGINE_MADE)
	@mkdir -p $(@D)
	$(ENGINE_CC) -c -o $@ $<

define engine-level
$(ENGINE_OBJ)/%-$1.o: $(ENGINE_TOP)/%.c | $(ENGINE_MADE)
	@mkdir -p $$(@D)
	$$(ENGINE_CC) $(dsp-flags-$1) -c -o $$@ $$<
endef
$(foreach level,$(DSP_LEVELS),$(eval $(call engine-level,$(level))))

$(ENGINE_MADE):
	@mkdir -p $(@D)
	@echo '#include <standins/all.h>' > $@

$(ENGINE_DSP)/shipped.o: $(ENGINE_OBJ)/include/shipped-boards.h
$(ENGINE_OBJ)/include/shipped-boards.h: $(VICVBS)/embed-boards.sh \
		$(sort $(wildcard $(ENGINE_TOP)/dt-bindings/boards/*)) | $(ENGINE_MADE)
	sh $< "$(CC) -E -I$(ENGINE_TOP)/include" $(filter %.dts,$^) > $@

.DELETE_ON_ERROR:

-include $(ENGINE_OBJECTS:.o=.d)
