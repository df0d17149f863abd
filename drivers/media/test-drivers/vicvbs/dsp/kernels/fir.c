// SPDX-License-Identifier: GPL-2.0
/* Symmetric FIR filters, and the plain operations on a line. */

#include <linux/string.h>

#include "../fir.h"
#include "vec.h"

static __always_inline void filter(s16 *out, const s16 *in, unsigned int count,
				   const struct dsp_fir *fir, const int reach, const int spacing)
{
	vec_t taps[DSP_FIR_MAX_REACH + 1];

#pragma GCC unroll 16
	for (int k = 0; k <= DSP_FIR_MAX_REACH; k++)
		taps[k] = vec_set(fir->taps[k]);
	for (const s16 *end = in + count; in < end; in += VEC_LANES, out += VEC_LANES) {
		vec_t sum = vec_mul(vec_load(in), taps[0]);

#pragma GCC unroll 16
		for (int k = spacing; k <= reach; k += spacing)
			sum = vec_add(sum, vec_mul(vec_load_both(in, k), taps[k]));
		vec_store(out, sum);
	}
}

void DSP_IMPL(dsp_fir)(s16 *out, const s16 *in, unsigned int count, const struct dsp_fir *fir)
{
	if (fir->reach <= 6 && !(fir->taps[1] | fir->taps[3] | fir->taps[5]))
		filter(out, in, count, fir, 6, 2);
	else if (fir->reach <= 4)
		filter(out, in, count, fir, 4, 1);
	else if (fir->reach <= 8)
		filter(out, in, count, fir, 8, 1);
	else
		filter(out, in, count, fir, DSP_FIR_MAX_REACH, 1);
}

void DSP_IMPL(dsp_scale)(s16 *out, const s16 *in, unsigned int count, s16 gain, s16 offset)
{
	vec_t low = vec_set((-DSP_SCALE_MAX - offset) / 8);
	vec_t high = vec_set((DSP_SCALE_MAX - offset) / 8);

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t eighth = vec_guard(vec_mul(vec_load(in + i), vec_set(gain)), low, high);

		vec_store(out + i, vec_add(vec_shl(eighth, 3), vec_set(offset)));
	}
}

void DSP_IMPL(dsp_subtract)(s16 *out, const s16 *a, const s16 *b, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, vec_guard_y(vec_sub(vec_load(a + i), vec_load(b + i))));
}

void DSP_IMPL(dsp_blend)(s16 *out, const s16 *above, const s16 *centre, const s16 *below,
			 unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t outer = vec_add(vec_sar(vec_load(above + i), 1),
				      vec_sar(vec_load(below + i), 1));

		vec_store(out + i, vec_add(vec_mul(outer, vec_set(16384)),
					   vec_mul(vec_load(centre + i), vec_set(16384))));
	}
}

s32 DSP_IMPL(dsp_dot)(const s16 *a, const s16 *b, unsigned int count)
{
	vec_sum_t sum = vec_sum_zero();

	for (size_t i = 0; i < count; i += VEC_LANES)
		sum = vec_sum_add(sum, vec_load(a + i), vec_load(b + i));
	return vec_sum_total(sum);
}

void DSP_IMPL(dsp_mean)(s16 *out, const s16 *a, const s16 *b, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, vec_add(vec_sar(vec_load(a + i), 1),
					   vec_mul(vec_load(b + i), vec_set(16384))));
}

void DSP_IMPL(dsp_copy)(s16 *out, const s16 *in, unsigned int count)
{
	if (VEC_LANES == 1) {
		memmove(out, in, count * sizeof(*in));
		return;
	}
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, vec_load(in + i));
}

void DSP_IMPL(dsp_fill)(s16 *out, s16 value, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, vec_set(value));
}
