/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A memory for two fields of one signal, and what it takes to lay a stored
 * line over the present one. The sample clock is locked neither to the line
 * nor to the subcarrier, so sync edges give the position and bursts the phase.
 */
#ifndef VICVBS_DSP_MEMORY_H
#define VICVBS_DSP_MEMORY_H

#include "kernel.h"
#include "signal.h"

#define DSP_MEMORY_ROWS		288

/* A stored line is read at most this many samples from its own position. */
#define DSP_MEMORY_REACH	56

/* Samples in which two bursts are compared */
#define DSP_MEMORY_GATE		32

/**
 * struct dsp_stored - a line in the memory
 * @buf:	its samples
 * @field:	&dsp_memory.field when it was written
 * @start:	its &dsp_line.start
 * @edge:	the sync edge that fits its picture, as &dsp_line.edge
 * @odd:	it was an odd line of the stream
 * @depth:	how many inputs a recursive filter has averaged in it
 */
struct dsp_stored {
	struct dsp_buf *buf;
	u32 field;
	u32 start;
	s32 edge;
	bool odd;
	u8 depth;
};

/**
 * struct dsp_memory - two fields of lines
 * @rows:	the lines of even and of odd fields
 * @spare:	where the present line is built. Storing it swaps buffers and
 *		copies nothing.
 * @field:	counts fields
 * @delay:	mean time since the lines being read, in 1/65536 samples; wraps
 * @weight:	lines in that mean
 * @whole:	@delay in whole samples, with hysteresis, for chroma; wraps
 * @misfit:	how late the last line read lay, in 1/65536 samples
 * @cos:	mean in-phase product of the present and the stored bursts
 * @sin:	their mean quadrature product
 * @bursts:	lines in those means
 * @strays:	pairs of bursts in a row that did not fit them
 * @bufs:	room for @rows and @spare
 */
struct dsp_memory {
	struct dsp_stored rows[2][DSP_MEMORY_ROWS];
	struct dsp_buf *spare;
	u32 field;
	u32 delay;
	u32 weight;
	u16 whole;
	s32 misfit;
	s32 cos;
	s32 sin;
	u32 bursts;
	unsigned int strays;
	struct dsp_buf bufs[2 * DSP_MEMORY_ROWS + 1];
};

/**
 * struct dsp_extent - the part of a line that is read from the memory
 * @first:	its first sample
 * @count:	its length, a multiple of DSP_BLOCK
 * @gate:	the first sample of the burst gate
 * @late:	samples by which the memory's output is held back
 */
struct dsp_extent {
	int first;
	unsigned int count;
	int gate;
	int late;
};

enum dsp_burst_match {
	DSP_BURST_MISSING,	/* one of the lines has no burst */
	DSP_BURST_FIRST,	/* the phase rests on this line alone */
	DSP_BURST_STEADY,	/* it rests on several lines that agree */
	DSP_BURST_OPPOSITE,	/* it has inverted, as when two PAL lines differ in kind */
};

void dsp_memory_init(struct dsp_memory *memory);
void dsp_memory_next_field(struct dsp_memory *memory);
void dsp_memory_forget(struct dsp_memory *memory);
const struct dsp_stored *dsp_memory_find(const struct dsp_memory *memory, unsigned int fields_ago,
					 int row);
void dsp_memory_prefetch(const struct dsp_stored *stored, unsigned int span);
const s16 *dsp_memory_read_luma(struct dsp_memory *memory, const struct dsp_stored *stored,
				const struct dsp_line *line, const struct dsp_extent *window,
				s16 *scratch);
enum dsp_burst_match dsp_memory_read_chroma(struct dsp_memory *memory,
					    const struct dsp_stored *stored,
					    const struct dsp_line *line,
					    const struct dsp_extent *window, s16 *out);
void dsp_memory_store(struct dsp_memory *memory, unsigned int row, const struct dsp_line *line,
		      bool odd, unsigned int depth);

/* The signal @fraction / 32768 of a sample after each of @in. */
DSP_KERNEL(void, dsp_memory_shift, s16 *out, const s16 *in, int fraction, unsigned int count);

/* Correlates two bursts. Each of DSP_MEMORY_GATE samples adds 1/64 of their product. */
DSP_KERNEL(void, dsp_memory_correlate, const s16 *now, const s16 *stored, s32 *cos, s32 *sin);

/* Turns the subcarrier of @in by the angle whose cosine and sine, of 32768, are given. */
DSP_KERNEL(void, dsp_memory_turn, s16 *out, const s16 *in, int cos, int sin, unsigned int count);

#endif
