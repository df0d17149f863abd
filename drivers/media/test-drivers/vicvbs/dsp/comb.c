// SPDX-License-Identifier: GPL-2.0
/* The 3-line comb: its choice of lines, and the part of a line that it works on. */

#include <linux/kernel.h>

#include "comb.h"
#include "fir.h"

/* Samples at the two ends of a line that hold no chroma. */
#define SYNC_TIP		64
#define FRONT_PORCH		16

const struct dsp_line *dsp_comb_push(struct dsp_comb *comb, const struct dsp_line *line,
				     unsigned int width)
{
	struct dsp_line_memory *middle;

	dsp_ring_push(&comb->lines, line, 3);
	dsp_ring_at(&comb->lines, 0)->burst = dsp_gate_quarter(line, line->y, 0);
	middle = dsp_ring_at(&comb->lines, 1);
	if (!middle->line.y)
		return NULL;

	comb->above = dsp_line_memory_align(middle, dsp_ring_at(&comb->lines, 2), width);
	comb->centre = middle->line.y;
	comb->below = dsp_line_memory_align(middle, dsp_ring_at(&comb->lines, 0), -width);
	return &middle->line;
}

static void pass_through(struct dsp_comb *comb, int first, int end)
{
	dsp_call(dsp_copy, dsp_samples_of(&comb->y) + first, comb->centre + first, end - first);
	dsp_call(dsp_fill, dsp_samples_of(&comb->c) + first, 0, end - first);
}

void dsp_comb_separate(struct dsp_comb *comb, bool band_pass)
{
	const struct dsp_line *line = &dsp_ring_at(&comb->lines, 1)->line;
	const s16 *above = comb->above ?: comb->below, *below = comb->below ?: comb->above;
	s16 *y = dsp_samples_of(&comb->y), *c = dsp_samples_of(&comb->c);
	int first = -DSP_COMB_LEAD, end = line->span;

	if (line->flags & DSP_LINE_SYNC) {
		first = SYNC_TIP;
		end = min_t(int, end, round_up((line->period >> 16) - FRONT_PORCH, DSP_BLOCK));
		pass_through(comb, -DSP_COMB_LEAD, first);
		pass_through(comb, end, line->span);
	}

	if (band_pass || !above)
		dsp_call(dsp_comb_band_pass, y + first, c + first, line->y + first, end - first);
	else
		dsp_call(dsp_comb, y + first, c + first, above + first, line->y + first,
			 below + first, end - first, &comb->scratch);
}
