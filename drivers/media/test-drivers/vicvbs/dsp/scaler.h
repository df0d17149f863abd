/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A horizontal decimator or expander for a geometry that stays the same from
 * row to row, so that every weight can be worked out beforehand.
 */
#ifndef VICVBS_DSP_SCALER_H
#define VICVBS_DSP_SCALER_H

#include "kernel.h"
#include "signal.h"

#define DSP_SCALER_MAX_OUT	DSP_ROW_WIDTH
#define DSP_SCALER_BLOCKS	(DSP_SCALER_MAX_OUT / DSP_BLOCK)
/* Eight taps, and one more for each lane by which a block's inputs can run ahead. */
#define DSP_SCALER_BAND		(8 + DSP_BLOCK)

/**
 * struct dsp_scale - where the outputs lie among the inputs
 * @inputs:	values in, 1 to DSP_MAX_SPAN. Beyond them the end values repeat.
 * @outputs:	values out, at most DSP_SCALER_MAX_OUT
 * @start:	position of output 0, in 1/65536 inputs
 * @step:	distance between outputs, in 1/65536 inputs; at most 64 inputs
 */
struct dsp_scale {
	u32 inputs;
	u32 outputs;
	s32 start;
	u32 step;
};

/**
 * struct dsp_scaler_block - the weights of DSP_BLOCK outputs
 * @first:	lane i of tap t takes input @first + t + i
 * @taps:	how many taps
 * @used:	how many of them in a row hold any one lane's weights
 * @skip:	for each lane, the first of those
 */
struct dsp_scaler_block {
	s16 first;
	u8 taps;
	u8 used;
	u8 skip[DSP_BLOCK];
};

/**
 * struct dsp_scaler - a scaler; all zero is one without outputs
 * @weights:	the taps of one block after another, in 1/16384
 * @blocks:	how @weights are laid out
 * @scale:	the geometry
 * @halvings:	half-band stages ahead of the weights
 */
struct dsp_scaler {
	s16 weights[DSP_SCALER_BLOCKS * DSP_SCALER_BAND][DSP_BLOCK] __aligned(64);
	struct dsp_scaler_block blocks[DSP_SCALER_BLOCKS];
	struct dsp_scale scale;
	unsigned int halvings;
};

/* Repeats the first and the last of @count values @reach times, for a filter to read. */
static inline void dsp_buf_extend(struct dsp_buf *buf, int count, int reach)
{
	s16 *s = dsp_samples_of(buf);

	for (int i = 0; i < reach; i++) {
		s[-1 - i] = s[0];
		s[count + i] = s[count - 1];
	}
}

/* Costs little if @scale is what it was. */
void dsp_scaler_set(struct dsp_scaler *scaler, const struct dsp_scale *scale);

/* Reads the inputs and nothing else. Writes whole blocks. */
void dsp_scaler_run(const struct dsp_scaler *scaler, s16 *out, const s16 *in,
		    struct dsp_buf work[2]);

DSP_KERNEL(void, dsp_scaler_halve, s16 *out, const s16 *in, unsigned int outputs);
DSP_KERNEL(void, dsp_scaler_weigh, const struct dsp_scaler *scaler, s16 *out, const s16 *in);

#endif
