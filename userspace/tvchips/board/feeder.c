// SPDX-License-Identifier: GPL-2.0
/* A thread that plays one source to an output node, in real time. */
#include <fcntl.h>
#include <poll.h>
#include <time.h>

#include "feeder.h"
#include "util/interrupt.h"
#include "util/util.h"

/* The most that a user may ask of a pipe. With the usual 64 KiB, waking costs more than reading. */
#define PIPE_BYTES	(1 << 20)

static void sleep_until(double when)
{
	struct timespec until = { .tv_sec = when, .tv_nsec = (when - (time_t)when) * 1e9 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

/* Takes buffers back until the node has at most @most. Unlike ioctl(), poll() can be cancelled. */
static int reclaim(struct queue *queue, unsigned long most)
{
	struct pollfd ready = { .fd = queue->fd, .events = POLLOUT };

	while (queue->given - queue->taken > most)
		if (poll(&ready, 1, -1) > 0 && !queue_take(queue))
			return -1;
	return 0;
}

/* The node has yet to play all the other buffers. */
static bool is_full(const struct queue *queue)
{
	struct pollfd ready = { .fd = queue->fd, .events = POLLOUT };

	return queue->given - queue->taken == QUEUE_DEPTH - 1 && !poll(&ready, 1, 0);
}

static int read_frame(struct feeder *feeder)
{
	int status = queue_read(&feeder->queue, feeder->source);

	if (status || !feeder->loop || feeder->source->planes[0].size < 0)
		return status;
	source_rewind(feeder->source);
	return queue_read(&feeder->queue, feeder->source);
}

static int feed(struct feeder *feeder)
{
	struct queue *queue = &feeder->queue;

	while (feeder->frames < feeder->limit) {
		int status = read_frame(feeder);

		if (status < 0)
			return -1;
		if (!status)
			break;
		sleep_until(pacer_next(&feeder->pacer, pacer_now()));
		feeder->lost = feeder->pacer.lost;
		if (feeder->node_has_clock && is_full(queue))
			continue;
		if (queue_give(queue) || reclaim(queue, QUEUE_DEPTH - 1))
			return -1;
		feeder->frames++;
	}
	return reclaim(queue, 0);
}

static void *run(void *context)
{
	struct feeder *feeder = context;

	feeder->status = feed(feeder);
	feeder->ended = true;
	return NULL;
}

int feeder_start(struct feeder *feeder, const struct node *node, int fd)
{
	const struct source *source = feeder->source;

	if (queue_start_input(&feeder->queue, node, fd, source))
		return -1;
	pacer_init(&feeder->pacer, source->lines, source->planes[0].size >= 0, feeder->opened);
	for (unsigned int i = 0; i < source->num_planes; i++)
		fcntl(source->planes[i].fd, F_SETPIPE_SZ, PIPE_BYTES);

	feeder->running = !thread_start(&feeder->thread, run, feeder);
	return feeder->running ? 0 : -1;
}

int feeder_stop(struct feeder *feeder)
{
	if (feeder->running) {
		pthread_cancel(feeder->thread);
		pthread_join(feeder->thread, NULL);
	}
	feeder->running = false;
	queue_stop(&feeder->queue);
	return feeder->status;
}
