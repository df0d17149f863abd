// SPDX-License-Identifier: GPL-2.0
/* The data lines of a capture, in the format of a board's raw VBI node. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "datalines.h"
#include "util/util.h"

#define RATE		27000000
#define OFFSET		216
#define BLANKING	60
#define SYNC_DEPTH	60

/* A raw stream's vertical interval may begin in the frame before. */
#define KEPT_LINES	40

/* Group 1 of EN 300 294, with its parity bit: full format 16:9, anamorphic */
#define WSS_ASPECT	0x0f
#define WSS_ANAMORPHIC	0x07

static unsigned int first_line(unsigned int lines, bool second)
{
	return lines == 525 ? (second ? 273 : 10) : (second ? 318 : 6);
}

static unsigned int field_rows(unsigned int lines)
{
	return lines == 525 ? 12 : 18;
}

size_t datalines_size(const struct datalines *data)
{
	return 2 * field_rows(data->lines) * DATALINES_SAMPLES;
}

static double nearest_edge(const struct survey *survey, double place)
{
	double best = INFINITY;

	for (size_t i = 0; i < survey->num_edges; i++)
		if (fabs(survey->edges[i] - place) < fabs(best - place))
			best = survey->edges[i];
	return best;
}

/* A Catmull-Rom curve, @t of the way from @s[0] to @s[1]. */
static float interpolate(const float *s, float t)
{
	return s[0] + t / 2 * (s[1] - s[-1] + t * (2 * s[-1] - 5 * s[0] + 4 * s[1] - s[2] +
						   t * (3 * (s[0] - s[1]) + s[2] - s[-1])));
}

static void take_line(uint8_t *row, const struct survey *survey, const float *samples, double edge,
		      unsigned int lines)
{
	double step = survey->period * line_rate(lines) / RATE;
	double gain = SYNC_DEPTH / survey_depth(survey);

	for (unsigned int i = 0; i < DATALINES_SAMPLES; i++) {
		double at = edge + (OFFSET + i) * step;
		double level = interpolate(samples + (size_t)at, at - (size_t)at);

		row[i] = MIN(MAX(BLANKING + 0.5 + gain * (level - survey->blanking), 0), 255);
	}
}

/* Takes the field whose vertical sync ends at @end, if its data end between @from and @to. */
static void take_field(struct datalines *data, const struct survey *survey, const float *samples,
		       double end, double from, double to)
{
	unsigned int lines = data->lines, rows = field_rows(lines);
	double period = survey->period, start = end - vertical_end(lines) * period;
	double off = remainder((nearest_edge(survey, end + 8 * period) - start) / period, 1);
	bool second = fabs(off) > 0.25;
	double edge = start + (first_line(lines, second) - 1 - second * lines / 2.0) * period;
	double last = edge + (rows + 0.25) * period;

	if (edge < period || last <= from || last > to)
		return;
	for (unsigned int row = 0; row < rows; row++) {
		double found = nearest_edge(survey, edge + row * period);

		take_line(data->rows[second * rows + row], survey, samples,
			  fabs(found - edge - row * period) < 0.1 * period ? found :
			  edge + row * period, lines);
	}
}

static void take_fields(struct datalines *data, unsigned int lines, const struct survey *survey,
			const float *samples, size_t from, size_t to)
{
	data->lines = lines;
	memset(data->rows, BLANKING, sizeof(data->rows));
	for (size_t i = 0; i < survey->num_vertical && survey_depth(survey) > 0; i++)
		take_field(data, survey, samples, survey->vertical[i], from, to);
}

void datalines_read(struct datalines_reader *reader, const struct source *source,
		    const uint16_t *frame, struct datalines *data)
{
	size_t kept = KEPT_LINES * source->width, size = source->lines * source->width;

	if (reader->window) {
		memcpy(reader->window, reader->window + size, kept * sizeof(float));
	} else {
		reader->window = xalloc((kept + size) * sizeof(float));
		for (size_t i = 0; i < kept; i++)
			reader->window[i] = source->blanking;
	}
	samples_to_float(reader->window + kept, frame, size, SAMPLE_U16);
	survey_sync(&reader->survey, reader->window, kept + size);
	take_fields(data, source->lines, &reader->survey, reader->window, kept, kept + size);
}

void datalines_reader_free(struct datalines_reader *reader)
{
	free(reader->window);
	reader->window = NULL;
}

unsigned int datalines_slice(struct datalines *data, unsigned int services,
			     vbi_sliced sliced[DATALINES_MOST])
{
	vbi_raw_decoder decoder;
	unsigned int count = 0;

	vbi_raw_decoder_init(&decoder);
	decoder.scanning = data->lines;
	decoder.sampling_format = VBI_PIXFMT_YUV420;
	decoder.sampling_rate = RATE;
	decoder.bytes_per_line = DATALINES_SAMPLES;
	decoder.offset = OFFSET;
	decoder.synchronous = TRUE;
	for (unsigned int field = 0; field < 2; field++) {
		decoder.start[field] = first_line(data->lines, field);
		decoder.count[field] = field_rows(data->lines);
	}
	if (vbi_raw_decoder_add_services(&decoder, services, 1))
		count = vbi_raw_decode(&decoder, (uint8_t *)data->rows, sliced);
	vbi_raw_decoder_destroy(&decoder);
	return count;
}

bool datalines_say_wide(const struct sighting *seen)
{
	vbi_sliced sliced[DATALINES_MOST];
	struct datalines data;

	if (seen->survey.lines != 625)
		return false;
	take_fields(&data, 625, &seen->survey, seen->samples, 0, seen->count);
	return datalines_slice(&data, VBI_SLICED_WSS_625, sliced) &&
	       (sliced->data[0] & WSS_ASPECT) == WSS_ANAMORPHIC;
}
