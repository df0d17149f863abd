// SPDX-License-Identifier: GPL-2.0
/*
 * Luma comes from the nearest sound lines. Chroma comes from a line of the same
 * field that has the same PAL switch or SECAM colour, and is turned to the phase
 * that the subcarrier has here. The vertical interval is left as it is.
 */
#include <complex.h>
#include <linux/vicvbs.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "conceal.h"
#include "util/util.h"

#define MAX_LINES	625

/* The filters reach this far to either side. */
#define REACH		3

/* Samples beside a dropout from which SECAM's phase is taken */
#define FLANK		8

/* A sound line in the same field is preferred to the other field up to this far away. */
#define NEAR		2

/**
 * struct concealer - the state
 * @width:	samples in a line
 * @system:	the colour system
 * @omega:	the subcarrier's turn in a sample
 * @damaged:	for each line, whether any of it is
 * @lost:	the same for each sample
 */
struct concealer {
	long width;
	const struct raster *system;
	double omega;
	bool damaged[MAX_LINES];
	char lost[];
};

/**
 * struct gap - lost samples within a line
 * @line:	the line in the frame, from 0
 * @at:		their place in the frame
 * @count:	how many
 * @top:	the field's first line that is all picture
 * @bottom:	and its last
 */
struct gap {
	int line;
	long at;
	long count;
	int top;
	int bottom;
};

/* The lines with whole rows of picture and a burst, by field, for 525 and 625 lines. */
static const int picture[2][2][2] = {
	{ { 22, 261 }, { 284, 523 } },
	{ { 23, 308 }, { 335, 620 } },
};

struct concealer *concealer_new(unsigned int width, const struct raster *system)
{
	struct concealer *c = xalloc(sizeof(*c) + (size_t)width * system->lines + FLANK + REACH);

	c->width = width;
	c->system = system;
	c->omega = 2 * M_PI * system->subcarrier / line_rate(system->lines) / width;
	return c;
}

void concealer_free(struct concealer *concealer)
{
	free(concealer);
}

size_t conceal_mark(struct concealer *c, const struct dropouts *dropouts, size_t index,
		    size_t from, size_t to)
{
	size_t count;
	const struct dropout *run = dropouts_in(dropouts, index, &count);

	to = MIN(to, (size_t)c->width * c->system->lines);
	for (size_t i = 0; i < count; i++) {
		size_t start = from + run[i].line * c->width + run[i].start;
		size_t end = MIN(start + run[i].count, to);

		if (start >= end)
			continue;
		memset(c->lost + start, 1, end - start);
		for (size_t line = start / c->width; line <= (end - 1) / c->width; line++)
			c->damaged[line] = true;
	}
	return count;
}

/* Whether the samples @lines below the gap are sound. */
static bool is_sound(const struct concealer *c, const struct gap *gap, int lines)
{
	return !memchr(c->lost + gap->at + lines * c->width - REACH, 1, gap->count + 2 * REACH);
}

static bool will_do(const struct concealer *c, const struct gap *gap, int lines)
{
	return gap->line + lines >= gap->top && gap->line + lines <= gap->bottom &&
	       is_sound(c, gap, lines);
}

/* Finds one line or two, as distances in lines, whose mean stands for the luma. */
static bool find_luma(const struct concealer *c, const struct gap *gap, int lines[2])
{
	const int (*fields)[2] = picture[c->system->lines == 625];
	int half = c->system->lines / 2, side = gap->line > half ? -1 : 1;
	struct gap across = *gap;

	across.top = fields[side > 0][0];
	across.bottom = fields[side > 0][1];
	for (int n = 1; n <= half; n++) {
		bool other_field = n == NEAR + 1;
		int up = other_field ? side * half : -(n - (n > NEAR));
		int down = other_field ? side * (half + 1) : -up;
		bool has_up = will_do(c, other_field ? &across : gap, up);
		bool has_down = will_do(c, other_field ? &across : gap, down);

		lines[0] = has_up ? up : down;
		lines[1] = has_down ? down : up;
		if (has_up || has_down)
			return true;
	}
	return false;
}

static bool is_secam(const struct concealer *c)
{
	return c->system == &rasters[RASTER_SECAM];
}

/* The distance in lines to the chroma; 0 if there is none. */
static int find_chroma(const struct concealer *c, const struct gap *gap)
{
	int step = c->system == &rasters[RASTER_NTSC] ? 1 : 2, best = 0;
	double least = INFINITY;

	for (int n = step; n < least && n <= gap->bottom - gap->top; n += step) {
		/* Turning the chroma also turns fine luma, so a line in phase is worth some way. */
		double cost = n + (is_secam(c) ? 0 : 2 * (1 - cos(c->omega * n * c->width)));

		for (int lines = -n; lines <= n && cost < least; lines += 2 * n) {
			if (will_do(c, gap, lines)) {
				least = cost;
				best = lines;
			}
		}
	}
	return best;
}

/**
 * struct filter - splits a signal near the subcarrier
 * @outer:	the tap, two samples to either side, of a notch with a double zero there
 * @slope:	turns a difference of neighbours into the chroma a quarter cycle on
 */
struct filter {
	float outer;
	float slope;
};

static float band(const struct filter *f, const uint16_t *x)
{
	return f->outer * (2 * x[0] - x[-2] - x[2]);
}

static float complex phasor(const struct filter *f, const uint16_t *x)
{
	return band(f, x) + I * (f->slope * (band(f, x - 1) - band(f, x + 1)));
}

/* SECAM's carrier has no phase of its own: it must go on from the samples beside the gap. */
static float complex secam_turn(const struct concealer *c, const struct gap *gap,
				const struct filter *f, const uint16_t *x, long distance)
{
	const long flanks[] = { gap->at - REACH - FLANK, gap->at + gap->count + REACH };

	for (size_t i = 0; i < ARRAY_SIZE(flanks); i++) {
		double share = (double)(flanks[i] - gap->line * c->width) / c->width;
		float complex sum = 0;

		if (share < 0.09 || share > 0.97)
			continue;
		for (long at = flanks[i]; at < flanks[i] + FLANK; at++)
			sum += phasor(f, x + at) * conjf(phasor(f, x + at + distance));
		if (cabsf(sum) > 1)
			return sum / cabsf(sum);
	}
	return 1;
}

static uint16_t limit(float value)
{
	return MIN(MAX(value + 0.5f, 0.0f), 65535.0f);
}

static void fill(const struct concealer *c, const struct gap *gap, uint16_t *luma, uint16_t *chroma)
{
	const struct filter f = { 1 / (2 - 2 * cos(2 * c->omega)), 1 / (2 * sin(c->omega)) };
	long distance = find_chroma(c, gap) * c->width;
	uint16_t *x = chroma ?: luma;
	float complex turn;
	int lines[2];

	if (!find_luma(c, gap, lines) || !distance)
		return;
	turn = is_secam(c) ? secam_turn(c, gap, &f, x, distance) : cexp(-I * c->omega * distance);
	for (long i = gap->at; i < gap->at + gap->count; i++) {
		const uint16_t *up = luma + i + lines[0] * c->width;
		const uint16_t *down = luma + i + lines[1] * c->width;
		float complex there = phasor(&f, x + i + distance);
		float colour = crealf(there) * crealf(turn) - cimagf(there) * cimagf(turn);
		float mean = (*up + *down) / 2.0f;

		if (chroma) {
			luma[i] = limit(mean);
			chroma[i] = limit(x[i + distance] - crealf(there) + colour);
		} else {
			luma[i] = limit(mean - (band(&f, up) + band(&f, down)) / 2 + colour);
		}
	}
}

static void conceal_line(const struct concealer *c, int line, uint16_t *luma, uint16_t *chroma)
{
	const int *field = picture[c->system->lines == 625][line > (int)c->system->lines / 2];
	struct gap gap = { line, line * c->width, 0, field[0], field[1] };
	const char *end = c->lost + gap.at + c->width, *first;

	/* Half lines, and lines without a burst, are mended but mend no other. */
	if (line < gap.top - 2 || line > gap.bottom + 2)
		return;
	while ((first = memchr(c->lost + gap.at, 1, end - c->lost - gap.at))) {
		const char *after = memchr(first, 0, end - first) ?: end;

		gap.at = first - c->lost;
		gap.count = after - first;
		fill(c, &gap, luma, chroma);
		gap.at += gap.count;
	}
}

static void forget(struct concealer *c)
{
	for (unsigned int line = 0; line < c->system->lines; line++) {
		if (c->damaged[line])
			memset(c->lost + line * c->width, 0, c->width);
		c->damaged[line] = false;
	}
}

void conceal(struct concealer *c, uint16_t *luma, uint16_t *chroma)
{
	for (unsigned int line = 0; line < c->system->lines; line++)
		if (c->damaged[line])
			conceal_line(c, line, luma, chroma);
	forget(c);
}

void conceal_on_board(struct concealer *c, uint16_t *luma, size_t size)
{
	const size_t bits = V4L2_VICVBS_MARKS_SIGNATURE_BITS, known = c->width * c->system->lines;

	for (size_t i = 0; i < size; i++)
		luma[i] &= ~1;
	for (size_t i = 0; i < bits; i++)
		luma[i] |= V4L2_VICVBS_MARKS_SIGNATURE >> (bits - 1 - i) & 1;
	for (size_t i = bits; i < known; i++)
		luma[i] |= c->lost[i];
	forget(c);
}
