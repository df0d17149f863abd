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
	/* Half amplitude at 1.3 MHz on either side. SECAM's deviation needs a flatter top. */
	dsp_fir_bandpass(&separator->bandpass, system == DSP_SYSTEM_SECAM ? 8 : 6, step,
			 dsp_phase_step(stream, 1300000));
}

/* The line @distance after the one being decoded. */
static struct dsp_separator_line *memory_at(struct dsp_separator *separator, int distance)
{
	unsigned int age = separator->ahead - distance;

	return &separator->memory[(separator->newest + DSP_SEPARATOR_LINES - age) %
				  DSP_SEPARATOR_LINES];
}

void dsp_separator_push(struct dsp_separator *separator, const struct dsp_line *line)
{
	struct dsp_separator_line *memory;

	separator->newest = (separator->newest + 1) % DSP_SEPARATOR_LINES;
	memory = &separator->memory[separator->newest];
	memory->line = *line;
	memory->line.y = dsp_samples_of(&memory->raw);
	memory->filtered = false;
	dsp_call(dsp_copy, dsp_samples_of(&memory->raw) - LEAD, line->y - LEAD,
		 LEAD + line->span + DSP_MARGIN);
	separator->ahead++;
}

const struct dsp_line *dsp_separator_pull(struct dsp_separator *separator)
{
	const struct dsp_place *newest = &separator->memory[separator->newest].line.place;
	unsigned int wanted = 2;

	/* At 60 Hz a single line follows the picture. */
	if (newest->is_60hz && (separator->system != DSP_SYSTEM_PAL ||
				newest->line >= newest->top + dsp_field_rows(true)))
		wanted = 1;
	if (separator->ahead <= wanted)
		return NULL;
	separator->ahead--;
	return &memory_at(separator, 0)->line;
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
	return samples + from + slip;
}

static bool pal_comb(struct dsp_separator *separator, s16 *y, s16 *c, const struct dsp_line *line,
		     int from)
{
	const s16 *bands[3];

	if (separator->ahead < 2)
		return false;
	for (int i = 0; i < 3; i++) {
		bands[i] = band(separator, 2 * (i - 1), separator->delay * (i - 1), from);
		if (!bands[i])
			return false;
	}
	dsp_call(dsp_pal_comb, y + from, c + from, line->y + from, bands, line->span - from);
	return true;
}

void dsp_separate(struct dsp_separator *separator, int from)
{
	const struct dsp_line *line = &memory_at(separator, 0)->line;
	s16 *y = dsp_samples_of(&separator->y), *c = dsp_samples_of(&separator->c);

	from = round_down(from, DSP_BLOCK);
	if (separator->delay && separator->system == DSP_SYSTEM_PAL &&
	    pal_comb(separator, y, c, line, from))
		return;
	dsp_call(dsp_fir, c + from, line->y + from, line->span - from, &separator->bandpass);
	dsp_call(dsp_subtract, y + from, line->y + from, c + from, line->span - from);
}
