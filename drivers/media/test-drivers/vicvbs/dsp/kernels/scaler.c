// SPDX-License-Identifier: GPL-2.0
/* The inner loops of the scaler. */

#include "../scaler.h"
#include "vec.h"

/* (-1 0 9 16 9 0 -1) / 32, the maximally flat half-band filter of seven taps. */
void DSP_IMPL(dsp_scaler_halve)(s16 *out, const s16 *in, unsigned int outputs)
{
	const vec_t near = vec_set(9 * 1024), far = vec_set(1024);

	for (size_t i = 0; i < outputs; i += DSP_BLOCK) {
		for (size_t j = i; j < i + DSP_BLOCK; j += VEC_LANES) {
			const s16 *p = in + 2 * j;
			vec_t a, b, centre, c, d, unused, sum;

			vec_load_pairs(p - 4, &unused, &a);
			vec_load_pairs(p - 2, &unused, &b);
			vec_load_pairs(p, &centre, &c);
			vec_load_pairs(p + 2, &unused, &d);
			sum = vec_sub(vec_add(vec_mul(b, near), vec_mul(c, near)),
				      vec_add(vec_mul(a, far), vec_mul(d, far)));
			vec_store(out + j, vec_add_sat(sum, vec_sar(centre, 1)));
		}
	}
}

void DSP_IMPL(dsp_scaler_weigh)(const struct dsp_scaler *scaler, s16 *out, const s16 *in)
{
	const struct dsp_scaler_block *block = scaler->blocks;
	const s16 (*weights)[DSP_BLOCK] = scaler->weights;
	unsigned int outputs = scaler->scale.outputs;

	for (size_t i = 0; i < outputs; i += DSP_BLOCK, block++) {
		/* One lane at a time, the zero weights can be left out. */
		size_t taps = VEC_LANES == 1 ? block->used : block->taps;

		for (size_t lane = 0; lane < DSP_BLOCK; lane += VEC_LANES) {
			size_t skip = VEC_LANES == 1 ? block->skip[lane] : 0;
			const s16 *p = in + block->first + skip + lane, *w = &weights[skip][lane];
			vec_t sum = vec_set(0);

			for (size_t t = 0; t < taps; t++, w += DSP_BLOCK)
				sum = vec_add(sum, vec_mul(vec_load(p + t), vec_load(w)));
			vec_store(out + i + lane, vec_add_sat(sum, sum));
		}
		weights += block->taps;
	}
}
