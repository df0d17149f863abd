// SPDX-License-Identifier: GPL-2.0
/* A picture at an RGB connector, whose alpha drives the fast switch Ys. */

#include <linux/kernel.h>

#include "overlay.h"

/* Ys has two levels. It is high from half of alpha's range on. */
#define YS_HIGH		0x80

/* BT.601's weights, in 1/1000, times the pixel scale over a byte's, in 1/256. */
#define LUMA(weight)	((weight) * DSP_PIXEL_WHITE / 255 * 256 / 1000)
#define CHROMA(weight)	((weight) * DSP_PIXEL_CHROMA / 255 * 256 / 1000)

struct colour {
	s32 y;
	s32 cb;
	s32 cr;
};

static struct colour convert(const u8 *pixel, struct dsp_rgba_order order)
{
	s32 r = pixel[order.r], g = pixel[order.g], b = pixel[order.b];

	return (struct colour){
		.y = (LUMA(299) * r + LUMA(587) * g + LUMA(114) * b + 128) >> 8,
		.cb = (CHROMA(169) * (b - r) + CHROMA(331) * (b - g) + 128) >> 8,
		.cr = (CHROMA(419) * (r - g) + CHROMA(81) * (r - b) + 128) >> 8,
	};
}

const u8 *dsp_overlay_row(const struct dsp_overlay *overlay, const struct dsp_row *main)
{
	unsigned int row = 2 * main->row + dsp_field_is_lower(main->field, main->is_60hz);
	const u8 *pixels;
	u8 alpha = 0;

	if (row >= overlay->rows)
		return NULL;

	pixels = overlay->pixels + row * DSP_OVERLAY_STRIDE;
	for (unsigned int i = overlay->order.a; i < DSP_OVERLAY_STRIDE; i += 4)
		alpha |= pixels[i];
	return alpha & YS_HIGH ? pixels : NULL;
}

/* Two pixels share their colour differences, which are the mean of those that are shown. */
void dsp_overlay_draw(const struct dsp_overlay *overlay, const u8 *pixels, struct dsp_row *row,
		      bool ys[DSP_ROW_WIDTH])
{
	for (unsigned int pair = 0; pair < DSP_ROW_WIDTH / 2; pair++) {
		s32 cb = 0, cr = 0, shown = 0;

		for (unsigned int x = 2 * pair; x < 2 * pair + 2; x++, pixels += 4) {
			struct colour colour = { row->y[x], row->cb[pair], row->cr[pair] };

			if (pixels[overlay->order.a] & YS_HIGH) {
				colour = convert(pixels, overlay->order);
				ys[x] = true;
			}
			if (!ys[x])
				continue;
			row->y[x] = colour.y;
			cb += colour.cb;
			cr += colour.cr;
			shown++;
		}
		if (shown) {
			row->cb[pair] = cb >> (shown - 1);
			row->cr[pair] = cr >> (shown - 1);
		}
	}
}

void dsp_row_switch(struct dsp_row *row, const struct dsp_row *from, const bool ys[DSP_ROW_WIDTH])
{
	for (unsigned int pair = 0; pair < DSP_ROW_WIDTH / 2; pair++) {
		int shown = ys[2 * pair] + ys[2 * pair + 1];

		for (unsigned int x = 2 * pair; x < 2 * pair + 2; x++)
			if (ys[x])
				row->y[x] = from->y[x];
		row->cb[pair] = (row->cb[pair] * (2 - shown) + from->cb[pair] * shown) / 2;
		row->cr[pair] = (row->cr[pair] * (2 - shown) + from->cr[pair] * shown) / 2;
	}
}
