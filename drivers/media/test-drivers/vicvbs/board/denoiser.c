// SPDX-License-Identifier: GPL-2.0
/* The denoiser behind a decoder. It holds each row back until the next has come. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/vicvbs.h>

#include "../dsp/denoise.h"
#include "../dsp/fir.h"
#include "parts.h"

#define PLANES			3
#define MAX_FIELD_ROWS		288

/* In 0.1 IRE */
#define MAX_LEVEL		100

enum { PIN_LEVEL };

/**
 * struct denoiser - the state
 * @last:	the last result for each row of each field
 * @held:	the row that waits
 * @measured:	the planes of the last three rows
 * @work:	for the kernels
 * @count:	rows in a row so far, of which the last is @held
 */
struct denoiser {
	struct dsp_row last[2][MAX_FIELD_ROWS];
	struct dsp_row held;
	struct dsp_denoise_row measured[3][PLANES];
	struct dsp_denoise_work work;
	unsigned int count;
};

static s16 *plane_of(struct dsp_row *row, int plane)
{
	return plane == 0 ? row->y : plane == 1 ? row->cb : row->cr;
}

static unsigned int width_of(int plane)
{
	return plane ? DSP_ROW_CHROMA : DSP_ROW_WIDTH;
}

/* About a third of a signal's noise reaches Cb and Cr. */
static int noise_of(const struct stage *stage, int plane)
{
	int luma = min_t(u32, stage->config.pins[PIN_LEVEL], MAX_LEVEL) * DSP_PIXEL_WHITE / 1000;

	return clamp(plane ? luma / 3 : luma, DSP_DENOISE_MIN, DSP_DENOISE_MAX);
}

/* Filters and passes on the held row. At a field's edge a row is its own neighbour. */
static void release(struct stage *stage, bool has_below)
{
	struct denoiser *d = stage->state;
	struct dsp_row *last = &d->last[d->held.field][d->held.row];
	unsigned int own = d->count - 1;

	for (int plane = 0; plane < PLANES; plane++) {
		const struct dsp_denoise_row *rows[3] = {
			&d->measured[(own - !!own) % 3][plane],
			&d->measured[own % 3][plane],
			&d->measured[(own + has_below) % 3][plane],
		};
		s16 *pixels = plane_of(&d->held, plane);

		/* Chroma is narrow already: to smooth it would cost more than it gains. */
		dsp_call(dsp_denoise, pixels, rows, noise_of(stage, plane), !plane,
			 width_of(plane), &d->work);
		dsp_call(dsp_copy, plane_of(last, plane), pixels, width_of(plane));
	}
	stage_emit_row(stage, &d->held);
	if (!has_below)
		d->count = 0;
}

static void denoiser_row(struct stage *stage, struct dsp_row *row)
{
	struct denoiser *d = stage->state;
	bool on = stage->config.pins[PIN_LEVEL];

	if (d->count && (!on || row->field != d->held.field || row->row != d->held.row + 1))
		release(stage, false);
	if (!on) {
		stage_emit_row(stage, row);
		return;
	}

	for (int plane = 0; plane < PLANES; plane++)
		dsp_call(dsp_denoise_measure, &d->measured[d->count % 3][plane],
			 plane_of(row, plane), plane_of(&d->last[row->field][row->row], plane),
			 width_of(plane), &d->work);
	if (d->count)
		release(stage, true);
	d->held = *row;
	d->count++;
	if (row->row + 1 == dsp_field_rows(row->is_60hz))
		release(stage, false);
}

static const struct chip_pin denoiser_pins[] = {
	[PIN_LEVEL] = {
		.name = "Board Denoise Level", .id = V4L2_CID_VICVBS_DENOISE, .max = MAX_LEVEL,
	},
};

const struct chip_model denoiser_model = {
	.name = "denoiser",
	.compatible = "tvchips,denoiser",
	.pins = denoiser_pins,
	.num_pins = ARRAY_SIZE(denoiser_pins),
	.input = CHIP_SIGNAL_ROWS,
	.output = CHIP_SIGNAL_ROWS,
	.state_size = sizeof(struct denoiser),
	.row = denoiser_row,
};
