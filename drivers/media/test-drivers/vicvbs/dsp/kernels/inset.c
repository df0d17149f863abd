// SPDX-License-Identifier: GPL-2.0
/* The inner loop of the field memory's quantiser. */

#include "../inset.h"
#include "vec.h"

/* Rounds to multiples of @step, a power of two, within 256 codes from @low on. */
void DSP_IMPL(dsp_inset_round)(s16 *dots, unsigned int count, int low, int step)
{
	const vec_t bottom = vec_set(low), top = vec_set(low + (256 << DSP_PIXEL_SHIFT) - step);
	const vec_t half = vec_set(step / 2), mask = vec_set(-step);

	for (size_t i = 0; i < count; i += DSP_BLOCK) {
		for (size_t j = i; j < i + DSP_BLOCK; j += VEC_LANES) {
			vec_t v = vec_guard(vec_load(dots + j), bottom, top);

			vec_store(dots + j, vec_and(vec_add(v, half), mask));
		}
	}
}
