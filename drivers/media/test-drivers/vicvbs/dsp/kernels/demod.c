// SPDX-License-Identifier: GPL-2.0
/* Quadrature demodulation, with the low-pass worked out at every second sample. */

#include "../demod.h"
#include "../maths.h"
#include "vec.h"

/* Far outside any legal colour, and small enough to add two of. */
#define OUTPUT_LIMIT		12000

/* The low-pass in two parts: its taps on the even samples, and on the odd ones. */
static __always_inline vec_t even_taps(const s16 *even, const vec_t *taps)
{
	vec_t sum = vec_mul(vec_load_at(even - 3, 3), taps[0]);

#pragma GCC unroll 16
	for (int k = 1; k <= DSP_DEMOD_REACH / 2; k++) {
		vec_t pair = vec_add(vec_load_at(even - 3, 3 - k), vec_load_at(even - 3, 3 + k));

		sum = vec_add(sum, vec_mul(pair, taps[2 * k]));
	}
	return sum;
}

static __always_inline vec_t odd_taps(const s16 *odd, const vec_t *taps)
{
	vec_t sum = vec_set(0);

#pragma GCC unroll 16
	for (int k = 1; k <= DSP_DEMOD_REACH / 2; k++) {
		vec_t pair = vec_add(vec_load_at(odd - 3, 3 - k), vec_load_at(odd - 3, 2 + k));

		sum = vec_add(sum, vec_mul(pair, taps[2 * k - 1]));
	}
	return sum;
}

/* At a @quarter of the rate, the cosine is 0 at odd samples and the sine at even ones. */
static __always_inline void demodulate(struct dsp_demod *demod, const s16 *in, size_t count,
				       const struct dsp_matrix *matrix, const bool quarter)
{
	vec_t limit = vec_set(OUTPUT_LIMIT >> matrix->shift), boost = vec_set(1 << matrix->shift);
	vec_t taps[DSP_DEMOD_REACH + 1], m[2][2];
	s16 *product[4];

#pragma GCC unroll 16
	for (int k = 0; k <= DSP_DEMOD_REACH; k++)
		taps[k] = vec_set(demod->lowpass.taps[k]);
#pragma GCC unroll 16
	for (int k = 0; k < 4; k++) {
		product[k] = dsp_half(&demod->product[k]);
		m[k / 2][k & 1] = vec_set(matrix->m[k / 2][k & 1]);
	}

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t x[2];

		vec_load_pairs(in + 2 * i, &x[0], &x[1]);
#pragma GCC unroll 16
		for (int k = 0; k < 4; k += quarter ? 3 : 1)
			vec_store(product[k] + i,
				  vec_mul(x[k & 1], vec_load(demod->carrier[k] + i)));
	}

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t a = even_taps(product[0] + i, taps), b = odd_taps(product[3] + i, taps);

		if (!quarter) {
			a = vec_add(a, odd_taps(product[1] + i, taps));
			b = vec_add(b, even_taps(product[2] + i, taps));
		}
#pragma GCC unroll 16
		for (int k = 0; k < 2; k++) {
			vec_t mixed = vec_add(vec_mul(a, m[k][0]), vec_mul(b, m[k][1]));

			mixed = vec_guard(mixed, vec_sub(vec_set(0), limit), limit);
			vec_store(dsp_half(&demod->out[k]) + i, vec_mul_low(mixed, boost));
		}
	}
}

void DSP_IMPL(dsp_demodulate)(struct dsp_demod *demod, const s16 *in, unsigned int count,
			      const struct dsp_matrix *matrix)
{
	if (demod->step == DSP_QUARTER_TURN)
		demodulate(demod, in, count, matrix, true);
	else
		demodulate(demod, in, count, matrix, false);
}
