// SPDX-License-Identifier: GPL-2.0
/* Measuring sync pulses. */

#include "fir.h"
#include "maths.h"
#include "pulse.h"
#include "tip.h"

/* The least depth that counts as sync: 6% of a .tbc file's. */
#define MIN_DEPTH		400

void dsp_pulse_shape_init(struct dsp_pulse_shape *shape, const struct dsp_stream *stream)
{
	*shape = (struct dsp_pulse_shape){
		.reach = dsp_samples(stream, 950),
		.width = dsp_samples(stream, 4700),
		.tip = dsp_samples(stream, 1500),
		.porch = dsp_samples(stream, 5250),
		.porch_length = dsp_samples(stream, 3600),
	};
	for (int i = 0; i < shape->porch_length; i++) {
		shape->porch_weights[i] = min(min(i + 1, shape->porch_length - i), 8);
		shape->porch_total += shape->porch_weights[i];
	}
}

static s32 back_porch(const struct dsp_pulse_shape *shape, const s16 *edge)
{
	u32 sum = dsp_call(dsp_dot, edge + shape->porch, shape->porch_weights,
			   round_up(shape->porch_length, DSP_BLOCK));

	return (sum + shape->porch_total / 2) / shape->porch_total;
}

static int count_above(const s16 *x, int count, s32 level)
{
	u64 lift = (32767 - clamp(level, -1, 32767)) * DSP_EACH_OF_FOUR, above = 0;
	int i, sum;

	for (i = 0; i + 4 <= count; i += 4)
		above += (dsp_pulse_four(x + i) + lift) >> 15 & DSP_EACH_OF_FOUR;
	for (sum = above * DSP_EACH_OF_FOUR >> 48; i < count; i++)
		sum += x[i] > level;
	return sum;
}

static bool measure_bare(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
			 int at, s32 tip, s32 blank)
{
	s32 depth = blank - tip, middle = tip + depth / 2;
	s32 after, area = 0, part[4];
	int edge = at - shape->reach;

	/* Counting samples above the threshold takes no notice of single spikes. */
	edge += count_above(x + edge, 2 * shape->reach, middle);
	after = (dsp_pulse_level(x + edge + 3) + dsp_pulse_level(x + edge + 11)) / 2;
	if (abs(edge - at) == shape->reach || abs(after - tip) >= depth / 2 ||
	    dsp_pulse_level(x + edge - 10) <= middle)
		return false;

	/* The area under an edge gives its position, whatever its shape. */
	for (int i = edge - DSP_EDGE_REACH; i < edge + DSP_EDGE_REACH; i++)
		area += clamp(x[i] - tip, -depth / 4, depth + depth / 4);
	pulse->edge = dsp_pulse_edge(edge, area, depth);

	for (int i = 0; i < 4; i++)
		part[i] = dsp_pulse_level(x + edge + shape->tip + 8 * i);
	pulse->tip = (part[0] + part[1] + part[2] + part[3] + 3) / 4;
	/* A second difference ignores tilt; 8 / sqrt(2) scales it to a first. */
	pulse->ripple = abs(part[0] - part[1] - part[2] + part[3]) * 17 / 3;
	pulse->laden = false;
	pulse->line_sync = dsp_pulse_level(x + edge + shape->width - 20) < middle;
	return true;
}

/**
 * dsp_pulse_near() - measure a pulse whose place and levels are roughly known
 * @pulse:	the result
 * @shape:	dimensions
 * @x:		samples
 * @at:		where the edge is expected
 * @tip:	the expected sync level
 * @blank:	the expected blanking level, above @tip
 *
 * Return: true if a pulse of any kind begins within &dsp_pulse_shape.reach.
 */
bool dsp_pulse_near(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
		    int at, s32 tip, s32 blank)
{
	bool found = measure_bare(pulse, shape, x, at, tip, blank);
	int edge = found ? (pulse->edge + 65535) >> 16 : at;

	if (dsp_tip_is_laden(shape, x + edge, blank - tip))
		found = dsp_tip_measure(pulse, shape, x, at, tip, blank);
	if (!found)
		return false;
	pulse->blank = back_porch(shape, x + ((pulse->edge + 65535) >> 16));
	pulse->line_sync &= pulse->blank > tip + (blank - tip) / 2;
	return true;
}

/**
 * dsp_pulse_search() - find a line sync pulse of any level
 * @pulse:	the result
 * @shape:	dimensions
 * @x:		samples, readable from 4 us before @from to 13 us after @to
 * @from:	the earliest place for its edge
 * @to:		the latest
 *
 * Return: true if the lowest stretch there has the shape of line sync.
 */
bool dsp_pulse_search(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
		      int from, int to)
{
	int blocks = (shape->width - 8) / 8, length = blocks * 8;
	int best = from, edge;
	s32 sum = 0, tip, depth, deviation = 0;

	for (int i = 0; i < length; i += 8)
		sum += dsp_pulse_level(x + from + i);
	tip = sum;
	for (int i = from; i < to + 8; i += 8) {
		sum += dsp_pulse_level(x + i + length) - dsp_pulse_level(x + i);
		if (sum < tip) {
			tip = sum;
			best = i + 8;
		}
	}
	tip /= blocks;
	edge = best - (shape->width - length) / 2;
	depth = back_porch(shape, x + edge + 4) - tip;
	if (depth < MIN_DEPTH)
		return false;

	if (dsp_tip_is_laden(shape, x + edge, depth)) {
		depth += tip;
		tip = dsp_tip_centre(x + best, length);
		depth -= tip;
	} else {
		for (int i = 0; i < length; i++)
			deviation += abs(x[best + i] - tip);
	}
	if (deviation > length * depth / 3 ||
	    !dsp_pulse_near(pulse, shape, x, edge, tip, tip + depth))
		return false;
	return pulse->line_sync && pulse->blank - pulse->tip > max(depth / 2, MIN_DEPTH);
}
