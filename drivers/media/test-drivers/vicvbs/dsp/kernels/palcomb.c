// SPDX-License-Identifier: GPL-2.0
/* The PAL comb. */

#include "../separator.h"
#include "vec.h"

void DSP_IMPL(dsp_pal_comb)(s16 *c, const struct dsp_pal_lines *lines, struct dsp_buf *work,
			    unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t outer = vec_add(vec_sar(vec_load(lines->band[0] + i), 1),
				      vec_sar(vec_load(lines->band[4] + i), 1));

		vec_store(c + i, vec_sar(vec_sub(vec_load(lines->band[2] + i), outer), 1));
	}
}
