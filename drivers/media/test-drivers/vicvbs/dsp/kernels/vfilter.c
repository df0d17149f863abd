// SPDX-License-Identifier: GPL-2.0
/* The inner loop of the vertical filter. */

#include "../vfilter.h"
#include "vec.h"

static __always_inline void weigh(s16 *sum, const s16 *in, unsigned int count, int weight,
				  int next_weight, bool first)
{
	const vec_t here = vec_set(weight), next = vec_set(next_weight);

	for (size_t i = 0; i < count; i += DSP_BLOCK) {
		for (size_t j = i; j < i + DSP_BLOCK; j += VEC_LANES) {
			vec_t v = vec_mul(vec_load(in + j), here);

			if (next_weight)
				v = vec_add(v, vec_mul(vec_load(in + j + 1), next));
			vec_store(sum + j, first ? v : vec_add(v, vec_load(sum + j)));
		}
	}
}

void DSP_IMPL(dsp_vfilter_weigh)(s16 *sum, const s16 *in, unsigned int count, int weight,
				 int next_weight, bool first)
{
	/* Each case becomes a loop without branches. */
	if (next_weight && first)
		weigh(sum, in, count, weight, next_weight, true);
	else if (next_weight)
		weigh(sum, in, count, weight, next_weight, false);
	else if (first)
		weigh(sum, in, count, weight, 0, true);
	else
		weigh(sum, in, count, weight, 0, false);
}
