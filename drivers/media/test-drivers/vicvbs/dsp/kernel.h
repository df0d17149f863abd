/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Kernels are the inner loops. Each file in kernels/ is compiled twice, once
 * plain and once with DSP_SIMD, and dsp_call() picks a version at run time.
 * Only those files may use vector registers.
 */
#ifndef VICVBS_DSP_KERNEL_H
#define VICVBS_DSP_KERNEL_H

#include <linux/types.h>

/* Set once, before any signal is processed, if the CPU has AVX2 or NEON. */
extern bool dsp_use_simd;

/* Declares both versions of a kernel. */
#define DSP_DECLARE(...)	__VA_ARGS__
#define DSP_KERNEL(type, name, ...) \
	DSP_DECLARE(type name##_scalar(__VA_ARGS__), name##_simd(__VA_ARGS__))

/* Names the version that is being compiled. */
#ifdef DSP_SIMD
#define DSP_IMPL(name)	name##_simd
#else
#define DSP_IMPL(name)	name##_scalar
#endif

#define dsp_call(name, ...) \
	((dsp_use_simd ? name##_simd : name##_scalar)(__VA_ARGS__))

#endif
