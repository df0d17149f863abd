/* SPDX-License-Identifier: GPL-2.0 */
/* Short looks at places all along a capture, for its colour systems and its levels. */
#ifndef TVCHIPS_TOUR_H
#define TVCHIPS_TOUR_H

#include "sighting.h"

/* The lines of a glance; of them, so many must have sync. */
#define GLANCE_LINES	72
#define GLANCE_EDGES	32

#define TOUR_PLACES	24
#define TOUR_MAX	(TOUR_PLACES + 4)

/**
 * struct glance - what some lines show; levels are in the units of the samples
 * @offset:	where they are
 * @period:	the length of a line
 * @blanking:	its level
 * @sync:	the depth of sync
 * @darkest:	the picture's lowest level, over blanking
 * @brightest:	and its highest
 * @burst:	what the back porch carries
 */
struct glance {
	off_t offset;
	double period;
	double blanking;
	double sync;
	double darkest;
	double brightest;
	struct burst burst;
};

/**
 * struct tour - the glances that found sync, and what their bursts come to
 * @glances:	the glances
 * @count:	how many; at least one
 * @colour:	the system that most show, or NULL
 * @systems:	a bit for each &enum raster_id that more than a stray one shows
 * @rate:	the sample rate that those of @colour bear out
 */
struct tour {
	struct glance glances[TOUR_MAX];
	size_t count;
	const struct raster *colour;
	unsigned int systems;
	double rate;
};

/* @chroma is @luma for a composite signal. @rates are as for survey_burst(). */
bool glance_take(struct glance *glance, const float *luma, const float *chroma, size_t count,
		 unsigned int lines, const double rates[2]);

/*
 * A file is visited from end to end. A pipe is read ahead only while it leaves
 * colour or level in doubt, and no further than sighting_find() goes.
 * Returns 1 if the second of two @planes ends too soon.
 */
int tour_make(struct tour *tour, const struct sighting *seen, struct infile *planes,
	      unsigned int num_planes, unsigned int lines, double rate);

/* Where most of the file has another line rate than @seen: a place that has it. Else -1. */
off_t tour_elsewhere(const struct tour *tour, const struct sighting *seen);

#endif
