// SPDX-License-Identifier: GPL-2.0
/*
 * Moves frames through a board. A thread reads into the device's buffers, the
 * kernel's worker decodes, and the calling thread takes the results.
 */
#include <errno.h>
#include <linux/vicvbs.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#include "pump.h"
#include "util/interrupt.h"
#include "util/util.h"

/**
 * struct run - what the two threads share
 * @pump:	the streams
 * @room:	counts the input buffers that are free
 * @filled:	counts those that are queued, and once more when the input has ended
 * @queued:	frames queued so far
 * @with_sub:	for each queued frame, whether a sub-picture went with it
 * @sub_frames:	sub-pictures read so far
 * @sub_ended:	there are no more
 * @status:	the reader's result
 */
struct run {
	struct pump *pump;
	sem_t room;
	sem_t filled;
	atomic_ulong queued;
	bool with_sub[QUEUE_DEPTH];
	unsigned long sub_frames;
	bool sub_ended;
	int status;
};

/* Fixes the stream's look-ahead, so that a change of the board's default cannot shift it. */
static int set_look_ahead(struct pump *pump, const struct lease *lease)
{
	const struct control *board = controls_find(&lease->controls, "main", LOOK_AHEAD_CONTROL);
	struct v4l2_control own = { .id = V4L2_CID_VICVBS_STREAM_LOOK_AHEAD, .value = 1 };

	if (!board)
		return 0;
	if (!pump->look_ahead && control_get(board, &own.value))
		return -1;
	pump->ahead = own.value;
	if (xioctl(lease->main_fd, VIDIOC_S_CTRL, &own))
		return fail_errno("cannot set look-ahead: the module vicvbs may be an older one");
	return 0;
}

int pump_start(struct pump *pump, const struct lease *lease, uint32_t fourcc)
{
	const struct node *node = board_node(&lease->board, "main");
	struct v4l2_event_subscription frames = { .type = V4L2_EVENT_VICVBS_FRAME };

	pump->last.known = !xioctl(lease->main_fd, VIDIOC_SUBSCRIBE_EVENT, &frames);
	/* The main stream comes first, so that it sets the sub-picture's pace from the start. */
	if (set_look_ahead(pump, lease) ||
	    queue_start_input(&pump->input, node, lease->main_fd, pump->main) ||
	    queue_start_result(&pump->result, node, lease->main_fd, fourcc))
		return -1;
	if (!pump->sub)
		return 0;
	return queue_start_input(&pump->inset, board_node(&lease->board, "sub"), lease->sub_fd,
				 pump->sub);
}

void pump_stop(struct pump *pump)
{
	queue_stop(&pump->inset);
	queue_stop(&pump->input);
	queue_stop(&pump->result);
}

/* In 1/30000 s. */
static uint64_t frame_time(const struct source *source, unsigned long frame)
{
	return (uint64_t)frame * (source->lines == 525 ? 1001 : 1200);
}

/* Reads up to the sub-picture that is due at @frame. Returns 0 if the last one still is. */
static int read_sub(struct run *run, unsigned long frame)
{
	struct pump *pump = run->pump;
	int got = 0;

	while (!run->sub_ended &&
	       frame_time(pump->sub, run->sub_frames) <= frame_time(pump->main, frame)) {
		int status = queue_read(&pump->inset, pump->sub);

		if (status < 0)
			return -1;
		run->sub_ended = !status;
		run->sub_frames++;
		got = status;
	}
	return got;
}

/* Waits until the device has played all that is queued. */
static void drain(struct run *run)
{
	for (int i = 0; i < QUEUE_DEPTH; i++)
		sem_wait(&run->room);
	for (int i = 0; i < QUEUE_DEPTH; i++)
		sem_post(&run->room);
}

/* The device catches up before controls change, so that a capture always gives the same result. */
static int follow_noise(struct run *run)
{
	struct pump *pump = run->pump;
	const uint16_t *frame = pump->input.data[pump->input.given % QUEUE_DEPTH];

	if (!pump->reducer || !reducer_watch(pump->reducer, pump->main, frame))
		return 0;
	sem_post(&run->room);
	drain(run);
	sem_wait(&run->room);
	return reducer_adjust(pump->reducer);
}

static int read_all(struct run *run)
{
	struct pump *pump = run->pump;

	for (unsigned long frame = 0; frame < pump->limit + pump->ahead; frame++) {
		int status, with_sub;

		sem_wait(&run->room);
		status = queue_read(&pump->input, pump->main);
		if (status <= 0) {
			sem_post(&run->room);
			return status;
		}
		if (follow_noise(run))
			return -1;
		with_sub = read_sub(run, frame);
		if (with_sub < 0 || (run->sub_ended && pump->sub_decides))
			return with_sub;
		if ((with_sub && queue_give(&pump->inset)) || queue_give(&pump->input))
			return -1;
		run->with_sub[frame % QUEUE_DEPTH] = with_sub;
		run->queued++;
		sem_post(&run->filled);

		/* A frame takes any sub-picture that is queued, and this one is to have none. */
		if (!with_sub && !run->sub_ended)
			drain(run);
	}
	return 0;
}

static void *reader(void *context)
{
	struct run *run = context;

	run->status = read_all(run);
	sem_post(&run->filled);
	return NULL;
}

/* The time limit covers a signal that comes just before the wait. */
static bool wait_filled(struct run *run)
{
	struct timespec limit;

	do {
		if (interrupted())
			return false;
		/* In the lab, reading the clock is a system call. */
		if (!sem_trywait(&run->filled))
			break;
		clock_gettime(CLOCK_REALTIME, &limit);
		limit.tv_sec++;
	} while (sem_timedwait(&run->filled, &limit));
	return true;
}

/* The event is queued ahead of its result, so this does not wait. */
static int take_verdict(struct pump *pump)
{
	struct v4l2_event_vicvbs_frame frame;
	struct v4l2_event event;

	if (!pump->last.known)
		return 0;
	if (xioctl(pump->input.fd, VIDIOC_DQEVENT, &event))
		return fail_errno("%s: cannot dequeue an event", pump->input.name);
	memcpy(&frame, event.u.data, sizeof(frame));
	pump->last.sync = frame.flags & V4L2_VICVBS_FRAME_SYNC;
	pump->last.colour = frame.flags & V4L2_VICVBS_FRAME_COLOUR;
	pump->last.lines = frame.flags & V4L2_VICVBS_FRAME_50HZ ? 625 : 525;
	return 0;
}

/* Look-ahead holds the last frame back, until the device is told that the input has ended. */
static int take_last(struct run *run, int (*consume)(void *, const void *), void *context)
{
	struct v4l2_decoder_cmd stop = { .cmd = V4L2_DEC_CMD_STOP };
	struct pump *pump = run->pump;
	const void *result;

	if (!pump->ahead || !run->queued || run->queued > pump->limit)
		return 0;
	if (xioctl(pump->input.fd, VIDIOC_DECODER_CMD, &stop))
		return fail_errno("%s: cannot drain", pump->input.name);
	result = queue_take(&pump->result);
	if (!result || take_verdict(pump))
		return -1;
	return consume(context, result);
}

static int take_all(struct run *run, int (*consume)(void *, const void *), void *context)
{
	struct pump *pump = run->pump;

	for (unsigned long frame = 0; wait_filled(run); frame++) {
		const void *result;

		if (frame == run->queued)
			return run->status ?: take_last(run, consume, context);
		result = queue_take(&pump->result);
		pump->last.input = result ? queue_take(&pump->input) : NULL;
		if (!pump->last.input || take_verdict(pump) ||
		    (run->with_sub[frame % QUEUE_DEPTH] && !queue_take(&pump->inset)))
			return -1;
		if (pump->inspect)
			pump->inspect(context, pump->last.input);
		if ((frame >= pump->ahead && consume(context, result)) ||
		    queue_give(&pump->result))
			return -1;
		/* Only now: behind a stalled frame, its sub-picture would go on alone. */
		sem_post(&run->room);
	}
	return 0;
}

int pump_run(struct pump *pump, int (*consume)(void *context, const void *frame), void *context)
{
	struct run run = { .pump = pump, .sub_ended = !pump->sub };
	sigset_t all, before;
	pthread_t thread;
	int status;

	sem_init(&run.room, 0, QUEUE_DEPTH);
	sem_init(&run.filled, 0, 0);

	/* Signals are for the calling thread. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	errno = pthread_create(&thread, NULL, reader, &run);
	status = errno ? fail_errno("cannot start a thread") : 0;
	pthread_sigmask(SIG_SETMASK, &before, NULL);

	if (!status) {
		status = take_all(&run, consume, context);
		pthread_cancel(thread);
		pthread_join(thread, NULL);
	}
	sem_destroy(&run.room);
	sem_destroy(&run.filled);
	return status;
}
