// SPDX-License-Identifier: GPL-2.0
/*
 * A sinc under a Kaiser window. Video needs no sharp edge at the Nyquist
 * frequency: it is enough that nothing folds back into the band that is kept.
 * That makes the filter short enough to run directly, in less time than libsoxr's
 * FFTs take at any setting that stops aliases. Its sums are of integers, and so
 * the same on every CPU.
 */
#include <float.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif
#include <math.h>
#include <stdlib.h>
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

#define LANES		16
#define VECTOR_SIZE	(LANES * sizeof(int16_t))

/* Rows of this sum may have taps whose sizes add up to almost twice that, or a sum overflows. */
#define FINEST_UNIT	32768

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

/*
 * Each row adds up to @unit, so that a level does not vary with the phase. Returns
 * whether its taps, and every sum of products with them, fit their types.
 */
static bool fill_row(int16_t *row, size_t taps, double centre, double cutoff, int32_t unit)
{
	double *exact = xalloc(taps * sizeof(*exact)), sum = 0;
	long left = unit, size = 0, most = 0;

	for (size_t i = 0; i < taps; i++) {
		double x = i - centre, edge = 2 * x / taps, angle = M_PI * cutoff * x;

		exact[i] = (angle ? sin(angle) / angle : 1) * bessel(BETA * sqrt(1 - edge * edge));
		sum += exact[i];
	}
	for (size_t i = 0; i < taps; i++) {
		exact[i] *= unit / sum;
		most = MAX(most, lround(exact[i]));
		row[i] = MIN(lround(exact[i]), INT16_MAX - 1);
		left -= row[i];
	}
	/* What is left goes to the taps that were rounded the furthest the other way. */
	for (int sign = left < 0 ? -1 : 1; left && most < INT16_MAX; left -= sign) {
		size_t worst = 0;

		for (size_t i = 1; i < taps; i++)
			if (sign * (exact[i] - row[i]) > sign * (exact[worst] - row[worst]))
				worst = i;
		row[worst] += sign;
	}
	for (size_t i = 0; i < taps; i++)
		size += abs(row[i]);
	free(exact);
	return most < INT16_MAX && size < 2 * FINEST_UNIT;
}

static bool fill_table(struct polyphase *filter, double cutoff)
{
	for (size_t i = 0; i <= filter->phases; i++)
		if (!fill_row(filter->table + i * filter->taps, filter->taps,
			      polyphase_lead(filter) + (double)i / filter->phases, cutoff,
			      filter->unit))
			return false;
	return true;
}

void polyphase_init(struct polyphase *filter, double in_rate, double out_rate)
{
	double band = MIN(out_rate / in_rate, 1);
	const struct edges *edges = band < 1 ? &down : &up;
	double transition = band * (edges->stop - edges->pass) / 2;
	double cutoff = band * (edges->stop + edges->pass) / 2;
	size_t taps = roundup((size_t)(LENGTH / transition), LANES);

	filter->step = llround(in_rate / out_rate * POLYPHASE_ONE);
	filter->taps = taps;
	filter->phases = ceil(PHASE_RATE / in_rate);
	filter->memory = xalloc((filter->phases + 1) * taps * sizeof(int16_t) + VECTOR_SIZE);
	filter->table = (int16_t *)roundup((uintptr_t)filter->memory, VECTOR_SIZE);
	filter->unit = FINEST_UNIT;
	while (!fill_table(filter, cutoff))
		filter->unit /= 2;
}

void polyphase_release(struct polyphase *filter)
{
	free(filter->memory);
}

static inline const int16_t *row_at(const struct polyphase *filter, uint64_t place)
{
	size_t phase = (place % POLYPHASE_ONE * filter->phases + POLYPHASE_ONE / 2) / POLYPHASE_ONE;

	return filter->table + phase * filter->taps;
}

#ifdef __x86_64__
#define __avx2		__attribute__((target("avx2")))

__avx2 static __always_inline __m256i products(const struct polyphase *filter, size_t taps,
					       const int16_t *in, uint64_t place)
{
	const __m256i *row = (const void *)row_at(filter, place);
	const __m256i_u *samples = (const void *)(in + place / POLYPHASE_ONE);
	__m256i sum = _mm256_setzero_si256();

	for (size_t i = 0; i < taps / LANES; i++)
		sum = _mm256_add_epi32(sum, _mm256_madd_epi16(row[i], samples[i]));
	return sum;
}

/* Four outputs share the adding up of their lanes. Returns how many it gave. */
__avx2 static __always_inline size_t run_fours(struct polyphase filter, size_t taps, int32_t *out,
					       size_t count, const int16_t *in, uint64_t place)
{
	size_t n;

	for (n = 0; n + 4 <= count; n += 4) {
		__m256i sums[4], all;

		for (size_t i = 0; i < 4; i++, place += filter.step)
			sums[i] = products(&filter, taps, in, place);
		all = _mm256_hadd_epi32(_mm256_hadd_epi32(sums[0], sums[1]),
					_mm256_hadd_epi32(sums[2], sums[3]));
		*(__m128i_u *)(out + n) = _mm_add_epi32(_mm256_castsi256_si128(all),
							_mm256_extracti128_si256(all, 1));
	}
	return n;
}

/* The lengths that cxadc's rates need get loops that the compiler can unroll. */
__avx2 static size_t run_avx2(const struct polyphase *filter, int32_t *out, size_t count,
			      const int16_t *in, uint64_t place)
{
	switch (filter->taps) {
	case 64:
		return run_fours(*filter, 64, out, count, in, place);
	case 80:
		return run_fours(*filter, 80, out, count, in, place);
	case 96:
		return run_fours(*filter, 96, out, count, in, place);
	default:
		return run_fours(*filter, filter->taps, out, count, in, place);
	}
}
#endif

void polyphase_run(const struct polyphase *filter, int32_t *out, size_t count, const int16_t *in,
		   uint64_t place)
{
	size_t n = 0;

#ifdef __x86_64__
	if (__builtin_cpu_supports("avx2"))
		n = run_avx2(filter, out, count, in, place);
#endif
	for (place += n * filter->step; n < count; n++, place += filter->step) {
		const int16_t *row = row_at(filter, place), *samples = in + place / POLYPHASE_ONE;
		int32_t sum = 0;

		/* A count that is plainly whole vectors lets the compiler use them at -O2. */
		for (size_t i = 0; i < filter->taps / LANES * LANES; i++)
			sum += row[i] * samples[i];
		out[n] = sum;
	}
}
