/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From rows to the bytes of a capture buffer. In between, a pixel is one 16-bit
 * value: its luma code in the low byte, and Cb or Cr in turn in the high byte.
 */
#ifndef VICVBS_DSP_PACK_H
#define VICVBS_DSP_PACK_H

#include "kernel.h"
#include "signal.h"

/* Values in a packed row: whole blocks of pairs, and room to read past them. */
#define DSP_PACKED_WIDTH	(2 * DSP_ROW_CHROMA + DSP_BLOCK)

/* Codes are limited to 1..254, as BT.601 has them. */
DSP_KERNEL(void, dsp_pack, s16 *packed, const struct dsp_row *row);

/* Each of these writes DSP_ROW_WIDTH pixels, and no more. */
DSP_KERNEL(void, dsp_write_yuyv, u8 *out, const s16 *packed);
DSP_KERNEL(void, dsp_write_uyvy, u8 *out, const s16 *packed);
DSP_KERNEL(void, dsp_write_luma, u8 *out, const s16 *packed);

/* Chroma that lies a quarter of the way from row @near to row @far. */
DSP_KERNEL(void, dsp_write_chroma, u8 *out, const s16 *near, const s16 *far);

/* Full-range RGB in pixels of 3 or 4 @bytes. @work takes 2 * DSP_PACKED_WIDTH values. */
DSP_KERNEL(void, dsp_write_rgb, u8 *out, const s16 *packed, s16 *work, unsigned int bytes,
	   bool blue_first);

/*
 * Y, Cb, Y and Cr in little-endian words, rounded to their top @bits, which are at
 * most 14. @work is as above.
 */
DSP_KERNEL(void, dsp_write_deep, u8 *out, const struct dsp_row *row, s16 *work, unsigned int bits);

#endif
