// SPDX-License-Identifier: GPL-2.0
/*
 * The dynamic comb. A fixed 3-line comb followed by a narrow band-pass is close
 * to the best linear estimate of a photograph's chroma. Three corrections mend
 * what it does to other pictures. Each adds a signal limited to the size of the
 * evidence for it, so none needs a division and all scale with the picture:
 *
 * - where one neighbour predicts the line and the other does not, lean to the
 *   2-line comb with that neighbour (no hanging dots on horizontal edges);
 * - where there is energy above the subcarrier, which luma seldom has, let the
 *   sidebands through (no dot crawl on vertical edges);
 * - where the comb's output is mostly outside the chroma band, take it for luma
 *   (little cross-colour in fine detail).
 *
 * The taps and weights are a least-squares fit on photographs, text and
 * graphics, rounded to short binary fractions. Sums wrap only for a signal that
 * swings by over 150 IRE within a few samples or lines; the
 * results are limited all the same.
 */

#include "../comb.h"
#include "vec.h"

/* Differences between lines below this are noise. */
#define LEAN_FLOOR	64
/* Likewise for the upper sideband. */
#define TRUST_FLOOR	24

/* Separate loads: these loops are short of arithmetic units, which shuffles would take too. */
static __always_inline vec_t pair(const s16 *p, int distance)
{
	return vec_add(vec_load(p - distance), vec_load(p + distance));
}

/* Four values on alternate carrier phases, so that their sum follows the envelope. */
static __always_inline vec_t envelope(const s16 *p, int reach)
{
	return vec_add(pair(p, 1), pair(p, reach));
}

static __always_inline vec_t positive(vec_t a)
{
	return vec_max(a, vec_set(0));
}

static __always_inline vec_t three_quarters(vec_t a)
{
	return vec_mul(a, vec_set(24576));
}

/*
 * Splits the band around a quarter of the rate at @p. The wide band, which it
 * returns, has taps (-1 2 -1) / 4 two samples apart: -6 dB at 1.8 MHz from the
 * subcarrier. Less @sides it is (-1 4 -7 8 -7 4 -1) / 32: -6 dB at 0.9 MHz.
 */
static __always_inline vec_t split_band(const s16 *p, vec_t *sides)
{
	vec_t centre = vec_load(p), twice = vec_add(centre, centre), near = pair(p, 2);

	*sides = vec_sar(vec_add(vec_sub(twice, pair(p, 4)),
				 vec_sar(vec_sub(pair(p, 6), near), 2)), 3);
	return vec_sar(vec_sub(twice, near), 2);
}

static __always_inline void store_yc(s16 *y, s16 *c, const s16 *centre, vec_t chroma)
{
	chroma = vec_guard_c(chroma);
	vec_store(c, chroma);
	vec_store(y, vec_guard_y(vec_sub(vec_load(centre), chroma)));
}

/* Half a cycle to either side, a neighbour has this line's luma and its chroma too. */
static void compare(s16 *lean, const s16 *above, const s16 *centre, const s16 *below, long count)
{
	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t twice = vec_shl(vec_load(centre + i), 1);
		vec_t up = vec_abs(vec_sub(twice, pair(above + i, 2)));
		vec_t down = vec_abs(vec_sub(twice, pair(below + i, 2)));

		vec_store(lean + i, vec_sar(vec_sub(up, down), 4));
	}
}

/* (-1 2 -1) / 4 down the lines, moved at most to (0 2 -2) / 4 or (-2 2 0) / 4. */
static void comb_lines(s16 *combed, const s16 *lean, const s16 *above, const s16 *centre,
		       const s16 *below, long count)
{
	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t up = vec_load(above + i), down = vec_load(below + i);
		vec_t evidence = envelope(lean + i, 2);
		vec_t upward = vec_sar(evidence, 15);
		vec_t tilt = vec_sar(vec_xor(vec_sub(up, down), upward), 2);
		vec_t mean = vec_sar(vec_add(up, down), 1);
		vec_t both = vec_sar(vec_sub(vec_load(centre + i), mean), 1);

		evidence = positive(vec_sub(vec_abs(evidence), vec_set(LEAN_FLOOR)));
		vec_store(combed + i, vec_add(both, vec_limit(tilt, evidence)));
	}
}

static void split(struct dsp_comb_scratch *scratch, long count)
{
	const s16 *combed = dsp_samples_of(&scratch->combed);

	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t sides, wide = split_band(combed + i, &sides);
		vec_t narrow = vec_sub(wide, sides);
		vec_t rest = three_quarters(vec_sub(vec_load(combed + i), wide));
		vec_t doubt = vec_add(vec_abs(sides),
				      vec_sar(vec_sub(vec_abs(rest), vec_abs(narrow)), 1));

		vec_store(scratch->narrow.s + i, narrow);
		vec_store(scratch->sides.s + i, sides);
		vec_store(scratch->rest.s + i, rest);
		vec_store(scratch->doubt.s + i, vec_sar(doubt, 2));
	}
}

/* (-3 4 -3) / 4 has its null at 1.9 MHz and leaves the upper sideband. */
static void weigh_sides(struct dsp_comb_scratch *scratch, long count)
{
	const s16 *sides = dsp_samples_of(&scratch->sides);

	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t near = vec_load(sides + i), rest = vec_load(scratch->rest.s + i);
		vec_t upper = vec_sub(near, three_quarters(pair(sides + i, 1)));

		vec_store(scratch->trust.s + i, vec_sub(vec_abs(upper), vec_abs(rest)));
		vec_store(scratch->rest.s + i, vec_add(near, rest));
	}
}

static void decide(s16 *y, s16 *c, const s16 *centre, struct dsp_comb_scratch *scratch, long count)
{
	const s16 *doubt = dsp_samples_of(&scratch->doubt);
	const s16 *trust = dsp_samples_of(&scratch->trust);

	for (long i = 0; i < count; i += VEC_LANES) {
		vec_t narrow = vec_core(vec_load(scratch->narrow.s + i),
					positive(envelope(doubt + i, 4)));
		vec_t evidence = positive(vec_sub(envelope(trust + i, 2), vec_set(TRUST_FLOOR)));
		vec_t sides = vec_limit(vec_load(scratch->rest.s + i), evidence);

		store_yc(y + i, c + i, centre + i, vec_add(narrow, sides));
	}
}

void DSP_IMPL(dsp_comb)(s16 *y, s16 *c, const s16 *above, const s16 *centre, const s16 *below,
			unsigned int count, struct dsp_comb_scratch *scratch)
{
	s16 *lean = dsp_samples_of(&scratch->lean);

	/* A longer line may have left values where the filters look past this one's end. */
	for (size_t i = count; i < count + DSP_BLOCK; i += VEC_LANES) {
		vec_store(lean + i, vec_set(0));
		vec_store(dsp_samples_of(&scratch->combed) + i, vec_set(0));
		vec_store(dsp_samples_of(&scratch->sides) + i, vec_set(0));
		vec_store(dsp_samples_of(&scratch->doubt) + i, vec_set(0));
		vec_store(dsp_samples_of(&scratch->trust) + i, vec_set(0));
	}

	compare(lean, above, centre, below, count);
	comb_lines(scratch->combed.s, lean, above, centre, below, count);
	split(scratch, count);
	weigh_sides(scratch, count);
	decide(y, c, centre, scratch, count);
}

void DSP_IMPL(dsp_comb_band_pass)(s16 *y, s16 *c, const s16 *centre, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t sides, wide = split_band(centre + i, &sides);

		store_yc(y + i, c + i, centre + i, vec_sub(wide, sides));
	}
}
