// SPDX-License-Identifier: GPL-2.0
/* Lays lines end to end on the sample clock, with a tape's faults of timing and level. */
#include <math.h>
#include <stdlib.h>

#include "generate.h"
#include "util/util.h"

/* Lines are joined this long before the sync edge, in the front porch. */
#define JOIN_US			0.6
/* Video heads are switched this many half lines before vertical sync. */
#define HEAD_SWITCH_HALVES	14

/* Each fault has its own random sequence, so that adding one leaves the others as they were. */
struct stream {
	const struct gen_options *options;
	struct gen_output *output;
	struct gen_coder coder;
	struct gen_components components;
	struct gen_buffer chroma;
	double rate;
	int64_t position;
	uint64_t noise_random;
	uint64_t jitter_random;
	uint64_t dropout_random;
};

/* How late the line is, in lines. */
static double timing_error(struct stream *stream, const struct gen_line *line)
{
	const struct gen_options *options = stream->options;
	int64_t head = line->field + (line->half >= line->halves - HEAD_SWITCH_HALVES);
	double late = (head & 1) * options->head_switch / line->period;
	float random[2];

	gen_gaussians(&stream->jitter_random, random);
	late += random[0] * options->jitter / 1000 / line->period;
	if (options->num_skews) {
		/* The vertical interval belongs to the first band. */
		int halves = line->halves - line->system->raster->pulses - 1;

		late += options->skew[line->half * options->num_skews / halves %
				      options->num_skews];
	}
	return late;
}

/* A dropout is 2 to 20 us of one level, without chroma, within a line's picture. */
static void add_dropout(struct stream *stream, const struct gen_line *line, float *y, float *c)
{
	const struct gen_options *options = stream->options;
	double chance = options->dropouts / (line->system->raster->rows / 2);
	double length, from;

	if (line->to <= line->from || gen_uniform(&stream->dropout_random) >= chance)
		return;

	length = 2 + 18 * gen_uniform(&stream->dropout_random);
	from = line->from + (line->to - line->from - length) * gen_uniform(&stream->dropout_random);
	for (int i = 0; i < line->count; i++) {
		float gate = gen_gate(line->time + i * line->step, from, from + length, 0.1);

		y[i] += gate * (options->dropout_level / 100 - y[i]);
		c[i] *= 1 - gate;
	}
}

static void add_channel(struct stream *stream, const struct gen_line *line, float *y, float *c)
{
	const struct gen_options *options = stream->options;
	const struct tv_raster *framing = options->system->raster;
	double field_samples = options->width * framing->lines / 2;
	double lost_from = options->loss[0] * field_samples - line->first;
	double lost_to = lost_from + options->loss[1] * field_samples;
	double mains = 2 * M_PI * (framing->lines == 525 ? 60 : 50) / stream->rate;
	float hum = options->hum / 200 * sin(mains * line->first);
	float hum_slope = options->hum / 200 * cos(mains * line->first) * mains;
	float offset = options->offset / 100, noise = options->noise / 100;
	float gain = options->gain;

	for (int i = ceil(fmin(fmax(lost_from, 0), line->count));
	     i < line->count && i < lost_to; i++) {
		y[i] = 0;
		c[i] = 0;
	}
	for (int i = 0; i < line->count; i++) {
		y[i] = gain * y[i] + offset + hum + hum_slope * i;
		c[i] *= gain;
	}

	/* One pair serves Y and C of a sample, or two samples of a composite signal. */
	for (int i = 0; noise && i < line->count; i += options->svideo ? 1 : 2) {
		float random[2];

		gen_gaussians(&stream->noise_random, random);
		y[i] += noise * random[0];
		*(options->svideo ? &c[i] : &y[i + 1]) += noise * random[1];
	}
}

static int write_line(struct stream *stream, const struct gen_picture *picture,
		      const struct gen_line *line)
{
	float *y = stream->components.y.s, *c = stream->chroma.s;

	gen_draw(stream->options, picture, line, &stream->components);
	gen_encode(&stream->coder, line, &stream->components, c);
	gen_add_sync(stream->options, line, y);
	if (stream->options->caption)
		gen_add_caption(stream->options->caption, line, y);
	add_dropout(stream, line, y, c);
	add_channel(stream, line, y, c);
	stream->position += line->count;
	return gen_output_write(stream->output, y, c, line->count);
}

/* Writes @system, from @start lines into its first frame, until the stream has @end samples. */
static int write_system(struct stream *stream, const struct tv_system *system,
			const struct gen_picture *picture, double start, int64_t end)
{
	const struct gen_options *options = stream->options;
	const struct tv_raster *raster = system->raster;
	double samples = stream->rate / (raster->lines * gen_frame_hz(raster)) /
			 (1 + options->line_rate / 100);
	double origin = stream->position - start * samples;
	struct gen_line line, next = { .system = system };
	double edge, next_edge;

	gen_place_line(options, fmax(start - 2, 0), &next);
	next_edge = origin + (next.index + timing_error(stream, &next)) * samples;

	while (stream->position < end) {
		double join;

		line = next;
		edge = next_edge;
		gen_place_line(options, line.index + 1, &next);
		next_edge = origin + (next.index + timing_error(stream, &next)) * samples;

		line.step = line.period / samples;
		join = fmin(ceil(next_edge - JOIN_US / line.step), end);
		line.first = stream->position;
		line.count = fmin(join - line.first, GEN_MAX_LINE - GEN_MARGIN);
		line.time = (line.first - edge) * line.step;
		if (line.count > 0 && write_line(stream, picture, &line))
			return -1;
	}
	return 0;
}

static int write_file(struct stream *stream, struct gen_picture *pictures[2])
{
	const struct gen_options *options = stream->options;
	int64_t frame = options->width * options->system->raster->lines;
	double first_frames = options->next_system ? options->switch_frame : options->frames;
	int ret;

	stream->output = gen_output_open(options);
	if (!stream->output)
		return -1;

	ret = write_system(stream, options->system, pictures[0], options->start,
			   first_frames * frame);
	if (!ret && options->next_system)
		ret = write_system(stream, options->next_system, pictures[1], 0,
				   options->frames * frame);
	return gen_output_close(stream->output, ret);
}

/* Returns 0, or -1 after printing why not. */
int gen_stream(const struct gen_options *options)
{
	const struct tv_system *systems[2] = { options->system, options->next_system };
	struct stream *stream = xalloc(sizeof(*stream));
	struct gen_picture *pictures[2] = { };
	int ret = 0;

	stream->options = options;
	stream->rate = gen_sample_rate(options);
	stream->noise_random = (uint64_t)options->seed << 2;
	stream->jitter_random = stream->noise_random + 1;
	stream->dropout_random = stream->noise_random + 2;
	gen_coder_init(&stream->coder, options);

	for (int i = 0; i < 2 && !ret && options->picture && systems[i]; i++) {
		pictures[i] = gen_picture_load(options->picture, systems[i]->raster->rows);
		ret = pictures[i] ? 0 : -1;
	}
	if (!ret)
		ret = write_file(stream, pictures);

	free(pictures[0]);
	free(pictures[1]);
	free(stream);
	return ret;
}
