/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Kernels are the inner loops. Each file in kernels/ is compiled once for each
 * level, or instruction set, that kernels/levels.mk gives the architecture.
 * dsp_call() goes through a table that is filled at run time. Only the files in
 * kernels/ may use vector registers.
 */
#ifndef VICVBS_DSP_KERNEL_H
#define VICVBS_DSP_KERNEL_H

#include <linux/bits.h>
#include <linux/types.h>

/* A CPU mask has BIT(level) set for each level that may be used. Scalar code always may. */
enum dsp_level {
	DSP_LEVEL_SCALAR,
	DSP_LEVEL_SSSE3,
	DSP_LEVEL_AVX2,
	DSP_LEVEL_NEON,
	DSP_LEVELS
};

#define DSP_ALL_LEVELS		(BIT(DSP_LEVELS) - 1)
/* For help texts and error messages */
#define DSP_LEVEL_NAMES		"scalar, ssse3, avx2 or neon"

enum dsp_kernel_id {
#define DSP_ENTRY(name)		name##_id,
#include "kernel-list.h"
#undef DSP_ENTRY
	DSP_KERNELS
};

/**
 * struct dsp_kernels - a version of each kernel
 * @entries:	by &enum dsp_kernel_id. dsp_entry() gives one its own type back.
 * @level:	the highest level among them
 */
struct dsp_kernels {
	void *entries[DSP_KERNELS];
	enum dsp_level level;
};

/* The table that dsp_call() uses. It must be filled before any signal is processed. */
extern struct dsp_kernels dsp_kernels;

/* Fills @table with the best version of each kernel in @mask, whose levels the CPU must have. */
void dsp_kernels_init(struct dsp_kernels *table, unsigned int mask);

const char *dsp_level_name(enum dsp_level level);

/* Returns the mask of the level called @name and of those below it, or 0 for an unknown name. */
unsigned int dsp_cpu_mask(const char *name);

/* Returns true if dsp_call() uses vector registers, which a module must claim first. */
static inline bool dsp_needs_fpu(void)
{
	return dsp_kernels.level != DSP_LEVEL_SCALAR;
}

#ifndef __KERNEL__
/* Returns the mask of the levels that the CPU has. This is for programs; the module asks Linux. */
static inline unsigned int dsp_host_levels(void)
{
	unsigned int mask = BIT(DSP_LEVEL_SCALAR);

#if defined(__x86_64__)
	if (__builtin_cpu_supports("ssse3"))
		mask |= BIT(DSP_LEVEL_SSSE3);
	if (__builtin_cpu_supports("avx2"))
		mask |= BIT(DSP_LEVEL_AVX2);
#elif defined(__aarch64__)
	mask |= BIT(DSP_LEVEL_NEON);
#endif
	return mask;
}
#endif

/* Declares a kernel's version for each level. The kernel also needs a line in kernel-list.h. */
#define DSP_DECLARE(...)	__VA_ARGS__
#define DSP_KERNEL(type, name, ...) \
	DSP_DECLARE(type name##_scalar(__VA_ARGS__), name##_ssse3(__VA_ARGS__), \
		    name##_avx2(__VA_ARGS__), name##_neon(__VA_ARGS__))

/* Names the version that is being compiled. */
#if defined(DSP_FOR_SSSE3)
#define DSP_IMPL(name)		name##_ssse3
#elif defined(DSP_FOR_AVX2)
#define DSP_IMPL(name)		name##_avx2
#elif defined(DSP_FOR_NEON)
#define DSP_IMPL(name)		name##_neon
#else
#define DSP_IMPL(name)		name##_scalar
#endif

#define dsp_entry(table, name)	((typeof(name##_scalar) *)(table)->entries[name##_id])
#define dsp_call(name, ...)	(dsp_entry(&dsp_kernels, name)(__VA_ARGS__))

#endif
