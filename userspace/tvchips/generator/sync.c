// SPDX-License-Identifier: GPL-2.0
/* The raster: what each line is, and its sync pulses. */
#include <math.h>

#include "generate.h"

#define SYNC_US		gen_us(TV_SYNC_NS)

static int field_halves(const struct gen_options *options, const struct tv_raster *raster)
{
	if (options->field_lines)
		return lround(2 * options->field_lines);
	return options->progressive ? raster->lines - 1 : raster->lines;
}

static void place_picture(const struct gen_options *options, struct gen_line *line)
{
	const struct tv_raster *raster = line->system->raster;
	enum tv_span span = tv_span_at(raster, line->half, line->halves);
	int second = line->half & 1, row;

	line->from = gen_us(raster->active_ns);
	line->to = line->period - gen_us(TV_FRONT_PORCH_NS);
	if (span == TV_SPAN_NONE)
		line->to = 0;
	else if (span == TV_SPAN_FIRST_HALF)
		line->to -= line->period / 2;
	else if (span == TV_SPAN_SECOND_HALF && !options->progressive)
		line->from += line->period / 2;

	/* The first field is the lower one of 525 lines and the upper one of 625. */
	row = 2 * tv_field_row(raster, line->half) + (second != (raster->lines == 525));
	line->row = fmin(fmax(row, 0), raster->rows - 1);
}

/* Fills in all but the samples' positions, for line @index of @line->system. */
void gen_place_line(const struct gen_options *options, int64_t index, struct gen_line *line)
{
	const struct tv_raster *raster = line->system->raster;
	int halves = field_halves(options, raster);
	int64_t half = 2 * (index - (raster->sync_line - 1)) + halves;

	line->index = index;
	line->frame = index / halves;
	line->number = index % halves + 1;
	line->field = half / halves - 1;
	line->half = half % halves;
	line->halves = halves;
	line->period = 1e6 / (raster->lines * gen_frame_hz(raster));
	place_picture(options, line);
}

static void add_pulse(const struct gen_line *line, float *y, double from, double width,
		      double level)
{
	double edge = gen_us(line->system->raster->edge_ns);
	int first = fmax((from - edge - line->time) / line->step, 0);
	int end = fmin((from + width + edge - line->time) / line->step + 1, line->count);

	for (int i = first; i < end; i++)
		y[i] += level * gen_gate(line->time + i * line->step, from, from + width, edge);
}

/* Width of the pulse that starts the line (@second = 0) or its second half; 0 for none. */
static double pulse_width(const struct gen_options *options, const struct gen_line *line,
			  int second)
{
	const struct tv_raster *raster = line->system->raster;

	if (options->progressive) {
		if (second)
			return 0;
		return line->half < 6 ? line->period - SYNC_US : SYNC_US;
	}
	switch (tv_pulse_at(raster, line->half, line->halves, second)) {
	case TV_PULSE_BROAD:
		return line->period / 2 - SYNC_US;
	case TV_PULSE_EQUALISING:
		return gen_us(raster->equalising_ns);
	case TV_PULSE_LINE:
		return SYNC_US;
	default:
		return 0;
	}
}

/*
 * Eight lines of the vertical interval get pairs of a false sync pulse and a
 * bright pulse, whose level steps between 120% and black as fields pass. The six
 * lines before the equalising pulses get a bright pulse on the back porch.
 */
static void add_copy_protection(const struct gen_line *line, float *y)
{
	const struct tv_raster *raster = line->system->raster;
	int after_sync = (line->half + 1) / 2;
	int halves_left = line->halves - raster->pulses - line->half;
	double bright = 0.4 * (3 - (line->field + 1) / 4 % 4);

	if (after_sync >= 8 && after_sync < 16) {
		for (int pair = 0; pair < 6; pair++) {
			add_pulse(line, y, 11 + 8 * pair, 2.2, -gen_sync_depth(raster));
			add_pulse(line, y, 13.4 + 8 * pair, 3, bright);
		}
	}
	if (halves_left > 0 && halves_left <= 12)
		add_pulse(line, y, SYNC_US + 0.2, 3, 1);
}

void gen_add_sync(const struct gen_options *options, const struct gen_line *line, float *y)
{
	for (int second = 0; second < 2; second++) {
		double width = pulse_width(options, line, second);

		if (width)
			add_pulse(line, y, second * line->period / 2, width,
				  -gen_sync_depth(line->system->raster));
	}
	if (options->copy_protection)
		add_copy_protection(line, y);
}
