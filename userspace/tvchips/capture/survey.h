/* SPDX-License-Identifier: GPL-2.0 */
/* Measures a stretch of a signal whose rate, levels and system are not known. */
#ifndef TVCHIPS_SURVEY_H
#define TVCHIPS_SURVEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "raster.h"

#define SURVEY_MAX_FIELDS	8
#define SURVEY_MAX_LINES	1400

/* The fields that the TA8880's vertical oscillator holds, in lines */
#define SURVEY_SHORTEST_FIELD	241
#define SURVEY_LONGEST_FIELD	352

/**
 * struct survey - the sync of a signal; positions are in samples
 * @period:	mean length of a line
 * @tip:	level of the sync tip
 * @blanking:	level of the back porch
 * @darkest:	the lowest level, over blanking, that the picture has on many lines
 * @brightest:	and the highest
 * @edges:	leading edges of line sync pulses
 * @num_edges:	how many; 0 if there is no line sync
 * @vertical:	the end of each field's last broad pulse
 * @num_vertical: how many
 * @field_lines: lines in a field, or 0 if no two fields were seen
 * @lines:	525 or 625, as a television would take them; 0 if it would not
 */
struct survey {
	double period;
	double tip;
	double blanking;
	double darkest;
	double brightest;
	double edges[SURVEY_MAX_LINES];
	size_t num_edges;
	double vertical[SURVEY_MAX_FIELDS];
	size_t num_vertical;
	double field_lines;
	unsigned int lines;
};

/**
 * struct burst - what the back porch carries
 * @system:	the raster that suits it, or NULL without colour
 * @depth:	the depth of sync that goes with a burst of this size; 0 for SECAM
 * @corrected:	it suits the second of the two rates better
 */
struct burst {
	const struct raster *system;
	double depth;
	bool corrected;
};

/* False if the samples have no field sync. They may still have line sync. */
bool survey_sync(struct survey *survey, const float *samples, size_t count);

static inline double survey_depth(const struct survey *survey)
{
	return survey->blanking - survey->tip;
}

/* The sample rate, if lines have their standard length. */
static inline double survey_rate(const struct survey *survey, unsigned int lines)
{
	double rate = survey->period * line_rate(lines);

	return usual_rate(rate, 0.0001 * rate);
}

/*
 * @samples are those surveyed, or their chroma. @rates are the stated one and the
 * one that the line length gives: 28.6 MHz may stand for 28.636.
 */
struct burst survey_burst(const struct survey *survey, const float *samples, unsigned int lines,
			  const double rates[2]);

/* Lines from the start of a first field to the end of its last broad pulse. */
static inline double vertical_end(unsigned int lines)
{
	/* That is 4.7 us before line 7, or before the middle of line 3. */
	return (lines == 525 ? 6 : 2.5) - 0.074;
}

/* Sorts @values, and gives the one @fraction of the way up; 0 if there are none. */
double quantile(double *values, size_t count, double fraction);

/* The level of the sync pulse that starts at @edge in a frame. @depth need only be rough. */
double frame_tip(const uint16_t *edge, unsigned int width, double depth);

static inline float frame_mean(const uint16_t *samples, unsigned int count)
{
	uint32_t sum = 0;

	for (unsigned int i = 0; i < count; i++)
		sum += samples[i];
	return (float)sum / count;
}

#endif
