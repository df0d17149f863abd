/* SPDX-License-Identifier: GPL-2.0 */
/* The times of a stream whose buffers arrive unevenly. */
#ifndef VICVBS_NODES_CLOCK_H
#define VICVBS_NODES_CLOCK_H

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/types.h>

/* A source's clock may be slow by one part in this many. */
#define VICVBS_CLOCK_SLACK	256

/**
 * struct vicvbs_clock - when the samples of the last buffer were taken, in nanoseconds
 * @start:	the time of its first sample
 * @end:	the time after its last
 */
struct vicvbs_clock {
	u64 start;
	u64 end;
};

/*
 * A buffer that lasts @period has arrived @now. Its samples follow the last buffer's,
 * but cannot be from the future. So the clock settles on the buffers that come soonest,
 * and one that comes late, as most in a burst do, does not move it. A buffer that is
 * over @gap late begins a new run.
 */
static inline void vicvbs_clock_advance(struct vicvbs_clock *clock, u64 now, u32 period, u64 gap)
{
	clock->start = now > clock->end + period + gap ? now - period : clock->end;
	clock->end = min(now, clock->start + period + period / VICVBS_CLOCK_SLACK);
}

/* The time at @part of the buffer's @whole. */
static inline u64 vicvbs_clock_at(const struct vicvbs_clock *clock, u32 part, u32 whole)
{
	return clock->start + div_u64((clock->end - clock->start) * part, whole);
}

#endif
