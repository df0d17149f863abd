// SPDX-License-Identifier: GPL-2.0
/* Finds line and field sync in samples of unknown rate and levels. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "survey.h"
#include "util/util.h"

/* Two running means of this length: the first null is at 1/16 of the rate. */
#define SMOOTHING	16
/* An equalising pulse has 31 samples at the lowest rate. */
#define MIN_PULSE	20
#define MIN_PERIOD	400
#define MAX_PERIOD	6000
#define MAX_PULSES	8192

struct pulse {
	double start;
	double end;
};

struct slicer {
	float *smooth;
	size_t count;
	struct pulse pulses[MAX_PULSES];
	size_t num_pulses;
	double scratch[MAX_PULSES];
};

static int compare(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static double quantile(double *values, size_t count, double fraction)
{
	qsort(values, count, sizeof(*values), compare);
	return count ? values[(size_t)(count * fraction)] : 0;
}

/* out[i] is centred on in[i + (SMOOTHING - 1) / 2]. It may be the same array. */
static size_t smooth(float *out, const float *in, size_t count)
{
	double sum = 0;

	for (size_t i = 0; i < SMOOTHING - 1; i++)
		sum += in[i];
	for (size_t i = 0; i + SMOOTHING <= count; i++) {
		double oldest = in[i];

		sum += in[i + SMOOTHING - 1];
		out[i] = sum / SMOOTHING;
		sum -= oldest;
	}
	return count - SMOOTHING + 1;
}

static void slice(struct slicer *s, float level)
{
	const float *x = s->smooth;
	bool low = x[0] < level;
	double start = 0;

	s->num_pulses = 0;
	for (size_t i = 1; i < s->count && s->num_pulses < MAX_PULSES; i++) {
		double crossing;

		if (low ? x[i] < level : x[i] >= level)
			continue;
		low = !low;
		crossing = i - (double)(x[i] - level) / (x[i] - x[i - 1]);
		if (low)
			start = crossing;
		else if (crossing - start >= MIN_PULSE)
			s->pulses[s->num_pulses++] = (struct pulse){ start, crossing };
	}
}

/* Line sync lasts 7.4% of a line, twice as long as an equalising pulse. */
static bool is_line_sync(const struct pulse *pulse, double period)
{
	double share = (pulse->end - pulse->start) / period;

	return pulse->start && share > 0.055 && share < 0.1;
}

/* Keeps the pulses that lie one line before the next, and returns their number. */
static size_t find_lines(struct slicer *s, struct survey *survey)
{
	size_t count = 0;
	double rough, sum = 0;

	for (size_t i = 1; i < s->num_pulses; i++)
		s->scratch[count++] = s->pulses[i].start - s->pulses[i - 1].start;
	rough = quantile(s->scratch, count, 0.6);
	survey->num_edges = 0;
	if (rough < MIN_PERIOD || rough > MAX_PERIOD)
		return 0;

	for (size_t i = 1; i < s->num_pulses && survey->num_edges < SURVEY_MAX_LINES; i++) {
		const struct pulse *pulse = &s->pulses[i - 1];
		double length = pulse[1].start - pulse->start;

		if (fabs(length / rough - 1) > 0.01 || !is_line_sync(pulse, rough) ||
		    !is_line_sync(pulse + 1, rough))
			continue;
		survey->edges[survey->num_edges++] = pulse->start;
		sum += length;
	}
	survey->period = survey->num_edges ? sum / survey->num_edges : 0;
	return survey->num_edges;
}

/* The median level at a fraction of a line after the sync edge. */
static double level_at(struct slicer *s, const struct survey *survey, double fraction)
{
	for (size_t i = 0; i < survey->num_edges; i++)
		s->scratch[i] = s->smooth[(size_t)(survey->edges[i] + fraction * survey->period)];
	return quantile(s->scratch, survey->num_edges, 0.5);
}

/* Slices at several depths, as the picture's brightness is not known. */
static bool find_levels(struct slicer *s, struct survey *survey)
{
	static const double depths[] = { 0.15, 0.25, 0.08, 0.5 };
	size_t step = (s->count / MAX_PULSES + 1) | 1, count = 0, best = 0;
	double low, high;

	for (size_t i = 0; i < s->count; i += step)
		s->scratch[count++] = s->smooth[i];
	low = quantile(s->scratch, count, 0.02);
	high = quantile(s->scratch, count, 0.98);

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		slice(s, low + depths[i] * (high - low));
		if (find_lines(s, survey) <= best)
			continue;
		best = survey->num_edges;
		survey->tip = level_at(s, survey, 0.037);
		survey->blanking = level_at(s, survey, 0.125);
	}
	return best && survey->blanking > survey->tip;
}

/* Vertical sync is a run of broad pulses. One line of padding is too short for it. */
static void find_fields(const struct slicer *s, struct survey *survey)
{
	double low = 0;

	for (size_t i = 0; i < s->num_pulses && survey->num_vertical < SURVEY_MAX_FIELDS; i++) {
		const struct pulse *pulse = &s->pulses[i];
		double length = (pulse->end - pulse->start) / survey->period;

		if (length > 0.25) {
			low += length;
			continue;
		}
		if (low > 1.2 && low < 5)
			survey->vertical[survey->num_vertical++] = pulse[-1].end + SMOOTHING - 1;
		low = 0;
	}
	for (size_t i = 1; i < survey->num_vertical && !survey->lines; i++) {
		double lines = (survey->vertical[i] - survey->vertical[i - 1]) / survey->period;

		if (fabs(lines - 262.5) < 12)
			survey->lines = 525;
		else if (fabs(lines - 312.5) < 12)
			survey->lines = 625;
	}
}

bool survey_sync(struct survey *survey, const float *samples, size_t count)
{
	struct slicer *s;

	memset(survey, 0, sizeof(*survey));
	if (count < MAX_PERIOD)
		return false;
	s = xalloc(sizeof(*s));
	s->smooth = xalloc(count * sizeof(float));
	s->count = smooth(s->smooth, s->smooth, smooth(s->smooth, samples, count));

	if (find_levels(s, survey)) {
		slice(s, (survey->tip + survey->blanking) / 2);
		if (find_lines(s, survey) >= 64)
			find_fields(s, survey);
		for (size_t i = 0; i < survey->num_edges; i++)
			survey->edges[i] += SMOOTHING - 1;
	}
	free(s->smooth);
	free(s);
	return survey->num_vertical;
}
