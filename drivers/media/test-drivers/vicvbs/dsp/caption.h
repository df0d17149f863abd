/* SPDX-License-Identifier: GPL-2.0 */
/* A slicer for the closed captions of CEA-608. */
#ifndef VICVBS_DSP_CAPTION_H
#define VICVBS_DSP_CAPTION_H

#include "signal.h"

/* A line is 32 bits long. The slicer's clock divides each into ticks. */
#define DSP_CAPTION_BIT_TICKS	16
#define DSP_CAPTION_TICKS	(32 * DSP_CAPTION_BIT_TICKS)

/* A line without its subcarrier, at each tick from the sync edge on. */
struct dsp_caption_line {
	s16 ticks[DSP_CAPTION_TICKS];
};

/**
 * struct dsp_caption - what a line held
 * @data:	the 16 bits, the first in bit 0; 0 without @start_bit
 * @run_in:	cycles of clock run-in that led up to the start bits, or without
 *		those the longest run of such cycles
 * @start_bit:	the start bits were found
 * @near_front:	a bit's leading edge came within a quarter bit of its centre
 * @near_back:	a bit's trailing edge did
 */
struct dsp_caption {
	u16 data;
	unsigned int run_in;
	bool start_bit;
	bool near_front;
	bool near_back;
};

void dsp_caption_sample(struct dsp_caption_line *out, const struct dsp_line *line);

/* The level midway between the peaks of the run-in. */
int dsp_caption_level(const struct dsp_caption_line *line);

/* The start bits must be low for @min_low ticks and then high for @min_high. */
struct dsp_caption dsp_caption_slice(const struct dsp_caption_line *line, int level,
				     int min_low, int min_high);

#endif
