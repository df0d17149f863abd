// SPDX-License-Identifier: GPL-2.0
/* Measuring a burst, or any short tone. */

#include "fir.h"
#include "gate.h"
#include "maths.h"

/* Seven of the burst's nine cycles, and an eighth of their standard sum. */
#define QUARTER_FIRST		80
#define QUARTER_CYCLES		7
#define QUARTER_WEAKEST		(2 * QUARTER_CYCLES * DSP_BURST / 8)

#define P			1024
#define N			(-1024)

static const struct dsp_gate quarter = {
	.cos = { P, 0, N, 0, P, 0, N, 0, P, 0, N, 0, P, 0, N, 0,
		 P, 0, N, 0, P, 0, N, 0, P, 0, N, 0 },
	.sin = { 0, P, 0, N, 0, P, 0, N, 0, P, 0, N, 0, P, 0, N,
		 0, P, 0, N, 0, P, 0, N, 0, P, 0, N },
	.length = 4 * QUARTER_CYCLES,
	.step = DSP_QUARTER_TURN,
};

void dsp_gate_init(struct dsp_gate *gate, u32 step, int length)
{
	*gate = (struct dsp_gate){ .step = step, .length = length };
	for (int i = 0; i < length; i++) {
		/* The window adds up to 2^15. */
		s32 window = (32768 - dsp_cos((2 * i + 1) * (DSP_HALF_TURN / length))) / length;

		gate->cos[i] = (window * dsp_cos(i * step) + 16384) >> 15;
		gate->sin[i] = (window * dsp_sin(i * step) + 16384) >> 15;
	}
}

struct dsp_vector dsp_gate_measure(const struct dsp_gate *gate, const s16 *x)
{
	unsigned int count = round_up(gate->length, DSP_BLOCK);
	s32 in_phase = dsp_call(dsp_dot, x, gate->cos, count);
	s32 quadrature = -dsp_call(dsp_dot, x, gate->sin, count);

	return (struct dsp_vector){ in_phase >> 10, quadrature >> 10 };
}

struct dsp_vector dsp_gate_quarter(const struct dsp_line *line, const s16 *samples, int origin)
{
	struct dsp_vector burst = { };

	if (line->flags & DSP_LINE_SYNC)
		burst = dsp_gate_measure(&quarter, samples + QUARTER_FIRST);
	if (abs(burst.x) + abs(burst.y) < QUARTER_WEAKEST)
		return (struct dsp_vector){ };
	return dsp_vector_turn(burst, origin);
}
