// SPDX-License-Identifier: GPL-2.0
/* Reads an unbroken stream of samples, at any rate and with any levels. */
#include <math.h>
#include <string.h>

#include "resampler.h"
#include "source.h"
#include "util/util.h"

/* Levels in a frame: room for a third more sync, and for peaks of 160 IRE. */
#define BLANKING	16384
#define SYNC_DEPTH	12288

/* Rates this close to the raster's are not resampled. */
#define SAME_RATE	0.00002

/* PAL at four times its subcarrier has 4 samples a frame more than 625 lines of 1135. */
#define SAME_FRAME	6

/* A stream that starts this few lines into a frame has all of that frame's picture. */
#define BLANK_LINES	20

/* Reads samples @from up to @to of each plane. Returns where the shortest ended. */
static ssize_t read_span(struct source *source, uint16_t *frame, size_t from, size_t to)
{
	size_t count = to - from;

	for (unsigned int i = 0; i < source->num_planes; i++) {
		ssize_t got = resampler_read(source->raw[i],
					     frame + i * source_plane_size(source) + from, count);

		if (got < 0)
			return -1;
		if (i && !got && count && !from && !source->frames)
			return source_planes_differ(source);
		count = got;
	}
	return from + count;
}

/* Reads half a frame, with the slip that keeps it in its place. Returns as read_span(). */
static ssize_t read_field(struct source *source, uint16_t *frame, size_t from, size_t to)
{
	struct framer *framer = &source->framer;
	ssize_t cut = from + (framer->slip ? framer->cut : 0);
	ssize_t end = read_span(source, frame, from, cut);
	int slip;

	if (end < cut)
		return end;
	slip = framer->slip ? framer_confirm(framer, frame + from) : 0;
	if (slip > 0 && read_span(source, frame, cut, cut + slip) < 0)
		return -1;
	for (unsigned int i = 0; slip < 0 && i < source->num_planes; i++) {
		uint16_t *at = frame + i * source_plane_size(source) + cut;

		memcpy(at, at + slip, -slip * sizeof(*at));
	}
	end = read_span(source, frame, slip < 0 ? cut - slip : cut, to);
	if (end == (ssize_t)to)
		framer_measure(framer, frame + from, to - from);
	return end;
}

static int read_frame(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	ssize_t size = source_plane_size(source), have = read_field(source, frame, 0, size / 2);

	if (have == size / 2)
		have = read_field(source, frame, have, size);
	if (have < size)
		return have < 0 ? -1 : source_complete(source, frame, previous, have);
	return 1;
}

static int find_rate(struct source *source, const struct source_options *options,
		     const struct survey *survey, double *rate)
{
	double measured = *rate / survey->period, nominal;

	source->lines = survey->lines ?: measured > (line_rate(525) + line_rate(625)) / 2 ?
					 525 : 625;
	nominal = survey->period * line_rate(source->lines);
	if (!*rate)
		*rate = fabs(options->likely_rate / nominal - 1) < 0.002 ? options->likely_rate :
									   nominal;
	if (fabs(*rate / nominal - 1) > 0.02)
		return fail("%s has %.0f lines a second at %.0f Hz; --%srate should be near %.0f",
			    source->planes[0].name, measured, *rate, options->prefix, nominal);
	return 0;
}

static double mean(const float *samples, size_t count)
{
	double sum = 0;

	for (size_t i = 0; i < count; i++)
		sum += samples[i];
	return sum / count;
}

/* A place in the file where a first field starts, in samples; NAN if none was seen. */
static double find_frame(const struct sighting *seen, unsigned int lines)
{
	const struct survey *survey = &seen->survey;
	size_t edge = 0;

	for (size_t i = 0; i < survey->num_vertical; i++) {
		double end = survey->vertical[i], rows;

		while (edge + 1 < survey->num_edges && survey->edges[edge] < end)
			edge++;
		rows = (end - survey->edges[edge]) / survey->period;
		if (fabs(remainder(rows - vertical_end(lines), 1)) < 0.2)
			return seen->offset + end - vertical_end(lines) * survey->period;
	}
	return NAN;
}

/* Passes over what comes before the first whole frame, which would make a torn picture. */
static int skip_to_frame(struct source *source, const struct sighting *seen, size_t sample_bytes)
{
	double period = seen->survey.period, frame = period * source->lines;
	double start = fmod(find_frame(seen, source->lines) + frame, frame);
	ssize_t whole;
	char byte;

	source->aligned = fabs(remainder(start, frame)) < 0.2 * period;
	if (seen->offset || source->aligned || !(start < frame - BLANK_LINES * period))
		return 0;
	whole = infile_peek(source->planes, (off_t)(start + frame - period) * sample_bytes,
			    &byte, 1);
	if (whole <= 0)
		return whole;

	notice("%s starts within a frame: its first %.0f lines are left out",
	       source->planes[0].name, start / period);
	for (unsigned int i = 0; i < source->num_planes; i++)
		if (infile_skip(&source->planes[i], lround(start) * sample_bytes))
			return -1;
	source->aligned = true;
	return 0;
}

/* Sets the frame's size, and returns the rate that the samples are to have. */
static double fit_raster(struct source *source, const struct raster *raster, double rate)
{
	double target = raster->width * line_rate(raster->lines);

	source->width = raster->width;
	source->height = raster->lines;
	source->blanking = BLANKING;
	source->framer.width = raster->width;
	source->framer.slice = BLANKING - SYNC_DEPTH / 2;
	return fabs(rate / target - 1) < SAME_RATE ? rate : target;
}

int raw_start(struct source *source, const struct source_options *options,
	      struct sighting *seen)
{
	const struct survey *survey = &seen->survey;
	double gain = SYNC_DEPTH / (survey->blanking - survey->tip);
	double offsets[2] = { BLANKING - gain * survey->blanking };
	double rate = options->rate, target, frame;
	size_t size = sample_size(options->type);
	struct infile *in = source->planes;
	const struct raster *raster;

	if (find_rate(source, options, survey, &rate) ||
	    source_find_colour(source, seen, options->type, &rate))
		return -1;
	offsets[1] = CHROMA_ZERO - gain * mean(seen->samples, seen->count);
	raster = source->colour ?: &rasters[source->lines == 525 ? RASTER_NTSC : RASTER_PAL];
	if (options->rate && rate != options->rate)
		notice("%s: sync and burst show a rate of %.0f Hz, which is used", in->name, rate);

	target = fit_raster(source, raster, rate);
	frame = survey->period * source->lines;
	if (skip_to_frame(source, seen, size))
		return -1;
	source->aligned &= fabs(frame * target / rate - source_plane_size(source)) < SAME_FRAME;
	source->read = read_frame;
	if (in->size >= 0 && in[source->num_planes - 1].size >= 0)
		source->frames = ceil((in->size - in->position) / size / frame - 0.04);

	for (unsigned int i = 0; i < source->num_planes; i++) {
		source->raw[i] = resampler_new(&in[i], options->type, rate, target, gain,
					       offsets[i]);
		if (!source->raw[i])
			return -1;
	}
	return 0;
}
