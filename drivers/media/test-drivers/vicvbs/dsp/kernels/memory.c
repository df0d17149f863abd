// SPDX-License-Identifier: GPL-2.0
/* Moves a stored line in time or in subcarrier phase. */

#include "../memory.h"
#include "vec.h"

/*
 * Lagrange's cubic through four samples. Half-way between two, its worst case,
 * it loses 0.1 dB at an eighth of the sample rate and 1.1 dB at a quarter.
 */
void DSP_IMPL(dsp_memory_shift)(s16 *out, const s16 *in, int fraction, unsigned int count)
{
	int bend = fraction * (32768 - fraction) >> 15;
	vec_t before = vec_set(-(bend * (65536 - fraction) / 6 >> 15));
	vec_t next = vec_set(min(fraction + (bend * fraction >> 16), 32767));
	vec_t after = vec_set(-(bend * (32768 + fraction) / 6 >> 15));

	for (const s16 *end = in + count; in < end; in += VEC_LANES, out += VEC_LANES) {
		vec_t here = vec_load(in);
		vec_t sum = vec_add(here, vec_mul(vec_sub(vec_load(in + 1), here), next));

		sum = vec_add(sum, vec_mul(vec_sub(vec_load(in - 1), here), before));
		sum = vec_add(sum, vec_mul(vec_sub(vec_load(in + 2), here), after));
		vec_store(out, vec_guard_y(sum));
	}
}

/* An eighth of the samples at @p, and of the same a quarter of a cycle earlier. */
static __always_inline void analytic(const s16 *p, vec_t *real, vec_t *imaginary)
{
	*real = vec_sar(vec_load(p), 3);
	*imaginary = vec_sar(vec_sub(vec_load(p - 1), vec_load(p + 1)), 4);
}

/* A product of real signals would leave a term at twice the subcarrier, and so a bias. */
void DSP_IMPL(dsp_memory_correlate)(const s16 *now, const s16 *stored, s32 *cos, s32 *sin)
{
	vec_sum_t along = vec_sum_zero(), across = vec_sum_zero();

	for (int i = 0; i < DSP_MEMORY_GATE; i += VEC_LANES) {
		vec_t a, b, c, d;

		analytic(now + i, &a, &b);
		analytic(stored + i, &c, &d);
		along = vec_sum_add(vec_sum_add(along, a, c), b, d);
		across = vec_sum_add(vec_sum_add(across, a, d), vec_sub(vec_set(0), b), c);
	}
	*cos = vec_sum_total(along);
	*sin = vec_sum_total(across);
}

/*
 * The quadrature signal comes from the maximally flat Hilbert transformer
 * (1 0 9 0 -9 0 -1) / 16. Its gain is 1 at a quarter of the sample rate, 0.97
 * at 1.3 MHz to either side, and never more than 1, so a loop stays stable.
 */
void DSP_IMPL(dsp_memory_turn)(s16 *out, const s16 *in, int cos, int sin, unsigned int count)
{
	vec_t direct = vec_set(cos), near = vec_set(sin * 9 / 16), far = vec_set(sin / 16);

	for (const s16 *end = in + count; in < end; in += VEC_LANES, out += VEC_LANES) {
		vec_t inner = vec_sub(vec_load_at(in, -1), vec_load_at(in, 1));
		vec_t outer = vec_sub(vec_load_at(in, -3), vec_load_at(in, 3));
		vec_t sum = vec_add(vec_mul(vec_load(in), direct),
				    vec_add(vec_mul(inner, near), vec_mul(outer, far)));

		vec_store(out, vec_guard_c(sum));
	}
}
