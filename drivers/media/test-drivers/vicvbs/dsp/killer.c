// SPDX-License-Identifier: GPL-2.0
/*
 * The colour killer. A burst has a steady amplitude, and noise has not: the square of the mean
 * amplitude is nearly the mean square for a burst, and pi / 4 of it for noise of any level.
 */

#include <linux/kernel.h>

#include "killer.h"
#include "maths.h"

/* This gate passes two thirds of a burst at either 3.58 or 4.43 MHz. */
#define GATE_HZ			4000000
#define GATE_START_NS		5800
#define GATE_NS			1800

/* The gate's result for a burst 24 dB below standard */
#define WEAKEST			(DSP_BURST * 2 / 3 / 16)

/* The ratio of the two means at which colour comes and goes, in per cent */
#define OPENS			88
#define KILLS			84

/* A field with fewer lines leaves the decision as it is. */
#define MIN_LINES		64

static void decide(struct dsp_killer *killer)
{
	u64 level = killer->level;

	if (killer->lines >= MIN_LINES)
		killer->killed = level < WEAKEST * killer->lines ||
				 100 * level * level <
				 (killer->killed ? OPENS : KILLS) * killer->lines * killer->power;
	killer->level = 0;
	killer->power = 0;
	killer->lines = 0;
}

bool dsp_killer_line(struct dsp_killer *killer, const struct dsp_stream *stream,
		     const struct dsp_line *line)
{
	const struct dsp_place *place = &line->place;
	unsigned int row = place->line - place->top;

	if (!killer->gate.length)
		dsp_gate_init(&killer->gate, dsp_phase_step(stream, GATE_HZ),
			      dsp_samples(stream, GATE_NS));
	if (place->line < killer->last_line)
		decide(killer);
	killer->last_line = place->line;

	if (row < dsp_field_rows(place->is_60hz) && line->flags & DSP_LINE_SYNC) {
		const s16 *porch = (line->c ?: line->y) + dsp_samples(stream, GATE_START_NS);
		struct dsp_vector burst = dsp_gate_measure(&killer->gate, porch);
		u32 level = abs(dsp_length(burst.x, burst.y, dsp_angle(burst.x, burst.y))) / 16;

		killer->level += level;
		killer->power += (u64)level * level;
		killer->lines++;
	}
	return killer->killed;
}
