// SPDX-License-Identifier: GPL-2.0
/* A horizontal AFC. */

#include "afc.h"
#include "maths.h"

void dsp_afc_init(struct dsp_afc *afc, const struct dsp_stream *stream)
{
	*afc = (struct dsp_afc){ .range = dsp_time(stream, 6000) };
}

s32 dsp_afc_step(struct dsp_afc *afc, const struct dsp_line *line)
{
	s32 period = line->period;
	s32 elapsed = clamp_t(s32, line->start - afc->start, -4 * DSP_MAX_SPAN, 4 * DSP_MAX_SPAN);
	s32 error = line->edge - (afc->phase + period - elapsed * 65536);
	bool jump = !afc->locked || (line->flags & DSP_LINE_RESTART);

	afc->start = line->start;
	afc->locked = line->flags & DSP_LINE_LOCKED;
	while (error > period / 2)
		error -= period;
	while (error < -period / 2)
		error += period;

	afc->pulling = !jump && abs(error) > (afc->pulling ? DSP_AFC_NEAR : afc->range);
	if (jump)
		error = 0;
	else if (afc->pulling)
		error -= error / (afc->fast ? 4 : 8);
	else if (line->flags & DSP_LINE_SYNC)
		error -= dsp_follow(&afc->spread, error, line->noise, afc->fast ? 3 : 4);
	if (!afc->pulling)
		error = clamp(error, -DSP_AFC_NEAR, DSP_AFC_NEAR);
	afc->phase = line->edge - error;
	return afc->phase;
}
