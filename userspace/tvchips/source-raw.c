// SPDX-License-Identifier: GPL-2.0
/* Reads an unbroken stream of samples, at any rate and with any levels. */
#include <math.h>
#include <string.h>

#include "resampler.h"
#include "source.h"
#include "util.h"

/* Levels in a frame: room for a third more sync, and for peaks of 160 IRE. */
#define BLANKING	16384
#define SYNC_DEPTH	12288

/* Rates this close to the raster's are not resampled. */
#define SAME_RATE	0.00002

/* PAL at four times its subcarrier has 4 samples a frame more than 625 lines of 1135. */
#define PAL_SURPLUS	4

/* A place in a broad pulse, where samples are not missed; else the frame's end. */
static size_t find_broad_pulse(const uint16_t *samples, size_t count, unsigned int width)
{
	const size_t step = 15;
	size_t low = 0;

	for (size_t i = 0; i < count; i += step) {
		low = samples[i] < BLANKING - SYNC_DEPTH / 2 ? low + step : 0;
		if (low > width / 4)
			return i - low / 2;
	}
	return count - PAL_SURPLUS;
}

/* Cuts one subcarrier cycle out of vertical sync, so that frames keep their place. */
static int drop_surplus(struct source *source, uint16_t *frame)
{
	size_t size = source_plane_size(source), surplus = source->surplus;
	size_t cut = find_broad_pulse(frame, size, source->width);

	for (unsigned int i = 0; i < source->num_planes; i++, frame += size) {
		memmove(frame + cut, frame + cut + surplus,
			(size - cut - surplus) * sizeof(*frame));
		if (resampler_read(source->raw[i], frame + size - surplus, surplus) < 0)
			return -1;
	}
	return 0;
}

static int read_frame(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	size_t size = source_plane_size(source), have = size;

	for (unsigned int i = 0; i < source->num_planes; i++) {
		ssize_t got = resampler_read(source->raw[i], frame + i * size, size);

		if (got < 0)
			return -1;
		if (i && !got && have == size && !source->frames)
			return source_planes_differ(source);
		if ((size_t)got < have)
			have = got;
	}
	if (have < size)
		return source_complete(source, frame, previous, have);
	return source->surplus && drop_surplus(source, frame) ? -1 : 1;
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

/* Sets the frame's size, and returns the rate that the samples are to have. */
static double fit_raster(struct source *source, const struct raster *raster,
			 const struct sighting *seen, double rate)
{
	const struct survey *survey = &seen->survey;
	double target = raster->width * line_rate(raster->lines), frame, row;

	if (fabs(rate / target - 1) < SAME_RATE)
		target = rate;
	frame = survey->period * target / rate * raster->lines;

	source->width = raster->width;
	source->height = raster->lines;
	if (raster->width == rasters[RASTER_PAL].width &&
	    fabs(frame - source_plane_size(source) - PAL_SURPLUS) < PAL_SURPLUS / 2)
		source->surplus = PAL_SURPLUS;

	row = fmod((seen->offset + survey->vertical[0]) / survey->period, raster->lines);
	source->aligned = field_parity(raster->lines, row) == PARITY_FIRST &&
			  fabs(frame - source_plane_size(source) - source->surplus) < 2;
	return target;
}

int raw_start(struct source *source, const struct source_options *options,
	      struct sighting *seen)
{
	const struct survey *survey = &seen->survey;
	double gain = SYNC_DEPTH / (survey->blanking - survey->tip);
	double offsets[2] = { BLANKING - gain * survey->blanking };
	double rate = options->rate, target;
	struct infile *in = source->planes;
	const struct raster *raster;

	if (find_rate(source, options, survey, &rate) ||
	    source_find_colour(source, seen, options->type, &rate))
		return -1;
	offsets[1] = CHROMA_ZERO - gain * mean(seen->samples, seen->count);
	raster = source->colour ?: &rasters[source->lines == 525 ? RASTER_NTSC : RASTER_PAL];
	if (options->rate && rate != options->rate)
		notice("%s: sync and burst show a rate of %.0f Hz, which is used", in->name, rate);

	target = fit_raster(source, raster, seen, rate);
	source->blanking = BLANKING;
	source->read = read_frame;
	if (in->size >= 0 && in[source->num_planes - 1].size >= 0)
		source->frames = ceil(in->size / sample_size(options->type) * target / rate /
				      (source_plane_size(source) + source->surplus) - 0.04);

	for (unsigned int i = 0; i < source->num_planes; i++) {
		source->raw[i] = resampler_new(&in[i], options->type, rate, target, gain,
					       offsets[i]);
		if (!source->raw[i])
			return -1;
	}
	return 0;
}
