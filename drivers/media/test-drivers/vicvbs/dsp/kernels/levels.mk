# SPDX-License-Identifier: GPL-2.0
# The levels for which the kernels are compiled besides scalar, for Kbuild and for programs.
# FILE.c becomes FILE-LEVEL.o. dsp/kernel.c puts the versions into the table.

dsp-kernels := clamp comb comb3d curve dac demod denoise detail dropout fir inset luma memory \
	motion pack recursive resample samples scaler secam separator vfilter

# By the first word of the compiler's target
dsp-levels-x86_64 := ssse3 avx2
dsp-levels-aarch64 := neon

dsp-flags-ssse3 := -DDSP_FOR_SSSE3 -msse -msse2 -mssse3
dsp-flags-avx2 := -DDSP_FOR_AVX2 -msse -msse2 -mavx -mavx2
dsp-flags-neon := -DDSP_FOR_NEON

# $(call dsp-levels,COMPILER) gives the levels for a program that COMPILER builds.
dsp-levels = $(dsp-levels-$(firstword $(subst -, ,$(shell $1 -dumpmachine))))

# $(call dsp-objects,LEVELS) gives their objects, relative to the module's folder.
dsp-objects = $(foreach level,$1,$(dsp-kernels:%=dsp/kernels/%-$(level).o))
