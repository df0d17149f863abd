// SPDX-License-Identifier: GPL-2.0
/*
 * A caption line has seven cycles of clock run-in from 10.5 us after the sync
 * edge, the start bits 0 0 1, and two bytes. A bit is 1/32 of a line.
 */

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "caption.h"

#define BIT_TICKS	DSP_CAPTION_BIT_TICKS
#define DATA_BITS	16

/* The burst has ended by 8.7 us. Four whole cycles from 12.9 us on are run-in. */
#define FIRST_TICK	70
#define LEVEL_TICK	104
#define LEVEL_TICKS	(4 * BIT_TICKS)

/* The third start bit rises at 27.4 us, and may do so 2.5 us sooner or later. */
#define START_TICK	221
#define START_SLACK	20

/* 3 IRE */
#define HYSTERESIS	300

/* The mean of eight samples has a null at a quarter of their rate, and is -1.1 dB at 503 kHz. */
void dsp_caption_sample(struct dsp_caption_line *out, const struct dsp_line *line)
{
	s32 step = line->period / DSP_CAPTION_TICKS;

	for (int tick = FIRST_TICK; tick < DSP_CAPTION_TICKS; tick++) {
		int at = clamp((line->edge + tick * step) >> 16, 0, (int)line->span);
		int sum = 0;

		for (int i = -3; i <= 4; i++)
			sum += line->y[at + i];
		out->ticks[tick] = sum / 8;
	}
}

static int mean(const struct dsp_caption_line *line, int first, int count)
{
	int sum = 0;

	for (int i = 0; i < count; i++)
		sum += line->ticks[min(first + i, DSP_CAPTION_TICKS - 1)];
	return sum / count;
}

int dsp_caption_level(const struct dsp_caption_line *line)
{
	return mean(line, LEVEL_TICK, LEVEL_TICKS);
}

/* Ticks from @tick on for which the line stays @high, or low. */
static int run_length(const struct dsp_caption_line *line, int level, int tick, bool high)
{
	int end = tick;

	while (end < DSP_CAPTION_TICKS && (high ? line->ticks[end] > level - HYSTERESIS :
						  line->ticks[end] < level + HYSTERESIS))
		end++;
	return end - tick;
}

/* Each bit is judged by its middle half. */
static void read_bits(struct dsp_caption *caption, const struct dsp_caption_line *line, int level,
		      int first)
{
	for (int i = 0; i < DATA_BITS; i++) {
		int from = first + i * BIT_TICKS + BIT_TICKS / 4;
		bool one = mean(line, from, BIT_TICKS / 2) > level;

		caption->data |= one << i;
		caption->near_front |= (mean(line, from, 1) > level) != one;
		caption->near_back |= (mean(line, from + BIT_TICKS / 2 - 1, 1) > level) != one;
	}
}

struct dsp_caption dsp_caption_slice(const struct dsp_caption_line *line, int level,
				     int min_low, int min_high)
{
	struct dsp_caption caption = { };
	unsigned int cycles = 0;
	int tick = FIRST_TICK;

	while (tick <= START_TICK + START_SLACK) {
		int low = run_length(line, level, tick, false);
		int high = run_length(line, level, tick + low, true);
		int rise = tick + low;

		if (abs(rise - START_TICK) <= START_SLACK && low >= min_low && high >= min_high) {
			/* Two bits of zero follow the run-in, not more. */
			caption.run_in = low < 3 * BIT_TICKS ? cycles : 0;
			caption.start_bit = true;
			read_bits(&caption, line, level, rise + BIT_TICKS);
			break;
		}

		if (abs(high - BIT_TICKS / 2) > BIT_TICKS * 3 / 8)
			cycles = 0;
		else
			cycles = abs(low + high - BIT_TICKS) <= BIT_TICKS / 4 ? cycles + 1 : 1;
		caption.run_in = max(caption.run_in, cycles);
		tick = rise + high;
	}
	return caption;
}
