// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the fields of a raw stream at their place in buffers of a fixed size.
 *
 * No two clocks agree, and the device gives one picture a buffer: a frame whose
 * end drifts over the end of a buffer is shown twice, or never. So the last
 * broad pulse of each vertical sync is made longer or shorter, by whole cycles
 * of the subcarrier. To a decoder that is a small head switch.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "framer.h"

/* Samples in a cycle of the subcarrier */
#define CYCLE	4
/* Samples that are averaged against noise */
#define BLOCK	16

static bool is_sync(const struct framer *framer, const uint16_t *samples, size_t count)
{
	size_t sum = 0;

	for (size_t i = 0; i < count; i++)
		sum += samples[i];
	return sum < framer->slice * count;
}

/* The end of the last broad pulse, or 0. */
static long find_vertical(const struct framer *framer, const uint16_t *samples, size_t count)
{
	size_t width = framer->width, low = 0, end = 0, pulses = 0;

	for (size_t i = 0; i + BLOCK <= count; i += BLOCK) {
		if (is_sync(framer, samples + i, BLOCK)) {
			low += BLOCK;
			continue;
		}
		if (low > width / 4) {
			end = i - BLOCK;
			for (size_t j = i - BLOCK; j < i + BLOCK; j++)
				end += samples[j] < framer->slice;
			pulses++;
		} else if (i > end + width) {
			if (pulses > 2)
				return end;
			pulses = 0;
		}
		low = 0;
	}
	return 0;
}

void framer_measure(struct framer *framer, const uint16_t *samples, size_t count)
{
	long place = find_vertical(framer, samples, count), error = place - framer->wanted;
	long drift = place + framer->slip - framer->place;
	/* 5.3 us, which follows a clock that is 250 ppm off. */
	long most = framer->width / 12 / CYCLE, cycles;

	framer->place = place;
	framer->slip = 0;
	if (!place)
		return;
	/* After an edit, the new place is as good as the old. */
	if (!framer->wanted || labs(error) > 2 * framer->width) {
		framer->wanted = place;
		return;
	}
	/* A field of another length, such as a games console's, cannot be held. */
	if (labs(drift) > framer->width / 4)
		return;

	/* A quarter of the error at a time, so as not to chase a tape's jitter. */
	cycles = error / (4 * CYCLE) ?: (error >= CYCLE) - (error <= -CYCLE);
	framer->slip = CYCLE * MAX(MIN(cycles, most), -most);
	framer->cut = place - framer->width / 4;
}

int framer_confirm(struct framer *framer, const uint16_t *samples)
{
	size_t count = MAX(-framer->slip, BLOCK);

	if (!is_sync(framer, samples + framer->cut - count, count))
		framer->slip = 0;
	return framer->slip;
}
