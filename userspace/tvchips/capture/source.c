// SPDX-License-Identifier: GPL-2.0
/* Opens a capture: finds its signal, starts the right reader, and mends the frames. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "advice.h"
#include "conceal.h"
#include "datalines.h"
#include "resampler.h"
#include "source.h"
#include "util/util.h"

/* A raw pipe that starts without a signal is searched this many times over: half a minute. */
#define PIPE_ROUNDS	20

/* Less than this at the end of a file holds no picture, and is not missed. */
#define MIN_LINES	24

static int planes_differ(struct source *source)
{
	return fail("%s is not the chroma of %s: their lengths differ",
		    source->planes[1].name, source->planes[0].name);
}

/* A pipe cannot be kept for long, so what comes before its signal is left out. */
static int wait_for_signal(struct source *source, struct sighting *seen)
{
	size_t stretches = SIGHTING_TRIES - 1;
	size_t bytes = stretches * seen->length * sample_size(seen->type);
	int found = is_misread(source), round;
	char last;

	if (found)
		return MIN(found, 0);
	for (round = 0; !found && round < PIPE_ROUNDS && seen->count == seen->length; round++) {
		for (unsigned int i = 0; i < source->num_planes; i++) {
			if (infile_peek(&source->planes[i], bytes - 1, &last, 1) < 0)
				return -1;
			infile_forget(&source->planes[i], bytes);
		}
		found = sighting_find(seen, source->planes, SIGHTING_TRIES);
	}
	if (found > 0)
		notice("%s starts without a signal: its first %.1f s are left out",
		       source->planes[0].name, round * stretches * SIGHTING_SECONDS);
	return found;
}

void source_find_aspect(struct source *source, const struct sighting *seen)
{
	if (!source->sidecar.has_aspect)
		source->sidecar.widescreen = datalines_say_wide(seen);
}

static int find_signal(struct source *source, struct sighting *seen)
{
	struct infile *in = source->planes;
	int found = sighting_find(seen, in, SIGHTING_TRIES), wraps;

	if (!found && seen->raw && !seen->framed && in->size < 0 &&
	    in[source->num_planes - 1].size < 0 && seen->count == seen->length)
		found = wait_for_signal(source, seen);
	if (found <= 0)
		return found ?: refuse_no_signal(source, seen);
	source->options.type = seen->type;
	source_find_aspect(source, seen);
	wraps = seen->raw && !seen->guess ? sighting_wraps(seen, in) : 0;
	if (wraps > 0)
		return refuse_with_advice(source, xasprintf("%s wraps round as %s", in->name,
							    sample_names[seen->type]));
	return wraps;
}

int source_tour(struct source *source, const struct sighting *seen, double rate, struct tour *tour)
{
	int status = tour_make(tour, seen, source->planes, source->num_planes, source->lines, rate);

	source->colour = tour->colour;
	source->systems = tour->systems;
	if (source->lines == 625 && strcasestr(source->sidecar.system, "SECAM")) {
		source->colour = source->colour ?: &rasters[RASTER_SECAM];
		source->systems |= 1 << RASTER_SECAM;
	}
	return status > 0 ? planes_differ(source) : status;
}

int source_weigh(struct source *source, const struct tour *tour, struct levels *levels)
{
	return levels_weigh(levels, tour, &source->sidecar, source->lines, source->options.levels,
			    source->planes[0].name);
}

void source_start_mending(struct source *source, struct levels *levels, bool places)
{
	amplifier_init(&source->amplifier, levels, source->width);
	source->blanking = MIN(MAX(levels->blanking + 0.5, 0), UINT16_MAX);
	source->setup = levels->setup;
	source->fieldsync.depth = levels->depth;
	if (!source->sidecar.dropouts.count && source->options.doc)
		notice("%s has no list of dropouts for --doc", source->planes[0].name);
	if (!source->sidecar.dropouts.count || source->options.no_conceal)
		return;
	if (places)
		source->concealer = concealer_new(source->width, source->colour ?:
						  raster_plain(source->lines));
	else
		notice("%s does not keep to whole frames, so its dropouts are not concealed",
		       source->planes[0].name);
}

void source_mark(struct source *source, size_t index, size_t from, size_t to)
{
	if (source->concealer)
		source->concealed += conceal_mark(source->concealer, &source->sidecar.dropouts,
						  index, from, to);
}

/* An interrupted capture leaves its two files up to a frame apart. */
static int check_lengths(struct source *source)
{
	const struct infile *in = source->planes;

	if (source->num_planes == 2 && in[0].size >= 0 && in[1].size >= 0 &&
	    llabs(in[0].size - in[1].size) >= in[0].size / (off_t)(source->frames ?: 1))
		return planes_differ(source);
	return 0;
}

/* The same for a pipe, whose length shows only at its end. */
int source_check_end(struct source *source)
{
	ssize_t size = source_plane_size(source) / 2, bytes = size * sizeof(uint16_t), got;
	uint16_t *field;

	if (source->frames)
		return 0;
	field = xalloc(bytes);
	got = source->raw[0] ? resampler_read(source->raw[0], field, size) :
			       infile_read(source->planes, field, bytes);
	free(field);
	if (got < 0)
		return -1;
	return got == (source->raw[0] ? size : bytes) ? planes_differ(source) : 0;
}

int source_open(struct source *source, const struct source_options *options)
{
	struct sighting *seen = xalloc(sizeof(*seen));
	int status;

	*source = (struct source){ .options = *options };
	status = source_open_files(source, seen) ?: tbc_pass_padding(source) ?:
		 find_signal(source, seen) ?: (seen->raw ? raw_start : tbc_start)(source, seen) ?:
		 check_lengths(source);
	for (unsigned int i = 0; i < source->num_planes; i++)
		source->origin[i] = source->planes[i].position;
	free(seen->samples);
	free(seen);
	return status;
}

void source_mix_chroma(struct source *source)
{
	if (source->num_planes == 2)
		source->apart = xalloc(source_frame_size(source) * sizeof(*source->apart));
}

static int read_planes(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	uint16_t *chroma = source_chroma(source, frame);
	int status = source->read(source, frame, previous);

	if (status <= 0)
		return status;
	if (source->concealer && !source->options.doc)
		conceal(source->concealer, frame, chroma);
	fieldsync_restore(&source->fieldsync, frame, chroma);
	return status;
}

int source_read(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	size_t size = source_plane_size(source);
	uint16_t *apart = source->apart;
	int status;

	if (apart)
		status = read_planes(source, apart, previous ? apart : NULL);
	else
		status = read_planes(source, frame, previous);
	for (size_t i = 0; apart && status > 0 && i < size; i++)
		frame[i] = MIN(MAX(apart[i] + apart[size + i] - CHROMA_ZERO, 0), UINT16_MAX);
	if (status > 0 && source->concealer && source->options.doc)
		conceal_on_board(source->concealer, frame, size);
	return status;
}

void source_rewind(struct source *source)
{
	struct framer *framer = &source->framer;

	for (unsigned int i = 0; i < source->num_planes; i++) {
		source->planes[i].position = source->origin[i];
		if (source->raw[i])
			resampler_restart(source->raw[i]);
	}
	*framer = (struct framer){ .width = framer->width, .slice = framer->slice };
	source->field = 0;
	source->rewound = true;
}

int source_skip(struct source *source, unsigned long frames)
{
	uint16_t *frame = xalloc(source_frame_size(source) * sizeof(*frame));
	int status = 1;

	for (unsigned long i = 0; i < frames && status > 0; i++)
		status = source_read(source, frame, frame);
	if (source->frames)
		source->frames = source->frames > frames ? source->frames - frames : 1;
	source->concealed = 0;
	free(frame);
	return status < 0 ? -1 : 0;
}

const struct raster *source_identify(const struct source *source, const uint16_t *frame,
				     unsigned int field)
{
	size_t count = GLANCE_LINES * source->width, size = source_plane_size(source);
	const uint16_t *luma = frame + field * size / 2 + size / 8;
	double rate = source->width * line_rate(source->lines);
	float *samples = xalloc(2 * count * sizeof(*samples));
	struct glance glance = {};

	samples_to_float(samples, luma, count, SAMPLE_U16);
	samples_to_float(samples + count, luma + source_frame_size(source) - size, count,
			 SAMPLE_U16);
	glance_take(&glance, samples, samples + count, count, source->lines,
		    (const double[]){ rate, rate });
	free(samples);
	return glance.burst.system;
}

void source_close(struct source *source)
{
	for (size_t i = 0; i < ARRAY_SIZE(source->planes); i++) {
		infile_close(&source->planes[i]);
		resampler_free(source->raw[i]);
	}
	sidecar_free(&source->sidecar);
	concealer_free(source->concealer);
	for (size_t i = 0; i < SOURCE_FILES; i++)
		free(source->paths[i]);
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
	if (lines < source->lines - MIN_LINES && !source->rewound)
		notice("%s ends after %zu lines of its last frame; the rest is %s",
		       source->planes[0].name, lines, previous ? "repeated" : "blank");
	source_fill(source, frame, previous, have);
	return 1;
}
