// SPDX-License-Identifier: GPL-2.0
/* Carries dropout marks from a buffer's samples to the lines that are cut from them. */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/vicvbs.h>

#include "marks.h"

static bool is_marked(const u8 *samples, unsigned int index)
{
	return samples[2 * index] & 1;
}

static bool has_signature(const u8 *samples)
{
	u64 signature = 0;

	for (unsigned int i = 0; i < V4L2_VICVBS_MARKS_SIGNATURE_BITS; i++)
		signature = signature << 1 | is_marked(samples, i);
	return signature == V4L2_VICVBS_MARKS_SIGNATURE;
}

void marks_begin(struct marks *marks, const u8 *samples)
{
	marks->has_marks = samples && has_signature(samples);
	marks->skip = V4L2_VICVBS_MARKS_SIGNATURE_BITS;
}

void marks_take(struct marks *marks, u32 position, const u8 *samples, unsigned int count)
{
	unsigned int skip = marks->skip;
	bool any = false;

	marks->skip = 0;
	if (marks->has_marks)
		for (unsigned int i = skip; i < count; i++)
			any |= is_marked(samples, i);
	if (!any && !marks->pending)
		return;

	/* The ring is not kept up while it is idle. */
	if (!marks->pending)
		memset(marks->bits, 0, sizeof(marks->bits));
	marks->pending = any ? DSP_SYNC_WINDOW : max(marks->pending - (int)count, 0);

	for (unsigned int i = 0; i < count; i++, position++) {
		u32 *word = &marks->bits[position % MARKS_KEPT / 32], bit = 1U << position % 32;

		*word = any && i >= skip && is_marked(samples, i) ? *word | bit : *word & ~bit;
	}
}

void marks_give(const struct marks *marks, struct dsp_line *line, u32 end)
{
	int count = marks->pending ? min_t(u32, line->period >> 16, end - line->start) : 0;
	struct dsp_run *last = NULL;

	line->num_dropouts = 0;
	for (int i = 0; i < count; i++) {
		u32 position = line->start + i;

		if (!(marks->bits[position % MARKS_KEPT / 32] >> position % 32 & 1))
			continue;
		/* The last run that a line can carry takes in all later ones. */
		if (!last || (last->end < i && line->num_dropouts < DSP_MAX_DROPOUTS)) {
			last = &line->dropouts[line->num_dropouts++];
			last->first = i;
		}
		last->end = i + 1;
	}
}
