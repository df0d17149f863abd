// SPDX-License-Identifier: GPL-2.0
/* A two-field memory whose lines are read back in step with the input. */

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "gate.h"
#include "maths.h"
#include "memory.h"

#define SAMPLE		65536
#define CACHE_LINE	64

/* Lines over which the delay and the burst phase are averaged */
#define DELAY_LINES	64
#define BURST_LINES	16

/* The product of two bursts at a twentieth of the standard level */
#define MIN_BURST	(DSP_MEMORY_GATE * (DSP_BURST / 20) * (DSP_BURST / 20) / 64)

void dsp_memory_init(struct dsp_memory *memory)
{
	struct dsp_buf *buf = memory->bufs;

	memory->spare = buf++;
	for (unsigned int field = 0; field < 2; field++)
		for (unsigned int row = 0; row < DSP_MEMORY_ROWS; row++)
			memory->rows[field][row].buf = buf++;
	dsp_memory_forget(memory);
}

void dsp_memory_next_field(struct dsp_memory *memory)
{
	memory->field++;
	memory->bursts = 0;
}

/* Makes every stored line too old to be found. */
void dsp_memory_forget(struct dsp_memory *memory)
{
	memory->field += 4;
	memory->weight = 0;
	memory->bursts = 0;
}

/* Returns NULL unless @row was stored exactly @fields_ago (0, 1 or 2). */
const struct dsp_stored *dsp_memory_find(const struct dsp_memory *memory, unsigned int fields_ago,
					 int row)
{
	u32 field = memory->field - fields_ago;
	const struct dsp_stored *stored;

	if (row < 0 || row >= DSP_MEMORY_ROWS)
		return NULL;
	stored = &memory->rows[field & 1][row];
	return stored->field == field ? stored : NULL;
}

/* A field ago is long enough to have left the nearer caches. @stored may be NULL. */
void dsp_memory_prefetch(const struct dsp_stored *stored, unsigned int span)
{
	for (unsigned int i = 0; stored && i < span; i += CACHE_LINE / sizeof(s16))
		__builtin_prefetch(stored->buf->s + i);
}

/*
 * The time between a line and its stored twin changes slowly, whereas each
 * sync edge is noisy: average it, but follow at once what noise cannot explain.
 */
static void track_delay(struct dsp_memory *memory, const struct dsp_stored *stored,
			const struct dsp_line *line)
{
	u32 delay = (line->start - stored->start) * SAMPLE + line->edge - stored->edge;
	s32 tolerance = SAMPLE / 4 + 8 * min_t(u32, line->noise, SAMPLE);
	s32 error = delay - memory->delay;

	if (error > tolerance || error < -tolerance)
		memory->weight = 0;
	if (memory->weight < DELAY_LINES)
		memory->weight++;
	memory->delay += error / (s32)memory->weight;
}

/* Where the stored line has the present line's sample 0, given the delay between them. */
static s32 offset_of(const struct dsp_stored *stored, const struct dsp_line *line, u32 delay)
{
	s32 offset = (line->start - stored->start) * SAMPLE - delay;

	return clamp(offset, -DSP_MEMORY_REACH * SAMPLE, DSP_MEMORY_REACH * SAMPLE);
}

static const s16 *samples_at(const struct dsp_stored *stored, const struct dsp_extent *window,
			     int offset)
{
	return dsp_samples_of(stored->buf) +
	       clamp(offset - window->late, -DSP_MEMORY_REACH, DSP_MEMORY_REACH);
}

/*
 * Returns the window of @stored, moved to lie on that of @line. Interpolation
 * softens what goes round a loop many times, so an eighth of a sample is let
 * pass, and made up for when it has grown.
 */
const s16 *dsp_memory_read_luma(struct dsp_memory *memory, const struct dsp_stored *stored,
				const struct dsp_line *line, const struct dsp_extent *window,
				s16 *scratch)
{
	s32 offset, nearest;

	track_delay(memory, stored, line);
	offset = offset_of(stored, line, memory->delay);
	nearest = (offset + SAMPLE / 2) >> 16;
	memory->misfit = offset - nearest * SAMPLE;
	if (abs(memory->misfit) <= SAMPLE / 8)
		return samples_at(stored, window, nearest) + window->first;

	memory->misfit = 0;
	dsp_call(dsp_memory_shift, scratch,
		 samples_at(stored, window, offset >> 16) + window->first,
		 (offset & (SAMPLE - 1)) / 2, window->count);
	return scratch;
}

/* Averages the angle between the bursts. A few stray lines are left out; more are a jump. */
static enum dsp_burst_match track_phase(struct dsp_memory *memory, s32 cos, s32 sin)
{
	s64 along = (s64)cos * memory->cos + (s64)sin * memory->sin;
	s64 across = (s64)sin * memory->cos - (s64)cos * memory->sin;

	if (abs(cos) + abs(sin) < MIN_BURST)
		return DSP_BURST_MISSING;

	if (memory->bursts && 2 * abs(across) > along) {
		if (memory->bursts > 1 && memory->strays < DSP_MAX_STRAYS) {
			memory->strays++;
			return DSP_BURST_MISSING;
		}
		memory->bursts = 0;
		if (abs(across) < -along)
			return DSP_BURST_OPPOSITE;
	}

	memory->strays = 0;
	if (memory->bursts < BURST_LINES)
		memory->bursts++;
	memory->cos += (cos - memory->cos) / (s32)memory->bursts;
	memory->sin += (sin - memory->sin) / (s32)memory->bursts;
	return memory->bursts > 1 ? DSP_BURST_STEADY : DSP_BURST_FIRST;
}

/*
 * Demodulates the window of @stored against its own burst and modulates it on
 * the subcarrier of @line. The two steps amount to one turn of the subcarrier,
 * and done as one they need no filter that would narrow the chroma. @out is
 * written for DSP_BURST_FIRST and DSP_BURST_STEADY.
 */
enum dsp_burst_match dsp_memory_read_chroma(struct dsp_memory *memory,
					    const struct dsp_stored *stored,
					    const struct dsp_line *line,
					    const struct dsp_extent *window, s16 *out)
{
	enum dsp_burst_match match;
	const s16 *samples;
	s32 misfit, cos, sin;
	u32 angle;

	track_delay(memory, stored, line);
	misfit = (u32)memory->whole * SAMPLE - memory->delay;
	if (misfit > 3 * SAMPLE / 4 || misfit < -3 * SAMPLE / 4) {
		/* Each sample of delay is another quarter of a turn. */
		memory->whole = (memory->delay + SAMPLE / 2) / SAMPLE;
		memory->bursts = 0;
		misfit = (u32)memory->whole * SAMPLE - memory->delay;
	}
	samples = samples_at(stored, window,
			     offset_of(stored, line, (u32)memory->whole * SAMPLE) / SAMPLE);

	dsp_call(dsp_memory_correlate, line->c + window->gate, samples + window->gate, &cos, &sin);
	match = track_phase(memory, cos, sin);
	if (match == DSP_BURST_MISSING || match == DSP_BURST_OPPOSITE)
		return match;

	angle = dsp_angle(memory->cos, memory->sin);
	dsp_call(dsp_memory_turn, out, samples + window->first, dsp_cos(angle), dsp_sin(angle),
		 window->count);
	memory->misfit = misfit;
	return match;
}

/* Keeps the line in @memory->spare as @row of this field. */
void dsp_memory_store(struct dsp_memory *memory, unsigned int row, const struct dsp_line *line,
		      bool odd, unsigned int depth)
{
	struct dsp_stored *stored = &memory->rows[memory->field & 1][row];
	struct dsp_buf *buf = memory->spare;

	memory->spare = stored->buf;
	*stored = (struct dsp_stored) {
		.buf = buf,
		.field = memory->field,
		.start = line->start,
		/* Most of an averaged line is the older one, and lies where that lay. */
		.edge = line->edge + (depth > 1 ? 3 * memory->misfit / 4 : 0),
		.odd = odd,
		.depth = depth,
	};
}
