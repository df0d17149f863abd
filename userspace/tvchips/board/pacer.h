/* SPDX-License-Identifier: GPL-2.0 */
/* When a live source's frames are to be played. Times are in seconds, on any steady clock. */
#ifndef TVCHIPS_PACER_H
#define TVCHIPS_PACER_H

#include <stdbool.h>

/**
 * struct pacer - the timing of one source
 * @period:	of a frame
 * @own_clock:	the source is taken to deliver frames in its own time
 * @earliest:	no source with a clock could have delivered the next frame before this
 * @due:	when the next frame is expected, or 0 before the first
 * @lost:	frame periods that have gone without a frame
 */
struct pacer {
	double period;
	bool own_clock;
	double earliest;
	double due;
	unsigned long lost;
};

/* @opened is when the source was opened: a pipe or device may have kept all since then. */
void pacer_init(struct pacer *pacer, unsigned int lines, bool is_file, double opened);

/* A frame has been read at @now. Returns when to play it. */
double pacer_next(struct pacer *pacer, double now);

double pacer_now(void);

#endif
