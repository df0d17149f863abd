// SPDX-License-Identifier: GPL-2.0
/* The recursive noise filter. */

#include "../recursive.h"
#include "vec.h"

static __always_inline vec_t recurse(vec_t in, vec_t delayed, vec_t k, vec_t limit)
{
	return vec_add(in, vec_limit(vec_mul(vec_sub(delayed, in), k), limit));
}

void DSP_IMPL(dsp_recurse)(s16 *out, const s16 *in, const s16 *delayed, int k, int limit,
			   unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, recurse(vec_load(in + i), vec_load(delayed + i), vec_set(k),
					   vec_set(limit)));
}

void DSP_IMPL(dsp_recurse_adaptive)(s16 *out, const s16 *in, const s16 *delayed, const s16 *k,
				    int limit, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, recurse(vec_load(in + i), vec_load(delayed + i),
					   vec_load(k + i), vec_set(limit)));
}
