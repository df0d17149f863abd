// SPDX-License-Identifier: GPL-2.0
/* Line memories. */

#include <linux/kernel.h>

#include "fir.h"
#include "lines.h"

/* Further than this, a slip would comb luma against luma of the wrong place. */
#define MAX_SLIP		2

/* Are two tones within 14 degrees of opposite? */
static bool oppose(struct dsp_vector a, struct dsp_vector b)
{
	return 4 * abs(dsp_vector_across(a, b)) < -dsp_vector_along(a, b);
}

static void keep(struct dsp_line_memory *memory, const struct dsp_line *line, const s16 *samples)
{
	s16 *kept = dsp_samples_of(&memory->samples);

	dsp_call(dsp_copy, kept - 2 * DSP_COMB_LEAD, samples - 2 * DSP_COMB_LEAD,
		 line->span + 3 * DSP_COMB_LEAD);
	memory->line = *line;
	memory->line.y = kept;
	memory->line.c = NULL;
}

void dsp_line_memory_store(struct dsp_line_memory *memory, const struct dsp_line *line,
			   const s16 *samples)
{
	keep(memory, line, samples);
	memory->burst = dsp_gate_quarter(line, samples, 0);
}

const s16 *dsp_line_memory_align(const struct dsp_line_memory *memory,
				 const struct dsp_line_memory *other, int delay)
{
	s32 slip = memory->line.start - other->line.start - delay;
	bool near = slip >= -MAX_SLIP && slip <= MAX_SLIP;

	if (!other->line.y)
		return NULL;

	/* Far from the delay, the line rate is off or has jumped: go by the sync edges. */
	if (!near)
		slip = 0;
	if (dsp_vector_is_zero(memory->burst) || dsp_vector_is_zero(other->burst) ||
	    oppose(memory->burst, dsp_vector_turn(other->burst, slip)))
		return other->line.y + slip;

	for (slip = -1; slip <= 1; slip++)
		if (oppose(memory->burst, dsp_vector_turn(other->burst, slip)))
			return other->line.y + slip;
	return NULL;
}

void dsp_ring_push(struct dsp_ring *ring, const struct dsp_line *line, unsigned int length)
{
	ring->length = length;
	ring->newest = ring->newest + 1 < length ? ring->newest + 1 : 0;
	keep(&ring->memories[ring->newest], line, line->y);
}

void dsp_ring_forget(struct dsp_ring *ring)
{
	for (unsigned int i = 0; i < ring->length; i++)
		ring->memories[i].line.y = NULL;
}
