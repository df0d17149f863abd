/* SPDX-License-Identifier: GPL-2.0 */
/* Resampling from a stream's samples to the 13.5 MHz grid of a line. */
#ifndef VICVBS_DSP_RESAMPLE_H
#define VICVBS_DSP_RESAMPLE_H

#include "kernel.h"
#include "signal.h"

#define DSP_RESAMPLE_TAPS	6
#define DSP_RESAMPLE_PHASES	64
#define DSP_RESAMPLE_BAND	16

/**
 * struct dsp_resampler - a polyphase interpolator, for steps of 0.9 to 1.5
 * @weights:	For each phase of a block's first output, @band vectors of
 *		DSP_BLOCK weights. Output j of the block is the sum over k of
 *		weight j of vector k times input j + k + @lead. The lanes drift
 *		apart within the band, so no lane needs a shuffle or a gather.
 * @skip:	how many of a lane's first weights are zero
 * @prototype:	the interpolation filter at each phase
 * @step:	inputs for one output that @weights was made for, in 1/65536
 * @band:	vectors in use at each phase
 * @lead:	see @weights
 */
struct dsp_resampler {
	s16 weights[DSP_RESAMPLE_PHASES * DSP_RESAMPLE_BAND * DSP_BLOCK] __aligned(64);
	u8 skip[DSP_RESAMPLE_PHASES][DSP_BLOCK];
	s16 prototype[2 * DSP_RESAMPLE_PHASES][DSP_RESAMPLE_TAPS];
	u32 step;
	int band;
	int lead;
};

/**
 * struct dsp_grid - where a line's pixels lie, in 1/65536 samples
 * @first:	pixel 0, after the line's sample 0
 * @step:	from one pixel to the next
 */
struct dsp_grid {
	s32 first;
	u32 step;
};

void dsp_resampler_init(struct dsp_resampler *resampler);
void dsp_resampler_tune(struct dsp_resampler *resampler, u32 step);

/* The BT.601 grid of a line whose sync edge is at @edge. */
static inline struct dsp_grid dsp_grid(const struct dsp_line *line, s32 edge, bool is_60hz)
{
	u32 step = is_60hz ? (line->period + 429) / 858 : (line->period + 432) / 864;

	return (struct dsp_grid){ edge + step * (is_60hz ? 122 : 132), step };
}

/* Output i is @in at @grid.first + i * @grid.step. @count is a multiple of DSP_BLOCK. */
DSP_KERNEL(void, dsp_resample, s16 *out, const s16 *in, unsigned int count, struct dsp_grid grid,
	   const struct dsp_resampler *resampler);

#endif
