/* SPDX-License-Identifier: GPL-2.0 */
/* Moves frames through a board: reading, decoding and writing all at once. */
#ifndef TVCHIPS_PUMP_H
#define TVCHIPS_PUMP_H

#include "lease.h"
#include "queue.h"
#include "reducer.h"

/**
 * struct verdict - what became of a frame
 * @input:	its samples, or with look-ahead the next frame's
 * @known:	the device tells the rest; an older module does not
 * @sync:	it had sync
 * @colour:	and colour
 * @early:	it is the stand-in with which look-ahead begins
 * @lines:	525 or 625, if it had sync
 */
struct verdict {
	const uint16_t *input;
	bool known;
	bool sync;
	bool colour;
	bool early;
	unsigned int lines;
};

/* Takes V4L2_VICVBS_FRAME_*. */
void verdict_set(struct verdict *verdict, uint32_t flags);

struct worker;

/**
 * struct cue - something to be done to the board between two frames
 * @is_due:	whether there is anything to do ahead of the picture that ends at @ns, counted
 *		from the start of the first
 * @run:	does it, once the board has played all earlier frames
 * @context:	for both
 */
struct cue {
	bool (*is_due)(void *context, int64_t ns);
	int (*run)(void *context, int64_t ns);
	void *context;
};

/**
 * struct pump - the streams of one job
 * @main:	the main picture's input
 * @sub:	the sub-picture's, or NULL
 * @limit:	the most frames to play
 * @sub_decides: stop when the sub-picture ends
 * @look_ahead:	turn look-ahead on, where the board has it
 * @threads:	the threads that are to decode, or 0 for the engine's own choice
 * @ahead:	the frames by which the stream's results may be late
 * @reducer:	sees each frame before it is played, or NULL
 * @cue:	is asked before each frame, if it is set
 * @inspect:	if set, sees each frame of samples before its result is consumed
 * @engine:	what runs the board, once the pump has been started
 * @worker:	the embedded engine's thread
 * @input:	the main node's queue of samples
 * @result:	its queue of results
 * @inset:	the sub-picture node's queue
 * @last:	of the result that is being consumed
 */
struct pump {
	struct source *main;
	struct source *sub;
	unsigned long limit;
	bool sub_decides;
	bool look_ahead;
	long threads;
	unsigned int ahead;
	struct reducer *reducer;
	struct cue cue;
	void (*inspect)(void *context, const uint16_t *samples);
	const struct engine_ops *engine;
	struct worker *worker;
	struct queue input;
	struct queue result;
	struct queue inset;
	struct verdict last;
};

/* Starts the queues. Stop @pump whether this fails or not. */
int pump_start(struct pump *pump, const struct lease *lease, uint32_t fourcc);
void pump_stop(struct pump *pump);

/* Gives each result to @consume, until the input ends, one of them fails, or Ctrl-C. */
int pump_run(struct pump *pump, int (*consume)(void *context, const void *frame), void *context);

#endif
