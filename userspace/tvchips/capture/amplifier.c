// SPDX-License-Identifier: GPL-2.0
/*
 * A processing amplifier. Each sync pulse is scaled about blanking, so its edges
 * keep their time and their shape, and picture and burst keep their proportions.
 */
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "amplifier.h"
#include "util/util.h"

/* Samples in a cycle of the subcarrier, and those that are averaged against noise */
#define CYCLE	4
#define BLOCK	16

/* An edge has settled this many samples from its middle. */
#define EDGE	5

/* Parts of a line before and after the leading edge of sync that are blanking in any system */
#define FRONT_PORCH	0.02
#define BLANKING_END	0.141

/* Noise on the tip must not be cut off: blanking is to lie this many depths of sync up. */
#define ROOM		1.3

/* Levels that leave that room, and more above white */
#define ROOMY_BLANKING	18432
#define ROOMY_DEPTH	12288

void amplifier_init(struct amplifier *a, struct levels *levels, unsigned int width)
{
	*a = (struct amplifier){ .gain = 1, .lost = true };
	if (levels->source == LEVEL_SYNC && !levels->lift)
		return;
	if (ROOM * levels->depth > levels->blanking) {
		a->gain = ROOMY_DEPTH / MAX(levels->depth, levels->sync);
		a->offset = ROOMY_BLANKING - a->gain * levels->blanking;
	}
	a->width = width;
	a->stretch = levels->depth / levels->sync;
	a->lift = a->gain * levels->lift;
	a->blanking = a->gain * levels->blanking + a->offset;
	a->sync = a->gain * levels->sync;
	levels->blanking = a->blanking + a->lift;
	levels->depth *= a->gain;
	a->depth = levels->source == LEVEL_SIDECAR ? levels->depth : 0;
}

static void scale(uint16_t *x, long from, long to, float gain, float offset)
{
	for (long i = from; i < to; i++) {
		float value = x[i] * gain + offset + 0.5f;

		value = MAX(value, 0.0f);
		x[i] = (int32_t)MIN(value, 65535.0f);
	}
}

static void acquire(struct amplifier *a, const uint16_t *x, size_t count)
{
	struct survey *survey = xalloc(sizeof(*survey));
	size_t length = MIN(count, GLANCE_LINES * (size_t)a->width);
	float *samples = xalloc(length * sizeof(*samples));

	samples_to_float(samples, x, length, SAMPLE_U16);
	survey_sync(survey, samples, length);
	if (survey->num_edges >= GLANCE_EDGES) {
		a->blanking = survey->blanking;
		a->sync = survey_depth(survey);
	}
	free(samples);
	free(survey);
}

static void follow(struct amplifier *a, const uint16_t *pulse, long length)
{
	float porch = frame_mean(pulse + length + 2 * CYCLE, 2 * BLOCK);
	float error = porch - frame_tip(pulse, a->width, a->sync) - a->sync;

	/* Copy protection puts white on some porches. */
	a->blanking += fmaxf(fminf(porch - a->blanking, a->sync / 16), -a->sync / 16) / 2;
	if (fabsf(porch - a->blanking) > a->sync / 4)
		return;
	a->surprises = fabsf(error) > a->sync / 12 ? a->surprises + 1 : 0;
	if (a->surprises > 8)
		a->sync = fmaxf(a->sync + error / 2, 1);
	else if (!a->surprises)
		a->sync += error / 32;
}

/* Returns whether the pulse from @start to @end is line sync. */
static bool restore(struct amplifier *a, uint16_t *x, long count, long start, long end)
{
	bool is_line = end - start > 0.055 * a->width && end - start < 0.1 * a->width;
	long from = MAX(start - EDGE, 0), to = MIN(end + EDGE, count);
	float stretch;

	if (is_line && end + 3 * BLOCK <= count)
		follow(a, x + start, end - start);
	stretch = a->depth ? a->depth / a->sync : a->stretch;
	scale(x, from, to, stretch, a->blanking * (1 - stretch) + a->lift);
	if (a->lift) {
		scale(x, MAX(start - (long)(FRONT_PORCH * a->width), 0), from, 1, a->lift);
		scale(x, to, MIN(start + (long)(BLANKING_END * a->width), count), 1, a->lift);
	}
	return is_line;
}

void amplifier_run(struct amplifier *a, uint16_t *x, uint16_t *chroma, size_t size)
{
	long count = size, lines = 0;

	if (!a->width)
		return;
	if (a->gain != 1 || a->offset)
		scale(x, 0, count, a->gain, a->offset);
	if (a->gain != 1 && chroma)
		scale(chroma, 0, count, a->gain, CHROMA_ZERO * (1 - a->gain));
	if (a->lost)
		acquire(a, x, count);

	for (long i = 0; i + BLOCK <= count; i += BLOCK) {
		/* Above the middle, because a disc's clipped pilot raises the mean of the tip. */
		float slice = a->blanking - 0.4f * a->sync;
		long start = MAX(i - BLOCK, 0), end;

		if (frame_mean(x + i, BLOCK) >= slice)
			continue;
		while (start < i + BLOCK - CYCLE && frame_mean(x + start, CYCLE) >= slice)
			start++;
		while (i + BLOCK <= count && frame_mean(x + i, BLOCK) < slice)
			i += BLOCK;
		end = MIN(i + BLOCK, count);
		while (end > start + CYCLE && frame_mean(x + end - CYCLE, CYCLE) >= slice)
			end--;
		/* Neither a spike nor padding is a pulse. */
		if (end - start > BLOCK && end - start < 10 * a->width)
			lines += restore(a, x, count, start + CYCLE / 2, end - CYCLE / 2);
	}
	a->lost = lines < count / a->width * 3 / 4;
}
