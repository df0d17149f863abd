// SPDX-License-Identifier: GPL-2.0
/* The RGB matrix, offsets and limits of three DACs. */

#include <linux/kernel.h>

#include "../dac.h"
#include "vec.h"

#define CHROMA_WIDTH	(DSP_ROW_WIDTH / 2)

/* The sum, within the 256 codes of a DAC whose zero is code @zero. */
static __always_inline vec_t convert(vec_t a, vec_t b, int zero)
{
	return vec_clamp(vec_add_sat(a, b), vec_set(-zero * (1 << DSP_PIXEL_SHIFT)),
			 vec_set((255 - zero) << DSP_PIXEL_SHIFT));
}

/* @offset + 2 * @half */
static __always_inline vec_t twice(vec_t half, int offset)
{
	return vec_add_sat(vec_add_sat(half, half), vec_set(offset));
}

static __always_inline vec_t luma(vec_t r, vec_t g, vec_t b)
{
	vec_t sum = vec_add(vec_mul(r, vec_set(DSP_Y_FROM_R)), vec_mul(b, vec_set(DSP_Y_FROM_B)));

	return vec_add(sum, vec_mul(g, vec_set(DSP_Y_FROM_G)));
}

static __always_inline void through_rgb(vec_t *y, vec_t *cb, vec_t *cr, const struct dsp_dac *dac)
{
	vec_t to_g = twice(vec_add_sat(vec_mul(*cr, vec_set(-dac->g_cr)),
				       vec_mul(*cb, vec_set(-dac->g_cb))), dac->offset[0]);
	vec_t to_b = twice(vec_mul(*cb, vec_set(dac->b_cb)), dac->offset[1]);
	vec_t to_r = twice(vec_mul(*cr, vec_set(dac->r_cr)), dac->offset[2]);
	vec_t r = convert(y[0], to_r, 16), b = convert(y[0], to_b, 16);

	y[0] = luma(r, convert(y[0], to_g, 16), b);
	y[1] = luma(convert(y[1], to_r, 16), convert(y[1], to_g, 16), convert(y[1], to_b, 16));
	*cb = vec_mul(vec_sub(b, y[0]), vec_set(DSP_CB_FROM_BY));
	*cr = vec_mul(vec_sub(r, y[0]), vec_set(DSP_CR_FROM_RY));
}

void DSP_IMPL(dsp_dac)(struct dsp_row *row, unsigned int left, unsigned int right,
		       const struct dsp_dac *dac)
{
	unsigned int count = min_t(unsigned int, round_up((right + 1) / 2 - left / 2, DSP_BLOCK),
				   round_down(CHROMA_WIDTH, DSP_BLOCK));
	unsigned int first = min(left / 2, CHROMA_WIDTH - count);

	for (size_t i = first; i < first + count; i += VEC_LANES) {
		vec_t y[2], cb = vec_load(row->cb + i), cr = vec_load(row->cr + i);

		vec_load_pairs(row->y + 2 * i, &y[0], &y[1]);
		if (dac->rgb) {
			through_rgb(y, &cb, &cr, dac);
		} else {
			y[0] = convert(y[0], vec_set(dac->offset[0]), 16);
			y[1] = convert(y[1], vec_set(dac->offset[0]), 16);
			cb = convert(cb, vec_set(dac->offset[1]), 128);
			cr = convert(cr, vec_set(dac->offset[2]), 128);
		}
		vec_store_pairs(row->y + 2 * i, y[0], y[1]);
		vec_store(row->cb + i, cb);
		vec_store(row->cr + i, cr);
	}
}
