// SPDX-License-Identifier: GPL-2.0
/*
 * When a live source's frames are to be played. A file keeps to its standard's
 * rate. A pipe or device is not held back, so its clock's error never adds up.
 */
#include <math.h>
#include <time.h>

#include "pacer.h"

/* After this long without samples, the board shows no signal. */
#define STALL		0.2

/* A pipe that is this far ahead of a clock as fast as the decoder can follow has no clock. */
#define AHEAD		0.5
#define FASTEST		1.05

void pacer_init(struct pacer *pacer, unsigned int lines, bool is_file, double opened)
{
	*pacer = (struct pacer){
		.period = lines == 525 ? 1001 / 30000.0 : 1 / 25.0,
		.own_clock = !is_file,
		.earliest = opened - AHEAD,
	};
}

double pacer_next(struct pacer *pacer, double now)
{
	double late = pacer->due ? now - pacer->due : 0, when;
	bool stalled = late > STALL - pacer->period;

	if (now < pacer->earliest)
		pacer->own_clock = false;
	pacer->earliest += pacer->period / FASTEST;

	if (stalled)
		pacer->lost += lround(late / pacer->period);
	when = pacer->own_clock || stalled || !pacer->due ? now : pacer->due;
	pacer->due = when + pacer->period;
	return when;
}

double pacer_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}
