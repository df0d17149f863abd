// SPDX-License-Identifier: GPL-2.0
/* Fills the table of kernels level by level, each over the one below it. */

#include <linux/string.h>

#include "clamp.h"
#include "comb.h"
#include "comb3d.h"
#include "curve.h"
#include "dac.h"
#include "demod.h"
#include "denoise.h"
#include "detail.h"
#include "dropout.h"
#include "fir.h"
#include "inset.h"
#include "luma.h"
#include "memory.h"
#include "motion.h"
#include "pack.h"
#include "recursive.h"
#include "resample.h"
#include "samples.h"
#include "scaler.h"
#include "secam.h"
#include "separator.h"
#include "vfilter.h"

struct dsp_kernels dsp_kernels;

/* A level that is not compiled has no versions. This must agree with kernels/levels.mk. */
static void *const versions[DSP_LEVELS][DSP_KERNELS] = {
	[DSP_LEVEL_SCALAR] = {
#define DSP_ENTRY(name)		name##_scalar,
#include "kernel-list.h"
#undef DSP_ENTRY
	},
#ifdef __x86_64__
	[DSP_LEVEL_SSSE3] = {
#define DSP_ENTRY(name)		name##_ssse3,
#include "kernel-list.h"
#undef DSP_ENTRY
	},
	[DSP_LEVEL_AVX2] = {
#define DSP_ENTRY(name)		name##_avx2,
#include "kernel-list.h"
#undef DSP_ENTRY
	},
#endif
#ifdef __aarch64__
	[DSP_LEVEL_NEON] = {
#define DSP_ENTRY(name)		name##_neon,
#include "kernel-list.h"
#undef DSP_ENTRY
	},
#endif
};

/* Each level's name, and the mask of the levels below it. */
static const struct {
	const char *name;
	unsigned int below;
} levels[DSP_LEVELS] = {
	[DSP_LEVEL_SCALAR] = { "scalar" },
	[DSP_LEVEL_SSSE3] = { "ssse3", BIT(DSP_LEVEL_SCALAR) },
	[DSP_LEVEL_AVX2] = { "avx2", BIT(DSP_LEVEL_SCALAR) | BIT(DSP_LEVEL_SSSE3) },
	[DSP_LEVEL_NEON] = { "neon", BIT(DSP_LEVEL_SCALAR) },
};

void dsp_kernels_init(struct dsp_kernels *table, unsigned int mask)
{
	mask |= BIT(DSP_LEVEL_SCALAR);
	for (enum dsp_level level = 0; level < DSP_LEVELS; level++) {
		for (int id = 0; id < DSP_KERNELS; id++) {
			if (mask & BIT(level) && versions[level][id]) {
				table->entries[id] = versions[level][id];
				table->level = level;
			}
		}
	}
}

const char *dsp_level_name(enum dsp_level level)
{
	return levels[level].name;
}

unsigned int dsp_cpu_mask(const char *name)
{
	for (enum dsp_level level = 0; level < DSP_LEVELS; level++)
		if (!strcmp(name, levels[level].name))
			return BIT(level) | levels[level].below;
	return 0;
}
