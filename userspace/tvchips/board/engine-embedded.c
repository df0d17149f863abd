// SPDX-License-Identifier: GPL-2.0
/* The embedded engine behind a pump. A thread plays from the pump's buffers into its buffers. */
#include <errno.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/engine.h"
#include "pump.h"
#include "util/interrupt.h"
#include "util/util.h"

/**
 * struct worker - the thread that plays, and the frames that it has been given
 * @board:	the board
 * @thread:	the thread
 * @given:	counts the frames that wait for it, and once more when it is to stop
 * @played:	counts the results that wait
 * @stopping:	it is to stop
 * @subs:	the sub-picture that goes with each frame, or NULL
 * @flags:	each result's V4L2_VICVBS_FRAME_*
 */
struct worker {
	struct engine_board *board;
	pthread_t thread;
	sem_t given;
	sem_t played;
	atomic_bool stopping;
	const void *subs[QUEUE_DEPTH];
	unsigned int flags[QUEUE_DEPTH];
};

static int open_node(const struct node *node)
{
	return node->number;
}

static int close_node(int number)
{
	return 0;
}

static int request(const struct node *node, int number, unsigned long code, void *argument)
{
	errno = -engine_request(node->embedded, number, code, argument);
	return errno ? -1 : 0;
}

static void *play(void *context)
{
	struct pump *pump = context;
	struct worker *worker = pump->worker;

	for (unsigned int i = 0;; i = (i + 1) % QUEUE_DEPTH) {
		sem_wait(&worker->given);
		if (worker->stopping)
			return NULL;
		worker->flags[i] = engine_play(worker->board, pump->input.data[i], worker->subs[i],
					       pump->result.data[i]);
		sem_post(&worker->played);
	}
}

static void allocate(struct queue *queue)
{
	for (unsigned int i = 0; i < QUEUE_DEPTH; i++)
		queue->data[i] = xalloc_pages(queue->format.sizeimage);
}

static int allocate_input(struct queue *queue, const struct source *source)
{
	queue->name = "the board";
	if (queue_check_input(queue, source))
		return -1;
	allocate(queue);
	return 0;
}

static int start_streams(struct pump *pump, struct engine_board *board, uint32_t fourcc)
{
	int error;

	pump->input.format = queue_input_format(pump->main);
	pump->result.format.pixelformat = fourcc;
	error = engine_start(board, &pump->input.format, &pump->result.format, pump->ahead,
			     pump->threads);
	if (error)
		return fail("cannot start the stream: %s", strerror(-error));
	if (pump->result.format.pixelformat != fourcc)
		return fail("the board does not have the format %.4s", (char *)&fourcc);
	allocate(&pump->result);
	if (allocate_input(&pump->input, pump->main))
		return -1;
	if (!pump->sub)
		return 0;

	pump->inset.format = queue_input_format(pump->sub);
	engine_start_sub(board, &pump->inset.format, NULL, NULL);
	return allocate_input(&pump->inset, pump->sub);
}

static int start(struct pump *pump, const struct lease *lease, uint32_t fourcc)
{
	struct engine_board *board = lease->board.embedded;

	if (start_streams(pump, board, fourcc))
		return -1;

	pump->last.known = true;
	pump->worker = xalloc(sizeof(*pump->worker));
	pump->worker->board = board;
	sem_init(&pump->worker->given, 0, 0);
	sem_init(&pump->worker->played, 0, 0);
	if (!thread_start(&pump->worker->thread, play, pump))
		return 0;
	free(pump->worker);
	pump->worker = NULL;
	return -1;
}

static void free_queue(struct queue *queue)
{
	for (unsigned int i = 0; i < QUEUE_DEPTH; i++)
		free(queue->data[i]);
	*queue = (struct queue){};
}

static void stop(struct pump *pump)
{
	struct worker *worker = pump->worker;

	if (worker) {
		worker->stopping = true;
		sem_post(&worker->given);
		pthread_join(worker->thread, NULL);
		engine_stop(worker->board);
		free(worker);
		pump->worker = NULL;
	}
	free_queue(&pump->inset);
	free_queue(&pump->input);
	free_queue(&pump->result);
}

static int give(struct pump *pump, bool with_sub)
{
	const void *sub = with_sub ? pump->inset.data[pump->inset.given++ % QUEUE_DEPTH] : NULL;

	pump->worker->subs[pump->input.given++ % QUEUE_DEPTH] = sub;
	sem_post(&pump->worker->given);
	return 0;
}

static const void *take(struct pump *pump, bool with_sub)
{
	unsigned int i = pump->result.taken++ % QUEUE_DEPTH;

	TEMP_FAILURE_RETRY(sem_wait(&pump->worker->played));
	pump->last.input = pump->input.data[i];
	verdict_set(&pump->last, pump->worker->flags[i]);
	return pump->result.data[i];
}

/* A result's buffer is free again with that of its frame. */
static int release(struct pump *pump)
{
	return 0;
}

/* The worker is idle, since all its results have been taken. */
static const void *drain(struct pump *pump)
{
	void *result = pump->result.data[0];

	verdict_set(&pump->last, engine_play(pump->worker->board, NULL, NULL, result));
	return result;
}

const struct engine_ops embedded_engine = {
	.name = "embedded",
	.open = open_node,
	.close = close_node,
	.request = request,
	.start = start,
	.stop = stop,
	.give = give,
	.take = take,
	.release = release,
	.drain = drain,
};
