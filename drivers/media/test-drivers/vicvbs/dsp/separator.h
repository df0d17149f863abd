/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Y/C separator ahead of a decoder that is fed composite: an adaptive comb
 * for NTSC and for PAL, and a trap for SECAM.
 */
#ifndef VICVBS_DSP_SEPARATOR_H
#define VICVBS_DSP_SEPARATOR_H

#include "colour.h"
#include "comb.h"
#include "fir.h"

/**
 * struct dsp_separator - the separator
 * @lines:	the last lines
 * @bands:	the chroma band of each
 * @filtered:	a bit for each of @bands that has been worked out
 * @y:		the luma that was last given
 * @c:		and the chroma
 * @scratch:	for the NTSC comb
 * @bandpass:	takes the chroma band
 * @system:	what it separates
 * @hz:		the crystal's frequency
 * @delay:	samples after which the subcarrier is inverted, near one line for
 *		NTSC and two for PAL; 0 if there is no such number
 * @quarter:	the subcarrier is near a quarter of the sample rate
 * @ahead:	lines that came after the one being decoded
 */
struct dsp_separator {
	struct dsp_ring lines;
	struct dsp_buf bands[DSP_RING_MAX];
	struct dsp_buf y;
	struct dsp_buf c;
	struct dsp_comb_scratch scratch;
	struct dsp_fir bandpass;
	unsigned int filtered;
	enum dsp_system system;
	u32 hz;
	int delay;
	bool quarter;
	unsigned int ahead;
};

/* Once a field. @period is as in &struct dsp_line. */
void dsp_separator_tune(struct dsp_separator *separator, const struct dsp_stream *stream,
			enum dsp_system system, u32 hz, u32 period);

/*
 * Give it a composite line, then pull lines until there are none. They come up to
 * two lines late, but never later than a frame has lines after its picture.
 */
void dsp_separator_push(struct dsp_separator *separator, const struct dsp_line *line);
const struct dsp_line *dsp_separator_pull(struct dsp_separator *separator);

/* Pulls a line that is still held back, for when no more will be pushed. */
const struct dsp_line *dsp_separator_drain(struct dsp_separator *separator);

/* Separates the last line pulled, from sample @from on, into &dsp_separator.y and c. */
void dsp_separate(struct dsp_separator *separator, int from);

/* @band is the chroma band of @composite, between that of two lines with inverted chroma. */
DSP_KERNEL(void, dsp_median_comb, s16 *y, s16 *c, const s16 *composite, const s16 *const band[3],
	   unsigned int count);

#endif
