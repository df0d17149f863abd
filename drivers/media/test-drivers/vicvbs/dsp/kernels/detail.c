// SPDX-License-Identifier: GPL-2.0
/* Chroma band-pass and noise canceller, and the detail enhancers. */

#include "../detail.h"
#include "vec.h"

/*
 * (-1 0 -4 0 10 0 -4 0 -1) / 16, the maximally flat band-pass of its length:
 * 0.8 dB down at 1.3 MHz from the subcarrier, 6 dB at 2.3 MHz, nothing at DC.
 */
void DSP_IMPL(dsp_detail_bandpass)(s16 *out, const s16 *c, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t sides = vec_add(vec_load_both(c + i, 2),
				      vec_sar(vec_load_both(c + i, 4), 2));
		vec_t sum = vec_sub(vec_mul(vec_load(c + i), vec_set(10 * 32768 / 16)),
				    vec_mul(sides, vec_set(4 * 32768 / 16)));

		vec_store(out + i, vec_guard_c(sum));
	}
}

/*
 * Half of what the low-pass (1 2 2 2 1) / 8 takes from the demodulated chroma,
 * moved up to the subcarrier. That low-pass is 3 dB down at 0.7 MHz.
 */
static __always_inline vec_t half_chroma_detail(const s16 *c)
{
	vec_t sides = vec_sub(vec_load_both(c, 2), vec_sar(vec_load_both(c, 4), 1));

	return vec_add(vec_mul(vec_load(c), vec_set(3 * 32768 / 8)),
		       vec_mul(sides, vec_set(32768 / 8)));
}

void DSP_IMPL(dsp_detail_cancel)(s16 *out, const s16 *c, int limit, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t noise = vec_shl(vec_limit(half_chroma_detail(c + i), vec_set(limit / 2)), 1);

		vec_store(out + i, vec_guard_c(vec_sub(vec_load(c + i), noise)));
	}
}

/* The detail is (-1 0 2 0 -1) / 4: a raised cosine, 1/2 at 1.8 MHz and 1 at 3.6 MHz. */
void DSP_IMPL(dsp_detail_luma)(s16 *out, const s16 *y, int quarters, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t here = vec_load(y + i);
		vec_t twice = vec_sub(here, vec_sar(vec_load_both(y + i, 2), 1));
		vec_t sum = vec_add(here, vec_mul(twice, vec_set(quarters * 32768 / 8)));

		vec_store(out + i, vec_guard_y(sum));
	}
}

void DSP_IMPL(dsp_detail_chroma)(s16 *out, const s16 *c, const s16 *y, int edge, int halves,
				 unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		/* Samples two cycles apart have the same subcarrier, if any is left in luma. */
		vec_t step = vec_abs(vec_sub(vec_load(y + i + 4), vec_load(y + i - 4)));
		vec_t detail = vec_limit(half_chroma_detail(c + i), vec_set(DSP_C_MAX / 2));
		vec_t gain = vec_and(vec_gt(step, vec_set(edge)), vec_set(halves));

		detail = vec_mul_low(detail, gain);
		vec_store(out + i, vec_guard_c(vec_add(vec_load(c + i), detail)));
	}
}

void DSP_IMPL(dsp_detail_mix)(s16 *out, const s16 *y, const s16 *c, unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES)
		vec_store(out + i, vec_guard_y(vec_add(vec_load(y + i), vec_load(c + i))));
}

void DSP_IMPL(dsp_detail_return)(s16 *out, const s16 *y, const s16 *c, const s16 *filtered,
				 unsigned int count)
{
	for (size_t i = 0; i < count; i += VEC_LANES) {
		vec_t taken = vec_sub(vec_load(c + i), vec_load(filtered + i));

		vec_store(out + i, vec_guard_y(vec_add(vec_load(y + i), taken)));
	}
}
