// SPDX-License-Identifier: GPL-2.0
/* A skew corrector. */

#include <linux/math64.h>

#include "skew.h"

#define STEPS		5

/* Without a pulse for this many lines, the line phase before says nothing. */
#define MAX_GAP		64

/*
 * The half-line pulses of vertical sync lie between two steps. Such pulses are
 * passed over for this many lines, as the pseudo-V pulse of a player would do.
 */
#define VERTICAL_SYNC	12

static void detect(struct dsp_skew *skew, const struct dsp_line *line, unsigned int width)
{
	u32 elapsed = line->start - skew->sync;

	if (skew->tracking && elapsed <= MAX_GAP * width) {
		u32 quarters = div_u64((u64)elapsed * STEPS * 4 << 16, line->period);
		u32 late = (quarters + 2) / 4 % STEPS;

		if ((quarters + 1) % 4 >= 2 && elapsed < VERTICAL_SYNC * width)
			return;
		skew->steps = (skew->steps + STEPS - late) % STEPS;
		skew->stepped |= late != 0;
	}
	skew->sync = line->start;
	skew->tracking = true;
}

bool dsp_skew_correct(struct dsp_skew *skew, struct dsp_line *line, unsigned int width, bool hold)
{
	struct dsp_vector burst;

	if (line->flags & DSP_LINE_RESTART)
		*skew = (struct dsp_skew){};
	if ((line->flags & DSP_LINE_SYNC) && !hold)
		detect(skew, line, width);

	/* In whole half cycles, which an inversion can make up for. */
	line->start += (skew->steps * width + STEPS) / (2 * STEPS) * 2;

	burst = dsp_gate_quarter(line, line->c, -line->start);
	if (dsp_vector_is_zero(burst))
		return skew->inverted;

	/* A player's subcarrier may run through a skew or jump with it: the burst tells. */
	if (skew->stepped)
		skew->inverted = dsp_vector_along(burst, skew->burst) < 0;
	skew->stepped = false;
	skew->burst = skew->inverted ? dsp_vector_turn(burst, 2) : burst;
	return skew->inverted;
}
