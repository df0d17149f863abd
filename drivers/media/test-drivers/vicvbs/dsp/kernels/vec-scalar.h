/* SPDX-License-Identifier: GPL-2.0 */
/* The vector operations on one lane. This version defines their results. */
#ifndef VICVBS_DSP_VEC_SCALAR_H
#define VICVBS_DSP_VEC_SCALAR_H

#define VEC_LANES	1

typedef s16 vec_t;
typedef u32 vec_sum_t;

static __always_inline vec_t vec_set(int a)
{
	return a;
}

/* Loads and stores need no alignment. */
static __always_inline vec_t vec_load(const s16 *p)
{
	return *p;
}

/*
 * vec_load(@p + @k) for a constant @k, as in an unrolled loop over taps. It is
 * cut from whole loads that the taps share, which reach up to 8 values further.
 */
static __always_inline vec_t vec_load_at(const s16 *p, int k)
{
	return p[k];
}

/* vec_set(@p[0]), where @p[1] is the same and @p is aligned to both: a plain load with AVX2. */
static __always_inline vec_t vec_load_twin(const s16 *p)
{
	return *p;
}

static __always_inline void vec_store(s16 *p, vec_t a)
{
	*p = a;
}

static __always_inline vec_t vec_load_u8(const u8 *p)
{
	return *p;
}

/* Little-endian in memory. */
static __always_inline vec_t vec_load_le(const u8 *p)
{
	return p[0] | p[1] << 8;
}

static __always_inline void vec_store_le(u8 *p, vec_t a)
{
	p[0] = a;
	p[1] = a >> 8;
}

/* Stores the low byte of each lane. */
static __always_inline void vec_store_u8(u8 *p, vec_t a)
{
	*p = a;
}

/* Loads 2 * VEC_LANES values and splits them. */
static __always_inline void vec_load_pairs(const s16 *p, vec_t *even, vec_t *odd)
{
	*even = p[0];
	*odd = p[1];
}

static __always_inline void vec_store_pairs(s16 *p, vec_t even, vec_t odd)
{
	p[0] = even;
	p[1] = odd;
}

/* These wrap. */
static __always_inline vec_t vec_add(vec_t a, vec_t b)
{
	return a + b;
}

static __always_inline vec_t vec_sub(vec_t a, vec_t b)
{
	return a - b;
}

static __always_inline vec_t vec_abs(vec_t a)
{
	return a < 0 ? -a : a;
}

static __always_inline vec_t vec_mul_low(vec_t a, vec_t b)
{
	return a * b;
}

static __always_inline vec_t vec_shl(vec_t a, unsigned int bits)
{
	return (u16)a << bits;
}

/* This saturates. */
static __always_inline vec_t vec_add_sat(vec_t a, vec_t b)
{
	vec_t sum;

	return __builtin_add_overflow(a, b, &sum) ? a >> 15 ^ 32767 : sum;
}

/* @a * @b / 32768, rounded. At most one of them may be -32768. */
static __always_inline vec_t vec_mul(vec_t a, vec_t b)
{
	return (a * b + 16384) >> 15;
}

/* Arithmetic and logical shifts to the right. */
static __always_inline vec_t vec_sar(vec_t a, unsigned int bits)
{
	return a >> bits;
}

static __always_inline vec_t vec_shr(vec_t a, unsigned int bits)
{
	return (u16)a >> bits;
}

static __always_inline vec_t vec_min(vec_t a, vec_t b)
{
	return min(a, b);
}

static __always_inline vec_t vec_max(vec_t a, vec_t b)
{
	return max(a, b);
}

/* A mask: all ones where @a > @b. */
static __always_inline vec_t vec_gt(vec_t a, vec_t b)
{
	return -(a > b);
}

/* @a where @mask is all ones, @b where it is zero. */
static __always_inline vec_t vec_select(vec_t mask, vec_t a, vec_t b)
{
	return b ^ ((a ^ b) & mask);
}

/* A sum of products over all lanes, modulo 2^32. */
static __always_inline vec_sum_t vec_sum_zero(void)
{
	return 0;
}

static __always_inline vec_sum_t vec_sum_add(vec_sum_t sum, vec_t a, vec_t b)
{
	return sum + a * b;
}

static __always_inline s32 vec_sum_total(vec_sum_t sum)
{
	return sum;
}

#endif
