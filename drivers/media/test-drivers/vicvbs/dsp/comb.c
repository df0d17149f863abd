// SPDX-License-Identifier: GPL-2.0
/* The comb's line memories: which lines may be combed together, and how they line up. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "comb.h"
#include "fir.h"

/* Seven of the burst's nine cycles, and an eighth of their standard sum. */
#define BURST_FIRST		80
#define BURST_CYCLES		7
#define BURST_WEAKEST		(2 * BURST_CYCLES * DSP_BURST / 8)

/* Samples at the two ends of a line that hold no chroma. */
#define SYNC_TIP		64
#define FRONT_PORCH		16

/* Further than this, a slip would comb luma against luma of the wrong place. */
#define MAX_SLIP		2

/* The same tone, with its phase counted from sample @origin. */
static struct dsp_phasor phasor_from(struct dsp_phasor tone, int origin)
{
	if (origin & 1)
		tone = (struct dsp_phasor){ tone.q, -tone.i };
	if (origin & 2)
		tone = (struct dsp_phasor){ -tone.i, -tone.q };
	return tone;
}

struct dsp_phasor dsp_burst_phasor(const struct dsp_line *line, const s16 *samples, int origin)
{
	struct dsp_phasor burst = {};

	if (!(line->flags & DSP_LINE_SYNC))
		return burst;
	for (int n = BURST_FIRST; n < BURST_FIRST + 4 * BURST_CYCLES; n += 4) {
		burst.i += samples[n] - samples[n + 2];
		burst.q += samples[n + 1] - samples[n + 3];
	}
	if (abs(burst.i) + abs(burst.q) < BURST_WEAKEST)
		return (struct dsp_phasor){};
	return phasor_from(burst, origin);
}

/* Are two tones within 14 degrees of opposite? */
static bool oppose(struct dsp_phasor a, struct dsp_phasor b)
{
	s64 along = (s64)a.i * b.i + (s64)a.q * b.q;
	s64 across = (s64)a.i * b.q - (s64)a.q * b.i;

	return 4 * abs(across) < -along;
}

void dsp_line_memory_store(struct dsp_line_memory *memory, const struct dsp_line *line,
			   const s16 *samples)
{
	s16 *kept = dsp_samples_of(&memory->samples);

	dsp_call(dsp_copy, kept - 2 * DSP_COMB_LEAD, samples - 2 * DSP_COMB_LEAD,
		 line->span + 3 * DSP_COMB_LEAD);
	memory->line = *line;
	memory->line.y = kept;
	memory->line.c = NULL;
	memory->burst = dsp_burst_phasor(line, samples, 0);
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
	if (!(memory->burst.i | memory->burst.q) || !(other->burst.i | other->burst.q) ||
	    oppose(memory->burst, phasor_from(other->burst, slip)))
		return other->line.y + slip;

	for (slip = -1; slip <= 1; slip++)
		if (oppose(memory->burst, phasor_from(other->burst, slip)))
			return other->line.y + slip;
	return NULL;
}

static struct dsp_line_memory *memory_at(struct dsp_comb *comb, unsigned int age)
{
	const unsigned int count = ARRAY_SIZE(comb->memories);

	return &comb->memories[(comb->newest + count - age) % count];
}

const struct dsp_line *dsp_comb_push(struct dsp_comb *comb, const struct dsp_line *line,
				     unsigned int width)
{
	struct dsp_line_memory *middle = memory_at(comb, 0);

	comb->newest = memory_at(comb, 2) - comb->memories;
	dsp_line_memory_store(memory_at(comb, 0), line, line->y);
	if (!middle->line.y)
		return NULL;

	comb->above = dsp_line_memory_align(middle, memory_at(comb, 2), width);
	comb->centre = middle->line.y;
	comb->below = dsp_line_memory_align(middle, memory_at(comb, 0), -width);
	return &middle->line;
}

static void pass_through(struct dsp_comb *comb, int first, int end)
{
	dsp_call(dsp_copy, dsp_samples_of(&comb->y) + first, comb->centre + first, end - first);
	dsp_call(dsp_fill, dsp_samples_of(&comb->c) + first, 0, end - first);
}

void dsp_comb_separate(struct dsp_comb *comb, bool band_pass)
{
	const struct dsp_line *line = &memory_at(comb, 1)->line;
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
