/* SPDX-License-Identifier: GPL-2.0 */
/* A picture at an RGB connector, whose alpha drives the fast switch Ys. */
#ifndef VICVBS_DSP_OVERLAY_H
#define VICVBS_DSP_OVERLAY_H

#include "signal.h"

#define DSP_OVERLAY_MAX_ROWS	576
#define DSP_OVERLAY_STRIDE	(4 * DSP_ROW_WIDTH)

/* The places of a pixel's four bytes */
struct dsp_rgba_order {
	u8 r;
	u8 g;
	u8 b;
	u8 a;
};

/**
 * struct dsp_overlay - an interlaced frame of full-range R'G'B' with alpha
 * @pixels:	its rows, DSP_OVERLAY_STRIDE bytes apart
 * @rows:	how many; 0 while nothing is plugged in
 * @order:	of each pixel's bytes
 */
struct dsp_overlay {
	const u8 *pixels;
	unsigned int rows;
	struct dsp_rgba_order order;
};

/* The pixels that fall on row @main, or NULL if Ys stays low through it. */
const u8 *dsp_overlay_row(const struct dsp_overlay *overlay, const struct dsp_row *main);

/*
 * Draws such @pixels into @row where their Ys is high, and sets @ys there. Where @ys
 * is set already, @row has another picture, which lies under this one.
 */
void dsp_overlay_draw(const struct dsp_overlay *overlay, const u8 *pixels, struct dsp_row *row,
		      bool ys[DSP_ROW_WIDTH]);

/* Copies the pixels at which @ys is set. */
void dsp_row_switch(struct dsp_row *row, const struct dsp_row *from, const bool ys[DSP_ROW_WIDTH]);

#endif
