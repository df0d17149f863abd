// SPDX-License-Identifier: GPL-2.0
/* The baseband delay line. */

#include "delayline.h"
#include "fir.h"

/* Completes the colour of row @at from rows @above and @below. */
static struct dsp_row *complete(struct dsp_delay_line *delay, unsigned int above, unsigned int at,
				unsigned int below)
{
	struct dsp_row *row = &delay->rows[at & 1];
	enum dsp_carries carries = delay->carries[at & 3];

	for (unsigned int i = 0; i < 2; i++) {
		const s16 *a = delay->chroma[above & 3][i], *b = delay->chroma[below & 3][i];
		bool has_a = delay->carries[above & 3] == i, has_b = delay->carries[below & 3] == i;
		s16 *out = i ? row->cr : row->cb;

		if (carries == DSP_CARRIES_SWUNG)
			dsp_call(dsp_blend, out, a, out, b, DSP_ROW_CHROMA);
		else if (carries == i)
			continue;
		else if (has_a || has_b)
			dsp_call(dsp_mean, out, has_a ? a : b, has_b ? b : a, DSP_ROW_CHROMA);
		else
			dsp_call(dsp_fill, out, 0, DSP_ROW_CHROMA);
	}
	return row;
}

struct dsp_row *dsp_delay_line_push(struct dsp_delay_line *delay, enum dsp_carries carries)
{
	const struct dsp_row *row = dsp_delay_line_input(delay);
	unsigned int now = delay->count++;

	delay->carries[now & 3] = carries;
	if (carries != DSP_CARRIES_CR)
		dsp_call(dsp_copy, delay->chroma[now & 3][0], row->cb, DSP_ROW_CHROMA);
	if (carries != DSP_CARRIES_CB)
		dsp_call(dsp_copy, delay->chroma[now & 3][1], row->cr, DSP_ROW_CHROMA);
	return now ? complete(delay, now > 1 ? now - 2 : now, now - 1, now) : NULL;
}

struct dsp_row *dsp_delay_line_flush(struct dsp_delay_line *delay)
{
	unsigned int count = delay->count, above = count > 1 ? count - 2 : 0;

	delay->count = 0;
	return count ? complete(delay, above, count - 1, above) : NULL;
}
