/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Filters along one line of Y/C, for a subcarrier near a quarter of the sample
 * rate. Frequencies are those of NTSC. Counts are multiples of DSP_BLOCK, and
 * no output may overlap an input unless it says so.
 */
#ifndef VICVBS_DSP_DETAIL_H
#define VICVBS_DSP_DETAIL_H

#include "kernel.h"

DSP_KERNEL(void, dsp_detail_bandpass, s16 *out, const s16 *c, unsigned int count);

/* Removes chroma detail of up to @limit. */
DSP_KERNEL(void, dsp_detail_cancel, s16 *out, const s16 *c, int limit, unsigned int count);

/* Adds @quarters / 4 of the luma detail; @quarters is at most 4. */
DSP_KERNEL(void, dsp_detail_luma, s16 *out, const s16 *y, int quarters, unsigned int count);

/* Adds @halves / 2 of the chroma detail where luma steps by over @edge; @halves is at most 4. */
DSP_KERNEL(void, dsp_detail_chroma, s16 *out, const s16 *c, const s16 *y, int edge, int halves,
	   unsigned int count);

/* The composite signal. @out may be @y. */
DSP_KERNEL(void, dsp_detail_mix, s16 *out, const s16 *y, const s16 *c, unsigned int count);

/* Adds to @y what a filter took out of @c to leave @filtered. */
DSP_KERNEL(void, dsp_detail_return, s16 *out, const s16 *y, const s16 *c, const s16 *filtered,
	   unsigned int count);

#endif
