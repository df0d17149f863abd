/* SPDX-License-Identifier: GPL-2.0 */
/* Takes a frame's data lines off a path, ahead of its chips. */
#ifndef VICVBS_BOARD_TAP_H
#define VICVBS_BOARD_TAP_H

#include "../dsp/signal.h"

/* Samples are locked to the line, and run from 8 to 63.1 us after its sync edge. */
#define TAP_RATE	27000000
#define TAP_OFFSET	216
#define TAP_SAMPLES	1488
#define TAP_MAX_LINES	18

/* Codes of blanking, and of the sync tip below it. White is 200 or 210. */
#define TAP_BLANKING	60
#define TAP_SYNC	60

/**
 * struct tap - one frame's data lines
 * @lines:	those of the first field, and straight after them those of the second
 * @is_60hz:	they are those of a 525-line frame
 * @whole:	the last of them has passed
 */
struct tap {
	u8 lines[2 * TAP_MAX_LINES][TAP_SAMPLES];
	bool is_60hz;
	bool whole;
};

/* The number of a field's first data line: lines 10 to 21 of 525, and 6 to 23 of 625. */
static inline unsigned int tap_first_line(bool is_60hz, unsigned int field)
{
	if (is_60hz)
		return field ? 273 : 10;
	return field ? 318 : 6;
}

static inline unsigned int tap_field_lines(bool is_60hz)
{
	return is_60hz ? 12 : TAP_MAX_LINES;
}

void tap_clear(struct tap *tap);
void tap_line(struct tap *tap, const struct dsp_line *line);

#endif
