/* SPDX-License-Identifier: GPL-2.0 */
/* The sync separator: cuts a stream of raw samples into lines at standard levels. */
#ifndef VICVBS_DSP_SYNC_H
#define VICVBS_DSP_SYNC_H

#include "clamp.h"
#include "pulse.h"
#include "trace.h"

#define DSP_SYNC_WINDOW		8192

/**
 * struct dsp_sync - the separator; times are in 1/65536 samples
 * @raw:	a window on the stream: luma or composite, and chroma
 * @out:	the line that was last given
 * @shape:	of a pulse at this rate
 * @clamp:	the levels
 * @trace:	what came while there was no lock
 * @svideo:	the stream has chroma of its own
 * @width:	samples in a nominal line
 * @front_porch:	samples at a line's end that are not waited for
 * @shortest:	the least period that it follows
 * @longest:	the greatest
 * @base:	stream position of the window's first sample
 * @fill:	samples in the window
 * @next:	where in the window the next edge is expected
 * @cut:	stream position of the last line
 * @period:	the average line length
 * @confidence:	rises with each pulse found and falls with each one missed
 * @low_lines:	lines in a row that began at sync level without an edge
 * @had_sync:	the last line had a pulse
 * @laden:	something rode on the last pulse
 * @restart:	the stream begins again at @origin
 * @origin:	stream position at which it last began
 * @first_edge:	the first edge found after @origin, or 0
 */
struct dsp_sync {
	s16 raw[2][DSP_SYNC_WINDOW] __aligned(64);
	struct dsp_buf out[2];
	struct dsp_pulse_shape shape;
	struct dsp_clamp clamp;
	struct dsp_trace trace;
	bool svideo;
	int width;
	int front_porch;
	s32 shortest;
	s32 longest;
	u32 base;
	int fill;
	s32 next;
	u32 cut;
	s32 period;
	int confidence;
	int low_lines;
	bool had_sync;
	bool laden;
	bool restart;
	u32 origin;
	s64 first_edge;
};

void dsp_sync_init(struct dsp_sync *sync, const struct dsp_stream *stream, bool svideo);

/* The stream position of the next sample to be pushed. */
static inline u32 dsp_sync_position(const struct dsp_sync *sync)
{
	return sync->base + sync->fill;
}

/* Says that the samples pushed next are those from the stream's beginning again. */
void dsp_sync_restart(struct dsp_sync *sync);

/* Adds one nominal line of samples. Call it only when dsp_sync_next() has failed. */
void dsp_sync_push(struct dsp_sync *sync, const u8 *y, const u8 *c, bool grey);

/*
 * Gives the next line, all but its place and dropouts, or returns false if that
 * needs more samples. What it gives does not depend on how many more it has.
 */
bool dsp_sync_next(struct dsp_sync *sync, struct dsp_line *line);

#endif
