/* SPDX-License-Identifier: GPL-2.0 */
/* Adding one signal to another through a bent line: limiters, coring and plain mixing. */
#ifndef VICVBS_DSP_CURVE_H
#define VICVBS_DSP_CURVE_H

#include "kernel.h"

/* A slope of 1. Slopes lie between -2 and 2. */
#define DSP_CURVE_ONE	16384

/**
 * struct dsp_curve - an odd function of three straight pieces, the last one flat
 * @inner:	its slope up to @knee
 * @knee:	where the slope changes
 * @outer:	its slope for a further @reach
 * @reach:	the length of that piece
 */
struct dsp_curve {
	s16 inner;
	s16 knee;
	s16 outer;
	s16 reach;
};

/*
 * @out = @in + @curve(@detail), limited to the range of luma, or with @chroma to
 * that of chroma. @count is a multiple of DSP_BLOCK. @out may be either input.
 */
DSP_KERNEL(void, dsp_add_curve, s16 *out, const s16 *in, const s16 *detail, unsigned int count,
	   const struct dsp_curve *curve, bool chroma);

/* Limits @count samples, a multiple of DSP_BLOCK, to the range of chroma. */
DSP_KERNEL(void, dsp_limit_chroma, s16 *samples, unsigned int count);

#endif
