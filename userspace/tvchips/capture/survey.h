/* SPDX-License-Identifier: GPL-2.0 */
/* Measures a stretch of a signal whose rate, levels and system are not known. */
#ifndef TVCHIPS_SURVEY_H
#define TVCHIPS_SURVEY_H

#include <stdbool.h>
#include <stddef.h>

#include "raster.h"

#define SURVEY_MAX_FIELDS	8
#define SURVEY_MAX_LINES	1400

/**
 * struct survey - the sync of a signal; positions are in samples
 * @period:	mean length of a line
 * @tip:	level of the sync tip
 * @blanking:	level of the back porch
 * @edges:	leading edges of line sync pulses
 * @num_edges:	how many
 * @vertical:	the end of each field's last broad pulse
 * @num_vertical: how many; at least one
 * @lines:	525 or 625, or 0 if no two fields were seen
 */
struct survey {
	double period;
	double tip;
	double blanking;
	double edges[SURVEY_MAX_LINES];
	size_t num_edges;
	double vertical[SURVEY_MAX_FIELDS];
	size_t num_vertical;
	unsigned int lines;
};

/* False if the samples have no television sync. */
bool survey_sync(struct survey *survey, const float *samples, size_t count);

/*
 * The raster of @lines lines that suits the burst in @samples, which are those
 * surveyed or their chroma; NULL without colour. Corrects @rate where burst and
 * sync agree that it was stated roughly, such as 28.6 MHz for 28.636.
 */
const struct raster *survey_burst(const struct survey *survey, const float *samples,
				  unsigned int lines, double *rate);

#endif
