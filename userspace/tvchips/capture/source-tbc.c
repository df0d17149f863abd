// SPDX-License-Identifier: GPL-2.0
/* Reads a .tbc file: checks or works out its geometry, and pairs its fields into frames. */
#include <math.h>
#include <stdlib.h>

#include "source.h"
#include "util/util.h"

#define CONTRADICTS	"%s contradicts %s: "
#define REMEDY		" (--no-sidecar ignores it)"

enum parity {
	PARITY_UNKNOWN,
	PARITY_FIRST,
	PARITY_SECOND,
};

static size_t field_size(const struct source *source)
{
	return source_plane_size(source) / 2;
}

/* Reads the next field into a half of @frame. Returns the samples that all planes had. */
static ssize_t read_field(struct source *source, uint16_t *frame, bool second)
{
	size_t size = field_size(source), have = size;

	for (unsigned int i = 0; i < source->num_planes; i++) {
		ssize_t got = infile_read(&source->planes[i], frame + (2 * i + second) * size,
					  size * sizeof(*frame));

		if (got < 0)
			return -1;
		if (got / sizeof(*frame) < have)
			have = got / sizeof(*frame);
		/* Only a pipe can end much sooner than its partner. */
		if (i && !got && source->planes[0].position > source->planes[1].position &&
		    !source->frames)
			return source_planes_differ(source);
	}
	source->field++;
	return have;
}

static int finish(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have)
{
	if (source->unpaired)
		notice("%s: fields without a partner: %zu", source->planes[0].name,
		       source->unpaired);
	source->unpaired = 0;
	return source_complete(source, frame, previous, have);
}

/*
 * A second field that follows no first field is left out, as ld-decode's tools
 * do. A first field without a second takes the last second field read.
 */
static int read_frame(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	ssize_t size = field_size(source), got;
	bool stray = false;

	while (!sidecar_is_first(&source->sidecar, source->field)) {
		if (!stray)
			source_fill(source, frame, previous, 0);
		got = read_field(source, frame, true);
		if (got < size)
			return got < 0 ? -1 : finish(source, frame, previous, 0);
		source->unpaired++;
		stray = true;
	}
	if (stray)
		previous = frame;

	got = read_field(source, frame, false);
	if (got < size)
		return got < 0 ? -1 : finish(source, frame, previous, got);
	if (sidecar_is_first(&source->sidecar, source->field)) {
		source->unpaired++;
		source_fill(source, frame, previous, size);
		return 1;
	}
	got = read_field(source, frame, true);
	if (got < size)
		return got < 0 ? -1 : finish(source, frame, previous, size + got);
	return 1;
}

/* The kind of field, if one starts @row lines before vertical sync ends. */
static enum parity field_parity(unsigned int lines, double row)
{
	if (fabs(row - vertical_end(lines)) < 0.2)
		return PARITY_FIRST;
	return fabs(row - vertical_end(lines) + 0.5) < 0.2 ? PARITY_SECOND : PARITY_UNKNOWN;
}

/* Whether the signal shows the file's field 0 to be a first or a second field. */
static enum parity signal_parity(const struct source *source, const struct sighting *seen)
{
	unsigned int votes[3] = {};

	for (size_t i = 0; i < seen->survey.num_vertical; i++) {
		off_t position = seen->offset + (off_t)seen->survey.vertical[i];
		size_t field = position / field_size(source);
		double row = (double)(position % field_size(source)) / source->width;
		enum parity parity = field_parity(source->lines, row);
		bool like_start = sidecar_is_first(&source->sidecar, field) ==
				  sidecar_is_first(&source->sidecar, 0);

		if (parity && !like_start)
			parity = parity == PARITY_FIRST ? PARITY_SECOND : PARITY_FIRST;
		votes[parity]++;
	}
	/* A progressive signal votes both ways. */
	if (votes[PARITY_FIRST] && votes[PARITY_SECOND])
		return PARITY_UNKNOWN;
	return votes[PARITY_FIRST] ? PARITY_FIRST : votes[PARITY_SECOND] ? PARITY_SECOND : 0;
}

static int check_sidecar(struct source *source, const struct sighting *seen, const char *name)
{
	const struct sidecar *sidecar = &source->sidecar;
	const struct survey *survey = &seen->survey;
	const struct infile *in = source->planes;
	double fields = in->size / 2.0 / field_size(source);
	enum parity parity = signal_parity(source, seen);
	unsigned int width = lround(survey->period);

	if (fabs(survey->period / source->width - 1) > 0.01 ||
	    (width != source->width && raster_find(width, 0) &&
	     fabs(survey->period - width) < 0.05))
		return fail(CONTRADICTS "lines have %u samples, not %u" REMEDY,
			    name, in->name, width, source->width);
	if (survey->lines && survey->lines != source->lines)
		return fail(CONTRADICTS "frames have %u lines, not %u" REMEDY,
			    name, in->name, survey->lines, source->lines);
	if (in->size >= 0 && fields <= sidecar->fields - 2)
		return fail(CONTRADICTS "the file has %.0f fields, not %.0f" REMEDY,
			    name, in->name, floor(fields), sidecar->fields);
	if (sidecar->listed && survey->lines && parity &&
	    parity != (sidecar->starts_second ? PARITY_SECOND : PARITY_FIRST))
		return fail(CONTRADICTS "the file starts with a %s field" REMEDY,
			    name, in->name, parity == PARITY_FIRST ? "first" : "second");
	if (sidecar->fields && fields >= sidecar->fields + 1)
		notice("%s describes %.0f of %.0f fields; the others are taken to alternate",
		       name, sidecar->fields, floor(fields));
	return 0;
}

/* Each frame of a .tbc file is a line longer than the signal's. */
static bool is_unbroken(const struct source *source, const struct survey *survey)
{
	off_t size = source->planes[0].size;

	if (survey->num_vertical >= 3)
		return fabs((survey->vertical[2] - survey->vertical[0]) / survey->period -
			    source->lines) < 0.25;
	return size == (off_t)(2 * source->width * source->lines);
}

static void find_setup(struct source *source)
{
	const struct sidecar *sidecar = &source->sidecar;
	double range = sidecar->white - source->blanking;

	if (source->lines == 525 && sidecar->black && range > 0)
		source->setup = (sidecar->black - source->blanking) / range > 0.075 / 2 ?
				SETUP_7_5 : SETUP_NONE;
}

int tbc_start(struct source *source, const struct source_options *options,
	      struct sighting *seen)
{
	const char *sidecar = source->sidecar_path;
	const struct survey *survey = &seen->survey;
	const struct raster *raster = raster_find(lround(survey->period), survey->lines);
	const struct infile *in = source->planes;
	double rate;

	source->width = sidecar ? source->sidecar.width : raster ? raster->width : 0;
	source->lines = sidecar ? 2 * source->sidecar.height - 1 : raster ? raster->lines : 0;
	source->height = source->lines + 1;
	source->blanking = lround(survey->blanking);
	source->aligned = true;
	source->read = read_frame;

	if (!sidecar && (!raster || is_unbroken(source, survey)))
		return fail("%s is not laid out as a .tbc file; try --%sraw u16 --%srate %.0f",
			    in->name, options->prefix, options->prefix,
			    survey->period * line_rate(survey->lines));
	if (sidecar && check_sidecar(source, seen, sidecar))
		return -1;
	if (!source->sidecar.listed)
		source->sidecar.starts_second = signal_parity(source, seen) == PARITY_SECOND;
	if (in->size >= 0 && in[source->num_planes - 1].size >= 0)
		source->frames = ceil((in->size / 2.0 / field_size(source) -
				       source->sidecar.starts_second) / 2);
	find_setup(source);
	rate = source->width * line_rate(source->lines);
	if (source_find_colour(source, seen, SAMPLE_U16, &rate))
		return -1;
	/* A width of its own says more than a tape's weak or wandering burst. */
	raster = raster_find(source->width, source->lines);
	if (raster && raster->std & V4L2_STD_MN & ~V4L2_STD_NTSC)
		source->colour = raster;
	return 0;
}
