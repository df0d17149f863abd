// SPDX-License-Identifier: GPL-2.0
/* Simulated threads: the tests use them to try orders of tasks, and the benchmark for more CPUs. */

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "scheduler.h"

/**
 * struct thread - a simulated thread
 * @task:	what it is doing, or did last
 * @busy:	it is doing it
 * @postponed:	the work is left until @due
 * @due:	when the task ends
 */
struct thread {
	struct pipeline_task task;
	bool busy;
	bool postponed;
	double due;
};

/**
 * struct scheduler - the threads of one path
 * @threads:	the leader, then the helpers
 * @count:	how many
 * @random:	tasks take random times
 * @seed:	for rand_r()
 * @now:	the simulated clock
 * @cpu_time:	the real thread's, when it was last put to an account
 * @accounts:	as scheduler_take_accounts() gives them
 * @pipeline:	the path's
 * @memory:	the pipeline's
 */
struct scheduler {
	struct thread threads[PIPELINE_MAX_THREADS];
	unsigned int count;
	bool random;
	unsigned int seed;
	double now;
	double cpu_time;
	double accounts[SCHEDULER_ACCOUNTS];
	struct pipeline *pipeline;
	void *memory;
};

/* Returns the CPU time since the last call. */
static double lap(struct scheduler *s)
{
	double before = s->cpu_time;
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	s->cpu_time = time.tv_sec + time.tv_nsec / 1e9;
	return s->cpu_time - before;
}

/* Returns how long the work takes that has just been done. A thread is sometimes held up. */
static double duration(struct scheduler *s, unsigned int account)
{
	double seconds;

	if (s->random)
		return (1 + rand_r(&s->seed) % 8) * (rand_r(&s->seed) % 16 ? 1 : 500);
	seconds = lap(s);
	s->accounts[account] += seconds;
	return seconds;
}

static void work(struct scheduler *s, struct thread *thread)
{
	while (pipeline_work(s->pipeline, &thread->task))
		;
}

static void begin_task(struct scheduler *s, struct thread *thread)
{
	if (thread->busy || !pipeline_claim(s->pipeline, &thread->task))
		return;
	thread->busy = true;
	thread->postponed = s->random && rand_r(&s->seed) % 2;
	if (!thread->postponed)
		work(s, thread);
	thread->due = s->now + duration(s, thread->task.phase);
}

static void employ_helpers(struct scheduler *s)
{
	for (unsigned int i = 1; i < s->count; i++)
		begin_task(s, &s->threads[i]);
}

static struct thread *next_due(struct scheduler *s)
{
	struct thread *next = NULL;

	for (struct thread *thread = s->threads; thread < s->threads + s->count; thread++)
		if (thread->busy && (!next || thread->due < next->due))
			next = thread;
	return next;
}

static void advance_to(struct scheduler *s, double time)
{
	s->accounts[SCHEDULER_ELAPSED] += time - s->now;
	s->now = time;
}

static void end_task(struct scheduler *s, struct thread *thread)
{
	advance_to(s, thread->due);
	if (thread->postponed)
		work(s, thread);
	pipeline_complete(s->pipeline, &thread->task);
	thread->busy = false;
	if (thread != s->threads)
		begin_task(s, thread);
}

/* Lets the helpers work for as long as the leader has been away. */
static void catch_up(struct scheduler *s)
{
	double until = s->now + duration(s, SCHEDULER_LEADER);
	struct thread *thread;

	while ((thread = next_due(s)) && thread->due <= until) {
		end_task(s, thread);
		employ_helpers(s);
	}
	advance_to(s, until);
}

void scheduler_prepare_step(struct scheduler *s)
{
	struct thread *leader = s->threads;

	catch_up(s);
	pipeline_release(s->pipeline);
	while (leader->busy || !pipeline_can_play(s->pipeline)) {
		begin_task(s, leader);
		employ_helpers(s);
		/* With no task under way, real threads would wait for ever. */
		if (!next_due(s))
			abort();
		end_task(s, next_due(s));
	}
	employ_helpers(s);
}

void scheduler_take_accounts(struct scheduler *s, double seconds[SCHEDULER_ACCOUNTS])
{
	catch_up(s);
	memcpy(seconds, s->accounts, sizeof(s->accounts));
	memset(s->accounts, 0, sizeof(s->accounts));
}

struct scheduler *scheduler_new(struct path *path, unsigned int threads, unsigned int seed)
{
	struct scheduler *s = calloc(1, sizeof(*s));
	size_t size = pipeline_size(threads);

	if (!s || posix_memalign(&s->memory, 64, size))
		abort();
	s->pipeline = path_spread(path, memset(s->memory, 0, size), threads);
	s->count = threads;
	s->random = seed;
	s->seed = seed;
	for (unsigned int i = 0; i < threads; i++)
		s->threads[i].task.thread = i;
	lap(s);
	return s;
}

void scheduler_free(struct scheduler *s)
{
	if (s)
		free(s->memory);
	free(s);
}
