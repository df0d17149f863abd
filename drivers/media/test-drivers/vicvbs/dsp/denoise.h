/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Noise reduction for one plane of a picture, given the noise's level.
 *
 * Four differences are taken at each pixel: from the last frame's result, from the
 * pixels beside it, from those further along, and from the rows above and below.
 * Each is taken out as far as its size over 7 x 3 pixels is what noise explains.
 */
#ifndef VICVBS_DSP_DENOISE_H
#define VICVBS_DSP_DENOISE_H

#include "kernel.h"
#include "signal.h"

/* The range of the noise's rms level, in a pixel's units */
#define DSP_DENOISE_MIN		4
#define DSP_DENOISE_MAX		2047

enum dsp_difference {
	DSP_DIFFERENCE_FRAME,
	DSP_DIFFERENCE_FINE,
	DSP_DIFFERENCE_COARSE,
	DSP_DIFFERENCE_ROWS,
	DSP_DIFFERENCES
};

struct dsp_pixels {
	s16 before[DSP_BLOCK];
	s16 s[DSP_ROW_WIDTH];
	s16 after[DSP_BLOCK];
} __aligned(32);

/**
 * struct dsp_denoise_row - what is worked out for a row by itself
 * @smooth:	its pixels through (1 2 1) / 4
 * @change:	its difference from the last frame, likewise
 * @differences:	those that need no other row
 */
struct dsp_denoise_row {
	struct dsp_pixels smooth;
	struct dsp_pixels change;
	struct dsp_pixels differences[DSP_DIFFERENCE_ROWS];
};

/**
 * struct dsp_denoise_work - work space for one plane
 * @rows:	the difference from the rows above and below
 * @sizes:	of each difference
 * @spare:	for a filter's first half
 */
struct dsp_denoise_work {
	struct dsp_pixels rows;
	struct dsp_pixels sizes[DSP_DIFFERENCES];
	struct dsp_pixels spare;
};

/* @last is the result for the same row of the last frame. @count is in whole blocks. */
DSP_KERNEL(void, dsp_denoise_measure, struct dsp_denoise_row *row, const s16 *pixels,
	   const s16 *last, unsigned int count, struct dsp_denoise_work *work);

/*
 * Filters @pixels, which were measured into @rows[1]. The others are above and below
 * it. Without @spatial, only the difference from the last frame is taken out.
 */
DSP_KERNEL(void, dsp_denoise, s16 *pixels, const struct dsp_denoise_row *const rows[3], int noise,
	   bool spatial, unsigned int count, struct dsp_denoise_work *work);

#endif
