// SPDX-License-Identifier: GPL-2.0
/* Polyphase resampling as a product with a band matrix. */

#include "../resample.h"
#include "vec.h"

static __always_inline void resample(s16 *out, const s16 *in, unsigned int count,
				     struct dsp_grid grid, const struct dsp_resampler *resampler,
				     const int band)
{
	/* One lane at a time, the zero weights can be left out. */
	const int taps = VEC_LANES == 1 ? DSP_RESAMPLE_TAPS : band;
	s32 at = grid.first + 32768 / DSP_RESAMPLE_PHASES;

	in += resampler->lead;
	for (const s16 *end = out + count; out < end; out += DSP_BLOCK) {
		unsigned int phase = (at & 65535) / (65536 / DSP_RESAMPLE_PHASES);
		const s16 *weights = resampler->weights + phase * band * DSP_BLOCK;
		const u8 *skips = resampler->skip[phase];
		const s16 *first = in + (at >> 16);

#pragma GCC unroll 16
		for (size_t lane = 0; lane < DSP_BLOCK; lane += VEC_LANES) {
			size_t skip = VEC_LANES == 1 ? skips[lane] : 0;
			const s16 *w = weights + skip * DSP_BLOCK + lane;
			const s16 *x = first + skip + lane;
			vec_t sum = vec_mul(vec_load(x), vec_load(w));

#pragma GCC unroll 16
			for (int k = 1; k < taps; k++)
				sum = vec_add(sum, vec_mul(vec_load_at(x, k),
							   vec_load(w + k * DSP_BLOCK)));
			vec_store(out + lane, sum);
		}
		at += DSP_BLOCK * grid.step;
	}
}

void DSP_IMPL(dsp_resample)(s16 *out, const s16 *in, unsigned int count, struct dsp_grid grid,
			    const struct dsp_resampler *resampler)
{
	/* The bands of the 3.58 and the 4.43 MHz rates are unrolled. */
	if (VEC_LANES > 1 && resampler->band == 7)
		resample(out, in, count, grid, resampler, 7);
	else if (VEC_LANES > 1 && resampler->band == 11)
		resample(out, in, count, grid, resampler, 11);
	else
		resample(out, in, count, grid, resampler, resampler->band);
}
