// SPDX-License-Identifier: GPL-2.0
/* Reads an unbroken stream of samples, at any rate and with any levels, and CVBS files. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "advice.h"
#include "resampler.h"
#include "source.h"
#include "util/util.h"

/* Levels in a frame: room for a third more sync, and for peaks of 160 IRE. */
#define BLANKING	16384
#define SYNC_DEPTH	12288

/* Rates this close to the raster's are not resampled. */
#define SAME_RATE	0.00002

/* How far off the line rate may be; and with a sound burst, which is what the TA8880 holds. */
#define LINE_TOLERANCE	0.02
#define LINE_HOLD	0.045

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
		if (i && !got && count && !from && source_check_end(source))
			return -1;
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

static int finish_frame(struct source *source, uint16_t *frame, const uint16_t *previous,
			ssize_t have)
{
	if (have < 0)
		return -1;
	amplifier_run(&source->amplifier, frame, source_chroma(source, frame), have);
	if ((size_t)have < source_plane_size(source))
		return source_complete(source, frame, previous, have);
	return 1;
}

static int read_frame(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	ssize_t size = source_plane_size(source), have = read_field(source, frame, 0, size / 2);

	if (have == size / 2)
		have = read_field(source, frame, have, size);
	return finish_frame(source, frame, previous, have);
}

/* A CVBS file is cut by counting. PAL's spare samples are a cycle of the subcarrier. */
static int read_counted(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	ssize_t have = read_span(source, frame, 0, source_plane_size(source));
	uint16_t spare[SAME_FRAME];

	for (unsigned int i = 0; i < source->num_planes && have > 0; i++)
		if (resampler_read(source->raw[i], spare, source->spare) < 0)
			return -1;
	if (have > 0)
		source_mark(source, source->field++, 0, have);
	return finish_frame(source, frame, previous, have);
}

static int refuse_rate(struct source *source, const struct survey *survey, double rate)
{
	return refuse_with_advice(source, xasprintf("%s has %.0f lines a second at %.0f Hz",
						    source->planes[0].name, rate / survey->period,
						    rate));
}

/* Settles the number of lines and the rate, which the burst has a say in. */
static int find_rate(struct source *source, const struct sighting *seen, struct tour *tour)
{
	const struct source_options *options = &source->options;
	const struct survey *survey = &seen->survey;
	double rate = options->rate ?: source->stated_rate, nominal, off;
	double between = (line_rate(525) + line_rate(625)) / 2;

	source->lines = survey->lines ?: rate / survey->period > between ? 525 : 625;
	nominal = survey_rate(survey, source->lines);
	if (!rate)
		rate = fabs(options->likely_rate / nominal - 1) < 0.002 ? options->likely_rate :
									  nominal;
	off = fabs(rate / nominal - 1);
	if (off > LINE_HOLD && options->rate)
		return refuse_rate(source, survey, rate);
	if (source_tour(source, seen, off > LINE_HOLD ? nominal : rate, tour))
		return -1;
	if (off > LINE_TOLERANCE && !(tour->colour && tour->rate == rate)) {
		if (options->rate)
			return refuse_rate(source, survey, rate);
		tour->rate = nominal;
	}
	if (tour->rate < 0.95 * RAW_MIN_RATE || tour->rate > 1.05 * RAW_MAX_RATE)
		return refuse_rate(source, survey, tour->rate);
	return 0;
}

/* A capture may begin with a player's menu in one standard, and go on in the other. */
static int settle(struct source *source, struct sighting *seen, struct tour *tour)
{
	off_t first = seen->offset, other;
	int found;

	if (find_rate(source, seen, tour))
		return -1;
	other = source->planes[0].size < 0 ? -1 : tour_elsewhere(tour, seen);
	if (other < 0)
		return 0;
	found = sighting_at(seen, source->planes, other) ?:
		sighting_at(seen, source->planes, first);
	if (found < 0)
		return -1;
	source_find_aspect(source, seen);
	return find_rate(source, seen, tour);
}

/* The level about which the chroma swings, in the units of the sighting. */
static int find_chroma_zero(struct source *source, struct sighting *seen, double *zero)
{
	ssize_t count = sighting_read(seen, &source->planes[1], seen->offset, seen->samples,
				      seen->count);

	*zero = 0;
	for (ssize_t i = 0; i < count; i++)
		*zero += seen->samples[i];
	*zero /= MAX(count, 1);
	return count < 0 ? -1 : 0;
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

/* Takes a CVBS file by its sidecar's word, if the signal lies where that says. */
static bool start_counted(struct source *source, const struct sighting *seen, double *frame)
{
	const struct sidecar *s = &source->sidecar;
	size_t size = lround(s->cvbs.rate * source->lines / line_rate(source->lines));

	if (!s->cvbs.framed || sidecar_lines(s) != source->lines ||
	    fabs(seen->survey.period - s->width) > 0.1 ||
	    !fieldsync_init(&source->fieldsync, seen, s->width, source->lines, size))
		return false;
	/* The format lets a frame's fields be in either order. */
	if (fabs(remainder(find_frame(seen, source->lines), size)) > size / 4 &&
	    seen->survey.lines && fabs(remainder(seen->survey.field_lines, 1)) > 0.25) {
		source->fieldsync.width = 0;
		return false;
	}
	source->width = s->width;
	source->height = source->lines;
	source->spare = size - source_plane_size(source);
	source->aligned = true;
	source->read = read_counted;
	*frame = size;
	return true;
}

/* Sets the frame's size. Gives the rate that the samples are to have, or 0 after an error. */
static double start_stream(struct source *source, const struct sighting *seen, double rate,
			   double frame)
{
	const struct raster *raster = source->colour ?: raster_plain(source->lines);
	double target = raster->width * line_rate(raster->lines);
	double stated = source->options.rate ?: source->stated_rate;

	if (stated && rate != stated)
		notice("%s: its signal shows a rate of %.0f Hz, which is used",
		       source->planes[0].name, rate);
	if (fabs(rate / target - 1) < SAME_RATE)
		target = rate;
	source->width = raster->width;
	source->height = raster->lines;
	source->framer.width = raster->width;
	source->read = read_frame;
	if (skip_to_frame(source, seen, sample_size(seen->type)))
		return 0;
	source->aligned &= fabs(frame * target / rate - source_plane_size(source)) < SAME_FRAME;
	return target;
}

int raw_start(struct source *source, struct sighting *seen)
{
	double zeroes[2] = {}, gain, target, frame;
	off_t size = sample_size(seen->type);
	struct infile *in = source->planes;
	struct levels levels;
	struct tour tour;

	if (settle(source, seen, &tour))
		return -1;
	if (source->sidecar.cvbs.present && sidecar_lines(&source->sidecar) != source->lines) {
		notice("%s says %s, but the signal has %u lines: going by the signal",
		       source->paths[FILE_SIDECAR], source->sidecar.system, source->lines);
		source->sidecar.white = 0;
	}
	if (source_weigh(source, &tour, &levels) ||
	    (source->num_planes == 2 && find_chroma_zero(source, seen, &zeroes[1])))
		return -1;
	frame = seen->survey.period * source->lines;
	target = start_counted(source, seen, &frame) ? tour.rate :
						       start_stream(source, seen, tour.rate, frame);
	if (!target)
		return -1;
	source->sighted = MAX(sighting_line(seen, 0.5) - in->position / size, 0) / frame;
	if (in->size >= 0 && in[source->num_planes - 1].size >= 0)
		source->frames = ceil((in->size - in->position) / size / frame - 0.04);

	gain = SYNC_DEPTH / MAX(levels.depth, levels.sync);
	zeroes[0] = levels.blanking;
	levels.blanking = BLANKING;
	levels.sync *= gain;
	levels.depth *= gain;
	levels.lift *= gain;
	source->framer.slice = BLANKING - levels.sync / 2;
	source_start_mending(source, &levels, source->read == read_counted);
	for (unsigned int i = 0; i < source->num_planes; i++) {
		source->raw[i] = resampler_new(&in[i], seen->type, tour.rate, target,
					       seen->inverted ? -gain : gain,
					       (i ? CHROMA_ZERO : BLANKING) - gain * zeroes[i]);
		if (!source->raw[i])
			return -1;
	}
	return 0;
}
