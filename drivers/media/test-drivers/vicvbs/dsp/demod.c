// SPDX-License-Identifier: GPL-2.0
/* The quadrature demodulator's carrier and matrix. */

#include "demod.h"
#include "maths.h"

/* A carrier that is this far off turns by 0.2 degrees over half a line. */
#define STEP_TOLERANCE		(DSP_DEGREES(1) / 2500)

static void make_carrier(struct dsp_demod *demod, u32 step)
{
	demod->step = step;
	for (unsigned int i = 0; i < 2 * DSP_DEMOD_MAX; i++) {
		demod->carrier[i & 1][i / 2] = dsp_cos(i * step);
		demod->carrier[2 + (i & 1)][i / 2] = dsp_sin(i * step);
	}
}

void dsp_demod_init(struct dsp_demod *demod, const struct dsp_stream *stream, u32 cutoff)
{
	dsp_fir_lowpass(&demod->lowpass, DSP_DEMOD_REACH, dsp_phase_step(stream, cutoff));
	make_carrier(demod, DSP_QUARTER_TURN);
}

void dsp_demod_tune(struct dsp_demod *demod, u32 step)
{
	/* A carrier at a quarter of the rate halves the work. */
	if (dsp_angle_size(step - DSP_QUARTER_TURN) <= STEP_TOLERANCE / 2 &&
	    demod->step != DSP_QUARTER_TURN)
		make_carrier(demod, DSP_QUARTER_TURN);
	else if (dsp_angle_size(step - demod->step) > STEP_TOLERANCE)
		make_carrier(demod, step);
}

struct dsp_window dsp_demod_window(const struct dsp_line *line, struct dsp_grid grid)
{
	int from = (grid.first >> 16) - 2 * DSP_DEMOD_LEAD;
	int wanted = DSP_DEMOD_LEAD + (grid.step * (DSP_ROW_WIDTH / 2) >> 16) + 6;
	int room = (line->span + DSP_MARGIN - from) / 2;

	return (struct dsp_window){
		.from = from,
		.count = min3(round_up(wanted, DSP_BLOCK), round_down(room, DSP_BLOCK),
			      DSP_DEMOD_MAX),
		.grid = { (grid.first - from * 65536) / 2, grid.step },
	};
}

/* U is 0.4921 (B - Y) and V 0.8773 (R - Y); Cb and Cr span 1.772 and 1.402 of them. */
struct dsp_axes dsp_axes_standard(u32 white)
{
	return (struct dsp_axes){
		.gain = { DSP_PIXEL_CHROMA * 4697 / white, DSP_PIXEL_CHROMA * 3330 / white },
	};
}

/* The matrix for chroma U sin(a) + V cos(a) whose a is @phase at the carrier's start. */
static struct dsp_matrix make_matrix(u32 phase, bool v_inverted, const struct dsp_axes *axes)
{
	s64 sin = dsp_sin(phase - axes->hue), cos = dsp_cos(phase - axes->hue);
	s64 u = axes->gain[0], v = v_inverted ? -(s64)axes->gain[1] : axes->gain[1];
	struct dsp_matrix matrix = { };
	unsigned int down;

	/* The products are at half amplitude. */
	while (max(axes->gain[0], axes->gain[1]) >= DSP_UNITY / 2U << matrix.shift &&
	       matrix.shift < 9)
		matrix.shift++;
	down = 11 + matrix.shift;
	matrix.m[0][0] = u * sin >> down;
	matrix.m[0][1] = u * cos >> down;
	matrix.m[1][0] = v * cos >> down;
	matrix.m[1][1] = -v * sin >> down;
	return matrix;
}

static void demodulate(struct dsp_demod *demod, const s16 *chroma, const struct dsp_window *window,
		       const struct dsp_burst *burst, const struct dsp_axes *axes, u32 turn)
{
	/* The carrier table is made to agree with the APC in the middle of the line. */
	u32 phase = burst->phase + turn + window->from * burst->step +
		    window->count * (burst->step - demod->step);
	struct dsp_matrix matrix = make_matrix(phase, burst->v_inverted, axes);

	dsp_call(dsp_demodulate, demod, chroma + window->from, window->count, &matrix);
}

static void take_spots(s16 *spots, struct dsp_demod *demod, const struct dsp_window *window)
{
	int stride = (window->count - 2 * DSP_DEMOD_LEAD) / DSP_DEMOD_SPOTS;

#pragma GCC unroll 16
	for (int i = 0, at = DSP_DEMOD_LEAD + stride / 2; i < DSP_DEMOD_SPOTS; i++, at += stride) {
		*spots++ = dsp_half(&demod->out[0])[at];
		*spots++ = dsp_half(&demod->out[1])[at];
	}
}

static u32 misfit(const s16 *a, const s16 *b)
{
	u32 sum = 0;

	for (int i = 0; i < 2 * DSP_DEMOD_SPOTS; i++)
		sum += abs(a[i] - b[i]);
	return sum;
}

/*
 * A real jump of phase turns the picture's chroma with the burst, and copy protection
 * does not. Two lines are asked, because the jump may have come within the last.
 */
void dsp_demod_line(struct dsp_demod *demod, const s16 *chroma, const struct dsp_window *window,
		    struct dsp_burst *burst, const struct dsp_axes *axes)
{
	if (burst->claim) {
		s16 turned[2 * DSP_DEMOD_SPOTS], held[2 * DSP_DEMOD_SPOTS];

		demodulate(demod, chroma, window, burst, axes, burst->claim);
		take_spots(turned, demod, window);
		demodulate(demod, chroma, window, burst, axes, 0);
		take_spots(held, demod, window);
		if (misfit(held, demod->spots[0]) <= 2 * misfit(turned, demod->spots[0]) &&
		    misfit(held, demod->spots[1]) <= 2 * misfit(turned, demod->spots[1]))
			return;
		dsp_burst_believe(burst);
	}
	demodulate(demod, chroma, window, burst, axes, 0);
	demod->newer = !demod->newer;
	take_spots(demod->spots[demod->newer], demod, window);
}

void dsp_demod_row(struct dsp_demod *demod, struct dsp_row *row, const s16 *chroma,
		   const struct dsp_window *window, struct dsp_burst *burst,
		   const struct dsp_axes *axes, const struct dsp_resampler *resampler)
{
	dsp_demod_line(demod, chroma, window, burst, axes);
	dsp_call(dsp_resample, row->cb, dsp_half(&demod->out[0]), DSP_ROW_CHROMA, window->grid,
		 resampler);
	dsp_call(dsp_resample, row->cr, dsp_half(&demod->out[1]), DSP_ROW_CHROMA, window->grid,
		 resampler);
}
