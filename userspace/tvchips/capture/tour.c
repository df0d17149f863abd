// SPDX-License-Identifier: GPL-2.0
/* Looks at a capture in several places, since its first frames may be black, or another tape's. */
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "tour.h"
#include "util/util.h"

/* The line rates of 525 and 625 lines are 0.7% apart. */
#define SAME_PERIOD	0.004

/**
 * struct trip - a tour in the making
 * @tour:	the result
 * @seen:	how the files are read
 * @planes:	the files
 * @num_planes:	1 or 2
 * @lines:	525 or 625
 * @rates:	as for survey_burst()
 * @length:	samples in a glance
 * @samples:	room for those of each plane
 */
struct trip {
	struct tour *tour;
	const struct sighting *seen;
	struct infile *planes;
	unsigned int num_planes;
	unsigned int lines;
	double rates[2];
	size_t length;
	float *samples;
};

bool glance_take(struct glance *glance, const float *luma, const float *chroma, size_t count,
		 unsigned int lines, const double rates[2])
{
	struct survey *survey = xalloc(sizeof(*survey));
	bool found;

	survey_sync(survey, luma, count);
	found = survey->num_edges >= GLANCE_EDGES;
	if (found)
		*glance = (struct glance){
			.period = survey->period,
			.blanking = survey->blanking,
			.sync = survey_depth(survey),
			.darkest = survey->darkest,
			.brightest = survey->brightest,
			.burst = survey_burst(survey, chroma, lines, rates),
		};
	free(survey);
	return found;
}

/* Returns 0 at the end of a file, 1 elsewhere, or -1. */
static int visit(struct trip *trip, off_t offset)
{
	struct tour *tour = trip->tour;
	struct glance *glance = &tour->glances[tour->count];
	float *chroma = trip->samples + (trip->num_planes - 1) * trip->length;
	ssize_t count = trip->length;

	for (unsigned int i = 0; i < trip->num_planes && count > 0; i++)
		count = sighting_read(trip->seen, &trip->planes[i], offset,
				      trip->samples + i * trip->length, count);
	if (count <= 0)
		return count;
	if (glance_take(glance, trip->samples, chroma, count, trip->lines, trip->rates)) {
		glance->offset = offset;
		tour->count++;
	}
	return 1;
}

static bool in_doubt(const struct tour *tour)
{
	for (const struct glance *g = tour->glances; g < tour->glances + tour->count; g++)
		if (g->burst.system && (!g->burst.depth || g->burst.depth < 1.15 * g->sync ||
					g->brightest > 2.5 * g->sync))
			return false;
	return true;
}

static int travel(struct trip *trip)
{
	const struct sighting *seen = trip->seen;
	off_t total = trip->planes->size / (off_t)sample_size(seen->type);
	off_t places = MIN(total / (off_t)trip->length / 3, TOUR_PLACES);
	int status = 1;

	/* Steps of the golden ratio keep a still picture from showing the same rows each time. */
	for (off_t i = 0; i < places && status >= 0; i++)
		status = visit(trip, (i + fmod(i * 0.618, 1)) * (total - trip->length) / places);
	if (trip->planes->size >= 0)
		return status;

	for (off_t i = seen->offset / seen->length + 1;
	     i < TOUR_PLACES && status > 0 && in_doubt(trip->tour); i++)
		status = visit(trip, i * seen->length);
	return status;
}

static void count_votes(struct tour *tour, const double rates[2])
{
	unsigned int votes[RASTER_COUNT] = {}, total = 0, best = 0;
	int corrected = 0;

	for (const struct glance *g = tour->glances; g < tour->glances + tour->count; g++) {
		if (!g->burst.system)
			continue;
		total++;
		if (++votes[g->burst.system - rasters] > best) {
			best++;
			tour->colour = g->burst.system;
		}
	}
	for (const struct glance *g = tour->glances; g < tour->glances + tour->count; g++)
		if (g->burst.system && g->burst.system == tour->colour)
			corrected += g->burst.corrected ? 1 : -1;
	for (unsigned int i = 0; i < RASTER_COUNT; i++)
		if (votes[i] >= (total > 8 ? 2 : 1))
			tour->systems |= 1 << i;
	tour->rate = rates[corrected > 0];
}

int tour_make(struct tour *tour, const struct sighting *seen, struct infile *planes,
	      unsigned int num_planes, unsigned int lines, double rate)
{
	const struct survey *survey = &seen->survey;
	struct trip trip = {
		tour, seen, planes, num_planes, lines,
		.rates = { rate, survey->period * line_rate(lines) },
		.length = GLANCE_LINES * survey->period,
	};
	off_t last = MAX(seen->offset + (off_t)seen->count - (off_t)trip.length, 0);
	int status = 1;

	*tour = (struct tour){};
	trip.samples = xalloc(num_planes * trip.length * sizeof(float));
	for (int i = 0; i < TOUR_MAX - TOUR_PLACES && status > 0; i++)
		status = visit(&trip, MIN(sighting_line(seen, 0.03 + 0.23 * i), last));
	status = status > 0 ? MIN(travel(&trip), 0) : status ?: 1;
	free(trip.samples);

	/* Sync that comes and goes may leave no glance enough of it. */
	if (!tour->count)
		tour->glances[tour->count++] = (struct glance){
			seen->offset, survey->period, survey->blanking, survey_depth(survey),
			survey->darkest, survey->brightest, {},
		};
	count_votes(tour, trip.rates);
	return status;
}

off_t tour_elsewhere(const struct tour *tour, const struct sighting *seen)
{
	size_t others[TOUR_MAX], count = 0, same = 0;

	for (size_t i = 0; i < tour->count; i++) {
		if (fabs(tour->glances[i].period / seen->survey.period - 1) > SAME_PERIOD)
			others[count++] = i;
		else
			same += i >= TOUR_MAX - TOUR_PLACES;
	}
	return count > same && count > 1 ? tour->glances[others[count / 2]].offset : -1;
}
