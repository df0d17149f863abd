// SPDX-License-Identifier: GPL-2.0
/* Arithmetic that the generator's parts share. */
#include <math.h>
#include <string.h>

#include "generate.h"

/* SplitMix64, so that a seed gives the same signal with every C library. In (0, 1). */
double gen_uniform(uint64_t *state)
{
	uint64_t z = *state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return ((int64_t)((z ^ z >> 31) >> 12) + 0.5) / 0x1p52;
}

/* Two independent normal values, by the Box-Muller transform. */
void gen_gaussians(uint64_t *state, float pair[2])
{
	float radius = sqrtf(-2 * logf(gen_uniform(state)));
	float angle = 2 * M_PI * gen_uniform(state);

	pair[0] = radius * cosf(angle);
	pair[1] = radius * sinf(angle);
}

double gen_sinc(double x)
{
	return x ? sin(M_PI * x) / (M_PI * x) : 1;
}

void gen_convolve(const struct gen_filter *filter, const struct gen_buffer *in,
		  float *restrict out, int count)
{
	const float *samples = (const float *)in + GEN_MARGIN;
	const float *taps = filter->taps + GEN_MARGIN;

	memset(out, 0, count * sizeof(*out));

	/* Four taps in a pass; those past the reach are zero. */
	for (int k = -filter->reach; k <= filter->reach; k += 4)
		for (int i = 0; i < count; i++)
			out[i] += taps[k] * samples[i - k] + taps[k + 1] * samples[i - k - 1] +
				  taps[k + 2] * samples[i - k - 2] +
				  taps[k + 3] * samples[i - k - 3];
}

/* R, G and B to Y, B-Y and R-Y. */
void gen_split_rgb(const double rgb[3], float components[3])
{
	double y = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];

	components[0] = y;
	components[1] = rgb[2] - y;
	components[2] = rgb[0] - y;
}
