// SPDX-License-Identifier: GPL-2.0
/* Motion detectors, and the K that they leave to a recursive filter. */

#include "../motion.h"
#include "vec.h"

/* Larger differences count as this, so that they fade within three lines. */
#define MAX_MAGNITUDE	1023

/* The cells, as a pointer that may be moved into the margins. */
static __always_inline s16 *cells_of(struct dsp_cells *cells)
{
	return (s16 *)cells + DSP_BLOCK;
}

/* Eight times the mean along the line: (1 2 2 2 1), 3 dB down at 0.35 MHz. */
static __always_inline vec_t along(const s16 *p)
{
	vec_t inner = vec_add(vec_load_both(p, 1), vec_load(p));

	return vec_add(vec_add(inner, inner), vec_load_both(p, 2));
}

/* Averages half and half with the lines above, and returns the new @mean. */
static __always_inline vec_t across(s16 *mean, vec_t value)
{
	value = vec_sar(vec_add(value, vec_load(mean)), 1);
	vec_store(mean, value);
	return value;
}

/*
 * Dot crawl inverts from frame to frame and must not count as motion. So the
 * main path is the low band of the difference: (1 1 3 3 3 3 1 1) / 16, binomial
 * at half the rate, which is 3 dB down at 1 MHz and has a triple zero at the
 * subcarrier; then the mean of two lines. Fine detail that moves by itself is
 * caught by the magnitude of the whole band, at a quarter of the weight.
 */
void DSP_IMPL(dsp_motion_luma)(struct dsp_motion *motion, const s16 *in, const s16 *delayed,
			       unsigned int count)
{
	s16 *sums = dsp_samples_of(&motion->halves[0]), *sizes = motion->halves[1].s;
	s16 *cells = cells_of(&motion->cells[0]);

	for (size_t i = 0; i < count / 2; i += VEC_LANES) {
		vec_t even, odd, old_even, old_odd;

		vec_load_pairs(in + 2 * i, &even, &odd);
		vec_load_pairs(delayed + 2 * i, &old_even, &old_odd);
		even = vec_sar(vec_sub(even, old_even), 2);
		odd = vec_sar(vec_sub(odd, old_odd), 2);
		vec_store(sums + i, vec_add(even, odd));
		vec_store(sizes + i, vec_add(vec_abs(even), vec_abs(odd)));
	}

	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t a, b, c, d, low, band;

		vec_load_pairs(sums + 2 * i - 1, &a, &b);
		vec_load_pairs(sums + 2 * i + 1, &c, &d);
		low = vec_add(vec_mul(vec_add(a, d), vec_set(32768 / 8)),
			      vec_mul(vec_add(b, c), vec_set(3 * 32768 / 8)));
		vec_load_pairs(sizes + 2 * i, &a, &b);
		band = vec_max(vec_abs(vec_add(low, vec_load(motion->above.s + i))),
			       vec_sar(vec_add(a, b), 2));
		vec_store(motion->above.s + i, low);
		vec_store(cells + i, vec_min(band, vec_set(MAX_MAGNITUDE)));
	}

	/* Noise averages out and motion does not. A small object shows by its peak. */
	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t mean = across(motion->luma.mean.s + i, vec_sar(along(cells + i), 3));

		vec_store(motion->luma.level.s + i, vec_max(mean, vec_sar(vec_load(cells + i), 1)));
	}
}

/*
 * Averages a quarter of @value with the lines above, for axes that invert on
 * each line. A change of colour passes whole, and a seventh of upright luma.
 */
static __always_inline vec_t comb(s16 *mean, vec_t value)
{
	value = vec_limit(value, vec_set(4 * MAX_MAGNITUDE));
	value = vec_sub(vec_sar(value, 2), vec_mul(vec_load(mean), vec_set(3 * 32768 / 4)));
	vec_store(mean, value);
	return value;
}

/*
 * A cell's samples are I, Q, -I and -Q on some pair of axes, which demodulates
 * the difference. Cross-colour mostly beats with the subcarrier, so I and Q are
 * averaged along the line before their magnitude, (|I| + |Q|) / 2, is taken. It
 * also inverts from frame to frame, so the colour comes from both lines' mean.
 */
void DSP_IMPL(dsp_motion_chroma)(struct dsp_motion *motion, const s16 *in, const s16 *delayed,
				 bool inverts, unsigned int count)
{
	s16 *evens = motion->halves[0].s, *odds = motion->halves[1].s, *sizes = motion->halves[2].s;
	s16 *in_phase = cells_of(&motion->cells[0]), *quadrature = cells_of(&motion->cells[1]);

	for (size_t i = 0; i < count / 2; i += VEC_LANES) {
		vec_t even, odd, old_even, old_odd;

		vec_load_pairs(in + 2 * i, &even, &odd);
		vec_load_pairs(delayed + 2 * i, &old_even, &old_odd);
		vec_store(evens + i, vec_sub(even, old_even));
		vec_store(odds + i, vec_sub(odd, old_odd));
		vec_store(sizes + i, vec_add(vec_abs(vec_add(even, old_even)),
					     vec_abs(vec_add(odd, old_odd))));
	}

	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t a, b;

		vec_load_pairs(evens + 2 * i, &a, &b);
		vec_store(in_phase + i, vec_sar(vec_sub(a, b), 4));
		vec_load_pairs(odds + 2 * i, &a, &b);
		vec_store(quadrature + i, vec_sar(vec_sub(a, b), 4));
		/* The mean of |I| + |Q| over all hues is 4 / pi of the amplitude. */
		vec_load_pairs(sizes + 2 * i, &a, &b);
		vec_store(motion->color.s + i, vec_mul(vec_shr(vec_add(a, b), 2), vec_set(25736)));
	}

	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t a = along(in_phase + i), b = along(quadrature + i), size;

		if (inverts) {
			a = comb(motion->axes[0].s + i, a);
			b = comb(motion->axes[1].s + i, b);
		}
		size = vec_min(vec_shr(vec_add(vec_abs(a), vec_abs(b)), 1), vec_set(MAX_MAGNITUDE));
		vec_store(motion->chroma.level.s + i, across(motion->chroma.mean.s + i, size));
	}
}

unsigned int DSP_IMPL(dsp_motion_count)(const struct dsp_motion *motion, int level,
					unsigned int count)
{
	vec_sum_t moving = vec_sum_zero();

	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t above = vec_gt(vec_load(motion->luma.level.s + i), vec_set(level));

		moving = vec_sum_add(moving, above, vec_set(-DSP_MOTION_CELL));
	}
	return vec_sum_total(moving);
}

/* Steps by which @level lowers K, not yet limited. */
static __always_inline vec_t steps(vec_t level, struct dsp_motion_curve curve)
{
	vec_t excess = vec_sub(level, vec_set(curve.offset - curve.step / 2));

	return vec_mul(vec_max(excess, vec_set(0)), vec_set(32767 / curve.step));
}

void DSP_IMPL(dsp_motion_gain)(struct dsp_motion *motion, const struct dsp_motion_rule *rule,
			       s16 *gain, int k, unsigned int count)
{
	const struct dsp_motion_rule r = *rule;
	s16 *cells = cells_of(&motion->cells[0]), *halves = motion->halves[2].s;
	size_t reach = r.wide;

	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t luma = vec_load(motion->luma.level.s + i);
		vec_t down = steps(luma, r.luma);

		if (r.chroma.offset != DSP_MOTION_NEVER) {
			vec_t pale = vec_gt(vec_set(r.cross_color), vec_load(motion->color.s + i));
			vec_t cross = vec_and(pale, vec_gt(vec_set(r.cross_motion), luma));
			vec_t chroma = steps(vec_load(motion->chroma.level.s + i), r.chroma);

			down = vec_select(cross, down, vec_max(down, chroma));
		}
		vec_store(cells + i, vec_min(down, vec_set(DSP_MOTION_STEPS)));
	}

	for (size_t i = 0; i < count / DSP_MOTION_CELL; i += VEC_LANES) {
		vec_t down = vec_load(cells + i);

		vec_store_pairs(halves + 2 * i, vec_max(down, vec_load(cells + i - reach)),
				vec_max(down, vec_load(cells + i + reach)));
	}

	for (size_t i = 0; i < count / 2; i += VEC_LANES) {
		vec_t left = vec_sub(vec_set(DSP_MOTION_STEPS), vec_load(halves + i));
		vec_t pair = vec_mul_low(left, vec_set(k / DSP_MOTION_STEPS));

		vec_store_pairs(gain + 2 * i, pair, pair);
	}
}
