/* SPDX-License-Identifier: GPL-2.0 */
/* Symmetric FIR filters, and the plain operations on a line. */
#ifndef VICVBS_DSP_FIR_H
#define VICVBS_DSP_FIR_H

#include "kernel.h"
#include "signal.h"

#define DSP_FIR_MAX_REACH	12

/* Half as much again as a white pixel. */
#define DSP_SCALE_MAX		21600

/**
 * struct dsp_fir - a symmetric filter without delay
 * @taps:	in 1/32768: the centre, then those at each distance from it
 * @reach:	the greatest distance with a tap that is not 0
 */
struct dsp_fir {
	s16 taps[DSP_FIR_MAX_REACH + 1];
	unsigned int reach;
};

/* Frequencies are angles a sample, as dsp_phase_step() gives them. */
void dsp_fir_lowpass(struct dsp_fir *fir, unsigned int reach, u32 cutoff);
void dsp_fir_bandpass(struct dsp_fir *fir, unsigned int reach, u32 centre, u32 half_width);

/* Every @count below is a multiple of DSP_BLOCK. */

/* @in holds values within DSP_Y_MIN..DSP_Y_MAX, and is not @out. */
DSP_KERNEL(void, dsp_fir, s16 *out, const s16 *in, unsigned int count, const struct dsp_fir *fir);

/* @in * @gain / DSP_UNITY + @offset, limited to +-DSP_SCALE_MAX. @offset is within half of it. */
DSP_KERNEL(void, dsp_scale, s16 *out, const s16 *in, unsigned int count, s16 gain, s16 offset);

/* @a - @b, limited to DSP_Y_MIN..DSP_Y_MAX. */
DSP_KERNEL(void, dsp_subtract, s16 *out, const s16 *a, const s16 *b, unsigned int count);

/* (@above + 2 * @centre + @below) / 4 */
DSP_KERNEL(void, dsp_blend, s16 *out, const s16 *above, const s16 *centre, const s16 *below,
	   unsigned int count);

/* The sum of the products, modulo 2^32. */
DSP_KERNEL(s32, dsp_dot, const s16 *a, const s16 *b, unsigned int count);

DSP_KERNEL(void, dsp_mean, s16 *out, const s16 *a, const s16 *b, unsigned int count);
DSP_KERNEL(void, dsp_copy, s16 *out, const s16 *in, unsigned int count);
DSP_KERNEL(void, dsp_fill, s16 *out, s16 value, unsigned int count);

#endif
