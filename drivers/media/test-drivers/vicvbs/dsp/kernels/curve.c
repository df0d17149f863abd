// SPDX-License-Identifier: GPL-2.0
/* Adding one signal to another through a bent line. */

#include "../curve.h"
#include "vec.h"

void DSP_IMPL(dsp_add_curve)(s16 *out, const s16 *in, const s16 *detail, unsigned int count,
			     const struct dsp_curve *curve, bool chroma)
{
	const vec_t inner = vec_set(curve->inner), knee = vec_set(curve->knee);
	const vec_t outer = vec_set(curve->outer), reach = vec_set(curve->reach);
	const vec_t low = vec_set(chroma ? -DSP_C_MAX : DSP_Y_MIN);
	const vec_t high = vec_set(chroma ? DSP_C_MAX : DSP_Y_MAX);

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t value = vec_load(detail + i);
		vec_t small = vec_limit(value, knee);
		vec_t large = vec_limit(vec_sub(value, small), reach);
		vec_t change = vec_add(vec_mul(vec_shl(small, 1), inner),
				       vec_mul(vec_shl(large, 1), outer));

		vec_store(out + i, vec_clamp(vec_add(vec_load(in + i), change), low, high));
	}
}

void DSP_IMPL(dsp_limit_chroma)(s16 *samples, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(samples + i, vec_guard_c(vec_load(samples + i)));
}
