/* SPDX-License-Identifier: GPL-2.0 */
/* The vector operations that SSSE3 does in its own way. */
#ifndef VICVBS_DSP_VEC_SSSE3_H
#define VICVBS_DSP_VEC_SSSE3_H

/* VEC_OP() for an instruction whose operands cannot be swapped. */
#define VEC_ORDERED(name, r, a, b) \
	asm(name " %2, %0" : "=x" (r) : "0" (a), "x" (b))

static __always_inline vec_t vec_abs(vec_t a)
{
	asm("pabsw %1, %0" : "=x" (a) : "x" (a));
	return a;
}

static __always_inline vec_t vec_load_u8(const u8 *p)
{
	vec_t a;

	asm("movq %1, %0" : "=x" (a) : "m" (*(const struct vec_unaligned_u8 *)p));
	VEC_ORDERED("punpcklbw", a, a, vec_set(0));
	return a;
}

static __always_inline void vec_load_pairs(const s16 *p, vec_t *even, vec_t *odd)
{
	const vec_t split = { 0x0100, 0x0504, 0x0908, 0x0d0c, 0x0302, 0x0706, 0x0b0a, 0x0f0e };
	vec_t a = vec_load(p), b = vec_load(p + VEC_LANES);

	VEC_ORDERED("pshufb", a, a, split);
	VEC_ORDERED("pshufb", b, b, split);
	VEC_ORDERED("punpcklqdq", *even, a, b);
	VEC_ORDERED("punpckhqdq", *odd, a, b);
}

static __always_inline void vec_store_pairs(s16 *p, vec_t even, vec_t odd)
{
	vec_t low, high;

	VEC_ORDERED("punpcklwd", low, even, odd);
	VEC_ORDERED("punpckhwd", high, even, odd);
	vec_store(p, low);
	vec_store(p + VEC_LANES, high);
}

static __always_inline vec_sum_t vec_sum_add(vec_sum_t sum, vec_t a, vec_t b)
{
	VEC_OP("pmaddwd", a, a, b);
	return sum + (vec_sum_t)a;
}

static __always_inline s32 vec_sum_total(vec_sum_t sum)
{
	return sum[0] + sum[1] + sum[2] + sum[3];
}

#endif
