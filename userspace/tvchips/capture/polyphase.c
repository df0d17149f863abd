// SPDX-License-Identifier: GPL-2.0
/*
 * A sinc under a Kaiser window. Video needs no sharp edge at the Nyquist
 * frequency: it is enough that nothing folds back into the band that is kept.
 * That makes the filter short enough to run directly, in about half the time
 * that libsoxr's FFTs take at any setting that stops aliases.
 */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "polyphase.h"
#include "util/util.h"

/*
 * Where the filter is flat to and where it stops, as parts of the lower Nyquist
 * frequency. Down to NTSC's rate that is flat to 5.75 MHz, as ITU-R BT.601 asks.
 */
static const struct edges {
	double pass;
	double stop;
} down = { 0.805, 1.105 }, up = { 0.91, 1.09 };

/* For 77 dB: the window's shape, and its length times the width of the transition */
#define BETA		7.5
#define LENGTH		4.8

/* The nearest phase is used as it is, which puts an output at most 25 ps off. */
#define PHASE_RATE	20e9

#define LANES		8
#define VECTOR_SIZE	(LANES * sizeof(float))
#define __lanes		__attribute__((vector_size(VECTOR_SIZE)))

/* The modified Bessel function of order 0 */
static double bessel(double x)
{
	double sum = 1, term = 1;

	for (int k = 1; term > FLT_EPSILON; k++) {
		term *= x * x / (4 * k * k);
		sum += term;
	}
	return sum;
}

/* Each row adds up to 1, so that a level does not vary with the phase. */
static void fill_row(float *row, size_t taps, double centre, double cutoff)
{
	double sum = 0;

	for (size_t i = 0; i < taps; i++) {
		double x = i - centre, edge = 2 * x / taps, angle = M_PI * cutoff * x;

		row[i] = (angle ? sin(angle) / angle : 1) * bessel(BETA * sqrt(1 - edge * edge));
		sum += row[i];
	}
	for (size_t i = 0; i < taps; i++)
		row[i] /= sum;
}

void polyphase_init(struct polyphase *filter, double in_rate, double out_rate)
{
	double band = MIN(out_rate / in_rate, 1);
	const struct edges *edges = band < 1 ? &down : &up;
	double transition = band * (edges->stop - edges->pass) / 2;
	double cutoff = band * (edges->stop + edges->pass) / 2;
	size_t taps = roundup((size_t)(LENGTH / transition), 2 * LANES);

	filter->step = llround(in_rate / out_rate * POLYPHASE_ONE);
	filter->taps = taps;
	filter->phases = ceil(PHASE_RATE / in_rate);
	filter->memory = xalloc((filter->phases + 1) * taps * sizeof(float) + VECTOR_SIZE);
	filter->table = (float *)roundup((uintptr_t)filter->memory, VECTOR_SIZE);
	for (size_t i = 0; i <= filter->phases; i++)
		fill_row(filter->table + i * taps, taps,
			 polyphase_lead(filter) + (double)i / filter->phases, cutoff);
}

void polyphase_release(struct polyphase *filter)
{
	free(filter->memory);
}

static __always_inline void accumulate(__lanes float *sum, const float *a, const float *b)
{
	__lanes float x, y;

	memcpy(&x, a, sizeof(x));
	memcpy(&y, b, sizeof(y));
	*sum += x * y;
}

static __always_inline void run(struct polyphase filter, float *out, size_t count, const float *in,
				uint64_t place)
{
	for (size_t n = 0; n < count; n++, place += filter.step) {
		size_t phase = (place % POLYPHASE_ONE * filter.phases + POLYPHASE_ONE / 2) /
			       POLYPHASE_ONE;
		const float *row = filter.table + phase * filter.taps;
		const float *samples = in + place / POLYPHASE_ONE;
		__lanes float sum = {}, other = {};

		for (size_t i = 0; i < filter.taps; i += 2 * LANES) {
			accumulate(&sum, row + i, samples + i);
			accumulate(&other, row + i + LANES, samples + i + LANES);
		}
		sum += other;
		sum += __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
		sum += __builtin_shufflevector(sum, sum, 2, 3, 0, 1, 6, 7, 4, 5);
		out[n] = sum[0] + sum[1];
	}
}

#ifdef __x86_64__
/* Without FMA, so that the result is the same on every x86-64. */
__attribute__((target("avx2")))
static void run_avx2(struct polyphase filter, float *out, size_t count, const float *in,
		     uint64_t place)
{
	run(filter, out, count, in, place);
}
#endif

void polyphase_run(const struct polyphase *filter, float *out, size_t count, const float *in,
		   uint64_t place)
{
#ifdef __x86_64__
	if (__builtin_cpu_supports("avx2")) {
		run_avx2(*filter, out, count, in, place);
		return;
	}
#endif
	run(*filter, out, count, in, place);
}
