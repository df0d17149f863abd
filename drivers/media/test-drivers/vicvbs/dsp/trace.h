/* SPDX-License-Identifier: GPL-2.0 */
/* A coarse record of the last dozen lines, for as long as they have no sync that is known. */
#ifndef VICVBS_DSP_TRACE_H
#define VICVBS_DSP_TRACE_H

#include "signal.h"

#define DSP_TRACE_STEP		32
#define DSP_TRACE_POINTS	512

/**
 * struct dsp_trace - the record; starts as zeros
 * @levels:	a ring of raw levels, one for every DSP_TRACE_STEP samples
 * @end:	the stream position after the last
 * @count:	how many of them follow one another without a gap
 */
struct dsp_trace {
	s16 levels[DSP_TRACE_POINTS];
	u32 end;
	unsigned int count;
};

/* Records what is new of samples @from to @to of @x, whose first has position @base. */
void dsp_trace_add(struct dsp_trace *trace, const s16 *x, u32 base, int from, int to);

/*
 * Half lines from the end of a vertical sync to the line that starts at
 * @position, or 0 if there was none. Sync lies below @middle.
 */
unsigned int dsp_trace_vertical(const struct dsp_trace *trace, u32 position, u32 period,
				s32 middle);

#endif
