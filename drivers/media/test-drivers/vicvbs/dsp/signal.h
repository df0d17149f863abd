/* SPDX-License-Identifier: GPL-2.0 */
/* What travels between blocks: lines of samples, and rows of pixels. */
#ifndef VICVBS_DSP_SIGNAL_H
#define VICVBS_DSP_SIGNAL_H

#include <linux/bits.h>
#include <linux/types.h>

/*
 * Samples have blanking at 0 and the sync tip at -DSP_SYNC. Their limits leave
 * room to add or subtract any two in 16 bits; a block that can raise a level
 * limits it again before it passes the line on.
 */
#define DSP_SYNC		4096
#define DSP_WHITE_525		10240	/* 100 IRE over a sync of 40 */
#define DSP_WHITE_625		9557	/* 700 mV over a sync of 300 */
#define DSP_BURST		2048	/* peak */
#define DSP_Y_MIN		(-8192)
#define DSP_Y_MAX		16383
#define DSP_C_MAX		8191

/* Kernels work on whole blocks of this many values. */
#define DSP_BLOCK		16

/* Samples in a nominal line: the widths that a stream may have. */
#define DSP_MIN_WIDTH		858
#define DSP_MAX_WIDTH		1200

/* The longest line with its slack, and what a filter may read on either side. */
#define DSP_MAX_SPAN		1280
#define DSP_MARGIN		64

/**
 * struct dsp_buf - room for one line of samples
 * @before:	readable margin
 * @s:		the samples
 * @after:	readable margin
 */
struct dsp_buf {
	s16 before[DSP_MARGIN];
	s16 s[DSP_MAX_SPAN];
	s16 after[DSP_MARGIN];
} __aligned(64);

/* The samples, as a pointer that may be moved into the margins. */
static inline s16 *dsp_samples_of(struct dsp_buf *buf)
{
	return (s16 *)buf + DSP_MARGIN;
}

/**
 * struct dsp_stream - what the sample format says of a stream
 * @rate:	samples a second
 * @width:	samples in a nominal line
 * @lines:	lines in a buffer, 525 or 625; says nothing of the signal
 * @svideo:	the connector carries Y and C apart
 */
struct dsp_stream {
	u32 rate;
	u16 width;
	u16 lines;
	bool svideo;
};

/* A sync pulse starts this line. Without it the cut is a prediction. */
#define DSP_LINE_SYNC		BIT(0)
/* Sync pulses have been arriving: there is a signal. */
#define DSP_LINE_LOCKED		BIT(1)
/* A broad (vertical sync) pulse fills the first or the second half. */
#define DSP_LINE_BROAD_FIRST	BIT(2)
#define DSP_LINE_BROAD_SECOND	BIT(3)
#define DSP_LINE_BROAD		(DSP_LINE_BROAD_FIRST | DSP_LINE_BROAD_SECOND)
/* The stream begins, or begins again, with this line: loops may jump. */
#define DSP_LINE_RESTART	BIT(4)
/* Sync was found in a new place, as after a break: the raster may have moved too. */
#define DSP_LINE_FOUND		BIT(5)
/* The sync output of a chip upstream has a line pulse, or a vertical one, in this line. */
#define DSP_LINE_HD		BIT(6)
#define DSP_LINE_VD		BIT(7)
/* With DSP_LINE_FOUND, if not 0: half lines since a vertical sync ended that went unseen. */
#define DSP_LINE_MISSED_SHIFT	8

/**
 * struct dsp_place - where a line lies in the raster
 * @line:	lines since the one in which vertical sync began. That is line 4
 *		or 266 of 525, and line 1 or 313 of 625.
 * @top:	the value of @line for this field's first picture row
 * @field:	0 or 1. Fields alternate in a progressive signal too.
 * @is_60hz:	the field is at most 288 lines long
 * @standard:	the field is 262.5 or 312.5 lines long
 * @locked:	vertical sync is arriving
 */
struct dsp_place {
	u16 line;
	u8 top;
	u8 field;
	bool is_60hz;
	bool standard;
	bool locked;
};

/**
 * struct dsp_run - a part of a line
 * @first:	its first sample
 * @end:	the sample after its last
 */
struct dsp_run {
	s16 first;
	s16 end;
};

#define DSP_MAX_DROPOUTS	4

/**
 * struct dsp_line - one line of an analog signal
 * @y:		luma with sync, or the composite signal when @c is NULL
 * @c:		modulated chroma
 * @start:	position of sample 0 in the stream; wraps. Lines are cut on whole
 *		samples and never resampled, so the subcarrier runs on through
 *		them: sample i of this line and sample i + @start - start' of an
 *		earlier one are the same instant.
 * @edge:	the sync pulse's leading edge after sample 0, in 1/65536 samples.
 *		Cuts keep a spacing of one nominal line until this exceeds a sample.
 * @period:	the average line length, in 1/65536 samples
 * @noise:	mean error of @edge that noise explains, in 1/65536 samples
 * @span:	samples to process: @period rounded up to twice DSP_BLOCK
 * @flags:	DSP_LINE_*
 * @place:	position in the raster, by the board's sync separator
 * @num_dropouts:	how many of @dropouts are in use
 * @dropouts:	the samples that the source has marked as lost
 *
 * @y and @c point into a &struct dsp_buf and are valid during the call that
 * receives them.
 */
struct dsp_line {
	const s16 *y;
	const s16 *c;
	u32 start;
	s32 edge;
	u32 period;
	u32 noise;
	u16 span;
	u16 flags;
	struct dsp_place place;
	u8 num_dropouts;
	struct dsp_run dropouts[DSP_MAX_DROPOUTS];
};

/* Pixels are BT.601 codes times 64, less black (16) or no colour (128). */
#define DSP_PIXEL_SHIFT		6
#define DSP_PIXEL_WHITE		(219 << DSP_PIXEL_SHIFT)
#define DSP_PIXEL_CHROMA	(224 << DSP_PIXEL_SHIFT)	/* peak to peak */

#define DSP_ROW_WIDTH		720
#define DSP_ROW_CHROMA		368	/* 360, in whole blocks */

/**
 * struct dsp_row - one row of a field, sampled as BT.601 4:2:2
 * @y:		luma
 * @cb:		blue difference, at the even pixels
 * @cr:		red difference, at the even pixels
 * @row:	row in the field, below dsp_field_rows()
 * @field:	0 for the frame's earlier field, 1 for the later
 * @is_60hz:	the field has 240 rows, not 288
 * @standard:	the field is 262.5 or 312.5 lines long
 * @locked:	the decoder has a signal
 * @colour:	and its colour killer is open
 */
struct dsp_row {
	s16 y[DSP_ROW_WIDTH] __aligned(32);
	s16 cb[DSP_ROW_CHROMA];
	s16 cr[DSP_ROW_CHROMA];
	u16 row;
	u8 field;
	bool is_60hz;
	bool standard;
	bool locked;
	bool colour;
};

static inline unsigned int dsp_field_rows(bool is_60hz)
{
	return is_60hz ? 240 : 288;
}

/* The earlier field is the lower one at 60 Hz and the upper one at 50 Hz. */
static inline bool dsp_field_is_lower(unsigned int field, bool is_60hz)
{
	return field != is_60hz;
}

#endif
