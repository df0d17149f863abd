/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A baseband delay line for PAL and SECAM. It uses the rows on both sides and
 * holds luma back with them, so colour does not slip down the picture.
 */
#ifndef VICVBS_DSP_DELAYLINE_H
#define VICVBS_DSP_DELAYLINE_H

#include "signal.h"

/* Which colour a row came with */
enum dsp_carries {
	DSP_CARRIES_CB,		/* SECAM */
	DSP_CARRIES_CR,
	DSP_CARRIES_SWUNG,	/* PAL: both, with errors that alternate */
};

/**
 * struct dsp_delay_line - the memory
 * @rows:	the last rows
 * @chroma:	their Cb and Cr as they came
 * @carries:	what each came with
 * @count:	rows of this field so far
 */
struct dsp_delay_line {
	struct dsp_row rows[2];
	s16 chroma[4][2][DSP_ROW_CHROMA] __aligned(32);
	enum dsp_carries carries[4];
	unsigned int count;
};

/* Where to put the next row. */
static inline struct dsp_row *dsp_delay_line_input(struct dsp_delay_line *delay)
{
	return &delay->rows[delay->count & 1];
}

/* Takes that row, and returns the one before it, or NULL if there is none. */
struct dsp_row *dsp_delay_line_push(struct dsp_delay_line *delay, enum dsp_carries carries);

/* Ends the field, and returns its last row, or NULL if there is none. */
struct dsp_row *dsp_delay_line_flush(struct dsp_delay_line *delay);

#endif
