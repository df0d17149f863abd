// SPDX-License-Identifier: GPL-2.0
/* The Y/C separator's line memories, and the choice of method. */

#include "maths.h"
#include "secam.h"
#include "separator.h"

/* How far apart, in samples, two lines' pictures may be for a comb. */
#define MAX_SLIP		12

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
	u32 step = dsp_phase_step(stream, system == DSP_SYSTEM_SECAM ? DSP_SECAM_BELL_HZ : hz);

	separator->delay = 0;
	if (system == DSP_SYSTEM_NTSC || system == DSP_SYSTEM_PAL)
		separator->delay = inverting_delay(step, period, system == DSP_SYSTEM_PAL ? 2 : 1);
	separator->quarter = dsp_angle_size(step - DSP_QUARTER_TURN) < DSP_DEGREES(1);
	if (system == separator->system && hz == separator->hz)
		return;
	separator->system = system;
	separator->hz = hz;
	/* Half amplitude at 1.3 MHz on either side. SECAM's deviation needs a flatter top. */
	dsp_fir_bandpass(&separator->bandpass, system == DSP_SYSTEM_SECAM ? 8 : 6, step,
			 dsp_phase_step(stream, 1300000));
}

/* The line @distance after the one being decoded. */
static struct dsp_line_memory *memory_at(struct dsp_separator *separator, int distance)
{
	return dsp_ring_at(&separator->lines, separator->ahead - distance);
}

void dsp_separator_push(struct dsp_separator *separator, const struct dsp_line *line)
{
	dsp_ring_push(&separator->lines, line, DSP_RING_MAX);
	separator->filtered &= ~BIT(separator->lines.newest);
	separator->ahead++;
}

const struct dsp_line *dsp_separator_pull(struct dsp_separator *separator)
{
	const struct dsp_place *newest = &dsp_ring_at(&separator->lines, 0)->line.place;
	unsigned int wanted = 2;

	/* At 60 Hz a single line follows the picture. */
	if (newest->is_60hz && (separator->system != DSP_SYSTEM_PAL ||
				newest->line >= newest->top + dsp_field_rows(true)))
		wanted = 1;
	return separator->ahead > wanted ? dsp_separator_drain(separator) : NULL;
}

const struct dsp_line *dsp_separator_drain(struct dsp_separator *separator)
{
	if (!separator->ahead)
		return NULL;
	separator->ahead--;
	return &memory_at(separator, 0)->line;
}

/* A line's chroma band from sample @from on, which is worked out once. */
static const s16 *band(struct dsp_separator *separator, struct dsp_line_memory *memory, int from)
{
	unsigned int index = memory - separator->lines.memories;
	s16 *samples = dsp_samples_of(&separator->bands[index]);

	from -= DSP_BLOCK;
	if (!(separator->filtered & BIT(index)))
		dsp_call(dsp_fir, samples + from, memory->line.y + from,
			 memory->line.span - from, &separator->bandpass);
	separator->filtered |= BIT(index);
	return samples;
}

/* Combs @line against those in which chroma is inverted, if they line up with it. */
static bool comb(struct dsp_separator *separator, s16 *y, s16 *c, const struct dsp_line *line,
		 int from)
{
	int lines = separator->system == DSP_SYSTEM_PAL ? 2 : 1;
	bool dynamic = separator->system == DSP_SYSTEM_NTSC && separator->quarter;
	const s16 *in[3];

	if (!separator->delay || separator->ahead < lines)
		return false;
	for (int side = -1; side <= 1; side++) {
		struct dsp_line_memory *memory = memory_at(separator, side * lines);
		s32 slip = line->start + side * separator->delay - memory->line.start;

		if (!memory->line.y || slip < -MAX_SLIP || slip > MAX_SLIP)
			return false;
		in[side + 1] = (dynamic ? memory->line.y : band(separator, memory, from)) +
			       from + slip;
	}
	if (dynamic)
		dsp_call(dsp_comb, y + from, c + from, in[0], in[1], in[2], line->span - from,
			 &separator->scratch);
	else
		dsp_call(dsp_median_comb, y + from, c + from, line->y + from, in,
			 line->span - from);
	return true;
}

void dsp_separate(struct dsp_separator *separator, int from)
{
	const struct dsp_line *line = &memory_at(separator, 0)->line;
	s16 *y = dsp_samples_of(&separator->y), *c = dsp_samples_of(&separator->c);

	from = round_down(from, DSP_BLOCK);
	if (comb(separator, y, c, line, from))
		return;
	dsp_call(dsp_fir, c + from, line->y + from, line->span - from, &separator->bandpass);
	dsp_call(dsp_subtract, y + from, line->y + from, c + from, line->span - from);
}
