/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the picture-in-picture chips share: reduction, a 4:1:1 field memory, and
 * expansion to the main picture's pixels.
 *
 * The memory is addressed in words of four luma dots and one pair of colour
 * differences, which lies midway between the second dot and the third. Dots have
 * the scale of pixels. A sub-picture's whole frame is played before the main
 * picture's, so there is a memory for each of the two fields.
 */
#ifndef VICVBS_DSP_INSET_H
#define VICVBS_DSP_INSET_H

#include "scaler.h"
#include "vfilter.h"

#define DSP_WORD_DOTS		4
#define DSP_INSET_ROW_WORDS	144
#define DSP_INSET_WORDS		5148

/* A colour, in the scale of pixels. */
struct dsp_colour {
	s16 y;
	s16 cb;
	s16 cr;
};

/* One row of dots, with margins for filters, and work space for the scalers. */
struct dsp_dots {
	struct dsp_buf y;
	struct dsp_buf cb;
	struct dsp_buf cr;
	struct dsp_buf work[2];
};

/**
 * struct dsp_inset - a sub-picture on its way; all zero is a black memory
 * @vertical:	the vertical filter of Y, Cb and Cr
 * @shrink:	the decimators of luma and of chroma
 * @expand:	the expanders of luma and of chroma
 * @dots:	the row on its way into the memory
 * @memory:	the two fields
 * @first:	the pixels of luma and of chroma at which the expanders begin
 */
struct dsp_inset {
	struct dsp_vfilter vertical[3];
	struct dsp_scaler shrink[2];
	struct dsp_scaler expand[2];
	struct dsp_dots dots;
	struct {
		s16 y[DSP_INSET_WORDS * DSP_WORD_DOTS];
		s16 cb[DSP_INSET_WORDS];
		s16 cr[DSP_INSET_WORDS];
	} memory[2];
	u16 first[2];
};

/*
 * Writing. dsp_inset_set_source() says that @words words are taken from a row,
 * with dot 0 at pixel @start and @step pixels to a dot, both in 1/65536.
 * dsp_inset_take() gives the filter line @line of the area taken, and returns the
 * number of the row that is then in &dsp_inset.dots, or -1.
 */
void dsp_inset_set_source(struct dsp_inset *inset, s32 start, u32 step, unsigned int words);
int dsp_inset_take(struct dsp_inset *inset, const struct dsp_vshape *shape, unsigned int line,
		   const struct dsp_row *row);

/* Sets @words words of @dots, from word @at on, to one colour. */
void dsp_dots_fill(struct dsp_dots *dots, unsigned int at, unsigned int words,
		   struct dsp_colour colour);

/* Rounds the dots to @bits bits (at most 8) over the range of the BT.601 codes 0 to 255. */
void dsp_inset_quantise(struct dsp_inset *inset, unsigned int words, unsigned int bits);

/* Stores the dots. Words beyond the memory are lost. */
void dsp_inset_write(struct dsp_inset *inset, unsigned int field, unsigned int address,
		     unsigned int words);

/* Loads words into @dots from word @at on. Words beyond the memory are black. */
void dsp_inset_read(const struct dsp_inset *inset, struct dsp_dots *dots, unsigned int field,
		    unsigned int address, unsigned int at, unsigned int words);

/*
 * Display. dsp_inset_set_display() says that @words words are shown, with dot 0
 * at pixel @start and @step pixels to a dot (at most 4), both in 1/65536, and with
 * luma later than that by @luma_delay. dsp_inset_show() writes @dots to @row,
 * and repeats the end ones for at least eight pixels on either side.
 */
void dsp_inset_set_display(struct dsp_inset *inset, s32 start, u32 step, unsigned int words,
			   s32 luma_delay);
void dsp_inset_show(const struct dsp_inset *inset, struct dsp_dots *dots, struct dsp_row *row);

/* These work on the pixels from @left up to @right, as far as those are in the row. */
void dsp_row_paint(struct dsp_row *row, int left, int right, struct dsp_colour colour);
void dsp_row_copy(struct dsp_row *row, const struct dsp_row *from, int left, int right);

/*
 * Changes @row into what an RGB input shows when it is given the row's Y on G, its
 * B-Y on B and its R-Y on R. The input clamps each wire's blanking level to black.
 */
void dsp_row_take_as_rgb(struct dsp_row *row);

DSP_KERNEL(void, dsp_inset_round, s16 *dots, unsigned int count, int low, int step);

#endif
