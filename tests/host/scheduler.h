/* SPDX-License-Identifier: GPL-2.0 */
/* Simulated threads for a path's pipeline. All run on the caller's, by their own clock. */
#ifndef TESTS_SCHEDULER_H
#define TESTS_SCHEDULER_H

#include "board/pipeline.h"

/* The accounts of the pipeline's phases are followed by these. */
enum { SCHEDULER_LEADER = PIPELINE_MAX_PHASES, SCHEDULER_ELAPSED, SCHEDULER_ACCOUNTS };

struct scheduler;

/*
 * Spreads a new @path over @threads. With a @seed, tasks take random times and are done at either
 * end of them, so that any order can occur that the pipeline allows. With 0 they take the CPU
 * time that they really took. Release the result with scheduler_free().
 */
struct scheduler *scheduler_new(struct path *path, unsigned int threads, unsigned int seed);
void scheduler_free(struct scheduler *s);

/* Call it before each path_step(). */
void scheduler_prepare_step(struct scheduler *s);

/*
 * Gives the seconds since the last call: in each phase, in the leader outside any task, and by
 * the simulated clock.
 */
void scheduler_take_accounts(struct scheduler *s, double seconds[SCHEDULER_ACCOUNTS]);

#endif
