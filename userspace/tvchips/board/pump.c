// SPDX-License-Identifier: GPL-2.0
/*
 * Moves frames through a board. A thread reads into the engine's buffers, the
 * engine's worker decodes, and the calling thread takes the results.
 */
#include <linux/vicvbs.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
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
 * @late:	the frames by which the results are late, once the first has come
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
	unsigned int late;
	unsigned long sub_frames;
	bool sub_ended;
	int status;
};

void verdict_set(struct verdict *verdict, uint32_t flags)
{
	verdict->sync = flags & V4L2_VICVBS_FRAME_SYNC;
	verdict->colour = flags & V4L2_VICVBS_FRAME_COLOUR;
	verdict->early = flags & V4L2_VICVBS_FRAME_EARLY;
	verdict->lines = flags & V4L2_VICVBS_FRAME_50HZ ? 625 : 525;
}

/* The stream's look-ahead is fixed here, so that a change of the board's cannot shift it. */
int pump_start(struct pump *pump, const struct lease *lease, uint32_t fourcc)
{
	const struct control *board = controls_find(&lease->controls, "main", LOOK_AHEAD_CONTROL);
	int ahead = !!board;

	if (board && !pump->look_ahead && control_get(board, &ahead))
		return -1;
	pump->ahead = ahead;
	pump->engine = lease->board.engine;
	return pump->engine->start(pump, lease, fourcc);
}

void pump_stop(struct pump *pump)
{
	if (pump->engine)
		pump->engine->stop(pump);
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

/*
 * The device catches up before registers change, so that a capture always gives the same
 * result. The reader holds one buffer meanwhile.
 */
static void catch_up(struct run *run)
{
	sem_post(&run->room);
	drain(run);
	sem_wait(&run->room);
}

static int follow_noise(struct run *run)
{
	struct pump *pump = run->pump;
	const uint16_t *frame = pump->input.data[pump->input.given % QUEUE_DEPTH];

	if (!pump->reducer || !reducer_watch(pump->reducer, pump->main, frame))
		return 0;
	catch_up(run);
	return reducer_adjust(pump->reducer);
}

/* With look-ahead, the chips see a picture when the frame after it is played. */
static int follow_cue(struct run *run, unsigned long frame)
{
	const struct pump *pump = run->pump;
	unsigned long picture = frame < pump->ahead ? 0 : frame - pump->ahead;
	int64_t ns = frame_time(pump->main, picture + 1) * 100000 / 3;

	if (!pump->cue.is_due || !pump->cue.is_due(pump->cue.context, ns))
		return 0;
	catch_up(run);
	return pump->cue.run(pump->cue.context, ns);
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
		if (follow_noise(run) || follow_cue(run, frame))
			return -1;
		with_sub = read_sub(run, frame);
		if (with_sub < 0 || (run->sub_ended && pump->sub_decides))
			return with_sub;
		if (pump->engine->give(pump, with_sub))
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

/* Look-ahead holds the last frame back, until the device is told that the input has ended. */
static int take_last(struct run *run, int (*consume)(void *, const void *), void *context)
{
	struct pump *pump = run->pump;
	const void *result;

	if (!run->late || !run->queued || run->queued > pump->limit)
		return 0;
	result = pump->engine->drain(pump);
	return result ? consume(context, result) : -1;
}

static int take_all(struct run *run, int (*consume)(void *, const void *), void *context)
{
	struct pump *pump = run->pump;

	for (unsigned long frame = 0; wait_filled(run); frame++) {
		const void *result;

		if (frame == run->queued)
			return run->status ?: take_last(run, consume, context);
		result = pump->engine->take(pump, run->with_sub[frame % QUEUE_DEPTH]);
		if (!result)
			return -1;
		/* An input that does not pass the 3D separator has no look-ahead. */
		if (!frame)
			run->late = pump->last.known && !pump->last.early ? 0 : pump->ahead;
		if (pump->inspect)
			pump->inspect(context, pump->last.input);
		if (frame >= run->late && frame - run->late < pump->limit &&
		    consume(context, result))
			return -1;
		if (pump->engine->release(pump))
			return -1;
		/* Only now: behind a stalled frame, its sub-picture would go on alone. */
		sem_post(&run->room);
	}
	return 0;
}

int pump_run(struct pump *pump, int (*consume)(void *context, const void *frame), void *context)
{
	struct run run = { .pump = pump, .sub_ended = !pump->sub };
	pthread_t thread;
	int status;

	sem_init(&run.room, 0, QUEUE_DEPTH);
	sem_init(&run.filled, 0, 0);

	status = thread_start(&thread, reader, &run);
	if (!status) {
		status = take_all(&run, consume, context);
		pthread_cancel(thread);
		pthread_join(thread, NULL);
	}
	sem_destroy(&run.room);
	sem_destroy(&run.filled);
	return status;
}
