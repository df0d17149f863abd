/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The vector operations for SSSE3, AVX2 and NEON: the compiler's vector
 * extension, and one instruction by name where that has no operator.
 */
#ifndef VICVBS_DSP_VEC_SIMD_H
#define VICVBS_DSP_VEC_SIMD_H

#if defined(DSP_FOR_SSSE3)
#define VEC_LANES	8
#define VEC_ADD_SAT	"paddsw"
#define VEC_MUL		"pmulhrsw"
#define VEC_MIN		"pminsw"
#define VEC_MAX		"pmaxsw"
/* The result replaces an operand, which may be either. One in memory would have to be aligned. */
#define VEC_OP(name, r, a, b) \
	asm(name " %2, %0" : "=x" (r) : "%0" (a), "x" (b))
#define VEC_SLIDE(a, b, bytes) \
	({ vec_t r; asm("palignr %3, %1, %0" : "=x" (r) : "x" (a), "0" (b), "i" (bytes)); r; })
#elif defined(DSP_FOR_AVX2)
#define VEC_LANES	16
#define VEC_ADD_SAT	"vpaddsw"
#define VEC_MUL		"vpmulhrsw"
#define VEC_MIN		"vpminsw"
#define VEC_MAX		"vpmaxsw"
/* Given the choice of memory for an operand, Clang always takes it, and goes through the stack. */
#ifdef __clang__
#define VEC_OPERAND(a)	"x" (a)
#else
#define VEC_OPERAND(a)	"xm" (a)
#endif
#define VEC_OP(name, r, a, b) \
	asm(name " %2, %1, %0" : "=x" (r) : "x" (a), VEC_OPERAND(b))
#define VEC_SLIDE(a, b, bytes) \
	({ vec_t r; asm("vpalignr %3, %1, %2, %0" : "=x" (r) : "x" (a), "x" (b), "i" (bytes)); r; })
#else
#define VEC_LANES	8
#define VEC_ADD_SAT	"sqadd"
#define VEC_MUL		"sqrdmulh"
#define VEC_MIN		"smin"
#define VEC_MAX		"smax"
#define VEC_OP(name, r, a, b) \
	asm(name " %0.8h, %1.8h, %2.8h" : "=w" (r) : "w" (a), "w" (b))
#define VEC_SLIDE(a, b, bytes) \
	({ vec_t r; \
	   asm("ext %0.16b, %1.16b, %2.16b, %3" : "=w" (r) : "w" (a), "w" (b), "i" (bytes)); r; })
#endif

#define __vector(bytes)	__attribute__((__vector_size__(bytes)))

typedef s16 __vector(2 * VEC_LANES) vec_t;
typedef u16 __vector(2 * VEC_LANES) vec_u16_t;
typedef u32 __vector(2 * VEC_LANES) vec_sum_t;
typedef u8 __vector(VEC_LANES) vec_u8_t;

struct vec_unaligned {
	vec_t v;
} __packed;

struct vec_unaligned_u8 {
	vec_u8_t v;
} __packed;

static __always_inline vec_t vec_set(int a)
{
	return (vec_t){} + (s16)a;
}

static __always_inline vec_t vec_load(const s16 *p)
{
	return ((const struct vec_unaligned *)p)->v;
}

static __always_inline vec_t vec_load_at(const s16 *p, int k)
{
	vec_t a = vec_load(p + (k & ~7)), b;

	if (!__builtin_constant_p(k) || !(k & 7))
		return vec_load(p + k);
	b = vec_load(p + (k & ~7) + 8);
	if (k & 4 && k & 2)
		a = k & 1 ? VEC_SLIDE(a, b, 14) : VEC_SLIDE(a, b, 12);
	else if (k & 4)
		a = k & 1 ? VEC_SLIDE(a, b, 10) : VEC_SLIDE(a, b, 8);
	else if (k & 2)
		a = k & 1 ? VEC_SLIDE(a, b, 6) : VEC_SLIDE(a, b, 4);
	else
		a = VEC_SLIDE(a, b, 2);
	return a;
}

static __always_inline vec_t vec_load_twin(const s16 *p)
{
	return (vec_t)((vec_sum_t){} + *(const u32 *)p);
}

static __always_inline void vec_store(s16 *p, vec_t a)
{
	((struct vec_unaligned *)p)->v = a;
}

static __always_inline vec_t vec_load_le(const u8 *p)
{
	return ((const struct vec_unaligned *)p)->v;
}

static __always_inline void vec_store_le(u8 *p, vec_t a)
{
	((struct vec_unaligned *)p)->v = a;
}

static __always_inline void vec_store_u8(u8 *p, vec_t a)
{
	((struct vec_unaligned_u8 *)p)->v = __builtin_convertvector(a, vec_u8_t);
}

static __always_inline vec_t vec_add(vec_t a, vec_t b)
{
	return (vec_t)((vec_u16_t)a + (vec_u16_t)b);
}

static __always_inline vec_t vec_sub(vec_t a, vec_t b)
{
	return (vec_t)((vec_u16_t)a - (vec_u16_t)b);
}

static __always_inline vec_t vec_mul_low(vec_t a, vec_t b)
{
	return (vec_t)((vec_u16_t)a * (vec_u16_t)b);
}

static __always_inline vec_t vec_shl(vec_t a, unsigned int bits)
{
	return (vec_t)((vec_u16_t)a << bits);
}

static __always_inline vec_t vec_sar(vec_t a, unsigned int bits)
{
	return a >> bits;
}

static __always_inline vec_t vec_shr(vec_t a, unsigned int bits)
{
	return (vec_t)((vec_u16_t)a >> bits);
}

static __always_inline vec_t vec_add_sat(vec_t a, vec_t b)
{
	VEC_OP(VEC_ADD_SAT, a, a, b);
	return a;
}

static __always_inline vec_t vec_mul(vec_t a, vec_t b)
{
	VEC_OP(VEC_MUL, a, a, b);
	return a;
}

static __always_inline vec_t vec_min(vec_t a, vec_t b)
{
	VEC_OP(VEC_MIN, a, a, b);
	return a;
}

static __always_inline vec_t vec_max(vec_t a, vec_t b)
{
	VEC_OP(VEC_MAX, a, a, b);
	return a;
}

static __always_inline vec_t vec_gt(vec_t a, vec_t b)
{
	return a > b;
}

static __always_inline vec_t vec_select(vec_t mask, vec_t a, vec_t b)
{
	return b ^ ((a ^ b) & mask);
}

static __always_inline vec_sum_t vec_sum_zero(void)
{
	return (vec_sum_t){};
}

#if defined(DSP_FOR_SSSE3)
#include "vec-ssse3.h"
#elif defined(DSP_FOR_AVX2)
#include "vec-avx2.h"
#else
#include "vec-neon.h"
#endif

#endif
