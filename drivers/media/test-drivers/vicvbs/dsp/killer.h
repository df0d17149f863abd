/* SPDX-License-Identifier: GPL-2.0 */
/* A colour killer for any colour system: it finds whether the back porch carries a burst. */
#ifndef VICVBS_DSP_KILLER_H
#define VICVBS_DSP_KILLER_H

#include "gate.h"

/**
 * struct dsp_killer - the killer's state; starts as zeros, which pass colour
 * @gate:	measures the burst
 * @level:	the sum of this field's amplitudes
 * @power:	the sum of their squares
 * @lines:	lines in the sums
 * @last_line:	&dsp_place.line of the previous line
 * @killed:	the last field had no burst
 */
struct dsp_killer {
	struct dsp_gate gate;
	u32 level;
	u64 power;
	u32 lines;
	u16 last_line;
	bool killed;
};

/* Takes a composite or Y/C line. Returns true if the field before it had no burst. */
bool dsp_killer_line(struct dsp_killer *killer, const struct dsp_stream *stream,
		     const struct dsp_line *line);

#endif
