/* SPDX-License-Identifier: GPL-2.0 */
/* Three 8-bit DACs, with or without a matrix ahead of them, as the next chip sees them. */
#ifndef VICVBS_DSP_DAC_H
#define VICVBS_DSP_DAC_H

#include "kernel.h"
#include "signal.h"

/* The most pixels that one call is sure to cover. */
#define DSP_DAC_MAX_PIXELS	702

/**
 * struct dsp_dac - the outputs; the DACs' codes are those of BT.601
 * @rgb:	they are G, B and R, and not Y and the colour differences
 * @r_cr:	R is Y + @r_cr * Cr / 16384
 * @g_cr:	G is Y - (@g_cr * Cr + @g_cb * Cb) / 16384
 * @g_cb:	see @g_cr
 * @b_cb:	B is Y + @b_cb * Cb / 16384
 * @offset:	added to Y or G, to Cb or B and to Cr or R, in the scale of pixels
 */
struct dsp_dac {
	bool rgb;
	s16 r_cr;
	s16 g_cr;
	s16 g_cb;
	s16 b_cb;
	s16 offset[3];
};

/* B - Y for a Cb of one, in 1/16384 */
#define DSP_DAC_B_CB		28384

/* BT.601's way from R, G and B back to pixels, in 1/32768 */
#define DSP_Y_FROM_R		9798
#define DSP_Y_FROM_G		19235
#define DSP_Y_FROM_B		3735
#define DSP_CB_FROM_BY		18914
#define DSP_CR_FROM_RY		23906

/* Changes the pixels from @left up to @right, and some beside them, into what the DACs show. */
DSP_KERNEL(void, dsp_dac, struct dsp_row *row, unsigned int left, unsigned int right,
	   const struct dsp_dac *dac);

#endif
