/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A pipeline divides the work on a path's lines into tasks that several threads can do.
 *
 * Lines travel in batches through a ring. Each batch passes these phases in turn:
 *
 *   fill	the sync separator cuts the lines, and the 3D separator stores them
 *   split	the 3D comb splits them into bands
 *   separate	the 3D comb gives their Y and C
 *   filter	a chip ahead of the decoder takes them; there is a phase for each such chip
 *   play	path_step() gives them to the remaining stages
 *
 * A task is one phase of one batch. The two phases of the 3D comb keep no state, so they take
 * many batches at once. Each other phase takes one batch at a time, in order. Every stage thus
 * gets the lines and registers that it would get on one thread.
 *
 * Only the *leader*, the thread that calls path_step(), plays batches. The pipeline has no
 * threads or locks of its own: the functions marked "locked" must exclude one another.
 */
#ifndef VICVBS_BOARD_PIPELINE_H
#define VICVBS_BOARD_PIPELINE_H

#include "../dsp/comb3d.h"
#include "path.h"

#define PIPELINE_MAX_THREADS	16

/* The leader's number among them */
#define PIPELINE_LEADER		0

/* Lines from the connector in a batch, unless an event ends it sooner */
#define PIPELINE_LINES		16

enum pipeline_phase {
	PIPELINE_FILL,
	PIPELINE_SPLIT,
	PIPELINE_SEPARATE,
	PIPELINE_FILTER,	/* the first of them */
	PIPELINE_MAX_PHASES = PIPELINE_FILTER + PATH_MAX_STAGES
};

/**
 * struct pipeline_end - how a batch ends
 * @event:	what path_step() returns for it
 * @row:	what path_rows_taken() returns after it
 * @line:	the &dsp_place.line of its last line
 * @pause:	no more is filled until the leader has dealt with @event
 */
struct pipeline_end {
	enum path_event event;
	unsigned int row;
	unsigned int line;
	bool pause;
};

/**
 * struct pipeline_task - what a thread is doing
 * @thread:	the thread's number, below the pipeline's count. The caller sets only this.
 * @phase:	an &enum pipeline_phase, or a later filter's
 * @batch:	the batch's number in the stream; wraps
 * @line:	the next line of it
 */
struct pipeline_task {
	unsigned int thread;
	unsigned int phase;
	u32 batch;
	unsigned int line;
};

struct pipeline;

/* For the threads */

size_t pipeline_size(unsigned int threads);

/* Locked. Gives @task the next thing to do. Returns false if there is nothing at present. */
bool pipeline_claim(struct pipeline *pipeline, struct pipeline_task *task);

/* Does a part of @task that is short enough to hold the FPU for. Returns true if more remains. */
bool pipeline_work(struct pipeline *pipeline, struct pipeline_task *task);

/* Locked. Records that @task is done. */
void pipeline_complete(struct pipeline *pipeline, const struct pipeline_task *task);

/* Locked. Returns true if there is a task that it is worth waking @thread for. */
bool pipeline_has_task(const struct pipeline *pipeline, unsigned int thread);

/*
 * Locked. Before each path_step() the leader calls pipeline_release(), which says that it has
 * dealt with the last step's event. It must then wait for pipeline_can_play(), and may do tasks
 * meanwhile. There are no tasks from PATH_DONE until the next release.
 */
void pipeline_release(struct pipeline *pipeline);
bool pipeline_can_play(const struct pipeline *pipeline);

/* For the path */

/* Emits at most PIPELINE_LINES lines from the connector of @path. */
typedef struct pipeline_end (*pipeline_fill_t)(struct path *path);

/* Takes over the stages behind the 3D @separator. @memory is zeroed and aligned to 64. */
struct pipeline *pipeline_init(void *memory, unsigned int threads, struct stage *separator,
			       pipeline_fill_t fill, struct path *path);

/* Plays the next batch. */
struct pipeline_end pipeline_play(struct pipeline *pipeline);

/* For the 3D separator */

/* Lends the empty @comb the memory that it needs to run ahead of its jobs. */
void pipeline_serve(struct pipeline *pipeline, struct dsp_comb3d *comb);
void pipeline_defer_split(struct pipeline *pipeline, const struct dsp_comb3d_split *split);

/* @job is for the next line that the separator emits. */
void pipeline_defer_job(struct pipeline *pipeline, const struct dsp_comb3d_job *job);

#endif
