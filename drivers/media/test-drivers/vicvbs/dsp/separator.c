// SPDX-License-Identifier: GPL-2.0
/* The Y/C separator's line memories, and the choice of method. */

#include "maths.h"
#include "separator.h"

/* How far apart, in samples, two lines' pictures may be for a comb. */
#define MAX_SLIP		12

/* Real samples before a line's first. */
#define LEAD			16

/* The delay near @lines lines that comes closest to half a turn of @step. */
static int inverting_delay(u32 step, u32 period, unsigned int lines)
{
	int nominal = (lines * period + 32768) >> 16, best = 0;
	u32 least = DSP_DEGREES(20);

	for (int delay = nominal - 2; delay <= nominal + 2; delay++) {
		u32 error = dsp_angle_size(delay * step - DSP_HALF_TURN) +
			    abs(delay - nominal) * DSP_DEGREES(1);

		if (error < least) {
			least = error;
			best = delay;
		}
	}
	return best;
}

void dsp_separator_tune(struct dsp_separator *separator, const struct dsp_stream *stream,
			enum dsp_system system, u32 hz, u32 period)
{
	u32 step = dsp_phase_step(stream, hz);

	separator->delay = 0;
	if (system == DSP_SYSTEM_NTSC || system == DSP_SYSTEM_PAL)
		separator->delay = inverting_delay(step, period, system == DSP_SYSTEM_PAL ? 2 : 1);
	if (system == separator->system && hz == separator->hz)
		return;
	separator->system = system;
	separator->hz = hz;
	/* Half amplitude at 1.3 MHz on either side; within 3% over SECAM's deviation. */
	dsp_fir_bandpass(&separator->bandpass, 8, step, dsp_phase_step(stream, 1300000));
}

/* The line @distance after the one being decoded. */
static struct dsp_separator_line *memory_at(struct dsp_separator *separator, int distance)
{
	unsigned int age = separator->ahead - distance;

	return &separator->memory[(separator->newest + DSP_SEPARATOR_LINES - age) %
				  DSP_SEPARATOR_LINES];
}

const struct dsp_line *dsp_separator_push(struct dsp_separator *separator,
					  const struct dsp_line *line)
{
	struct dsp_separator_line *memory;

	separator->newest = (separator->newest + 1) % DSP_SEPARATOR_LINES;
	memory = &separator->memory[separator->newest];
	memory->line = *line;
	memory->line.y = dsp_samples_of(&memory->raw);
	memory->filtered = false;
	dsp_call(dsp_copy, dsp_samples_of(&memory->raw) - LEAD, line->y - LEAD,
		 LEAD + line->span + DSP_MARGIN);

	separator->ahead = line->place.is_60hz ? 1 : 2;
	line = &memory_at(separator, 0)->line;
	return line->span ? line : NULL;
}

/* The chroma band of a line, moved by @delay samples, or NULL if it is too far off. */
static const s16 *band(struct dsp_separator *separator, int distance, int delay, int from)
{
	struct dsp_separator_line *memory = memory_at(separator, distance);
	s32 slip = memory_at(separator, 0)->line.start + delay - memory->line.start;
	s16 *samples = dsp_samples_of(&memory->band);

	if (!memory->line.span || slip < -MAX_SLIP || slip > MAX_SLIP)
		return NULL;
	if (!memory->filtered)
		dsp_call(dsp_fir, samples + from - DSP_BLOCK, memory->line.y + from - DSP_BLOCK,
			 memory->line.span - from + 2 * DSP_BLOCK, &separator->bandpass);
	memory->filtered = true;
	return samples + slip;
}

static bool pal_comb(struct dsp_separator *separator, int from, unsigned int count)
{
	struct dsp_pal_lines lines;
	int delay = separator->delay;

	lines.band[0] = band(separator, -2, -delay, from);
	lines.band[1] = band(separator, -1, -delay / 2, from);
	lines.band[2] = band(separator, 0, 0, from);
	lines.band[3] = band(separator, 1, delay - delay / 2, from);
	lines.band[4] = separator->ahead > 1 ? band(separator, 2, delay, from) : lines.band[0];
	for (int i = 0; i < 5; i++) {
		if (!lines.band[i])
			return false;
		lines.band[i] += from;
	}
	dsp_call(dsp_pal_comb, dsp_samples_of(&separator->c) + from, &lines, separator->work, count);
	return true;
}

void dsp_separate(struct dsp_separator *separator, int from)
{
	const struct dsp_line *line = &memory_at(separator, 0)->line;
	s16 *c = dsp_samples_of(&separator->c);
	unsigned int count;

	from = round_down(from, DSP_BLOCK);
	count = line->span - from;
	if (separator->system != DSP_SYSTEM_PAL || !separator->delay ||
	    !pal_comb(separator, from, count))
		dsp_call(dsp_fir, c + from, line->y + from, count, &separator->bandpass);
	dsp_call(dsp_subtract, dsp_samples_of(&separator->y) + from, line->y + from, c + from, count);
}
