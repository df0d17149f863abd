/* SPDX-License-Identifier: GPL-2.0 */
/* Line memories: which lines may be combed together, and how they line up. */
#ifndef VICVBS_DSP_LINES_H
#define VICVBS_DSP_LINES_H

#include "gate.h"

/* Samples before a line's first that are processed with it: half a sync edge lies there. */
#define DSP_COMB_LEAD		DSP_BLOCK

#define DSP_RING_MAX		5

/**
 * struct dsp_line_memory - one signal of one line, kept for the lines next to it
 * @samples:	the signal
 * @line:	the line that it came from. Its @y points to @samples, or is NULL
 *		while the memory is empty.
 * @burst:	the burst in @samples; zero if there is none
 */
struct dsp_line_memory {
	struct dsp_buf samples;
	struct dsp_line line;
	struct dsp_vector burst;
};

void dsp_line_memory_store(struct dsp_line_memory *memory, const struct dsp_line *line,
			   const s16 *samples);

/*
 * The samples of @other that lie @delay samples before those of @memory, or one
 * or two further where that makes the bursts oppose. NULL if nothing does.
 */
const s16 *dsp_line_memory_align(const struct dsp_line_memory *memory,
				 const struct dsp_line_memory *other, int delay);

/**
 * struct dsp_ring - the last few composite lines; starts as zeros
 * @memories:	the lines
 * @length:	how many of them are in use
 * @newest:	index of the last
 */
struct dsp_ring {
	struct dsp_line_memory memories[DSP_RING_MAX];
	unsigned int length;
	unsigned int newest;
};

/* Stores @line, without its burst, over the oldest of @length. That is the same at every call. */
void dsp_ring_push(struct dsp_ring *ring, const struct dsp_line *line, unsigned int length);
void dsp_ring_forget(struct dsp_ring *ring);

/* The line that came @age before the last. Only after a push. */
static inline struct dsp_line_memory *dsp_ring_at(struct dsp_ring *ring, unsigned int age)
{
	return &ring->memories[ring->newest - age + (age > ring->newest ? ring->length : 0)];
}

#endif
