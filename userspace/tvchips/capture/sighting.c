// SPDX-License-Identifier: GPL-2.0
/* Finds a stretch with sync, and with it the polarity and, where asked, the type of sample. */
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "sighting.h"
#include "util/util.h"

/* Line sync is on 97% of all lines, and nothing in a picture on more than 93%. */
#define SURE_SHARE	0.95

/* Sign and type are told from this many samples. */
#define GUESS_SAMPLES	(1 << 18)

static const enum sample_type other_sign[SAMPLE_TYPES] = {
	[SAMPLE_U16] = SAMPLE_S16,
	[SAMPLE_S16] = SAMPLE_U16,
	[SAMPLE_U8] = SAMPLE_S8,
	[SAMPLE_S8] = SAMPLE_U8,
};

static void negate(float *samples, size_t count)
{
	for (size_t i = 0; i < count; i++)
		samples[i] = -samples[i];
}

static ssize_t read_as(enum sample_type type, struct infile *in, off_t offset, float *samples,
		       size_t count)
{
	size_t size = sample_size(type);
	void *bytes = xalloc(count * size);
	ssize_t got = infile_peek(in, offset * size, bytes, count * size);

	if (got > 0)
		samples_to_float(samples, bytes, got / size, type);
	free(bytes);
	return got < 0 ? -1 : (ssize_t)(got / size);
}

ssize_t sighting_read(const struct sighting *seen, struct infile *in, off_t offset, float *samples,
		      size_t count)
{
	ssize_t got = read_as(seen->type, in, offset, samples, count);

	if (got > 0 && seen->inverted)
		negate(samples, got);
	return got;
}

/* The mean step from sample to sample, which a wrong type makes larger. Negative on failure. */
static double roughness(enum sample_type type, struct infile *in, off_t offset)
{
	float *samples = xalloc(GUESS_SAMPLES * sizeof(*samples));
	ssize_t got = read_as(type, in, offset, samples, GUESS_SAMPLES);
	double sum = 0;

	for (ssize_t i = 1; i < got; i++)
		sum += fabsf(samples[i] - samples[i - 1]);
	free(samples);
	return got < 0 ? -1 : sum / (got ?: 1);
}

static int wraps(enum sample_type type, struct infile *in, off_t offset)
{
	double given = roughness(type, in, offset);
	double other = given < 0 ? -1 : roughness(other_sign[type], in, offset);

	return other < 0 ? -1 : other < 0.9 * given;
}

int sighting_wraps(const struct sighting *seen, struct infile *in)
{
	return wraps(seen->type, in, sighting_line(seen, 0.5));
}

/* The share of lines with line sync, between the first and the last. 0 without field sync. */
static double regularity(const struct survey *survey)
{
	if (!survey->num_vertical)
		return 0;
	return (survey->num_edges - 1) * survey->period /
	       (survey->edges[survey->num_edges - 1] - survey->edges[0]);
}

static void try_inverted(struct sighting *seen)
{
	struct survey *other = xalloc(sizeof(*other));

	negate(seen->samples, seen->count);
	survey_sync(other, seen->samples, seen->count);
	seen->inverted = regularity(other) > regularity(&seen->survey) ||
			 (other->field_lines && !seen->survey.num_edges);
	if (seen->inverted)
		seen->survey = *other;
	else
		negate(seen->samples, seen->count);
	free(other);
}

static bool will_do(const struct sighting *seen)
{
	const struct survey *survey = &seen->survey;

	if (survey->lines)
		return true;
	/* A sidecar places the fields. */
	if ((seen->fields || seen->framed) && survey->num_edges &&
	    survey->num_edges > seen->count / survey->period / 2)
		return true;
	/* Where a signal is only starting, the next stretch shows more of it. */
	return seen->count < seen->length && survey->num_vertical == 1 && !survey->field_lines;
}

int sighting_at(struct sighting *seen, struct infile *in, off_t offset)
{
	int wrong = seen->guess ? wraps(seen->type, in, offset) : 0;
	ssize_t got;

	if (wrong > 0)
		seen->type = other_sign[seen->type];
	seen->samples = xrealloc(seen->samples, seen->length * sizeof(float));
	got = wrong < 0 ? -1 : read_as(seen->type, in, offset, seen->samples, seen->length);
	if (got < 0)
		return -1;
	seen->offset = offset;
	seen->count = got;
	seen->inverted = false;
	survey_sync(&seen->survey, seen->samples, seen->count);
	if (seen->raw && !(seen->framed && will_do(seen)) &&
	    regularity(&seen->survey) < SURE_SHARE)
		try_inverted(seen);
	if (!seen->survey.lines && seen->survey.field_lines)
		seen->odd_lines = lround(2 * seen->survey.field_lines);
	return will_do(seen);
}

static off_t past_padding(const struct sighting *seen, const struct infile *in, off_t offset)
{
	const struct sidecar *s = seen->fields;
	off_t size = s ? s->width * s->height : 0;

	while (s && in->size >= 0 && sidecar_is_pad(s, offset / size))
		offset += size - offset % size;
	return offset;
}

static int search(struct sighting *seen, struct infile *in, unsigned int tries)
{
	off_t step = MAX(in->size / (off_t)sample_size(seen->type) / tries, (off_t)seen->length);
	off_t offset = 0, lines_only = -1;

	for (unsigned int i = 0; i < tries; i++, offset = MAX(i * step, offset + 1)) {
		int found;

		offset = past_padding(seen, in, offset);
		found = sighting_at(seen, in, offset);
		if (found)
			return found;
		if (lines_only < 0 && !seen->raw && seen->survey.num_edges > 200)
			lines_only = offset;
		if (seen->count < seen->length)
			break;
	}
	if (lines_only < 0)
		return 0;
	return sighting_at(seen, in, lines_only) < 0 ? -1 : 1;
}

/* Bytes that are read as words, and words that are read as bytes, may both show sync. */
static int search_types(struct sighting *seen, struct infile *in, unsigned int tries)
{
	static const enum sample_type sizes[] = { SAMPLE_U16, SAMPLE_U8 };
	enum sample_type best = SAMPLE_U16;
	double least = INFINITY;
	off_t place = -1;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		double rough;
		int found;

		seen->type = sizes[i];
		found = search(seen, in, tries);
		rough = found > 0 ? roughness(seen->type, in, sighting_line(seen, 0.5)) : 0;
		if (found < 0 || rough < 0)
			return -1;
		if (found && rough / survey_depth(&seen->survey) < least) {
			least = rough / survey_depth(&seen->survey);
			best = seen->type;
			place = seen->offset;
		}
	}
	seen->type = best;
	return place < 0 ? 0 : sighting_at(seen, in, place);
}

int sighting_find(struct sighting *seen, struct infile *in, unsigned int tries)
{
	return (seen->guess == GUESS_TYPE ? search_types : search)(seen, in, tries);
}
