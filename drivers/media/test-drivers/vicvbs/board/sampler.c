// SPDX-License-Identifier: GPL-2.0
/* Puts each line back at its place in the stream, and gives that out at .tbc levels. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "../dsp/samples.h"
#include "sampler.h"

/* Lines kept from before the buffer: those delayed, and those that may fill a gap in them. */
#define HISTORY		(2 * SAMPLER_DELAY)
/* After them a buffer, and a line that a skew corrector has moved past its end. */
#define CAPACITY	((HISTORY + 626 + 2) * DSP_MAX_WIDTH)

/* The sync edge begins this far before a line, where the line before reads as blanking. */
#define EDGE		16
#define ROWS_A_CALL	32

/* Blanking, and the gain as dsp_pack_y16() takes it: sync is 14336 or 16128 deep. */
#define BLANK_525	15360
#define SHIFT_525	1
#define BLANK_625	16384
#define SHIFT_625	4
#define NO_CHROMA	32768

/**
 * struct sampler - a window on the stream
 * @planes:	luma and chroma
 * @base:	position in the stream of their first samples
 * @filled:	samples from there that hold the signal
 * @delay:	lines by which the output lags
 */
struct sampler {
	s16 planes[2][CAPACITY];
	u32 base;
	int filled;
	int delay;
};

void sampler_begin(struct stage *stage, u32 buffer_start, const struct path_format *input)
{
	struct sampler *sampler = stage->state;
	int history = HISTORY * stage->stream->width;
	u32 base = buffer_start - history;
	int drop = min_t(u32, base - sampler->base, sampler->filled);
	int kept = sampler->filled - drop;

	for (int i = 0; i < 2; i++) {
		s16 *plane = sampler->planes[i];

		memmove(plane, plane + drop, kept * sizeof(*plane));
		if (kept < history)
			memset(plane + kept, 0, (history - kept) * sizeof(*plane));
	}
	sampler->base = base;
	sampler->filled = max(kept, history);
	sampler->delay = input->height == stage->stream->lines ? SAMPLER_DELAY : 0;
}

/* What no line has covered repeats the signal of one colour sequence before. */
static void fill_to(struct stage *stage, int end)
{
	struct sampler *sampler = stage->state;
	int period = SAMPLER_DELAY * stage->stream->width;

	while (sampler->filled < end) {
		int count = min(end - sampler->filled, period);

		for (int i = 0; i < 2; i++) {
			s16 *gap = sampler->planes[i] + sampler->filled;

			memcpy(gap, gap - period, count * sizeof(*gap));
		}
		sampler->filled += count;
	}
}

static void sampler_line(struct stage *stage, const struct dsp_line *line)
{
	struct sampler *sampler = stage->state;
	int edge = line->flags & DSP_LINE_LOCKED ? EDGE : 0;
	int length = min_t(int, (line->period + 65535) >> 16, line->span);
	s32 at = line->start - edge - sampler->base;

	if (at < 0 || at > CAPACITY - length)
		return;

	fill_to(stage, at);
	memcpy(sampler->planes[0] + at, line->y - edge, length * sizeof(s16));
	if (line->c)
		memcpy(sampler->planes[1] + at, line->c - edge, length * sizeof(s16));
	else
		memset(sampler->planes[1] + at, 0, length * sizeof(s16));
	sampler->filled = max(at + length, SAMPLER_DELAY * stage->stream->width);
}

unsigned int sampler_read(struct stage *stage, const struct path_format *out, bool svideo,
			  void *buffer, unsigned int row)
{
	unsigned int end = min(row + ROWS_A_CALL, out->height), width = stage->stream->width;
	bool is_525 = stage->stream->lines == 525;
	const int offsets[] = { is_525 ? BLANK_525 : BLANK_625, NO_CHROMA };
	struct sampler *sampler = stage->state;
	unsigned int first = HISTORY - sampler->delay;

	fill_to(stage, (first + end) * width);
	for (; row < end; row++) {
		for (int i = 0; i <= svideo; i++) {
			u8 *bytes = (u8 *)buffer + (size_t)(i * out->height + row) * out->stride;

			dsp_call(dsp_pack_y16, bytes, sampler->planes[i] + (first + row) * width,
				 width, offsets[i], is_525 ? SHIFT_525 : SHIFT_625);
			memset(bytes + 2 * width, 0, out->stride - 2 * width);
		}
	}
	return end;
}

const struct chip_model sampler_model = {
	.name = "sampler",
	.input = CHIP_SIGNAL_LINES,
	.state_size = sizeof(struct sampler),
	.line = sampler_line,
};
