// SPDX-License-Identifier: GPL-2.0
/* Reduction, field memory and expansion of a sub-picture. */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dac.h"
#include "inset.h"

#define ONE		65536

/* Shown beyond the dots, for a luma delay and for the timing of Ys */
#define SPARE_PIXELS	8

void dsp_inset_set_source(struct dsp_inset *inset, s32 start, u32 step, unsigned int words)
{
	dsp_scaler_set(&inset->shrink[0], &(struct dsp_scale) {
		.inputs = DSP_ROW_WIDTH,
		.outputs = words * DSP_WORD_DOTS,
		.start = start,
		.step = step,
	});
	dsp_scaler_set(&inset->shrink[1], &(struct dsp_scale) {
		.inputs = DSP_ROW_WIDTH / 2,
		.outputs = words,
		.start = (start + (s32)step * 3 / 2) / 2,
		.step = step * DSP_WORD_DOTS / 2,
	});
}

int dsp_inset_take(struct dsp_inset *inset, const struct dsp_vshape *shape, unsigned int line,
		   const struct dsp_row *row)
{
	const s16 *y, *cb, *cr;

	y = dsp_vfilter_add(&inset->vertical[0], shape, line, row->y, DSP_ROW_WIDTH, 0);
	cb = dsp_vfilter_add(&inset->vertical[1], shape, line, row->cb, DSP_ROW_CHROMA, 0);
	cr = dsp_vfilter_add(&inset->vertical[2], shape, line, row->cr, DSP_ROW_CHROMA, 0);
	if (!y)
		return -1;

	dsp_scaler_run(&inset->shrink[0], inset->dots.y.s, y, inset->dots.work);
	dsp_scaler_run(&inset->shrink[1], inset->dots.cb.s, cb, inset->dots.work);
	dsp_scaler_run(&inset->shrink[1], inset->dots.cr.s, cr, inset->dots.work);
	return dsp_vshape_row(shape, line);
}

static void fill(s16 *values, int from, int to, s16 value)
{
	for (int i = from; i < to; i++)
		values[i] = value;
}

void dsp_dots_fill(struct dsp_dots *dots, unsigned int at, unsigned int words,
		   struct dsp_colour colour)
{
	fill(dots->y.s, at * DSP_WORD_DOTS, (at + words) * DSP_WORD_DOTS, colour.y);
	fill(dots->cb.s, at, at + words, colour.cb);
	fill(dots->cr.s, at, at + words, colour.cr);
}

void dsp_inset_quantise(struct dsp_inset *inset, unsigned int words, unsigned int bits)
{
	const int code = 1 << DSP_PIXEL_SHIFT;
	int step = code << (8 - bits);

	dsp_call(dsp_inset_round, inset->dots.y.s, words * DSP_WORD_DOTS, -16 * code, step);
	dsp_call(dsp_inset_round, inset->dots.cb.s, words, -128 * code, step);
	dsp_call(dsp_inset_round, inset->dots.cr.s, words, -128 * code, step);
}

/* How many of @words words from @address on exist. */
static unsigned int words_inside(unsigned int address, unsigned int words)
{
	return address < DSP_INSET_WORDS ? min(words, DSP_INSET_WORDS - address) : 0;
}

void dsp_inset_write(struct dsp_inset *inset, unsigned int field, unsigned int address,
		     unsigned int words)
{
	size_t bytes = words_inside(address, words) * sizeof(s16);

	if (!bytes)
		return;
	memcpy(inset->memory[field].y + address * DSP_WORD_DOTS, inset->dots.y.s,
	       bytes * DSP_WORD_DOTS);
	memcpy(inset->memory[field].cb + address, inset->dots.cb.s, bytes);
	memcpy(inset->memory[field].cr + address, inset->dots.cr.s, bytes);
}

void dsp_inset_read(const struct dsp_inset *inset, struct dsp_dots *dots, unsigned int field,
		    unsigned int address, unsigned int at, unsigned int words)
{
	unsigned int inside = words_inside(address, words);
	size_t bytes = inside * sizeof(s16);

	dsp_dots_fill(dots, at + inside, words - inside, (struct dsp_colour) {});
	if (!bytes)
		return;
	memcpy(dots->y.s + at * DSP_WORD_DOTS,
	       inset->memory[field].y + address * DSP_WORD_DOTS, bytes * DSP_WORD_DOTS);
	memcpy(dots->cb.s + at, inset->memory[field].cb + address, bytes);
	memcpy(dots->cr.s + at, inset->memory[field].cr + address, bytes);
}

/* Sets up plane @plane's expander. @start and @step are in that plane's pixels. */
static void set_expander(struct dsp_inset *inset, unsigned int plane, int pixels, s32 start,
			 s32 step, int dots)
{
	int left = clamp((start - step) / ONE - SPARE_PIXELS, 0, pixels) & -DSP_BLOCK;
	int right = clamp((start + dots * step) / ONE + SPARE_PIXELS, left, pixels);

	inset->first[plane] = left;
	dsp_scaler_set(&inset->expand[plane], &(struct dsp_scale) {
		.inputs = dots,
		.outputs = dots ? right - left : 0,
		.start = div_s64((s64)(left * ONE - start) * ONE, step),
		.step = div_s64((s64)ONE * ONE, step),
	});
}

void dsp_inset_set_display(struct dsp_inset *inset, s32 start, u32 step, unsigned int words,
			   s32 luma_delay)
{
	set_expander(inset, 0, DSP_ROW_WIDTH, start + luma_delay, step, words * DSP_WORD_DOTS);
	set_expander(inset, 1, DSP_ROW_WIDTH / 2, (start + (s32)step * 3 / 2) / 2,
		     step * DSP_WORD_DOTS / 2, words);
}

void dsp_inset_show(const struct dsp_inset *inset, struct dsp_dots *dots, struct dsp_row *row)
{
	dsp_scaler_run(&inset->expand[0], row->y + inset->first[0], dots->y.s, dots->work);
	dsp_scaler_run(&inset->expand[1], row->cb + inset->first[1], dots->cb.s, dots->work);
	dsp_scaler_run(&inset->expand[1], row->cr + inset->first[1], dots->cr.s, dots->work);
}

/* Limits a span to the row, and says whether anything is left of it. */
static bool clip_span(int *left, int *right)
{
	*left = max(*left, 0);
	*right = min(*right, DSP_ROW_WIDTH);
	return *left < *right;
}

void dsp_row_paint(struct dsp_row *row, int left, int right, struct dsp_colour colour)
{
	if (!clip_span(&left, &right))
		return;
	fill(row->y, left, right, colour.y);
	fill(row->cb, (left + 1) / 2, (right + 1) / 2, colour.cb);
	fill(row->cr, (left + 1) / 2, (right + 1) / 2, colour.cr);
}

void dsp_row_copy(struct dsp_row *row, const struct dsp_row *from, int left, int right)
{
	if (!clip_span(&left, &right))
		return;
	memcpy(row->y + left, from->y + left, (right - left) * sizeof(s16));
	left = (left + 1) / 2;
	right = (right + 1) / 2;
	memcpy(row->cb + left, from->cb + left, (right - left) * sizeof(s16));
	memcpy(row->cr + left, from->cr + left, (right - left) * sizeof(s16));
}

void dsp_row_take_as_rgb(struct dsp_row *row)
{
	for (int i = 0; i < DSP_ROW_WIDTH / 2; i++) {
		s32 r = row->cr[i], b = row->cb[i], rest = r * DSP_Y_FROM_R + b * DSP_Y_FROM_B;
		s16 *y = &row->y[2 * i];

		y[0] = (rest + y[0] * DSP_Y_FROM_G) >> 15;
		y[1] = (rest + y[1] * DSP_Y_FROM_G) >> 15;
		row->cb[i] = (b - y[0]) * DSP_CB_FROM_BY >> 15;
		row->cr[i] = (r - y[0]) * DSP_CR_FROM_RY >> 15;
	}
}
