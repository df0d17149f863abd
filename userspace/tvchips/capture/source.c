// SPDX-License-Identifier: GPL-2.0
/* Opens a capture: finds its companion files and its signal, and starts the right reader. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "companion.h"
#include "resampler.h"
#include "source.h"
#include "util/util.h"

/* Long enough for three vertical syncs, wherever it starts. */
#define SURVEY_SECONDS	0.065
#define TBC_MAX_RATE	18.75e6
#define RAW_MIN_RATE	13.5e6
#define RAW_MAX_RATE	40e6

/* A capture may start before the tape does: so many stretches are tried. */
#define SURVEY_TRIES	24

/* Less than this at the end of a file holds no picture, and is not missed. */
#define MIN_LINES	24

/* Takes "28636363", "28.636e6", "28.636M" and "28.636 MHz". */
static int parse_rate(struct source_options *options, const char *text)
{
	char *unit;

	options->rate = strtod(text, &unit);
	unit += strspn(unit, " ");
	if (*unit == 'M' || *unit == 'k') {
		options->rate *= *unit == 'M' ? 1e6 : 1e3;
		unit++;
	}
	if ((*unit && strcasecmp(unit, "Hz")) ||
	    !(options->rate >= RAW_MIN_RATE && options->rate <= RAW_MAX_RATE))
		return fail("--%srate must be 13500000 to 40000000 Hz (13.5M to 40M), not '%s'",
			    options->prefix, text);
	return 0;
}

int source_options_kind(struct source_options *options, const char *raw, const char *rate)
{
	const char *dot = strrchr(options->path, '.');
	const char *name = raw ?: dot ? dot + 1 : "";
	bool known = false;

	for (enum sample_type type = 0; type < SAMPLE_TYPES; type++) {
		if (!strcasecmp(name, sample_names[type])) {
			options->type = type;
			options->raw = true;
			known = true;
		}
	}
	if (raw && !known)
		return fail("--%sraw must be u8, u16 or s16, not '%s'", options->prefix, raw);
	if (rate && !options->raw)
		return fail("--%srate needs --%sraw u8, u16 or s16", options->prefix,
			    options->prefix);
	if (options->raw && options->sidecar)
		return fail("a raw file has no sidecar");
	if (options->sidecar && options->no_sidecar)
		return fail("give --sidecar or --no-sidecar, not both");
	if (options->chroma && options->no_chroma)
		return fail("give --chroma or --no-chroma, not both");
	if (!rate && options->raw && !*options->prefix)
		return fail("%s is raw samples: give their --rate in Hz", options->path);
	return rate ? parse_rate(options, rate) : 0;
}

static int sighting_load(struct sighting *seen, struct infile *in, enum sample_type type,
			 size_t count)
{
	size_t size = sample_size(type);
	void *bytes = xalloc(count * size);
	ssize_t got = infile_peek(in, seen->offset * size, bytes, count * size);

	seen->count = got < 0 ? 0 : got / size;
	seen->samples = xrealloc(seen->samples, count * sizeof(float));
	samples_to_float(seen->samples, bytes, seen->count, type);
	free(bytes);
	return got < 0 ? -1 : 0;
}

static int not_video(struct sighting *seen, struct infile *in,
		     const struct source_options *options, size_t count)
{
	seen->offset = 0;
	for (enum sample_type type = 0; type < SAMPLE_TYPES; type++) {
		if (sighting_load(seen, in, type, count))
			return -1;
		if (type != options->type && survey_sync(&seen->survey, seen->samples, seen->count))
			return fail("%s has no sync as %s, but has as %s: give --%sraw %s%s",
				    in->name, sample_names[options->type], sample_names[type],
				    options->prefix, sample_names[type],
				    options->raw ? "" : " and the rate");
	}
	if (!seen->count)
		return fail("%s is empty", in->name);
	if (strcasestr(in->name, "_chroma."))
		return fail("%s has no sync: name the luma file that belongs to it", in->name);
	return fail("%s is not composite video: it has no line and field sync", in->name);
}

static int find_signal(struct sighting *seen, struct infile *in,
		       const struct source_options *options)
{
	double rate = options->raw ? options->rate ?: RAW_MAX_RATE : TBC_MAX_RATE;
	off_t length = in->size / (off_t)sample_size(options->type);
	size_t count = rate * SURVEY_SECONDS;
	off_t step = count;

	if (length / SURVEY_TRIES > step)
		step = length / SURVEY_TRIES;
	for (int i = 0; i < SURVEY_TRIES; i++) {
		seen->offset = i * step;
		if (sighting_load(seen, in, options->type, count))
			return -1;
		/* Where a signal is only starting, the next stretch shows more of it. */
		if (survey_sync(&seen->survey, seen->samples, seen->count) &&
		    (seen->survey.lines || seen->count < count))
			return 0;
		if (seen->count < count)
			break;
	}
	return not_video(seen, in, options, count);
}

int source_planes_differ(struct source *source)
{
	return fail("%s is not the chroma of %s: their lengths differ",
		    source->planes[1].name, source->planes[0].name);
}

int source_find_colour(struct source *source, struct sighting *seen, enum sample_type type,
		       double *rate)
{
	const struct survey *survey = &seen->survey;

	if (source->num_planes == 2 && sighting_load(seen, &source->planes[1], type, seen->count))
		return -1;
	if (seen->count < survey->edges[survey->num_edges - 1] + survey->period / 2)
		return source_planes_differ(source);
	source->colour = survey_burst(survey, seen->samples, source->lines, rate);
	return 0;
}

static int open_files(struct source *source, const struct source_options *options)
{
	struct infile *in = source->planes;
	bool named = strcmp(options->path, "-");

	if (infile_open(&in[0], options->path))
		return -1;
	if (options->chroma)
		source->chroma_path = xasprintf("%s", options->chroma);
	else if (!options->no_chroma && named && in->size >= 0)
		source->chroma_path = chroma_find(options->path);
	if (options->sidecar)
		source->sidecar_path = xasprintf("%s", options->sidecar);
	else if (!options->no_sidecar && named && !options->raw)
		source->sidecar_path = sidecar_find(options->path);

	source->num_planes = source->chroma_path ? 2 : 1;
	if (source->chroma_path && infile_open(&in[1], source->chroma_path))
		return -1;
	return source->sidecar_path ? sidecar_read(&source->sidecar, source->sidecar_path) : 0;
}

/* An interrupted capture leaves its two files up to a frame apart. */
static int check_lengths(struct source *source)
{
	const struct infile *in = source->planes;

	if (source->num_planes == 2 && in[0].size >= 0 && in[1].size >= 0 &&
	    llabs(in[0].size - in[1].size) >= in[0].size / (off_t)(source->frames ?: 1))
		return source_planes_differ(source);
	return 0;
}

int source_open(struct source *source, const struct source_options *options)
{
	struct sighting *seen = xalloc(sizeof(*seen));
	int status;

	*source = (struct source){};
	status = open_files(source, options) ?: find_signal(seen, source->planes, options) ?:
		 (options->raw ? raw_start : tbc_start)(source, options, seen) ?:
		 check_lengths(source);
	free(seen->samples);
	free(seen);
	return status;
}

void source_mix_chroma(struct source *source)
{
	if (source->num_planes == 2)
		source->apart = xalloc(source_frame_size(source) * sizeof(*source->apart));
}

int source_read(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	size_t size = source_plane_size(source);
	uint16_t *apart = source->apart;
	int status;

	if (!apart)
		return source->read(source, frame, previous);
	status = source->read(source, apart, previous ? apart : NULL);
	for (size_t i = 0; status > 0 && i < size; i++)
		frame[i] = MIN(MAX(apart[i] + apart[size + i] - CHROMA_ZERO, 0), UINT16_MAX);
	return status;
}

int source_skip(struct source *source, unsigned long frames)
{
	uint16_t *frame = xalloc(source_frame_size(source) * sizeof(*frame));
	int status = 1;

	for (unsigned long i = 0; i < frames && status > 0; i++)
		status = source_read(source, frame, frame);
	if (source->frames)
		source->frames = source->frames > frames ? source->frames - frames : 1;
	free(frame);
	return status < 0 ? -1 : 0;
}

void source_close(struct source *source)
{
	for (size_t i = 0; i < ARRAY_SIZE(source->planes); i++) {
		infile_close(&source->planes[i]);
		resampler_free(source->raw[i]);
	}
	sidecar_free(&source->sidecar);
	free(source->chroma_path);
	free(source->sidecar_path);
	free(source->apart);
	*source = (struct source){};
}

void source_fill(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have)
{
	size_t size = source_plane_size(source);

	for (size_t plane = 0; plane < source->num_planes; plane++) {
		uint16_t blank = plane ? CHROMA_ZERO : source->blanking;

		for (size_t i = plane * size + have; i < (plane + 1) * size; i++)
			frame[i] = previous ? previous[i] : blank;
	}
}

int source_complete(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have)
{
	size_t lines = have / source->width;

	if (lines < MIN_LINES)
		return 0;
	if (lines < source->lines - MIN_LINES)
		notice("%s ends after %zu lines of its last frame; the rest is %s",
		       source->planes[0].name, lines, previous ? "repeated" : "blank");
	source_fill(source, frame, previous, have);
	return 1;
}
