// SPDX-License-Identifier: GPL-2.0
/* SECAM's recursive filters and its discriminator. */

#include "../secam.h"
#include "vec.h"

static __always_inline vec_t four_taps(const s16 *in, int spacing, const vec_t *taps)
{
	vec_t sum = vec_mul(vec_load(in), taps[0]);

#pragma GCC unroll 16
	for (int k = 1; k < 4; k++)
		sum = vec_add(sum, vec_mul(vec_load_at(in, -k * spacing), taps[k]));
	return sum;
}

/*
 * A pole's response over sixteen samples is two FIR filters of four taps in a
 * row. What is left of the recursion then reaches back a whole block.
 */
void DSP_IMPL(dsp_shelf)(s16 *out, const s16 *in, s16 *work, unsigned int count,
			 const struct dsp_shelf *shelf)
{
	vec_t feedback = vec_set(shelf->feedback), direct = vec_set(shelf->direct);
	vec_t near[4], far[4], past[DSP_BLOCK / VEC_LANES] = { };

#pragma GCC unroll 16
	for (int k = 0; k < 4; k++) {
		near[k] = vec_set(shelf->near[k]);
		far[k] = vec_set(shelf->far[k]);
	}
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(work + i, four_taps(in + i, 1, near));
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t *low = &past[i % DSP_BLOCK / VEC_LANES];

		*low = vec_add(four_taps(work + i, 4, far), vec_mul(*low, feedback));
		vec_store(out + i, vec_add(*low, vec_mul(vec_sub(vec_load(in + i), *low), direct)));
	}
}

/* For two points, the tangent of half their angle is (sum x difference) / |sum|^2. */
void DSP_IMPL(dsp_discriminate)(s16 *out, const s16 *x, const s16 *y, unsigned int count, s16 rest)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t x0 = vec_load(x + i - 1), x1 = vec_load(x + i);
		vec_t y0 = vec_load(y + i - 1), y1 = vec_load(y + i);
		vec_t sx = vec_shl(vec_limit(vec_add(x0, x1), vec_set(8191)), 2);
		vec_t sy = vec_shl(vec_limit(vec_add(y0, y1), vec_set(8191)), 2);
		vec_t dx = vec_shl(vec_limit(vec_sub(x1, x0), vec_set(2047)), 3);
		vec_t dy = vec_shl(vec_limit(vec_sub(y1, y0), vec_set(2047)), 3);
		vec_t power = vec_max(vec_add_sat(vec_mul(sx, sx), vec_mul(sy, sy)), vec_set(1024));
		vec_t quotient = vec_limit(vec_sub(vec_mul(sx, dy), vec_mul(sy, dx)),
					   vec_mul(power, vec_set(15360)));
		vec_t small = vec_gt(vec_set(8192), power), lack;

		power = vec_select(small, vec_shl(power, 2), power);
		quotient = vec_select(small, vec_shl(quotient, 2), quotient);

		/* 1 / (1 - e) = (1 + e) (1 + e^2) (1 + e^4) ... */
		lack = vec_sub(vec_set(32767), power);
#pragma GCC unroll 16
		for (int k = 0; k < 6; k++) {
			quotient = vec_add(quotient, vec_mul(quotient, lack));
			lack = vec_mul(lack, lack);
		}
		vec_store(out + i, vec_sub(quotient, vec_set(rest)));
	}
}
