// SPDX-License-Identifier: GPL-2.0
/* Non-linear picture processing on rows. */

#include "../luma.h"
#include "rgb.h"

void DSP_IMPL(dsp_bend)(s16 *y, unsigned int count, const struct dsp_knees *knees)
{
	const struct dsp_knees k = *knees;

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t in = vec_load(y + i), zero = vec_set(0);
		vec_t under = vec_min(vec_sub(in, vec_set(k.black)), zero);
		vec_t out = vec_add(in, vec_mul(under, vec_set(k.stretch)));

		for (int j = 0; j < 2; j++) {
			vec_t over = vec_max(vec_sub(in, vec_set(k.white[j])), zero);

			out = vec_sub(out, vec_mul(over, vec_set(k.compress[j])));
		}
		vec_store(y + i, out);
	}
}

/* A quarter of what a pixel has over the two at @distance from it, together. */
static __always_inline vec_t curvature(const s16 *p, int distance)
{
	vec_t centre = vec_load(p), quarter = vec_set(8192);

	return vec_add(vec_mul(vec_sub(centre, vec_load(p - distance)), quarter),
		       vec_mul(vec_sub(centre, vec_load(p + distance)), quarter));
}

void DSP_IMPL(dsp_core_detail)(s16 *out, const s16 *in, unsigned int count, s16 limit)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t detail = vec_add(curvature(in + i, 1), vec_sar(curvature(in + i, 2), 1));

		vec_store(out + i, vec_sub(vec_load(in + i), vec_limit(detail, vec_set(limit))));
	}
}

void DSP_IMPL(dsp_sharpen)(s16 *out, const s16 *in, unsigned int count, s16 gain)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t half = vec_limit(vec_mul(curvature(in + i, 2), vec_set(gain)), vec_set(5000));

		vec_store(out + i, vec_add(vec_load(in + i), vec_add(half, half)));
	}
}

void DSP_IMPL(dsp_limit_white)(struct dsp_row *row, s16 limit)
{
	s16 ceiling[2 * DSP_BLOCK];

	for (size_t block = 0; block < DSP_ROW_CHROMA; block += DSP_BLOCK) {
		size_t pixels = min_t(size_t, 2 * DSP_BLOCK, DSP_ROW_WIDTH - 2 * block);
		s16 *y = row->y + 2 * block;

		for (size_t i = 0; i < DSP_BLOCK; i += VEC_LANES) {
			struct vec_rgb d = vec_differences(vec_load(row->cb + block + i),
							   vec_load(row->cr + block + i));
			vec_t room = vec_sub(vec_set(limit), vec_max(vec_max(d.r, d.g), d.b));

			vec_store_pairs(ceiling + 2 * i, room, room);
		}
		for (size_t i = 0; i < pixels; i += VEC_LANES)
			vec_store(y + i, vec_min(vec_load(y + i), vec_load(ceiling + i)));
	}
}
