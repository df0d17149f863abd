/* SPDX-License-Identifier: GPL-2.0 */
/* Non-linear picture processing on rows. Every @count is a multiple of DSP_BLOCK. */
#ifndef VICVBS_DSP_LUMA_H
#define VICVBS_DSP_LUMA_H

#include "kernel.h"
#include "signal.h"

/**
 * struct dsp_knees - a transfer curve of straight pieces
 * @black:	below this level
 * @stretch:	the slope rises by this, in 1/32768
 * @white:	above each of these levels
 * @compress:	it falls by this
 */
struct dsp_knees {
	s16 black;
	s16 stretch;
	s16 white[2];
	s16 compress[2];
};

DSP_KERNEL(void, dsp_bend, s16 *y, unsigned int count, const struct dsp_knees *knees);

/*
 * Takes detail of up to @limit out of @in. Detail is what [1 2 2 2 1] / 8 stops,
 * which at 13.5 MHz passes -11 dB at 2.5 MHz.
 */
DSP_KERNEL(void, dsp_core_detail, s16 *out, const s16 *in, unsigned int count, s16 limit);

/* Adds @gain / 32768 of what a pixel has over the mean of those two pixels away. */
DSP_KERNEL(void, dsp_sharpen, s16 *out, const s16 *in, unsigned int count, s16 gain);

/* Lowers luma until none of R, G and B is over @limit. */
DSP_KERNEL(void, dsp_limit_white, struct dsp_row *row, s16 limit);

#endif
