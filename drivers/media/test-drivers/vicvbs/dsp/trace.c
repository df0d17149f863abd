// SPDX-License-Identifier: GPL-2.0
/* A coarse record of the last dozen lines. */

#include "maths.h"
#include "pulse.h"
#include "trace.h"

/* Five to seven half lines of equalising pulses follow vertical sync. A line may be missed. */
#define LEAST_AFTER		5
#define MOST_AFTER		13
#define LEAST_BROAD		3

void dsp_trace_add(struct dsp_trace *trace, const s16 *x, u32 base, int from, int to)
{
	int at = trace->end - base;

	if (!trace->count || at < from - DSP_TRACE_STEP || at > to + DSP_MAX_SPAN) {
		at = from + (-(base + from) & (DSP_TRACE_STEP - 1));
		trace->count = 0;
	}
	for (; at + 8 <= to; at += DSP_TRACE_STEP) {
		trace->levels[(base + at) / DSP_TRACE_STEP % DSP_TRACE_POINTS] =
			dsp_pulse_level(x + at);
		trace->count = min(trace->count + 1, DSP_TRACE_POINTS - 1U);
	}
	trace->end = base + at;
}

/* Of the middle of the half line at @position, the eighths that are low; -1 if not recorded. */
static int low_eighths(const struct dsp_trace *trace, u32 position, u32 period, s32 middle)
{
	int low = 0;

	for (int i = 4; i < 12; i++) {
		u32 at = position + i * (period >> 21);

		if (trace->end - at - 1 >= trace->count * DSP_TRACE_STEP)
			return -1;
		low += trace->levels[at / DSP_TRACE_STEP % DSP_TRACE_POINTS] < middle;
	}
	return low;
}

unsigned int dsp_trace_vertical(const struct dsp_trace *trace, u32 position, u32 period,
				s32 middle)
{
	unsigned int after = 0;

	for (unsigned int back = 1; after <= MOST_AFTER; back++) {
		u32 start = position - (back * (period >> 8) >> 9);
		int low = low_eighths(trace, start, period, middle);

		if (low >= 7 && after >= LEAST_AFTER) {
			if (back == after + LEAST_BROAD)
				return after;
		} else if (!low && back == after + 1) {
			after++;
		} else {
			break;
		}
	}
	return 0;
}
