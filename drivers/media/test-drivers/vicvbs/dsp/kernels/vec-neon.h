/* SPDX-License-Identifier: GPL-2.0 */
/* The vector operations that NEON does in its own way. */
#ifndef VICVBS_DSP_VEC_NEON_H
#define VICVBS_DSP_VEC_NEON_H

static __always_inline vec_t vec_abs(vec_t a)
{
	asm("abs %0.8h, %1.8h" : "=w" (a) : "w" (a));
	return a;
}

static __always_inline vec_t vec_load_u8(const u8 *p)
{
	return __builtin_convertvector(((const struct vec_unaligned_u8 *)p)->v, vec_t);
}

static __always_inline void vec_load_pairs(const s16 *p, vec_t *even, vec_t *odd)
{
	vec_t a = vec_load(p), b = vec_load(p + VEC_LANES);

	VEC_OP("uzp1", *even, a, b);
	VEC_OP("uzp2", *odd, a, b);
}

static __always_inline void vec_store_pairs(s16 *p, vec_t even, vec_t odd)
{
	vec_t low, high;

	VEC_OP("zip1", low, even, odd);
	VEC_OP("zip2", high, even, odd);
	vec_store(p, low);
	vec_store(p + VEC_LANES, high);
}

static __always_inline vec_sum_t vec_sum_add(vec_sum_t sum, vec_t a, vec_t b)
{
	asm("smlal %0.4s, %1.4h, %2.4h" : "+w" (sum) : "w" (a), "w" (b));
	asm("smlal2 %0.4s, %1.8h, %2.8h" : "+w" (sum) : "w" (a), "w" (b));
	return sum;
}

static __always_inline s32 vec_sum_total(vec_sum_t sum)
{
	return sum[0] + sum[1] + sum[2] + sum[3];
}

#endif
