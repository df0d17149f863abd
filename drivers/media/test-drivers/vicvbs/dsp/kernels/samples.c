// SPDX-License-Identifier: GPL-2.0
/* Samples in the form that a buffer holds them. */

#include "../samples.h"
#include "vec.h"

void DSP_IMPL(dsp_pack_y16)(u8 *out, const s16 *in, unsigned int count, int offset,
			    unsigned int shift)
{
	const int gain = (4 << shift) - 1;
	const vec_t low = vec_set(-((offset << shift) / gain));
	const vec_t high = vec_set(((65535 - offset) << shift) / gain);

	for (unsigned int next = 0; next < count; next += VEC_LANES) {
		/* The last vector overlaps the one before it, and so ends with the row. */
		unsigned int i = min(next, count - VEC_LANES);
		vec_t value = vec_clamp(vec_load(in + i), low, high);

		value = vec_sub(vec_shl(value, 2), vec_sar(value, shift));
		vec_store_le(out + 2 * i, vec_add(value, vec_set(offset)));
	}
}
