/* SPDX-License-Identifier: GPL-2.0 */
/* Measuring a burst, or any short tone. */
#ifndef VICVBS_DSP_GATE_H
#define VICVBS_DSP_GATE_H

#include "signal.h"

#define DSP_GATE_MAX		48

/* Copy protection alters the bursts of at most this many lines in a row. */
#define DSP_MAX_STRAYS		6

struct dsp_vector {
	s32 x;
	s32 y;
};

/**
 * struct dsp_gate - measures a tone in a short part of a line
 * @cos:	the tone under a window
 * @sin:	and in quadrature
 * @length:	in samples
 * @step:	the tone's angle a sample
 */
struct dsp_gate {
	s16 cos[DSP_GATE_MAX];
	s16 sin[DSP_GATE_MAX];
	int length;
	u32 step;
};

/* The window is Hann's. */
void dsp_gate_init(struct dsp_gate *gate, u32 step, int length);

/* A cos(step i + p) in @x[i] gives 16 A (cos p, sin p). Reads whole blocks. */
struct dsp_vector dsp_gate_measure(const struct dsp_gate *gate, const s16 *x);

/*
 * The burst in @samples, which belong to @line, for blocks that run at four times
 * the subcarrier and only compare lines. Zero if there is none. Its phase is counted
 * from sample @origin.
 */
struct dsp_vector dsp_gate_quarter(const struct dsp_line *line, const s16 *samples, int origin);

/* A tone at a quarter of the sample rate, with its phase counted @samples later. */
static inline struct dsp_vector dsp_vector_turn(struct dsp_vector tone, int samples)
{
	if (samples & 1)
		tone = (struct dsp_vector){ -tone.y, tone.x };
	if (samples & 2)
		tone = (struct dsp_vector){ -tone.x, -tone.y };
	return tone;
}

/* The real and the imaginary part of @a times the conjugate of @b. */
static inline s64 dsp_vector_along(struct dsp_vector a, struct dsp_vector b)
{
	return (s64)a.x * b.x + (s64)a.y * b.y;
}

static inline s64 dsp_vector_across(struct dsp_vector a, struct dsp_vector b)
{
	return (s64)a.y * b.x - (s64)a.x * b.y;
}

static inline bool dsp_vector_is_zero(struct dsp_vector v)
{
	return !v.x && !v.y;
}

#endif
