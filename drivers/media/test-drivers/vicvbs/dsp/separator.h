/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Y/C separator ahead of a decoder that is fed composite: an adaptive comb
 * for NTSC and for PAL, and a trap for SECAM.
 */
#ifndef VICVBS_DSP_SEPARATOR_H
#define VICVBS_DSP_SEPARATOR_H

#include "colour.h"
#include "fir.h"

#define DSP_SEPARATOR_LINES	5

/**
 * struct dsp_separator_line - one line memory
 * @raw:	the composite signal
 * @band:	its chroma band, if @filtered
 * @line:	describes @raw
 * @filtered:	see @band
 */
struct dsp_separator_line {
	struct dsp_buf raw;
	struct dsp_buf band;
	struct dsp_line line;
	bool filtered;
};

/**
 * struct dsp_separator - the separator
 * @memory:	the last lines
 * @y:		the luma that was last given
 * @c:		and the chroma
 * @work:	for the combs
 * @bandpass:	takes the chroma band
 * @system:	what it separates
 * @hz:		the middle of the chroma band
 * @delay:	samples after which the subcarrier is inverted, near one line for
 *		NTSC and two for PAL; 0 if there is no such number
 * @newest:	index of the last line in @memory
 * @ahead:	lines that came after the one being decoded
 */
struct dsp_separator {
	struct dsp_separator_line memory[DSP_SEPARATOR_LINES];
	struct dsp_buf y;
	struct dsp_buf c;
	struct dsp_buf work[3];
	struct dsp_fir bandpass;
	enum dsp_system system;
	u32 hz;
	int delay;
	unsigned int newest;
	unsigned int ahead;
};

/* Once a field. @period is as in &struct dsp_line. */
void dsp_separator_tune(struct dsp_separator *separator, const struct dsp_stream *stream,
			enum dsp_system system, u32 hz, u32 period);

/*
 * Takes a composite line, and returns an earlier one, or NULL at first: the
 * last but one of a 60 Hz signal and the last but two of a 50 Hz signal, which
 * is as many lines as follow the picture in a frame.
 */
const struct dsp_line *dsp_separator_push(struct dsp_separator *separator,
					  const struct dsp_line *line);

/* Separates that line, from sample @from on, into &dsp_separator.y and &dsp_separator.c. */
void dsp_separate(struct dsp_separator *separator, int from);

/**
 * struct dsp_pal_lines - the chroma band of five lines, at the same instants
 * @band:	from two lines above to two below
 */
struct dsp_pal_lines {
	const s16 *band[5];
};

DSP_KERNEL(void, dsp_pal_comb, s16 *c, const struct dsp_pal_lines *lines, struct dsp_buf *work,
	   unsigned int count);

#endif
