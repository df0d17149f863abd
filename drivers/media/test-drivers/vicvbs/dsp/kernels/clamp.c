// SPDX-License-Identifier: GPL-2.0
/* From a buffer's bytes to samples at standard levels. */

#include "../clamp.h"
#include "vec.h"

/* The last block is read where it ends with the row, so nothing past the row is read. */
void DSP_IMPL(dsp_unpack_y16)(s16 *out, const u8 *in, unsigned int count)
{
	unsigned int last = count - VEC_LANES;

	for (size_t i = 0; i < last; i += VEC_LANES) {
		/* Rows are taken too slowly for the CPU to fetch ahead by itself. */
		if (VEC_LANES > 1)
			__builtin_prefetch(in + 2 * (i + count));
		vec_store(out + i, vec_shr(vec_load_le(in + 2 * i), 1));
	}
	vec_store(out + last, vec_shr(vec_load_le(in + 2 * last), 1));
}

void DSP_IMPL(dsp_unpack_grey)(s16 *out, const u8 *in, unsigned int count)
{
	unsigned int last = count - VEC_LANES;

	for (size_t i = 0; i < last; i += VEC_LANES)
		vec_store(out + i, vec_shl(vec_load_u8(in + i), 7));
	vec_store(out + last, vec_shl(vec_load_u8(in + last), 7));
}

void DSP_IMPL(dsp_apply_levels)(s16 *out, const s16 *in, unsigned int count,
				const struct dsp_levels *levels)
{
	vec_t zero = vec_set(levels->zero), gain = vec_set(levels->gain);
	vec_t low = vec_set(levels->low), high = vec_set(levels->high);
	vec_t boost = vec_set(1 << levels->shift);

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t x = vec_guard(vec_sub(vec_load(in + i), zero), low, high);

		vec_store(out + i, vec_mul(vec_mul_low(x, boost), gain));
	}
}
