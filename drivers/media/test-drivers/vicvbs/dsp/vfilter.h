/* SPDX-License-Identifier: GPL-2.0 */
/* The vertical filter that makes one row of a sub-picture out of several lines. */
#ifndef VICVBS_DSP_VFILTER_H
#define VICVBS_DSP_VFILTER_H

#include "kernel.h"
#include "signal.h"

/**
 * struct dsp_vshape - a vertical reduction
 * @half_lines:	half lines to a row. Row r begins with line r * @half_lines / 2,
 *		rounded down, so with an odd number every two rows share a line.
 * @weights:	of the @half_lines / 2 lines of a row, rounded up, in sixteenths
 */
struct dsp_vshape {
	u8 half_lines;
	u8 weights[6];
};

/* By the number of lines to a row: 2.5, 3, 3.5, 4, 5 and 6. */
extern const struct dsp_vshape dsp_vshape_2_5, dsp_vshape_3, dsp_vshape_3_5;
extern const struct dsp_vshape dsp_vshape_4, dsp_vshape_5, dsp_vshape_6;

/**
 * struct dsp_vfilter - the filter's line memory for one plane
 * @sums:	the even and the odd row under way
 */
struct dsp_vfilter {
	struct dsp_buf sums[2];
};

/* The row that @line completes, or -1. Lines count from the first one taken. */
int dsp_vshape_row(const struct dsp_vshape *shape, unsigned int line);

/*
 * Lines by which the lower field must start later than the upper one, for the
 * rows of the two to interlace as evenly as they can.
 */
static inline unsigned int dsp_vshape_interlace(const struct dsp_vshape *shape)
{
	return (shape->half_lines - 1) / 4;
}

/*
 * Takes @count values, in whole blocks, of line @line. @shift moves them to the
 * left by 0 to 65535/65536 of a value; unless it is 0, one more value is read.
 * Returns the row that the line completes, or NULL.
 */
s16 *dsp_vfilter_add(struct dsp_vfilter *filter, const struct dsp_vshape *shape,
		     unsigned int line, const s16 *in, unsigned int count, u16 shift);

DSP_KERNEL(void, dsp_vfilter_weigh, s16 *sum, const s16 *in, unsigned int count, int weight,
	   int next_weight, bool first);

#endif
