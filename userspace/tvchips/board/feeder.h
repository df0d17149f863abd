/* SPDX-License-Identifier: GPL-2.0 */
/* A thread that plays one source to an output node, in real time. */
#ifndef TVCHIPS_FEEDER_H
#define TVCHIPS_FEEDER_H

#include <pthread.h>
#include <stdatomic.h>

#include "pacer.h"
#include "queue.h"

/**
 * struct feeder - a source on its way; the caller fills in the first five
 * @source:	the source
 * @opened:	when that was opened, by pacer_now()
 * @loop:	a file is to start again at its end
 * @limit:	the most frames to play
 * @node_has_clock: the node takes frames at its own rate, so any beyond that are left out
 * @frames:	frames played so far
 * @lost:	frame periods that have gone without one
 * @ended:	the thread has nothing more to do
 * @status:	its result
 * @queue:	the node's queue
 * @pacer:	the timing
 * @thread:	the thread
 * @running:	it has been started
 */
struct feeder {
	struct source *source;
	double opened;
	bool loop;
	unsigned long limit;
	bool node_has_clock;

	atomic_ulong frames;
	atomic_ulong lost;
	atomic_bool ended;
	int status;
	struct queue queue;
	struct pacer pacer;
	pthread_t thread;
	bool running;
};

/* Stop @feeder whether this fails or not. */
int feeder_start(struct feeder *feeder, const struct node *node, int fd);

/* Returns the thread's result. */
int feeder_stop(struct feeder *feeder);

#endif
