// SPDX-License-Identifier: GPL-2.0
/* Reads a .tbc file: checks or works out its geometry, and pairs its fields into frames. */
#include <math.h>
#include <stdlib.h>

#include "advice.h"
#include "source.h"
#include "util/util.h"

enum parity {
	PARITY_UNKNOWN,
	PARITY_FIRST,
	PARITY_SECOND,
};

static size_t field_size(const struct source *source)
{
	return source_plane_size(source) / 2;
}

/* Returns the samples that all planes had. */
static ssize_t read_planes(struct source *source, uint16_t *frame, bool second)
{
	size_t size = field_size(source), have = size;

	for (unsigned int i = 0; i < source->num_planes; i++) {
		ssize_t got = infile_read(&source->planes[i], frame + (2 * i + second) * size,
					  size * sizeof(*frame));

		if (got < 0)
			return -1;
		if (got / sizeof(*frame) < have)
			have = got / sizeof(*frame);
		if (i && !got && source->planes[0].position > source->planes[1].position &&
		    source_check_end(source))
			return -1;
	}
	return have;
}

/* Reads the next field into a half of @frame. Padding becomes blanking, whatever it holds. */
static ssize_t read_field(struct source *source, uint16_t *frame, bool second)
{
	size_t size = field_size(source), field = source->field++;
	ssize_t have = field < source->forgotten ? (ssize_t)size :
						   read_planes(source, frame, second);

	frame += second * size;
	if (have <= 0)
		return have;
	if (!sidecar_is_pad(&source->sidecar, field)) {
		amplifier_run(&source->amplifier, frame, source_chroma(source, frame), have);
		source_mark(source, field, second * size, second * size + have);
		return have;
	}
	for (unsigned int plane = 0; plane < source->num_planes; plane++)
		for (ssize_t i = 0; i < have; i++)
			frame[2 * plane * size + i] = plane ? CHROMA_ZERO : source->blanking;
	return have;
}

int tbc_pass_padding(struct source *source)
{
	const struct sidecar *sidecar = &source->sidecar;
	size_t bytes = 2 * sidecar->width * sidecar->height;
	struct infile *in = source->planes;
	char last;

	if (in->size >= 0 || in[source->num_planes - 1].size >= 0)
		return 0;
	for (; sidecar_is_pad(sidecar, source->forgotten); source->forgotten++) {
		for (unsigned int i = 0; i < source->num_planes; i++) {
			ssize_t got = infile_peek(&in[i], bytes - 1, &last, 1);

			if (got <= 0)
				return got;
			infile_forget(&in[i], bytes);
		}
	}
	return 0;
}

static int finish(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have)
{
	if (source->unpaired && !source->rewound)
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
		/* tbc_start() has told of the file's first field. */
		source->unpaired += source->field > 1;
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
		size_t field = source->forgotten + position / field_size(source);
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

/* Each frame of a .tbc file is a line longer than the signal's. */
static bool is_unbroken(const struct source *source, const struct survey *survey,
			const struct raster *raster)
{
	off_t size = source->planes[0].size, line = 2 * raster->width;

	if (survey->num_vertical >= 3)
		return fabs(remainder((survey->vertical[2] - survey->vertical[0]) / survey->period,
				      (raster->lines + 1) / 2)) > 0.75;
	if (!survey->num_vertical)
		return size >= 0 && size % (line * (raster->lines + 1) / 2);
	return size == line * raster->lines;
}

/* The raster of the .tbc file that the signal shows by itself, or NULL. */
static const struct raster *measure_layout(const struct source *source, const struct survey *survey)
{
	const struct raster *raster = raster_find(lround(survey->period), survey->lines);

	return raster && !is_unbroken(source, survey, raster) ? raster : NULL;
}

/* How the sidecar is wrong, to be freed; or NULL. */
static char *contradiction(const struct source *source, const struct sighting *seen, double fields)
{
	const struct sidecar *sidecar = &source->sidecar;
	const struct survey *survey = &seen->survey;
	enum parity parity = signal_parity(source, seen);
	unsigned int width = lround(survey->period);

	if (fabs(survey->period / source->width - 1) > 0.01 ||
	    (width != source->width && raster_find(width, 0) &&
	     fabs(survey->period - width) < 0.05))
		return xasprintf("lines have %u samples, not %u", width, source->width);
	if (survey->lines && survey->lines != source->lines)
		return xasprintf("frames have %u lines, not %u", survey->lines, source->lines);
	if (source->planes[0].size >= 0 && fields <= sidecar->fields - 2)
		return xasprintf("the file has %.0f fields, not %.0f", floor(fields),
				 sidecar->fields);
	if (sidecar->listed && survey->lines && parity &&
	    parity != (sidecar->starts_second ? PARITY_SECOND : PARITY_FIRST))
		return xasprintf("the file starts with a %s field",
				 parity == PARITY_FIRST ? "first" : "second");
	return NULL;
}

static int check_sidecar(struct source *source, const struct sighting *seen)
{
	const char *name = source->paths[FILE_SIDECAR];
	const struct infile *in = source->planes;
	double fields = in->size / 2.0 / field_size(source), stated = source->sidecar.fields;
	char *how = contradiction(source, seen, fields), *problem;

	if (!how) {
		if (stated && fields >= stated + 1)
			notice("%s describes %.0f of %.0f fields; the rest are taken to alternate",
			       name, stated, floor(fields));
		return 0;
	}
	problem = xasprintf("%s contradicts %s: %s", name, in->name, how);
	free(how);
	if (!measure_layout(source, &seen->survey))
		return refuse_with_advice(source, problem);
	fail("%s (--no-sidecar ignores it)", problem);
	free(problem);
	return -1;
}

static int find_layout(struct source *source, const struct sighting *seen)
{
	const struct raster *raster = measure_layout(source, &seen->survey);
	const char *name = source->planes[0].name;

	if (!seen->fields && !raster)
		return refuse_with_advice(source,
					  xasprintf("%s is not laid out as a .tbc file", name));
	source->width = seen->fields ? seen->fields->width : raster->width;
	source->lines = seen->fields ? sidecar_lines(seen->fields) : raster->lines;
	source->height = source->lines + 1;
	if (seen->fields && check_sidecar(source, seen))
		return -1;
	if (source->sidecar.listed)
		return 0;
	source->sidecar.starts_second = signal_parity(source, seen) == PARITY_SECOND;
	if (!seen->survey.num_vertical)
		notice("%s has no field sync, and is taken to start with a first field", name);
	return 0;
}

int tbc_start(struct source *source, struct sighting *seen)
{
	const struct infile *in = source->planes;
	const struct raster *raster;
	struct levels levels;
	struct tour tour;

	if (find_layout(source, seen) ||
	    source_tour(source, seen, source->width * line_rate(source->lines), &tour) ||
	    source_weigh(source, &tour, &levels))
		return -1;
	if (source->sidecar.starts_second)
		notice("%s starts with a second field, which is left out", in->name);
	source->aligned = true;
	source->read = read_frame;
	source->sighted = (source->forgotten + sighting_line(seen, 0.5) / field_size(source)) / 2;
	if (in->size >= 0 && in[source->num_planes - 1].size >= 0)
		source->frames = ceil((in->size / 2.0 / field_size(source) -
				       source->sidecar.starts_second) / 2);
	/* A width of its own says more than a tape's weak or wandering burst. */
	raster = raster_find(source->width, source->lines);
	if (raster && raster->std & V4L2_STD_MN & ~V4L2_STD_NTSC) {
		source->colour = raster;
		source->systems = raster_bit(raster);
	}
	fieldsync_init(&source->fieldsync, seen, source->width, source->lines,
		       source_plane_size(source));
	source_start_mending(source, &levels, true);
	return 0;
}
