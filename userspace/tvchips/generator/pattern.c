// SPDX-License-Identifier: GPL-2.0
/* Test patterns, as functions of the position in a BT.601 picture. */
#include <math.h>
#include <string.h>

#include "generate.h"

#define BAR_PIXELS	(GEN_PIXELS / 8)
#define BAR_EDGE	2.0		/* pixels from 10% to 90%: 150 ns */
#define ZONE_MHZ	5.5		/* at the left and right edges */
#define OVER_WHITE_US	1.5

/* White, yellow, cyan, green, magenta, red, blue and black; white is always 100%. */
static void bar_colour(int bar, double level, float out[3])
{
	double on = bar ? level : 1;
	double rgb[3] = { bar & 2 ? 0 : on, bar & 4 ? 0 : on, bar & 1 ? 0 : on };

	gen_split_rgb(rgb, out);
}

static void bars(double x, const float colours[8][3], float out[3])
{
	int border = (x + 0.5) * (1.0 / BAR_PIXELS) + 0.5;
	float right = gen_step(x + 0.5 - border * BAR_PIXELS, BAR_EDGE);

	for (int c = 0; c < 3; c++)
		out[c] = colours[(border + 7) % 8][c] * (1 - right) +
			 colours[border % 8][c] * right;
}

/* A reference step of 80% and 20%, then six packets that swing between those levels. */
static double multiburst(double x, const struct tv_raster *raster)
{
	int bar = (int)(x / BAR_PIXELS) % 8;
	double within = x - bar * BAR_PIXELS;
	double swing = 0.3 * gen_gate(within, 6, BAR_PIXELS - 6, 2 * BAR_EDGE);

	if (bar < 2)
		return bar ? 0.5 - swing : 0.5 + swing;
	return 0.5 + swing * sin(2 * M_PI * (raster->multiburst_khz[bar - 2] / 1e3) *
				 (within - 6) / GEN_PIXEL_MHZ);
}

/* Rings that are round on a 4:3 screen, with a frequency in proportion to their radius. */
static double zone_plate(double x, int row, const struct tv_raster *raster)
{
	double dx = x - GEN_PIXELS / 2;
	double dy = (row - raster->rows / 2) * 0.75 * GEN_PIXELS / raster->rows;
	double cycles = (dx * dx + dy * dy) * ZONE_MHZ / GEN_PIXEL_MHZ / GEN_PIXELS;

	return 0.5 + 0.4 * cosf(2 * M_PI * (cycles - (int)cycles));
}

/* Fills @out with the line's picture, with set-up and blanking but without sync. */
void gen_draw(const struct gen_options *options, const struct gen_picture *picture,
	      const struct gen_line *line, struct gen_components *out)
{
	const struct tv_raster *raster = line->system->raster;
	double shift = raster->pixel0 + fmod(options->pan * line->field, GEN_PIXELS);
	size_t bytes = (line->count + GEN_MARGIN) * sizeof(float);
	double edge = gen_us(raster->edge_ns);
	float setup = gen_setup(options, line->system);
	float colours[8][3], flat[3];

	memset(out->y.s, 0, bytes);
	memset(out->b.s, 0, bytes);
	memset(out->r.s, 0, bytes);
	if (line->to <= line->from)
		return;

	gen_split_rgb(options->colour, flat);
	for (int bar = 0; bar < 8; bar++)
		bar_colour(bar, options->pattern == GEN_BARS ? 0.75 : 1, colours[bar]);

	for (int i = 0; i < line->count; i++) {
		double time = line->time + i * line->step;
		float gate = gen_gate(time, line->from, line->to, edge);
		double x = time * GEN_PIXEL_MHZ - shift + 2 * GEN_PIXELS;
		float pixel[3] = { };

		if (!gate)
			continue;
		x -= (int)(x * (1.0 / GEN_PIXELS)) * GEN_PIXELS;

		switch (options->pattern) {
		case GEN_BARS:
		case GEN_BARS100:
			bars(x, colours, pixel);
			break;
		case GEN_RAMP:
			pixel[0] = fmin(fmax((x - 40) / 640, 0), 1);
			break;
		case GEN_MULTIBURST:
			pixel[0] = multiburst(x, raster);
			break;
		case GEN_ZONEPLATE:
			pixel[0] = zone_plate(x, line->row, raster);
			break;
		case GEN_FLAT:
			memcpy(pixel, flat, sizeof(pixel));
			break;
		case GEN_PICTURE:
			gen_picture_sample(picture, line->row, x, pixel);
			break;
		}

		pixel[0] = setup + (1 - setup) * pixel[0];
		if (options->over_white) {
			float inside = gen_gate(time, line->from + OVER_WHITE_US,
						line->to - OVER_WHITE_US, edge);

			for (int c = 0; c < 3; c++)
				pixel[c] *= inside;
			pixel[0] += (1 - inside) * options->over_white / 100;
		}
		out->y.s[i] = gate * pixel[0];
		out->b.s[i] = gate * (1 - setup) * pixel[1];
		out->r.s[i] = gate * (1 - setup) * pixel[2];
	}
}
