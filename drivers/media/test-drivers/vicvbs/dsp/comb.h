/* SPDX-License-Identifier: GPL-2.0 */
/* A dynamic 3-line comb for NTSC sampled near four times its subcarrier. */
#ifndef VICVBS_DSP_COMB_H
#define VICVBS_DSP_COMB_H

#include "kernel.h"
#include "lines.h"

/**
 * struct dsp_comb_scratch - what the comb's passes hand to one another
 * @lean:	how much better the line below predicts this one than the line above
 * @combed:	the vertical filter's output
 * @narrow:	its band around the subcarrier
 * @sides:	its sidebands
 * @rest:	most of what it holds outside both; later with @sides added
 * @doubt:	how much of @narrow is luma
 * @trust:	how much of @sides and @rest is chroma
 */
struct dsp_comb_scratch {
	struct dsp_buf lean;
	struct dsp_buf combed;
	struct dsp_buf narrow;
	struct dsp_buf sides;
	struct dsp_buf rest;
	struct dsp_buf doubt;
	struct dsp_buf trust;
};

/**
 * struct dsp_comb - the comb with its line memories; starts as zeros
 * @lines:	the last three lines
 * @scratch:	work space
 * @y:		luma of the middle line
 * @c:		its chroma
 * @above:	the line before the middle one, as the comb used it, or NULL
 * @centre:	the middle line
 * @below:	the line after it, as the comb used it, or NULL
 */
struct dsp_comb {
	struct dsp_ring lines;
	struct dsp_comb_scratch scratch;
	struct dsp_buf y;
	struct dsp_buf c;
	const s16 *above;
	const s16 *centre;
	const s16 *below;
};

/* Takes a line without separating it. Returns the line before, or NULL at first. */
const struct dsp_line *dsp_comb_push(struct dsp_comb *comb, const struct dsp_line *line,
				     unsigned int width);

/*
 * Separates the line that dsp_comb_push() returned into @comb->y and @comb->c.
 * With @band_pass, or without a neighbour that fits, it uses that line alone.
 */
void dsp_comb_separate(struct dsp_comb *comb, bool band_pass);

/*
 * Splits @count samples of @centre into @y and @c. The subcarrier is inverted in
 * @above and @below, which may be the same line. Reads two samples beyond each
 * end; what lies further out counts as having no chroma.
 */
DSP_KERNEL(void, dsp_comb, s16 *y, s16 *c, const s16 *above, const s16 *centre, const s16 *below,
	   unsigned int count, struct dsp_comb_scratch *scratch);

/* The same from @centre alone. Reads six samples beyond each end. */
DSP_KERNEL(void, dsp_comb_band_pass, s16 *y, s16 *c, const s16 *centre, unsigned int count);

#endif
