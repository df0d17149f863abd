// SPDX-License-Identifier: GPL-2.0
/* A skew corrector. */

#include <linux/math64.h>

#include "skew.h"

#define STEPS		5

/* Without a pulse for this many lines, the line phase before says nothing. */
#define MAX_GAP		64

/* A pulse that lies between two steps is no skew, until that has gone on for this many lines. */
#define MAX_ASTRAY	12

static void detect(struct dsp_skew *skew, const struct dsp_line *line, unsigned int width)
{
	u32 elapsed = line->start - skew->sync;

	if (skew->tracking && elapsed <= MAX_GAP * width) {
		u32 quarters = div_u64((u64)elapsed * STEPS * 4 << 16, line->period);
		u32 late = (quarters + 2) / 4 % STEPS;

		if ((quarters + 1) % 4 >= 2 && elapsed < MAX_ASTRAY * width)
			return;
		skew->steps = (skew->steps + STEPS - late) % STEPS;
	}
	skew->sync = line->start;
	skew->tracking = true;
}

bool dsp_skew_correct(struct dsp_skew *skew, struct dsp_line *line, unsigned int width, bool hold)
{
	unsigned int before;

	if (line->flags & DSP_LINE_RESTART)
		*skew = (struct dsp_skew){};
	before = skew->steps;
	if ((line->flags & DSP_LINE_SYNC) && !hold)
		detect(skew, line, width);

	/*
	 * Vertical sync has an edge every half line. The detector takes each for a skew of
	 * three fifths, and so gains a fifth on the line.
	 */
	if ((line->flags & DSP_LINE_BROAD_FIRST) && !hold)
		skew->steps = (skew->steps + STEPS - 1) % STEPS;

	/* The delay is in whole half cycles, which an inversion can make up for. */
	line->start += (skew->steps * width + STEPS) / (2 * STEPS) * 2;
	return skew->steps != before;
}

bool dsp_skew_inverts(struct dsp_skew_phase *phase, const struct dsp_line *line, bool stepped)
{
	struct dsp_vector burst;

	if (line->flags & DSP_LINE_RESTART)
		*phase = (struct dsp_skew_phase){};
	phase->stepped |= stepped;

	burst = dsp_gate_quarter(line, line->c, -line->start);
	if (dsp_vector_is_zero(burst))
		return phase->inverted;

	/* A player's subcarrier may run through a skew or jump with it: the burst tells. */
	if (phase->stepped)
		phase->inverted = dsp_vector_along(burst, phase->burst) < 0;
	phase->stepped = false;
	phase->burst = phase->inverted ? dsp_vector_turn(burst, 2) : burst;
	return phase->inverted;
}
