/* SPDX-License-Identifier: GPL-2.0 */
/* The threads that share the work on one stream. */
#ifndef VICVBS_PLAYER_THREADS_H
#define VICVBS_PLAYER_THREADS_H

#include "../board/path.h"

struct vicvbs_threads;

/* The default and the most for a new stream's threads. With 0 the default is one on each CPU. */
extern unsigned int vicvbs_thread_count;

int vicvbs_threads_init(void);
void vicvbs_threads_exit(void);

/* @count is 0 for the default. Leaves @result as it is if the stream is to have one thread. */
int vicvbs_threads_alloc(struct vicvbs_threads **result, const struct path_plan *plan,
			 unsigned int count);
void vicvbs_threads_free(struct vicvbs_threads *threads);

/* Spreads @path, which has just been made, over @threads. */
void vicvbs_threads_start(struct vicvbs_threads *threads, struct path *path,
			  const struct path_plan *route);

/* Call this before each path_step(). It works with the other threads until that can be taken. */
void vicvbs_threads_prepare_step(struct vicvbs_threads *threads);

#endif
