// SPDX-License-Identifier: GPL-2.0
/* Finds line and field sync in samples of unknown rate and levels. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "survey.h"
#include "util/util.h"

/* Two running means of this length: the first null is at 1/16 of the rate. */
#define SMOOTHING	16
/* An equalising pulse has 31 samples at the lowest rate. */
#define MIN_PULSE	20
#define MIN_PERIOD	400
#define MAX_PERIOD	6000
#define MAX_PULSES	8192
#define MIN_LINES	32
/* Levels are judged by so many samples, and at most so many lines. */
#define LEVEL_SAMPLES	1024
#define LEVEL_LINES	128

/* The part of a line in which the tip is measured: 11 cycles of a PAL disc's pilot. */
#define TIP_START	0.014
#define TIP_LENGTH	(11 / 240.0)

/* The part that is picture in every system, with room for the smoothing. */
#define PICTURE_START	0.19
#define PICTURE_END	0.93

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

double quantile(double *values, size_t count, double fraction)
{
	qsort(values, count, sizeof(*values), compare);
	return count ? values[(size_t)(count * fraction)] : 0;
}

/*
 * A disc's pilot swings about the tip, and is often cut off below it. That moves
 * the mean but not the median, which is the coarser of the two otherwise.
 */
static double tip_level(double *values, size_t count, double depth)
{
	double mean = 0, power = 0;

	for (size_t i = 0; i < count; i++)
		mean += values[i];
	mean /= count;
	for (size_t i = 0; i < count; i++)
		power += (values[i] - mean) * (values[i] - mean);
	if (power < count * depth * depth / 400)
		return mean;
	return (quantile(values, count, 0.5) + values[(count - 1) / 2]) / 2;
}

double frame_tip(const uint16_t *edge, unsigned int width, double depth)
{
	double values[RASTER_MAX_WIDTH / 16];
	size_t first = TIP_START * width, count = lround(TIP_LENGTH * width);

	for (size_t i = 0; i < count; i++)
		values[i] = edge[first + i];
	return tip_level(values, count, depth);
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

/* Line sync lasts 7.4% of a line, and an equalising pulse half that. 819 lines have 5.1%. */
static bool is_line_sync(const struct pulse *pulse, double period)
{
	double share = (pulse->end - pulse->start) / period;

	return pulse->start && share > 0.045 && share < 0.105;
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
	size_t best = 0;
	double low, high;

	/* Even steps could be whole lines and never meet sync, unlike those of the golden ratio. */
	for (size_t i = 0; i < LEVEL_SAMPLES; i++)
		s->scratch[i] = s->smooth[(size_t)(fmod(i * 0.61803398875, 1) * s->count)];
	low = quantile(s->scratch, LEVEL_SAMPLES, 0.02);
	high = s->scratch[LEVEL_SAMPLES * 98 / 100];

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		slice(s, low + depths[i] * (high - low));
		if (find_lines(s, survey) <= best)
			continue;
		best = survey->num_edges;
		survey->tip = level_at(s, survey, 0.033);
		survey->blanking = level_at(s, survey, 0.125);
		if (best > 0.95 * s->count / survey->period)
			break;
	}
	return best && survey->blanking > survey->tip;
}

/* Measures the tip in the samples themselves, and the picture against each line's porch. */
static void refine_levels(struct slicer *s, struct survey *survey, const float *samples)
{
	double tips[LEVEL_LINES], darkest[LEVEL_LINES], brightest[LEVEL_LINES];
	size_t count = MIN(survey->num_edges, LEVEL_LINES);
	size_t length = lround(TIP_LENGTH * survey->period);
	double period = survey->period, sum = 0;

	for (size_t i = 0; i < count; i++) {
		double edge = survey->edges[i * survey->num_edges / count];
		const float *tip = samples + (size_t)(edge + SMOOTHING - 1 + TIP_START * period);
		const float *line = s->smooth + (size_t)edge;
		float porch = line[(size_t)(0.125 * period)], low = INFINITY, high = -INFINITY;

		for (size_t j = 0; j < length; j++)
			s->scratch[j] = tip[j];
		tips[i] = tip_level(s->scratch, length, survey_depth(survey)) - porch;
		for (size_t j = PICTURE_START * period; j < PICTURE_END * period; j += 4) {
			low = MIN(low, line[j]);
			high = MAX(high, line[j]);
		}
		darkest[i] = low - porch;
		brightest[i] = high - porch;
	}
	/* The mean of the middle half is finer than a code of an 8-bit capture. */
	quantile(tips, count, 0);
	for (size_t i = count / 4; i < count - count / 4; i++)
		sum += tips[i];
	if (sum < 0)
		survey->tip = survey->blanking + sum / (count - count / 4 * 2);
	/* A third of a short stretch may be the vertical interval. */
	survey->darkest = quantile(darkest, count, 0.4);
	survey->brightest = quantile(brightest, count, 0.75);
}

/* Takes the first two field syncs that are a television's field apart, or else the first two. */
static void count_lines(struct survey *survey)
{
	for (size_t i = 1; i < survey->num_vertical && !survey->lines; i++) {
		double lines = (survey->vertical[i] - survey->vertical[i - 1]) / survey->period;

		/* The TA8880 takes up to 288 lines for 60 Hz. */
		if (lines > SURVEY_SHORTEST_FIELD - 0.75 && lines < SURVEY_LONGEST_FIELD + 0.25)
			survey->lines = lines < 288.25 ? 525 : 625;
		if (survey->lines || i == 1)
			survey->field_lines = lines;
	}
}

/* What a run of long pulses can be, the best evidence of a field first */
enum run { RUN_SERRATED, RUN_PLAIN, RUN_LONE, RUN_OTHER };

/* A dropout can lie at sync level too. One line of padding is too short to count. */
static enum run classify(const struct pulse *first, size_t count, double period)
{
	double low = 0, span = (first[count - 1].end - first->start) / period;

	for (size_t i = 0; i < count; i++)
		low += (first[i].end - first[i].start) / period;
	if (low > 1.2 && low < 9.5 && low > 0.7 * span)
		return low < 0.5 * count ? RUN_SERRATED : RUN_PLAIN;
	return low < 0.5 ? RUN_LONE : RUN_OTHER;
}

/* Gives the ends of the runs of one kind, and their number. */
static size_t find_runs(const struct slicer *s, double period, enum run kind,
			double ends[SURVEY_MAX_FIELDS])
{
	size_t found = 0, count = 0;

	for (size_t i = 0; i < s->num_pulses && found < SURVEY_MAX_FIELDS; i++) {
		const struct pulse *pulse = &s->pulses[i];

		if (pulse->end - pulse->start > 0.25 * period) {
			count++;
			continue;
		}
		if (count && classify(pulse - count, count, period) == kind)
			ends[found++] = pulse[-1].end + SMOOTHING - 1;
		count = 0;
	}
	return found;
}

/* Vertical sync is a run of broad pulses; a console's may be one long pulse. */
static void find_fields(const struct slicer *s, struct survey *survey)
{
	double period = survey->period, lone[SURVEY_MAX_FIELDS];

	survey->num_vertical = find_runs(s, period, RUN_SERRATED, survey->vertical) ?:
			       find_runs(s, period, RUN_PLAIN, survey->vertical);
	count_lines(survey);
	/* France's 819 lines have a single broad pulse. */
	if (!survey->num_vertical && find_runs(s, period, RUN_LONE, lone) > 1 &&
	    fabs((lone[1] - lone[0]) / period - 409.5) < 1)
		survey->field_lines = 409.5;
}

bool survey_sync(struct survey *survey, const float *samples, size_t count)
{
	struct slicer *s;
	bool found;

	memset(survey, 0, sizeof(*survey));
	if (count < MAX_PERIOD)
		return false;
	s = xalloc(sizeof(*s));
	s->smooth = xalloc(count * sizeof(float));
	s->count = smooth(s->smooth, s->smooth, smooth(s->smooth, samples, count));

	found = find_levels(s, survey);
	if (found)
		slice(s, (survey->tip + survey->blanking) / 2);
	if (found && find_lines(s, survey) >= MIN_LINES) {
		if (survey->num_edges >= 2 * MIN_LINES)
			find_fields(s, survey);
		refine_levels(s, survey, samples);
		for (size_t i = 0; i < survey->num_edges; i++)
			survey->edges[i] += SMOOTHING - 1;
	} else {
		survey->num_edges = 0;
	}
	free(s->smooth);
	free(s);
	return survey->num_vertical;
}
