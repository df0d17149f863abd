// SPDX-License-Identifier: GPL-2.0
/*
 * The 3D comb's bands, probes and network. scripts/separator/probes.py has the
 * same filters, and the weights must be fitted again if they change. Sums wrap only
 * for a signal that no encoder makes; the results are limited all the same.
 */

#include <linux/kernel.h>

#include "../comb3d-probes.h"
#include "vec.h"

#define ROW		((long)(sizeof(struct dsp_comb3d_row) / sizeof(s16)))

#define CACHE_LINE	64

/* The network takes this many cells at a time. */
#define BLOCK		(3 * VEC_LANES)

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

/* Prefetches the cells from @i of @band in @bands, if there are any, to be written. */
static __always_inline void fetch_band(const struct dsp_bands *bands, int band, long i)
{
	if (!bands || i % DSP_BLOCK)
		return;
#pragma GCC unroll 4
	for (int n = 0; n < 4; n++)
		__builtin_prefetch(cells_of(bands->rows) + (4 * band + n) * ROW + i, 1);
}

void DSP_IMPL(dsp_comb3d_split)(struct dsp_bands *bands, const s16 *line, s16 sin, s16 cos,
				struct dsp_comb3d_work *work)
{
	s16 *a = cells_of(work->samples), *b = cells_of(work->sums), *out = cells_of(bands->rows);
	const long cells = work->cells, band = 4 * ROW;
	const struct dsp_bands *next = work->next;

	unzip(work->halves[0], work->halves[1], line, 2 * cells);
	unzip(a, a + 2 * ROW, work->halves[0], cells);
	unzip(a + ROW, a + 3 * ROW, work->halves[1], cells);
	for (long i = 0; i < cells; i += VEC_LANES) {
		fetch_band(next, DSP_BAND_CENTRE, i);
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			take_centre(out + DSP_BAND_CENTRE * band + i, b + i, a + i, n);
	}
	for (long i = 0; i < cells; i += VEC_LANES) {
		fetch_band(next, DSP_BAND_UPPER, i);
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			take_upper(out + DSP_BAND_UPPER * band + i, a + i, b + i, n);
	}
	for (long i = 0; i < cells; i += VEC_LANES) {
		fetch_band(next, DSP_BAND_LOWER, i);
		fetch_band(next, DSP_BAND_LUMA, i);
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			take_lower(out + DSP_BAND_LOWER * band + i,
				   out + DSP_BAND_LUMA * band + i, a + i, n);
	}
	if (!sin && !cos)
		return;
	for (long i = 0; i < cells; i += VEC_LANES) {
		fetch_band(next, DSP_BAND_SWITCHED, i);
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++)
			switch_v(out + DSP_BAND_SWITCHED * band + i,
				 out + DSP_BAND_CENTRE * band + i, sin, cos, n);
	}
}

static void locate(const struct dsp_network *network, struct dsp_comb3d_work *work)
{
	for (unsigned int place = 0; place < network->num_places; place++)
		for (int n = 0; n < 4; n++)
			work->starts[place][n] = sample(cells_of(work->bands[place]->rows),
							n + work->slips[place]);
}

static __always_inline vec_t term(const struct dsp_probe *probe, int k, int n, long i,
				  const struct dsp_comb3d_work *work)
{
	if (probe->terms[k].shift) {
		n += work->turn * probe->terms[k].shift;
		i += n >> 2;
		n &= 3;
	}
	i += 4 * ROW * probe->terms[k].band;
	return vec_load(work->starts[probe->terms[k].place][n] + i);
}

/* The value of @probe at sample @n of the cells from @i. */
static __always_inline vec_t value(const struct dsp_probe *probe, int n, long i,
				   const struct dsp_comb3d_work *work)
{
	vec_t a = term(probe, 0, n, i, work), b = term(probe, 1, n, i, work);
	vec_t sum = probe->added > 1 ? vec_add(a, b) : vec_sub(a, b);

	if (probe->count == 2)
		return sum;
	a = term(probe, 2, n, i, work);
	b = term(probe, 3, n, i, work);
	sum = probe->added > 2 ? vec_add(sum, a) : vec_sub(sum, a);
	return probe->added > 3 ? vec_add(sum, b) : vec_sub(sum, b);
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

/* A cell's middle samples, a quarter turn apart, tell a probe's size well enough. */
static __always_inline vec_t size_of(const struct dsp_probe *probe, long i,
				     const struct dsp_comb3d_work *work)
{
	vec_t sum = vec_add(vec_abs(value(probe, 1, i, work)), vec_abs(value(probe, 2, i, work)));

	return up_to(vec_shr(sum, 1), 8191);
}

/* Gives a row of @sizes for each of the two @guards, and then for each of the @probes. */
static __always_inline void sense(s16 *restrict sizes, const struct dsp_probe *guards,
				  const struct dsp_probe *probes, int count,
				  const struct dsp_comb3d_work *work)
{
	const long cells = work->cells;

	for (long i = 0; i < cells; i += VEC_LANES) {
		vec_store(sizes + i, size_of(&guards[0], i, work));
		vec_store(sizes + ROW + i, size_of(&guards[1], i, work));
#ifndef __clang__
#pragma GCC unroll 48
#elif !__has_feature(undefined_behavior_sanitizer)
#pragma clang loop unroll(full)
#endif
		for (int k = 0; k < count; k++)
			vec_store(sizes + (2 + k) * ROW + i, size_of(&probes[k], i, work));
	}
}

/* Two nodes for three vectors of cells, which keeps the multipliers busy. */
static __always_inline void two_nodes(s16 *out, long out_stride, const s16 *in, long in_stride,
				      const s16 *weights, long inputs, bool last)
{
	const s16 *others = weights + 2 * (inputs + 1);
	vec_t sums[6];

#pragma GCC unroll 6
	for (int k = 0; k < 6; k++)
		sums[k] = vec_sar(vec_load_twin((k & 1 ? others : weights) + 2 * inputs), 4);
#pragma GCC unroll 2
	for (long n = 0; n < 2 * inputs; n += 2, in += in_stride) {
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
		vec_store(out + (k & 1) * out_stride + k / 2 * VEC_LANES, last ?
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
 * Replaces the network's inputs in @rows with a row of gains, in 1/32768, for each probe that is
 * mixed. This is all arithmetic, so the next line's rows are fetched from memory meanwhile.
 */
static noinline void infer(s16 *rows, const struct dsp_network *network, const s16 *all_weights,
			   struct dsp_comb3d_work *work)
{
	const long cells = work->cells;

	for (long i = 0; i < cells; i += BLOCK) {
		const s16 *weights = all_weights;

#pragma GCC unroll 3
		for (int layer = 0; layer < DSP_COMB3D_LAYERS; layer++) {
			bool last = layer == DSP_COMB3D_LAYERS - 1;
			const s16 *in = layer ? work->hidden[layer - 1] : rows + i;
			s16 *out = last ? rows + i : work->hidden[layer];
			long inputs = network->sizes[layer], stride = last ? ROW : BLOCK;

			for (long n = 0; n < network->sizes[layer + 1]; n += 2) {
				if (work->num_coming)
					fetch(work->coming[--work->num_coming]);
				two_nodes(out + n * stride, stride, in, layer ? BLOCK : ROW,
					  weights, inputs, last);
				weights += 4 * (inputs + 1);
			}
		}
	}
}

/*
 * Gives sample @n of each cell of @chroma: the centre band, and the @probes times their
 * @gains as far as the field's own @detail allows.
 */
static __always_inline void mix(s16 *restrict chroma, int n, const s16 *gains, const s16 *detail,
				const struct dsp_probe *probes, int count,
				const struct dsp_comb3d_work *work)
{
	const s16 *centre = work->starts[0][n] + 4 * ROW * DSP_BAND_CENTRE;
	const long cells = work->cells;

	for (long i = 0; i < cells; i += VEC_LANES) {
		vec_t sum = vec_mul(value(&probes[0], n, i, work), up_to(vec_load(gains + i), 0));

#ifndef __clang__
#pragma GCC unroll 48
#elif !__has_feature(undefined_behavior_sanitizer)
#pragma clang loop unroll(full)
#endif
		for (int k = 1; k < count; k++)
			sum = vec_add(sum, vec_mul(value(&probes[k], n, i, work),
						   vec_load(gains + k * ROW + i)));
		sum = vec_add(vec_limit(sum, vec_load(detail + i)), vec_load(centre + i));
		vec_store(chroma + i, vec_guard_c(sum));
	}
}

/*
 * The passes over the probes are compiled for each network. Each is then one loop without a
 * branch, which loads a sample once however many probes have it. Clang has its own pragma for
 * that, as it would apply GCC's before inlining; with UBSAN it would compile for minutes.
 */
#define DEFINE_PASSES(name) \
static void name##_sense(s16 *restrict sizes, const struct dsp_comb3d_work *work) \
{ \
	sense(sizes, name##_guards, name##_sensed, ARRAY_SIZE(name##_sensed), work); \
} \
static void name##_mix(s16 *restrict chroma, int n, const s16 *gains, const s16 *detail, \
		       const struct dsp_comb3d_work *work) \
{ \
	mix(chroma, n, gains, detail, name##_mixed, ARRAY_SIZE(name##_mixed), work); \
}

DEFINE_PASSES(ntsc)
DEFINE_PASSES(ntsc_ahead)
DEFINE_PASSES(pal)
DEFINE_PASSES(pal_ahead)

/* In the order of dsp_networks[][] */
static const struct passes {
	void (*sense)(s16 *sizes, const struct dsp_comb3d_work *work);
	void (*mix)(s16 *chroma, int n, const s16 *gains, const s16 *detail,
		    const struct dsp_comb3d_work *work);
} all_passes[] = {
	{ ntsc_sense, ntsc_mix },
	{ ntsc_ahead_sense, ntsc_ahead_mix },
	{ pal_sense, pal_mix },
	{ pal_ahead_sense, pal_ahead_mix },
};

void DSP_IMPL(dsp_comb3d_run)(s16 *y, s16 *c, const s16 *line, const struct dsp_network *network,
			      const s16 *weights, struct dsp_comb3d_work *work)
{
	const struct passes *passes = &all_passes[network - dsp_networks[0]];
	s16 *chroma = cells_of(work->sums), *sizes = cells_of(work->nodes);
	s16 *detail = cells_of(work->samples);
	const long cells = work->cells;

	locate(network, work);
	passes->sense(sizes, work);
	for (long i = 0; i < cells; i += VEC_LANES)
		vec_store(detail + i, vec_add_sat(around(sizes + i), around(sizes + ROW + i)));
	/* The inputs replace sizes that have been used, which keeps the work in the first cache. */
	for (unsigned int n = 0; n < network->sizes[0]; n++)
		compress(sizes + n * ROW, cells, sizes + (2 + n) * ROW);
	infer(sizes, network, weights, work);
	for (int n = 0; n < 4; n++)
		passes->mix(chroma + n * ROW, n, sizes, detail, work);

	zip(work->halves[0], chroma, chroma + 2 * ROW, cells);
	zip(work->halves[1], chroma + ROW, chroma + 3 * ROW, cells);
	zip(c, work->halves[0], work->halves[1], 2 * cells);
	for (long i = 0; i < 4 * cells; i += VEC_LANES)
		vec_store(y + i, vec_guard_y(vec_sub(vec_load(line + i), vec_load(c + i))));
}
