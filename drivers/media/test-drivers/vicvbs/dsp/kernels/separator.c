// SPDX-License-Identifier: GPL-2.0
/* The median comb, for PAL, and for NTSC at a rate that the dynamic comb cannot take. */

#include "../separator.h"
#include "vec.h"

/*
 * The mean of a line and one with inverted chroma is luma, unless the colour
 * changes between them. Only what the means with both neighbours agree on is taken
 * for luma: the smaller, if they have the same sign. At a colour edge that picks
 * the side with the same colour, and a thin line keeps its own.
 */
void DSP_IMPL(dsp_median_comb)(s16 *y, s16 *c, const s16 *composite, const s16 *const band[3],
			       unsigned int count)
{
	const s16 *above = band[0], *centre = band[1], *below = band[2];

	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t own = vec_load(centre + i);
		vec_t up = vec_add(own, vec_load(above + i));
		vec_t down = vec_add(own, vec_load(below + i));
		vec_t luma = vec_max(vec_min(up, down), vec_min(vec_max(up, down), vec_set(0)));
		vec_t chroma = vec_sub(own, vec_sar(luma, 1));

		vec_store(c + i, chroma);
		vec_store(y + i, vec_guard_y(vec_sub(vec_load(composite + i), chroma)));
	}
}
