// SPDX-License-Identifier: GPL-2.0
/* The denoiser's filters and gates. */

#include "../denoise.h"
#include "../fir.h"
#include "vec.h"

#define MAX_DIFFERENCE		8191

/*
 * The share of each difference that goes is @most, or @start - @slope * size / noise
 * if that is less. All are in 1/100. They gave the best mean PSNR on films and a
 * panned photograph with 2 IRE of white noise; none is critical to a tenth.
 */
static const struct {
	int start, slope, most;
} laws[DSP_DIFFERENCES] = {
	[DSP_DIFFERENCE_FRAME] = { 130, 48, 68 },
	[DSP_DIFFERENCE_FINE] = { 150, 96, 100 },
	[DSP_DIFFERENCE_COARSE] = { 150, 250, 90 },
	[DSP_DIFFERENCE_ROWS] = { 125, 136, 78 },
};

struct gate {
	s16 shut;
	s16 span;
	s16 slope;
};

/* As a pointer that may be moved into the margins. */
static __always_inline s16 *pixels_of(const struct dsp_pixels *row)
{
	return (s16 *)row + DSP_BLOCK;
}

static __always_inline vec_t at(const struct dsp_pixels *row, long i)
{
	return vec_load(pixels_of(row) + i);
}

/* (1 2 1) / 4 */
static __always_inline vec_t blend(vec_t before, vec_t centre, vec_t after)
{
	return vec_add(vec_add(vec_mul(before, vec_set(8192)), vec_mul(after, vec_set(8192))),
		       vec_sar(centre, 1));
}

static __always_inline vec_t difference(vec_t a, vec_t b)
{
	return vec_limit(vec_add_sat(a, vec_sub(vec_set(0), b)), vec_set(MAX_DIFFERENCE));
}

/* blend() of the pixels @reach, at most 2, apart. Those at the ends are repeated. */
static void smooth(struct dsp_pixels *out, struct dsp_pixels *in, int reach, long count)
{
	s16 *p = pixels_of(in);

	for (int i = 1; i <= 2; i++) {
		p[-i] = p[0];
		p[count - 1 + i] = p[count - 1];
	}
	for (long i = 0; i < count; i += VEC_LANES)
		vec_store(out->s + i, blend(at(in, i - reach), at(in, i), at(in, i + reach)));
}

void DSP_IMPL(dsp_denoise_measure)(struct dsp_denoise_row *row, const s16 *pixels, const s16 *last,
				   unsigned int count, struct dsp_denoise_work *work)
{
	struct dsp_pixels *d = row->differences;

	for (long i = 0; i < count; i += VEC_LANES) {
		vec_store(work->spare.s + i, vec_load(pixels + i));
		vec_store(d[DSP_DIFFERENCE_FRAME].s + i,
			  difference(vec_load(pixels + i), vec_load(last + i)));
	}
	smooth(&row->change, &d[DSP_DIFFERENCE_FRAME], 1, count);
	smooth(&row->smooth, &work->spare, 1, count);
	smooth(&work->spare, &row->smooth, 2, count);
	for (long i = 0; i < count; i += VEC_LANES) {
		vec_store(d[DSP_DIFFERENCE_FINE].s + i,
			  difference(vec_load(pixels + i), at(&row->smooth, i)));
		vec_store(d[DSP_DIFFERENCE_COARSE].s + i,
			  difference(at(&row->smooth, i), at(&work->spare, i)));
	}
}

static __always_inline vec_t size_of(const struct dsp_denoise_row *const rows[3], int n, long i)
{
	return blend(vec_abs(at(&rows[0]->differences[n], i)),
		     vec_abs(at(&rows[1]->differences[n], i)),
		     vec_abs(at(&rows[2]->differences[n], i)));
}

/* Noise averages out of a change and motion does not, so its mean counts as well as its size. */
static void find_sizes(const struct dsp_denoise_row *const rows[3], long count,
		       struct dsp_denoise_work *work)
{
	struct dsp_pixels *sizes = work->sizes;

	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t own = at(&rows[1]->smooth, i);
		vec_t bend = difference(own, blend(at(&rows[0]->smooth, i), own,
						   at(&rows[2]->smooth, i)));
		vec_t change = blend(at(&rows[0]->change, i), at(&rows[1]->change, i),
				     at(&rows[2]->change, i));

		vec_store(work->rows.s + i, bend);
		vec_store(sizes[DSP_DIFFERENCE_ROWS].s + i, vec_abs(bend));
		vec_store(sizes[DSP_DIFFERENCE_FRAME].s + i,
			  vec_add(size_of(rows, DSP_DIFFERENCE_FRAME, i), vec_abs(change)));
		vec_store(sizes[DSP_DIFFERENCE_FINE].s + i, size_of(rows, DSP_DIFFERENCE_FINE, i));
		vec_store(sizes[DSP_DIFFERENCE_COARSE].s + i,
			  size_of(rows, DSP_DIFFERENCE_COARSE, i));
	}
	for (int n = 0; n < DSP_DIFFERENCES; n++) {
		smooth(&work->spare, &sizes[n], 1, count);
		smooth(&sizes[n], &work->spare, 2, count);
	}
}

static __always_inline vec_t share(const struct gate *gates, const struct dsp_pixels *sizes, int n,
				   long i)
{
	vec_t open = vec_sub(vec_set(gates[n].shut), at(&sizes[n], i));

	return vec_mul_low(vec_clamp(open, vec_set(0), vec_set(gates[n].span)),
			   vec_set(gates[n].slope));
}

void DSP_IMPL(dsp_denoise)(s16 *pixels, const struct dsp_denoise_row *const rows[3], int noise,
			   bool spatial, unsigned int count, struct dsp_denoise_work *work)
{
	const struct dsp_pixels *d = rows[1]->differences, *sizes = work->sizes;
	struct gate gates[DSP_DIFFERENCES];

	for (int n = 0; n < DSP_DIFFERENCES; n++) {
		gates[n].shut = laws[n].start * noise / laws[n].slope;
		gates[n].slope = 32767 * laws[n].slope / (100 * noise);
		gates[n].span = 32767 * laws[n].most / (100 * gates[n].slope);
		if (!spatial && n != DSP_DIFFERENCE_FRAME)
			gates[n].span = 0;
	}
	find_sizes(rows, count, work);

	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t still = share(gates, sizes, DSP_DIFFERENCE_FRAME, i);
		vec_t gone;

		gone = vec_mul(at(&work->rows, i), share(gates, sizes, DSP_DIFFERENCE_ROWS, i));
		gone = vec_add(gone, vec_mul(at(&d[DSP_DIFFERENCE_FINE], i),
					     share(gates, sizes, DSP_DIFFERENCE_FINE, i)));
		gone = vec_add(gone, vec_mul(at(&d[DSP_DIFFERENCE_COARSE], i),
					     share(gates, sizes, DSP_DIFFERENCE_COARSE, i)));
		/* The more the frames do, the less is asked of the neighbours. */
		gone = vec_sub(gone, vec_mul(gone, vec_add(still, vec_sar(still, 3))));
		gone = vec_add(gone, vec_mul(at(&d[DSP_DIFFERENCE_FRAME], i), still));
		vec_store(pixels + i, vec_limit(vec_add_sat(vec_load(pixels + i),
							    vec_sub(vec_set(0), gone)),
						vec_set(DSP_SCALE_MAX)));
	}
}
