/* SPDX-License-Identifier: GPL-2.0 */
/* The vector operations that AVX2 does in its own way. */
#ifndef VICVBS_DSP_VEC_AVX2_H
#define VICVBS_DSP_VEC_AVX2_H

static __always_inline vec_t vec_abs(vec_t a)
{
	asm("vpabsw %1, %0" : "=x" (a) : "x" (a));
	return a;
}

static __always_inline vec_t vec_load_u8(const u8 *p)
{
	vec_t a;

	asm("vpmovzxbw %1, %0" : "=x" (a) : "m" (*(const struct vec_unaligned_u8 *)p));
	return a;
}

/* Packing and unpacking work within 128-bit halves: swap the middle quarters. */
static __always_inline vec_t vec_cross(vec_t a)
{
	asm("vpermq $0xd8, %1, %0" : "=x" (a) : "x" (a));
	return a;
}

static __always_inline void vec_load_pairs(const s16 *p, vec_t *even, vec_t *odd)
{
	const vec_t split = {
		0x0100, 0x0504, 0x0908, 0x0d0c, 0x0302, 0x0706, 0x0b0a, 0x0f0e,
		0x0100, 0x0504, 0x0908, 0x0d0c, 0x0302, 0x0706, 0x0b0a, 0x0f0e,
	};
	vec_t a = vec_load(p), b = vec_load(p + VEC_LANES), low, high;

	VEC_OP("vpshufb", a, a, split);
	VEC_OP("vpshufb", b, b, split);
	VEC_OP("vpunpcklqdq", low, a, b);
	VEC_OP("vpunpckhqdq", high, a, b);
	*even = vec_cross(low);
	*odd = vec_cross(high);
}

static __always_inline void vec_store_pairs(s16 *p, vec_t even, vec_t odd)
{
	vec_t a = vec_cross(even), b = vec_cross(odd), low, high;

	VEC_OP("vpunpcklwd", low, a, b);
	VEC_OP("vpunpckhwd", high, a, b);
	vec_store(p, low);
	vec_store(p + VEC_LANES, high);
}

static __always_inline vec_sum_t vec_sum_add(vec_sum_t sum, vec_t a, vec_t b)
{
	vec_sum_t products;

	VEC_OP("vpmaddwd", products, a, b);
	return sum + products;
}

static __always_inline s32 vec_sum_total(vec_sum_t sum)
{
	VEC_OP("vphaddd", sum, sum, sum);
	VEC_OP("vphaddd", sum, sum, sum);
	return sum[0] + sum[4];
}

#endif
