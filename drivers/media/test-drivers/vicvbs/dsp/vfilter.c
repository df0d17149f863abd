// SPDX-License-Identifier: GPL-2.0
/*
 * The coefficients are those of the TC9083's and the TC90A67's datasheets. Each
 * set has unity gain at DC and a null at half the line rate.
 */

#include <linux/kernel.h>

#include "vfilter.h"

const struct dsp_vshape dsp_vshape_2_5 = { 5, { 4, 8, 4 } };
const struct dsp_vshape dsp_vshape_3 = { 6, { 4, 8, 4 } };
const struct dsp_vshape dsp_vshape_3_5 = { 7, { 2, 6, 6, 2 } };
const struct dsp_vshape dsp_vshape_4 = { 8, { 2, 6, 6, 2 } };
const struct dsp_vshape dsp_vshape_5 = { 10, { 1, 4, 6, 4, 1 } };
const struct dsp_vshape dsp_vshape_6 = { 12, { 1, 3, 4, 4, 3, 1 } };

static unsigned int first_line(const struct dsp_vshape *shape, unsigned int row)
{
	return row * shape->half_lines / 2;
}

/* The first row that takes @line. The next one may begin with it. */
static unsigned int first_row(const struct dsp_vshape *shape, unsigned int line)
{
	return 2 * line / shape->half_lines;
}

int dsp_vshape_row(const struct dsp_vshape *shape, unsigned int line)
{
	unsigned int row = first_row(shape, line);

	return line - first_line(shape, row) == (shape->half_lines - 1) / 2 ? row : -1;
}

s16 *dsp_vfilter_add(struct dsp_vfilter *filter, const struct dsp_vshape *shape,
		     unsigned int line, const s16 *in, unsigned int count, u16 shift)
{
	int done = dsp_vshape_row(shape, line);

	for (unsigned int row = first_row(shape, line); first_line(shape, row) <= line; row++) {
		unsigned int tap = line - first_line(shape, row);
		int weight = shape->weights[tap] << 11;
		int next = weight * shift >> 16;

		dsp_call(dsp_vfilter_weigh, filter->sums[row & 1].s, in, count, weight - next, next,
			 !tap);
	}
	return done < 0 ? NULL : filter->sums[done & 1].s;
}
