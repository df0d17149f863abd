/* SPDX-License-Identifier: GPL-2.0 */
/* Measuring sync pulses in raw samples of 0 to 32767. Nothing here has memory. */
#ifndef VICVBS_DSP_PULSE_H
#define VICVBS_DSP_PULSE_H

#include "signal.h"

#define DSP_PULSE_PORCH_MAX	80

/* Samples on each side of an edge that its position is worked out from. */
#define DSP_EDGE_REACH		5

/**
 * struct dsp_pulse_shape - a sync pulse's dimensions at one rate, in samples
 * @reach:	how far from its expected place an edge is looked for
 * @width:	of a line sync pulse
 * @tip:	from the edge to where the tip is measured
 * @porch:	from the edge to where blanking is measured
 * @porch_length:	samples that it is measured over
 * @porch_weights:	their weights; the ends taper, which hides the burst
 * @porch_total:	the sum of the weights
 */
struct dsp_pulse_shape {
	int reach;
	int width;
	int tip;
	int porch;
	int porch_length;
	s16 porch_weights[DSP_PULSE_PORCH_MAX];
	u32 porch_total;
};

/**
 * struct dsp_pulse - one pulse
 * @edge:	its leading edge, in 1/65536 samples
 * @tip:	its level
 * @blank:	the level of the back porch
 * @ripple:	noise on the tip: the size of a difference of two 8-sample sums
 * @line_sync:	it is as long as line sync and no longer, so the levels hold
 * @laden:	something rides on its tip
 */
struct dsp_pulse {
	s32 edge;
	s32 tip;
	s32 blank;
	s32 ripple;
	bool line_sync;
	bool laden;
};

void dsp_pulse_shape_init(struct dsp_pulse_shape *shape, const struct dsp_stream *stream);

/* Samples as they come in have 15 bits, so four to a word can be worked on at once. */
#define DSP_EACH_OF_FOUR	0x0001000100010001ULL

static inline u64 dsp_pulse_four(const s16 *x)
{
	u64 four;

	__builtin_memcpy(&four, x, sizeof(four));
	return four;
}

/* The mean of eight samples. */
static inline s32 dsp_pulse_level(const s16 *x)
{
	u64 sums = dsp_pulse_four(x) + dsp_pulse_four(x + 4);

	sums = (sums & 0x0000ffff0000ffffULL) + (sums >> 16 & 0x0000ffff0000ffffULL);
	return (u32)(sums + (sums >> 32)) >> 3;
}

/* The position of an edge near sample @edge, from the @area under it. */
static inline s32 dsp_pulse_edge(int edge, s32 area, s32 depth)
{
	return (edge - DSP_EDGE_REACH) * 65536 - 32768 + area * 4096 / depth * 16;
}

bool dsp_pulse_near(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
		    int at, s32 tip, s32 blank);
bool dsp_pulse_search(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
		      int from, int to);

#endif
