// SPDX-License-Identifier: GPL-2.0
/* Finds and conceals dropouts. */

#include "../dropout.h"
#include "vec.h"

/* The range of a sound picture with its overshoots, in per cent of white */
#define LOWEST		(-15)
#define HIGHEST		120

/* What is out of range at one place for more lines than this belongs to the picture. */
#define MAX_LINES	4

bool DSP_IMPL(dsp_dropout_find)(struct dsp_dropout *dropout, const s16 *y, int white,
				unsigned int count)
{
	vec_t low = vec_set(white * LOWEST / 100), high = vec_set(white * HIGHEST / 100);
	vec_sum_t faults = vec_sum_zero();
	s16 *fault = dsp_samples_of(&dropout->fault);

	for (size_t i = 0; i < count; i += VEC_LANES) {
		/* The mean of four samples has no subcarrier, and half the noise. */
		vec_t early = vec_add(vec_load(y + i - 2), vec_load(y + i - 1));
		vec_t late = vec_add(vec_load(y + i), vec_load(y + i + 1));
		vec_t mean = vec_add(vec_sar(early, 2), vec_sar(late, 2));
		vec_t out = vec_or(vec_gt(low, mean), vec_gt(mean, high));
		vec_t lines = vec_and(vec_add(vec_load(dropout->lines + i), vec_set(1)), out);

		vec_store(dropout->lines + i, vec_min(lines, vec_set(MAX_LINES)));
		out = vec_and(out, vec_gt(vec_set(MAX_LINES + 1), lines));
		vec_store(fault + i, out);
		faults = vec_sum_add(faults, out, out);
	}
	if (!vec_sum_total(faults))
		return false;

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t pulse = vec_set(0);

		for (int near = -DSP_DROPOUT_GUARD; near <= DSP_DROPOUT_GUARD; near++)
			pulse = vec_or(pulse, vec_load(fault + i + near));
		vec_store(dropout->pulse + i, pulse);
	}
	return true;
}

void DSP_IMPL(dsp_dropout_conceal)(const struct dsp_dropout *dropout, s16 *samples,
				   const s16 *delayed, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(samples + i, vec_select(vec_load(dropout->pulse + i),
						  vec_load(delayed + i), vec_load(samples + i)));
}
