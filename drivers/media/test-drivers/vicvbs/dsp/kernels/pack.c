// SPDX-License-Identifier: GPL-2.0
/* From rows to the bytes of a capture buffer. */

#include "../pack.h"
#include "rgb.h"

static __always_inline vec_t code(vec_t pixel, int zero)
{
	vec_t rounded = vec_mul(pixel, vec_set(32768 >> DSP_PIXEL_SHIFT));

	return vec_guard(vec_add(rounded, vec_set(zero)), vec_set(1), vec_set(254));
}

static __always_inline vec_t two_bytes(vec_t low, vec_t high)
{
	return vec_or(low, vec_shl(high, 8));
}

static __always_inline vec_t low_byte(vec_t a)
{
	return vec_and(a, vec_set(255));
}

/* The last block of pairs runs from luma into Cb, and makes pixels that nobody reads. */
void DSP_IMPL(dsp_pack)(s16 *packed, const struct dsp_row *row)
{
	const s16 *y = (const s16 *)row;

	for (size_t i = 0; i < DSP_ROW_CHROMA; i += VEC_LANES) {
		vec_t even, odd;

		vec_load_pairs(y + 2 * i, &even, &odd);
		vec_store_pairs(packed + 2 * i,
				two_bytes(code(even, 16), code(vec_load(row->cb + i), 128)),
				two_bytes(code(odd, 16), code(vec_load(row->cr + i), 128)));
	}
	/* Interpolation at the last pixel repeats the last colour. */
	packed[DSP_ROW_WIDTH] = packed[DSP_ROW_WIDTH - 2];
	packed[DSP_ROW_WIDTH + 1] = packed[DSP_ROW_WIDTH - 1];
}

void DSP_IMPL(dsp_write_yuyv)(u8 *out, const s16 *packed)
{
	for (size_t i = 0; i < DSP_ROW_WIDTH; i += VEC_LANES)
		vec_store_le(out + 2 * i, vec_load(packed + i));
}

void DSP_IMPL(dsp_write_uyvy)(u8 *out, const s16 *packed)
{
	for (size_t i = 0; i < DSP_ROW_WIDTH; i += VEC_LANES) {
		vec_t pixel = vec_load(packed + i);

		vec_store_le(out + 2 * i, two_bytes(vec_shr(pixel, 8), pixel));
	}
}

void DSP_IMPL(dsp_write_luma)(u8 *out, const s16 *packed)
{
	for (size_t i = 0; i < DSP_ROW_WIDTH; i += VEC_LANES)
		vec_store_u8(out + i, vec_load(packed + i));
}

void DSP_IMPL(dsp_write_chroma)(u8 *out, const s16 *near, const s16 *far)
{
	for (size_t i = 0; i < DSP_ROW_WIDTH; i += VEC_LANES) {
		vec_t a = vec_shr(vec_load(near + i), 8), b = vec_shr(vec_load(far + i), 8);

		vec_store_u8(out + i, vec_add(a, vec_mul(vec_sub(b, a), vec_set(8192))));
	}
}

static __always_inline vec_t chroma_of(vec_t pixel)
{
	return vec_shl(vec_sub(vec_shr(pixel, 8), vec_set(128)), DSP_PIXEL_SHIFT);
}

/* Luma and a colour difference, scaled by 255 / 219 to a byte. */
static __always_inline vec_t primary(vec_t y, vec_t difference)
{
	return vec_clamp(vec_mul(vec_add(y, difference), vec_set(596)), vec_set(0), vec_set(255));
}

/* A pixel's first two bytes, and its last two. */
static __always_inline void to_rgb(vec_t *halves, vec_t pixel, vec_t cb, vec_t cr, bool blue_first)
{
	vec_t y = vec_shl(vec_sub(low_byte(pixel), vec_set(16)), DSP_PIXEL_SHIFT);
	struct vec_rgb d = vec_differences(cb, cr);

	halves[0] = two_bytes(primary(y, blue_first ? d.b : d.r), primary(y, d.g));
	halves[1] = two_bytes(primary(y, blue_first ? d.r : d.b), vec_set(255));
}

void DSP_IMPL(dsp_write_rgb)(u8 *out, const s16 *packed, s16 *work, unsigned int bytes,
			     bool blue_first)
{
	s16 *first = work, *last = work + DSP_PACKED_WIDTH;

	for (size_t i = 0; i < 2 * DSP_ROW_CHROMA; i += 2 * VEC_LANES) {
		vec_t even, odd, next_cb, next_cr, cb, cr, a[2], b[2];

		vec_load_pairs(packed + i, &even, &odd);
		vec_load_pairs(packed + i + 2, &next_cb, &next_cr);
		cb = chroma_of(even);
		cr = chroma_of(odd);
		to_rgb(a, even, cb, cr, blue_first);
		to_rgb(b, odd, vec_sar(vec_add(cb, chroma_of(next_cb)), 1),
		       vec_sar(vec_add(cr, chroma_of(next_cr)), 1), blue_first);
		vec_store_pairs(first + i, a[0], b[0]);
		vec_store_pairs(last + i, a[1], b[1]);
	}

	if (bytes == 3) {
		for (size_t i = 0; i < DSP_ROW_WIDTH; i++, out += 3) {
			out[0] = first[i];
			out[1] = first[i] >> 8;
			out[2] = last[i];
		}
		return;
	}
	for (size_t i = 0; i < DSP_ROW_WIDTH; i += VEC_LANES) {
		s16 both[2 * VEC_LANES];

		vec_store_pairs(both, vec_load(first + i), vec_load(last + i));
		vec_store_le(out + 4 * i, vec_load(both));
		vec_store_le(out + 4 * i + 2 * VEC_LANES, vec_load(both + VEC_LANES));
	}
}

/* As at eight bits, codes 0 and 255 and their fractions are left for timing. */
static __always_inline vec_t deep_code(vec_t pixel, int zero, int step)
{
	vec_t level = vec_add_sat(pixel, vec_set((zero << DSP_PIXEL_SHIFT) + step / 2));

	level = vec_clamp(level, vec_set(1 << DSP_PIXEL_SHIFT),
			  vec_set((255 << DSP_PIXEL_SHIFT) - 1));
	return vec_shl(vec_and(level, vec_set(-step)), 8 - DSP_PIXEL_SHIFT);
}

void DSP_IMPL(dsp_write_deep)(u8 *out, const struct dsp_row *row, s16 *work, unsigned int bits)
{
	int step = 1 << (8 + DSP_PIXEL_SHIFT - bits);

	for (size_t i = 0; i < DSP_ROW_CHROMA; i += VEC_LANES)
		vec_store_pairs(work + 2 * i, vec_load(row->cb + i), vec_load(row->cr + i));
	for (size_t i = 0; i < DSP_ROW_WIDTH; i += VEC_LANES) {
		s16 both[2 * VEC_LANES];

		vec_store_pairs(both, deep_code(vec_load(row->y + i), 16, step),
				deep_code(vec_load(work + i), 128, step));
		vec_store_le(out + 4 * i, vec_load(both));
		vec_store_le(out + 4 * i + 2 * VEC_LANES, vec_load(both + VEC_LANES));
	}
}
