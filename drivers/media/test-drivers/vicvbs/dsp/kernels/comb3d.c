// SPDX-License-Identifier: GPL-2.0
/*
 * The 3D comb's bands, probes and network. scripts/separator/probes.py has the
 * same filters, and the weights must be fitted again if they change. Sums wrap only
 * for a signal that no encoder makes; the results are limited all the same.
 */

#include "../comb3d.h"
#include "vec.h"

#define ROW		((long)(sizeof(struct dsp_comb3d_row) / sizeof(s16)))

#define CACHE_LINE	64

/* A node's value is in 1/2048, and its sum of products in 1/512. */
#define SUM_ONE		512

/* As a pointer that may be moved into the margins, and by ROW to other rows. */
static __always_inline s16 *cells_of(const struct dsp_comb3d_row *row)
{
	return (s16 *)row + DSP_BLOCK;
}

/* Sample @n of each cell, in the four rows from @rows. It may lie in another cell. */
static __always_inline const s16 *sample(const s16 *rows, int n)
{
	return rows + (n & 3) * ROW + (n >> 2);
}

static __always_inline vec_t tap(const s16 *rows, int n, int weight)
{
	return vec_mul(vec_load(sample(rows, n)), vec_set(weight));
}

static __always_inline vec_t taps(const s16 *rows, int n, int distance, int weight)
{
	return vec_mul(vec_add(vec_load(sample(rows, n - distance)),
			       vec_load(sample(rows, n + distance))), vec_set(weight));
}

static void unzip(s16 *even, s16 *odd, const s16 *in, long count)
{
	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t a, b;

		vec_load_pairs(in + 2 * i, &a, &b);
		vec_store(even + i, a);
		vec_store(odd + i, b);
	}
}

static void zip(s16 *out, const s16 *even, const s16 *odd, long count)
{
	for (long i = 0; i < count; i += VEC_LANES)
		vec_store_pairs(out + 2 * i, vec_load(even + i), vec_load(odd + i));
}

/* Moves @band of sample @n out of @in. */
static __always_inline void take(s16 *out, s16 *rest, const s16 *in, int n, vec_t band)
{
	vec_store(out + n * ROW, band);
	vec_store(rest + n * ROW, vec_sub(vec_load(in + n * ROW), band));
}

/* (-1 4 -7 8 -7 4 -1) / 32, two samples apart */
static __always_inline void take_centre(s16 *out, s16 *rest, const s16 *in, int n)
{
	take(out, rest, in, n, vec_add(vec_add(tap(in, n, 8192), taps(in, n, 2, -7168)),
				       vec_add(taps(in, n, 4, 4096), taps(in, n, 6, -1024))));
}

/* (1 0 -9 16 -9 0 1) / 32 */
static __always_inline void take_upper(s16 *out, s16 *rest, const s16 *in, int n)
{
	take(out, rest, in, n, vec_add(tap(in, n, 16384),
				       vec_add(taps(in, n, 1, -9216), taps(in, n, 3, 1024))));
}

/* (-1 0 2 0 -1) / 4 */
static __always_inline void take_lower(s16 *out, s16 *rest, const s16 *in, int n)
{
	take(out, rest, in, n, vec_add(tap(in, n, 16384), taps(in, n, 2, -8192)));
}

/* Twice the subcarrier's angle moves by half a turn from sample to sample. */
static __always_inline void switch_v(s16 *out, const s16 *in, s16 sin, s16 cos, int n)
{
	vec_t slope = vec_sub(vec_load(sample(in, n + 1)), vec_load(sample(in, n - 1)));
	int sign = n & 1 ? -1 : 1;

	vec_store(out + n * ROW, vec_add(tap(in, n, sign * sin),
					 vec_mul(slope, vec_set(sign * cos / 2))));
}

void DSP_IMPL(dsp_comb3d_split)(struct dsp_bands *bands, const s16 *line, s16 sin, s16 cos,
				struct dsp_comb3d_work *work)
{
	s16 *a = cells_of(work->samples), *b = cells_of(work->sums), *out = cells_of(bands->rows);
	const long cells = work->cells, band = 4 * ROW;

	unzip(work->halves[0], work->halves[1], line, 2 * cells);
	unzip(a, a + 2 * ROW, work->halves[0], cells);
	unzip(a + ROW, a + 3 * ROW, work->halves[1], cells);
	for (long i = 0; i < cells; i += VEC_LANES)
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			take_centre(out + DSP_BAND_CENTRE * band + i, b + i, a + i, n);
	for (long i = 0; i < cells; i += VEC_LANES)
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			take_upper(out + DSP_BAND_UPPER * band + i, a + i, b + i, n);
	for (long i = 0; i < cells; i += VEC_LANES)
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			take_lower(out + DSP_BAND_LOWER * band + i,
				   out + DSP_BAND_LUMA * band + i, a + i, n);
	if (!sin && !cos)
		return;
	for (long i = 0; i < cells; i += VEC_LANES)
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			switch_v(out + DSP_BAND_SWITCHED * band + i,
				 out + DSP_BAND_CENTRE * band + i, sin, cos, n);
}

static __always_inline void locate(const s16 **terms, const struct dsp_probe *probe, int count,
				   int n, const struct dsp_comb3d_work *work)
{
#pragma GCC unroll 4
	for (int i = 0; i < count; i++) {
		unsigned int place = probe->terms[i].place;

		terms[i] = sample(cells_of(&work->bands[place]->rows[4 * probe->terms[i].band]),
				  n + work->slips[place] + work->turn * probe->terms[i].shift);
	}
}

static __always_inline vec_t value(const s16 *const *terms, int count, int added, long i)
{
	vec_t sum = vec_load(terms[0] + i);

#pragma GCC unroll 4
	for (int n = 1; n < count; n++)
		sum = n < added ? vec_add(sum, vec_load(terms[n] + i)) :
				  vec_sub(sum, vec_load(terms[n] + i));
	return sum;
}

/*
 * Works on samples @n and @n + 1 of each cell, which are as many as there are
 * registers to point at. With @gains, adds the probe times those to the rows for
 * these samples in @out. Without, leaves its mean size in the one row @out.
 */
static __always_inline void sweep(s16 *out, const s16 *gains, const struct dsp_probe *probe,
				  int count, int added, int n, const struct dsp_comb3d_work *work)
{
	const s16 *first[4], *second[4];
	const long cells = work->cells;

	locate(first, probe, count, n, work);
	locate(second, probe, count, n + 1, work);
	for (long i = 0; i < cells; i += VEC_LANES) {
		vec_t a = value(first, count, added, i), b = value(second, count, added, i);

		if (gains) {
			vec_t gain = vec_load(gains + i);
			s16 *sum = out + n * ROW + i;

			vec_store(sum, vec_add(vec_load(sum), vec_mul(a, gain)));
			vec_store(sum + ROW, vec_add(vec_load(sum + ROW), vec_mul(b, gain)));
		} else {
			a = vec_shr(vec_add(vec_abs(a), vec_abs(b)), 1);
			vec_store(out + i, vec_min(a, vec_set(8191)));
		}
	}
}

static __always_inline void sweep_any(s16 *out, const s16 *gains, const struct dsp_probe *probe,
				      int n, const struct dsp_comb3d_work *work)
{
	if (probe->count == 2 && probe->added == 1)
		sweep(out, gains, probe, 2, 1, n, work);
	else if (probe->count == 2)
		sweep(out, gains, probe, 2, 2, n, work);
	else if (probe->added == 2)
		sweep(out, gains, probe, 4, 2, n, work);
	else if (probe->added == 3)
		sweep(out, gains, probe, 4, 3, n, work);
	else
		sweep(out, gains, probe, 4, 4, n, work);
}

static __always_inline vec_t up_to(vec_t a, int limit)
{
	return vec_min(a, vec_set(limit));
}

/* (1 2 1) */
static __always_inline vec_t around(const s16 *size)
{
	vec_t own = vec_load(size);

	return vec_add(vec_add(own, own), vec_add(vec_load(size - 1), vec_load(size + 1)));
}

/* The size over three cells, on a scale of five straight pieces that is nearly logarithmic. */
static void compress(s16 *level, long cells, const s16 *size)
{
	for (long i = 0; i < cells; i += VEC_LANES) {
		vec_t sum = around(size + i);
		vec_t low = vec_add(vec_shl(up_to(sum, 64), 4), vec_shl(up_to(sum, 256), 2));
		vec_t high = vec_add(vec_sar(up_to(sum, 4096), 2), vec_sar(up_to(sum, 16384), 4));

		sum = vec_add(vec_add(low, high), vec_add(up_to(sum, 1024), vec_set(-2560)));
		vec_store(level + i, vec_add(sum, sum));
	}
}

/*
 * A cell's middle samples, a quarter turn apart, tell a probe's size well enough.
 * All sizes come first: a load across two stores that are on their way waits for them.
 */
static void sense(const struct dsp_network *network, struct dsp_comb3d_work *work)
{
	for (unsigned int n = 0; n < network->sizes[0]; n++)
		sweep_any(cells_of(&work->nodes[1][n]), NULL, &network->sensed[n], 1, work);
	for (unsigned int n = 0; n < network->sizes[0]; n++)
		compress(cells_of(&work->nodes[0][n]), work->cells, cells_of(&work->nodes[1][n]));
}

/* Two nodes for three vectors of cells, which keeps the multipliers busy. */
static __always_inline void two_nodes(s16 *out, const s16 *in, const s16 *weights, long inputs,
				      bool last)
{
	const s16 *others = weights + 2 * (inputs + 1);
	vec_t sums[6];

#pragma GCC unroll 6
	for (int k = 0; k < 6; k++)
		sums[k] = vec_sar(vec_load_twin((k & 1 ? others : weights) + 2 * inputs), 4);
#pragma GCC unroll 2
	for (long n = 0; n < 2 * inputs; n += 2, in += ROW) {
		vec_t a = vec_load_twin(weights + n), b = vec_load_twin(others + n);

#pragma GCC unroll 3
		for (int k = 0; k < 3; k++) {
			vec_t x = vec_load(in + k * VEC_LANES);

			sums[2 * k] = vec_add(sums[2 * k], vec_mul(a, x));
			sums[2 * k + 1] = vec_add(sums[2 * k + 1], vec_mul(b, x));
		}
	}
#pragma GCC unroll 6
	for (int k = 0; k < 6; k++)
		vec_store(out + (k & 1) * ROW + k / 2 * VEC_LANES, last ?
			  vec_shl(vec_limit(sums[k], vec_set(SUM_ONE - 1)), 6) :
			  vec_shl(vec_clamp(sums[k], vec_set(0), vec_set(16 * SUM_ONE - 1)), 2));
}

static __always_inline void fetch(const struct dsp_comb3d_row *row)
{
#pragma GCC unroll 8
	for (size_t i = 0; i < sizeof(*row); i += CACHE_LINE)
		__builtin_prefetch((const u8 *)row + i);
}

/*
 * Gives a row of gains, in 1/32768, for each probe that is mixed. This is all
 * arithmetic, so it is when the next line's rows are fetched from the field memories.
 */
static s16 *infer(const struct dsp_network *network, const s16 *weights,
		  struct dsp_comb3d_work *work)
{
	s16 *in = cells_of(work->nodes[0]), *out = cells_of(work->nodes[1]);
	const long cells = work->cells;

	for (int layer = 0; layer < DSP_COMB3D_LAYERS; layer++) {
		long inputs = network->sizes[layer];

		for (long n = 0; n < network->sizes[layer + 1]; n += 2) {
			for (long i = 0; i < cells; i += 3 * VEC_LANES) {
				if (work->num_coming)
					fetch(work->coming[--work->num_coming]);
				two_nodes(out + n * ROW + i, in + i, weights, inputs,
					  layer == DSP_COMB3D_LAYERS - 1);
			}
			weights += 4 * (inputs + 1);
		}
		swap(in, out);
	}
	for (long i = 0; i < cells; i += VEC_LANES)
		vec_store(in + i, up_to(vec_load(in + i), 0));
	return in;
}

/* Adds the centre band to @chroma, once that is limited to some times the field's own detail. */
static void guard(s16 *chroma, const struct dsp_network *network, struct dsp_comb3d_work *work)
{
	const s16 *centre = cells_of(&work->bands[0]->rows[4 * DSP_BAND_CENTRE]);
	s16 *sizes = cells_of(work->nodes[0]);
	const long cells = work->cells;

	for (int n = 0; n < 2; n++)
		sweep_any(sizes + n * ROW, NULL, &network->guards[n], 1, work);
	for (long i = 0; i < cells; i += VEC_LANES) {
		vec_t detail = vec_add_sat(around(sizes + i), around(sizes + ROW + i));

#pragma GCC unroll 4
		for (long at = i; at < i + 4 * ROW; at += ROW)
			vec_store(chroma + at, vec_add(vec_limit(vec_load(chroma + at), detail),
						       vec_load(centre + at)));
	}
}

void DSP_IMPL(dsp_comb3d_run)(s16 *y, s16 *c, const s16 *line, const struct dsp_network *network,
			      const s16 *weights, struct dsp_comb3d_work *work)
{
	s16 *chroma = cells_of(work->sums);
	const long cells = work->cells;
	const s16 *gains;

	sense(network, work);
	gains = infer(network, weights, work);
	for (int n = 0; n < 4; n++)
		for (long i = 0; i < cells; i += VEC_LANES)
			vec_store(chroma + n * ROW + i, vec_set(0));
	for (unsigned int n = 0; n < network->sizes[DSP_COMB3D_LAYERS]; n++)
		for (int pair = 0; pair < 4; pair += 2)
			sweep_any(chroma, gains + n * ROW, &network->mixed[n], pair, work);
	guard(chroma, network, work);

	zip(work->halves[0], chroma, chroma + 2 * ROW, cells);
	zip(work->halves[1], chroma + ROW, chroma + 3 * ROW, cells);
	zip(c, work->halves[0], work->halves[1], 2 * cells);
	for (long i = 0; i < 4 * cells; i += VEC_LANES) {
		vec_t limited = vec_guard_c(vec_load(c + i));

		vec_store(c + i, limited);
		vec_store(y + i, vec_guard_y(vec_sub(vec_load(line + i), limited)));
	}
}
