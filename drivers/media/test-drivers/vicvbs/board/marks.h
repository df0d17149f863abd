/* SPDX-License-Identifier: GPL-2.0 */
/* Reads the dropout marks of a stream's buffers, as <linux/vicvbs.h> defines them. */
#ifndef VICVBS_BOARD_MARKS_H
#define VICVBS_BOARD_MARKS_H

#include "../dsp/sync.h"

/* Samples whose marks are kept: all that the sync separator may still give */
#define MARKS_KEPT		(2 * DSP_SYNC_WINDOW)

/**
 * struct marks - the marks of the samples in the sync separator; starts as zeros
 * @bits:	a ring with a bit for each stream position
 * @pending:	samples to be taken before no mark is left in the separator
 * @skip:	samples at the start of the next row that hold the signature
 * @has_marks:	the buffer in hand has the signature
 */
struct marks {
	u32 bits[MARKS_KEPT / 32];
	int pending;
	unsigned int skip;
	bool has_marks;
};

/* Begins a buffer of Y16 @samples. NULL stands for a buffer of any other kind. */
void marks_begin(struct marks *marks, const u8 *samples);

/* Takes @count samples at stream @position. They are read only if the buffer has marks. */
void marks_take(struct marks *marks, u32 position, const u8 *samples, unsigned int count);

/* Sets the dropouts of @line. The stream has been taken up to position @end. */
void marks_give(const struct marks *marks, struct dsp_line *line, u32 end);

#endif
