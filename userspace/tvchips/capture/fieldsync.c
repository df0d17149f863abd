// SPDX-License-Identifier: GPL-2.0
/*
 * Restores field sync: type C tape records none, and a dropout can take it from
 * any field. Places are counted in half lines from line 1; the pulses are those
 * of ITU-R BT.470.
 */
#include <math.h>
#include <sys/param.h>

#include "fieldsync.h"
#include "util/util.h"

/* Widths of pulses, as parts of a line */
#define LINE_SYNC	0.0737
#define EQUALISING	0.0365
#define BROAD		(0.5 - LINE_SYNC)

/* Samples that are averaged against noise, and those in which an edge is looked for */
#define BLOCK		16
#define REACH		7

/* Lines from the first broad pulse to the first that may hold picture */
#define BLANK_LINES	17

/**
 * struct field - one field of a frame
 * @sync:	the layout
 * @luma:	the frame
 * @chroma:	its chroma, or NULL
 * @first:	the first broad pulse
 * @pulses:	how many there are, and equalising pulses on either side
 * @tip:	the level of sync
 * @blanking:	and of blanking
 */
struct field {
	const struct fieldsync *sync;
	uint16_t *luma;
	uint16_t *chroma;
	int first;
	int pulses;
	float tip;
	float blanking;
};

bool fieldsync_init(struct fieldsync *sync, const struct sighting *seen, unsigned int width,
		    unsigned int lines, size_t frame_size)
{
	const struct survey *survey = &seen->survey;
	double edges[SURVEY_MAX_LINES];
	bool placed = !survey->lines;

	for (size_t i = 0; i < survey->num_edges; i++)
		edges[i] = remainder(fmod(seen->offset + survey->edges[i], frame_size), width);
	for (size_t i = 0; i < survey->num_vertical; i++)
		placed |= fabs(fmod(seen->offset + survey->vertical[i], frame_size / 2.0) / width -
			       vertical_end(lines)) < 2;
	*sync = (struct fieldsync){
		.width = placed ? width : 0,
		.lines = lines,
		.edge = lround(quantile(edges, survey->num_edges, 0.5)),
	};
	return placed;
}

/* The place of a sample that lies @share of a line after the start of half line @half. */
static long place(const struct field *f, int half, double share)
{
	return f->sync->edge + (long)((half / 2.0 + share) * f->sync->width);
}

static bool is_low(const struct field *f, int half, double share)
{
	long at = place(f, half, share);

	return at >= 0 && frame_mean(f->luma + at, BLOCK) < (f->tip + f->blanking) / 2;
}

static bool is_broad(const struct field *f, int half)
{
	return is_low(f, half, 0.11) && is_low(f, half, 0.24) && is_low(f, half, 0.37);
}

/* Takes the levels from a few lines of the picture. False if they have no sync. */
static bool measure(struct field *f, bool exactly)
{
	double tips[5], porches[ARRAY_SIZE(tips)];

	for (size_t i = 0; i < ARRAY_SIZE(tips); i++) {
		int half = (f->first & ~1) + 60 + 90 * i;
		const uint16_t *line = f->luma + place(f, half, 0);

		tips[i] = exactly ? frame_tip(line, f->sync->width, f->sync->depth) :
				    frame_mean(f->luma + place(f, half, 0.02), 2 * BLOCK);
		porches[i] = frame_mean(f->luma + place(f, half, 0.09), 2 * BLOCK);
	}
	f->tip = quantile(tips, ARRAY_SIZE(tips), 0.5);
	f->blanking = quantile(porches, ARRAY_SIZE(porches), 0.5);
	return f->blanking - f->tip > f->sync->depth / 4;
}

/* A progressive signal has it half a line off, and a console's may be longer. */
static bool is_sound(const struct field *f)
{
	int run = 0, longest = 0;

	for (int half = MAX(f->first - 6, 0); half < f->first + 4 * f->pulses; half++) {
		run = is_broad(f, half) ? run + 1 : 0;
		longest = MAX(longest, run);
	}
	return longest >= f->pulses && longest <= f->pulses + 3;
}

/* How far the edges of the first lines of picture lie after the nominal place. */
static double find_edge(const struct field *f)
{
	double edges[9];

	for (size_t i = 0; i < ARRAY_SIZE(edges); i++) {
		const uint16_t *x = f->luma + place(f, (f->first & ~1) + 50 + 2 * i, 0);

		/* The area under an edge gives its place. */
		edges[i] = 2 * REACH * (frame_mean(x - REACH, 2 * REACH) - f->tip) /
			   (f->blanking - f->tip) - REACH - 0.5;
	}
	return fmax(fmin(quantile(edges, ARRAY_SIZE(edges), 0.5), REACH), -REACH);
}

/* Writes @halves half lines of blanking, which begin with a pulse of @length. */
static void write_pulse(const struct field *f, int half, int halves, double late, double length)
{
	double start = f->sync->edge + late + half / 2.0 * f->sync->width;
	double end = start + length * f->sync->width;

	for (long i = MAX(place(f, half, 0) - BLOCK, 0); i < place(f, half + halves, 0) - BLOCK;
	     i++) {
		double inside = fmax(fmin(fmin(i - start, end - i) / 3 + 0.5, 1), 0);

		f->luma[i] = lround(f->blanking + inside * (f->tip - f->blanking));
		if (f->chroma)
			f->chroma[i] = CHROMA_ZERO;
	}
}

static void rewrite(const struct field *f)
{
	int after = f->first + 2 * f->pulses;
	double late = find_edge(f);

	for (int half = MAX(f->first - f->pulses, 0); half < after; half++)
		write_pulse(f, half, 1, late,
			    half >= f->first && half < f->first + f->pulses ? BROAD : EQUALISING);
	if (after & 1)
		write_pulse(f, after++, 1, late, -1);
	/* Lines that have their sync may carry captions. */
	for (int half = after; half < f->first + 2 * BLANK_LINES; half += 2)
		if (!is_low(f, half, 0.03) || is_low(f, half, 0.1) || is_broad(f, half + 1))
			write_pulse(f, half, 2, late, LINE_SYNC);
}

void fieldsync_restore(const struct fieldsync *sync, uint16_t *luma, uint16_t *chroma)
{
	for (int i = 0; i < 2 && sync->width; i++) {
		struct field f = {
			sync, luma, chroma,
			.first = i * sync->lines + (sync->lines == 525 ? 6 : 0),
			.pulses = sync->lines == 525 ? 6 : 5,
		};

		if (measure(&f, false) && !is_sound(&f) && measure(&f, true))
			rewrite(&f);
	}
}
