// SPDX-License-Identifier: GPL-2.0
/* Sync tips that carry something. */

#include "maths.h"
#include "tip.h"

/* Samples that activity is measured over, and in which a pilot makes a whole cycle. */
#define STRETCH			8
#define CYCLE			5

/* A pilot leaves this many samples or so bare at each end of the tip. */
#define SHOULDER		12

/* Differences over two samples, which double a tone near the subcarrier. */
static __always_inline s32 activity(const s16 *x, int count)
{
	s32 sum = 0;

#pragma GCC unroll 16
	for (int i = 0; i < count; i++)
		sum += abs(x[i + 2] - x[i]);
	return sum;
}

bool dsp_tip_is_laden(const struct dsp_pulse_shape *shape, const s16 *edge, s32 depth)
{
	s32 early = activity(edge + shape->tip - 4, STRETCH) - depth * STRETCH / 100;
	s32 porch;

	if (early <= 0)
		return false;
	/* The edge may be a little off, so the quieter of two places is the porch. */
	porch = activity(edge - 2 * STRETCH, STRETCH);
	if (early <= 2 * porch)
		porch = 2 * activity(edge - 2 * STRETCH - 6, STRETCH);
	return early > 2 * porch && early + activity(edge + shape->tip + 4, STRETCH) > 6 * porch;
}

/*
 * Clipping at the foot of the range lifts the mean. Clipping the peaks as far
 * above the centre brings it back, so the centre is the highest level at which
 * that holds. Without clipping this is the plain mean.
 */
s32 dsp_tip_centre(const s16 *x, int count)
{
	s32 foot = x[0], low, high = 0;

	for (int i = 0; i < count; i++) {
		foot = min_t(s32, foot, x[i]);
		high += x[i];
	}
	low = foot;
	high = high / count + 1;
	while (high - low > 8) {
		s32 centre = (low + high) / 2, sum = 0;

		for (int i = 0; i < count; i++)
			sum += min_t(s32, x[i], 2 * centre - foot);
		if (sum >= centre * count)
			low = centre;
		else
			high = centre;
	}
	return low;
}

bool dsp_tip_is_low(const s16 *x, s32 middle)
{
	int low = 0;

	for (int i = 0; i < 16; i++)
		low += x[i] < middle;
	return low >= 7;
}

/**
 * struct rest - the flattest cycle's worth of samples so far
 * @range:	from their least to their greatest
 * @level:	their mean
 */
struct rest {
	s32 range;
	s32 level;
};

static void find_rest(struct rest *rest, const s16 *x, s32 middle)
{
	for (int at = 0; at + CYCLE <= SHOULDER; at++) {
		s32 least = x[at], greatest = x[at], sum = 0;

		for (int i = at; i < at + CYCLE; i++) {
			least = min_t(s32, least, x[i]);
			greatest = max_t(s32, greatest, x[i]);
			sum += x[i];
		}
		if (greatest < middle && greatest - least < rest->range)
			*rest = (struct rest){ greatest - least, sum / CYCLE };
	}
}

/* Where the tip is bare, its level is plain to see, whatever the rest of it carries. */
static s32 tip_level(const struct dsp_pulse_shape *shape, const s16 *edge, s32 middle,
		     bool line_sync)
{
	int count = (line_sync ? shape->width : shape->width / 2) - SHOULDER;
	const s16 *body = edge + SHOULDER / 2;
	s32 busy = activity(body, 2 * STRETCH) / (2 * STRETCH);
	struct rest rest = { .range = busy / 2 };

	find_rest(&rest, edge + 1, middle);
	if (line_sync)
		find_rest(&rest, edge + shape->width - SHOULDER, middle);
	return rest.range < busy / 2 ? rest.level : dsp_tip_centre(body, count);
}

bool dsp_tip_measure(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
		     int at, s32 tip, s32 blank)
{
	s32 depth = blank - tip, middle = tip + depth / 2;
	s32 area = 0, lowest = depth + depth / 4;
	int edge = at - shape->reach + 1;

	while (edge < at + shape->reach &&
	       (x[edge] > middle || !dsp_tip_is_low(x + edge, middle)))
		edge++;
	if (edge == at + shape->reach || dsp_pulse_level(x + edge - 10) <= middle)
		return false;

	/* The area under the edge, with what rises behind it left out. */
	for (int i = edge - DSP_EDGE_REACH; i < edge + DSP_EDGE_REACH; i++) {
		s32 height = clamp(x[i] - tip, 0, lowest);

		if (i >= edge)
			lowest = height;
		area += height;
	}
	pulse->edge = dsp_pulse_edge(edge, area, depth);
	pulse->laden = true;
	pulse->line_sync = dsp_tip_is_low(x + edge + shape->width - 24, middle);
	pulse->tip = tip_level(shape, x + edge, middle, pulse->line_sync);
	pulse->ripple = 8 * abs(dsp_pulse_level(x + edge - 12) - dsp_pulse_level(x + edge - 20));
	return abs(pulse->tip - tip) < depth / 2;
}
