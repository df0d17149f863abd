/* SPDX-License-Identifier: GPL-2.0 */
/* Samples in the form that a buffer holds them. */
#ifndef VICVBS_DSP_SAMPLES_H
#define VICVBS_DSP_SAMPLES_H

#include "kernel.h"

/*
 * Stores @offset + @in * (4 - 1 / 2^@shift), limited to 16 bits without a sign,
 * low byte first. @count is any number from DSP_BLOCK up.
 */
DSP_KERNEL(void, dsp_pack_y16, u8 *out, const s16 *in, unsigned int count, int offset,
	   unsigned int shift);

#endif
