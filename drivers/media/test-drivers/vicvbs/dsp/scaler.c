// SPDX-License-Identifier: GPL-2.0
/*
 * Half-band stages bring the step below two inputs. The rest is Keys' cubic
 * (a = -1/2), widened by the step when that is over one. In all, the response
 * is about -0.5 dB at a quarter of the lower rate and -6 dB at half of it.
 */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "scaler.h"

#define ONE		65536
#define WEIGHT_ONE	16384
#define MAX_TAPS	8

/* The cubic at @x / 1024, in 1/16384. */
static int cubic(int x)
{
	if (x >= 2048)
		return 0;
	if (x >= 1024)
		return -((x - 1024) * (2048 - x) * (2048 - x) >> 17);
	return WEIGHT_ONE - ((x * x >> 4) * (5 * 1024 - 3 * x) >> 13);
}

/* Fills @taps for an output at @position, and returns the input that the first one takes. */
static int design_taps(int *taps, unsigned int count, s32 position, s32 width)
{
	int first = ((position - 2 * width) >> 16) + 1;
	int sum = 0, rest = WEIGHT_ONE;

	for (unsigned int t = 0; t < count; t++) {
		int distance = (first + (int)t) * ONE - position;

		taps[t] = cubic(max(distance, -distance) * 1024 / width);
		sum += taps[t];
	}
	for (unsigned int t = 0; t < count; t++) {
		taps[t] = taps[t] * WEIGHT_ONE / sum;
		rest -= taps[t];
	}
	taps[(position >> 16) - first] += rest;
	return first;
}

/* @scale is what remains after the halvings. */
static void design_block(struct dsp_scaler_block *block, s16 (*weights)[DSP_BLOCK],
			 const struct dsp_scale *scale, unsigned int output)
{
	s32 width = max_t(s32, scale->step, ONE);
	unsigned int count = DIV_ROUND_UP(4 * width, ONE);
	int taps[DSP_BLOCK][MAX_TAPS], first[DSP_BLOCK];
	int last = scale->inputs - 1, low = last, high = -DSP_BLOCK;

	for (int lane = 0; lane < DSP_BLOCK; lane++) {
		s32 position = scale->start + (s32)((output + lane) * scale->step);

		first[lane] = design_taps(taps[lane], count, clamp(position, 0, last * ONE), width);
		low = min(low, clamp(first[lane], 0, last) - lane);
		high = max(high, clamp(first[lane] + (int)count - 1, 0, last) - lane);
	}

	block->first = low;
	block->taps = high - low + 1;
	block->used = min_t(unsigned int, count, block->taps);
	memset(weights, 0, block->taps * sizeof(*weights));
	for (int lane = 0; lane < DSP_BLOCK; lane++) {
		block->skip[lane] = min(clamp(first[lane], 0, last) - lane - low,
					block->taps - block->used);
		for (int t = 0; t < count; t++) {
			int input = clamp(first[lane] + t, 0, last);

			weights[input - lane - low][lane] += taps[lane][t];
		}
	}
}

void dsp_scaler_set(struct dsp_scaler *scaler, const struct dsp_scale *scale)
{
	struct dsp_scale rest = *scale;
	unsigned int used = 0;

	if (!memcmp(&scaler->scale, scale, sizeof(*scale)))
		return;
	scaler->scale = *scale;

	for (scaler->halvings = 0; rest.step >= 2 * ONE; scaler->halvings++) {
		rest.inputs = DIV_ROUND_UP(rest.inputs, 2);
		rest.start /= 2;
		rest.step /= 2;
	}
	for (unsigned int i = 0; i * DSP_BLOCK < rest.outputs; i++) {
		design_block(&scaler->blocks[i], &scaler->weights[used], &rest, i * DSP_BLOCK);
		used += scaler->blocks[i].taps;
	}
}

void dsp_scaler_run(const struct dsp_scaler *scaler, s16 *out, const s16 *in,
		    struct dsp_buf work[2])
{
	unsigned int count = scaler->scale.inputs;
	struct dsp_buf *from = &work[0];

	if (!scaler->scale.outputs)
		return;

	memcpy(from->s, in, count * sizeof(*in));
	for (unsigned int stage = 1; stage <= scaler->halvings; stage++) {
		struct dsp_buf *to = &work[stage & 1];

		dsp_buf_extend(from, count, 3);
		count = DIV_ROUND_UP(count, 2);
		dsp_call(dsp_scaler_halve, to->s, dsp_samples_of(from), count);
		from = to;
	}
	dsp_call(dsp_scaler_weigh, scaler, out, dsp_samples_of(from));
}
