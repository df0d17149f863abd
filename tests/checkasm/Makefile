# SPDX-License-Identifier: GPL-2.0
# Builds checkasm in $(OUT). For another architecture, set CC and OUT.

all: programs

include ../host/Makefile

CHECKASM := main.c arena.c checks.c checkasm.h $(filter $(ENGINE_DSP)/dsp/%,$(OBJECTS))

.PHONY: all programs
programs: $(OUT)/checkasm

# Statically linked, it runs under qemu-user without the other architecture's libraries.
$(OUT)/checkasm: $(CHECKASM)
	$(CC) $(filter-out -MMD -MP,$(FLAGS)) $(CFLAGS) -static -o $@ $(filter-out %.h,$^)

$(OUT)/checkasm-faulty: $(CHECKASM) faulty.c
	$(CC) $(filter-out -MMD -MP,$(FLAGS)) $(CFLAGS) -O0 -Wl,--wrap=dsp_copy_scalar -o $@ \
		$(filter-out %.h,$^)
