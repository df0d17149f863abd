// SPDX-License-Identifier: GPL-2.0
/*
 * Measures the noise in a frame of samples. Whatever the picture, a tenth of a
 * frame is flat: sync tips, porches and blank lines. So the frame is cut into
 * blocks, wherever its lines lie, and the quietest blocks tell the noise.
 */
#include <math.h>
#include <stdlib.h>

#include "noise.h"
#include "util/util.h"

/* Half a sync pulse. The lowest fiftieth of such blocks lie wholly on its tip. */
#define BLOCK		32
#define LOW_PART	50

/* Nearly all flat blocks have less than this many times the power of the quiet ones. */
#define FLAT_SPREAD	2.4

/* So many blocks in a row without any noise are no sync tip, but padding or a mended line. */
#define MADE_UP_RUN	4

/* More than this is snow. */
#define MOST_IRE	12

static int ascending(const void *a, const void *b)
{
	float x = *(const float *)a, y = *(const float *)b;

	return (x > y) - (x < y);
}

static float low_value(float *values, size_t count)
{
	qsort(values, count, sizeof(*values), ascending);
	return values[count / LOW_PART];
}

/* Returns false for a block that has been clipped, and so has lost some of its noise. */
static bool measure_block(const uint16_t *samples, float *mean, float *power)
{
	int64_t sum = 0, squares = 0;
	bool clipped = false;

	for (int i = 0; i < BLOCK; i++) {
		sum += samples[i];
		squares += (int64_t)samples[i] * samples[i];
		clipped |= !samples[i] || samples[i] == UINT16_MAX;
	}
	*mean = (float)sum / BLOCK;
	*power = (float)(BLOCK * squares - sum * sum) / (BLOCK * (BLOCK - 1));
	return !clipped;
}

/* Returns how many of @powers are left. */
static size_t drop_made_up(float *powers, size_t count)
{
	size_t kept = 0, run = 0;

	for (size_t i = 0; i < count; i++) {
		run = powers[i] ? 0 : run + 1;
		if (run < MADE_UP_RUN)
			powers[kept++] = powers[i];
		else if (run == MADE_UP_RUN)
			kept -= MADE_UP_RUN - 1;
	}
	return kept;
}

static double flat_power(float *powers, size_t count)
{
	double limit = FLAT_SPREAD * low_value(powers, count), sum = 0;
	size_t flat = 0;

	while (flat < count && powers[flat] <= limit)
		sum += powers[flat++];
	return sum / flat;
}

double noise_measure(const struct source *source, const uint16_t *frame)
{
	size_t count = (size_t)source->width * source->lines / BLOCK, whole = 0, kept;
	float *means = xalloc(2 * count * sizeof(*means)), *powers = means + count;
	double ire, noise = -1;

	for (size_t i = 0; i < count; i++)
		whole += measure_block(frame + i * BLOCK, &means[i], &powers[whole]);
	ire = (source->blanking - low_value(means, count)) / (source->lines == 525 ? 40 : 300 / 7.);
	kept = drop_made_up(powers, whole);
	if (whole > count / 2 && kept && ire > 0)
		noise = sqrt(flat_power(powers, kept)) / ire;
	free(means);
	return noise < MOST_IRE ? noise : -1;
}
