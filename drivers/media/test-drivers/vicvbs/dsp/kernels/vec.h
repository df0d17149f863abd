/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A vector of signed 16-bit lanes: 16 with AVX2, 8 with SSSE3 or NEON, otherwise one.
 * Every operation gives the same bits in each version, so a kernel written
 * with them does too. vec-scalar.h says what each one does.
 *
 * A kernel steps by VEC_LANES through a multiple of DSP_BLOCK values, and must
 * not read what it wrote less than DSP_BLOCK values before.
 */
#ifndef VICVBS_DSP_VEC_H
#define VICVBS_DSP_VEC_H

#include <linux/minmax.h>
#include <linux/types.h>

#include "../kernel.h"
#include "../signal.h"

#if !defined(__CHECKER__) && \
	(defined(DSP_FOR_SSSE3) || defined(DSP_FOR_AVX2) || defined(DSP_FOR_NEON))
#include "vec-simd.h"
#else
#include "vec-scalar.h"
#endif

static __always_inline vec_t vec_and(vec_t a, vec_t b)
{
	return a & b;
}

static __always_inline vec_t vec_or(vec_t a, vec_t b)
{
	return a | b;
}

static __always_inline vec_t vec_xor(vec_t a, vec_t b)
{
	return a ^ b;
}

/* The sum of the values at @distance before and after @p. */
static __always_inline vec_t vec_load_both(const s16 *p, int distance)
{
	return vec_add(vec_load_at(p, -distance), vec_load_at(p, distance));
}

static __always_inline vec_t vec_clamp(vec_t a, vec_t low, vec_t high)
{
	return vec_min(vec_max(a, low), high);
}

/* Limits @a to -@limit..@limit. */
static __always_inline vec_t vec_limit(vec_t a, vec_t limit)
{
	return vec_clamp(a, vec_sub(vec_set(0), limit), limit);
}

/* vec_clamp() for limits that a sound signal stays within, which one lane does with a branch. */
static __always_inline vec_t vec_guard(vec_t a, vec_t low, vec_t high)
{
#if VEC_LANES == 1
	if (likely((u16)(a - low) <= (u16)(high - low)))
		return a;
	/* Keeps the compiler from working out both ways. */
	barrier();
#endif
	return vec_clamp(a, low, high);
}

static __always_inline vec_t vec_guard_y(vec_t a)
{
	return vec_guard(a, vec_set(DSP_Y_MIN), vec_set(DSP_Y_MAX));
}

static __always_inline vec_t vec_guard_c(vec_t a)
{
	return vec_guard(a, vec_set(-DSP_C_MAX), vec_set(DSP_C_MAX));
}

/* What vec_limit() cuts off. */
static __always_inline vec_t vec_core(vec_t a, vec_t level)
{
	return vec_sub(a, vec_limit(a, level));
}

#endif
