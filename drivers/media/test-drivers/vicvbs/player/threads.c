// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a stream's pipeline on several CPUs.
 *
 * The leader is whichever thread plays the stream. The helpers are work items: each does tasks
 * until there is none, and then returns. The leader does any task itself before it would wait
 * for one, so it waits only for a helper that is running, and a helper waits for nothing. A
 * workqueue that is short of workers can therefore slow a stream, but not stop it.
 */

#include <linux/completion.h>
#include <linux/cpumask.h>
#include <linux/minmax.h>
#include <linux/numa.h>
#include <linux/slab.h>
#include <linux/smp.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/workqueue.h>

#include "../board/pipeline.h"
#include "fpu.h"
#include "threads.h"

unsigned int vicvbs_thread_count;

static struct workqueue_struct *workqueue;

/**
 * struct worker - the leader or a helper
 * @task:	what it is doing, or did last
 * @work:	runs a helper
 * @threads:	its stream's
 */
struct worker {
	struct pipeline_task task;
	struct work_struct work;
	struct vicvbs_threads *threads;
} __aligned(64);

/**
 * struct vicvbs_threads - the threads of one stream
 * @lock:	protects the pipeline's choice of tasks, @idle and @leader_cpu
 * @idle:	a bit for each of @workers that must be woken before it does anything more
 * @leader_cpu:	where the leader last ran
 * @woken:	wakes the leader
 * @pipeline:	the stream's, once that has started
 * @count:	how many of @workers are in use
 * @workers:	the leader, then the helpers
 * @memory:	for @pipeline
 */
struct vicvbs_threads {
	spinlock_t lock; /* never held during a task */
	unsigned int idle;
	unsigned int leader_cpu;
	struct completion woken;
	struct pipeline *pipeline;
	unsigned int count;
	struct worker workers[PIPELINE_MAX_THREADS];
	u8 memory[] __aligned(64);
};

enum turn { TURN_IDLE, TURN_TASK, TURN_PLAY };

static bool can_play(const struct vicvbs_threads *threads, unsigned int thread)
{
	return thread == PIPELINE_LEADER && pipeline_can_play(threads->pipeline);
}

/* One idle thread is woken if there is something left for it. It will wake the next likewise. */
static struct worker *choose_sleeper(struct vicvbs_threads *threads)
{
	unsigned int thread;

	if (!threads->idle)
		return NULL;
	thread = __builtin_ctz(threads->idle);
	if (!can_play(threads, thread) && !pipeline_has_task(threads->pipeline, thread))
		return NULL;
	threads->idle &= ~BIT(thread);
	return &threads->workers[thread];
}

/*
 * An unbound workqueue starts work among the CPUs that share a cache with the one named. Naming
 * the caller's would put all helpers beside the leader, or on its own CPU if that shares none.
 */
static void wake_helper(struct worker *helper, unsigned int leader_cpu)
{
	queue_work_on(cpumask_local_spread(leader_cpu + helper->task.thread, NUMA_NO_NODE),
		      workqueue, &helper->work);
}

/* Finds what @worker does after its @last turn. */
static enum turn next_turn(struct worker *worker, enum turn last)
{
	struct vicvbs_threads *threads = worker->threads;
	struct pipeline *pipeline = threads->pipeline;
	enum turn turn = TURN_IDLE;
	unsigned int leader_cpu;
	struct worker *sleeper;

	spin_lock(&threads->lock);
	if (worker->task.thread == PIPELINE_LEADER)
		threads->leader_cpu = raw_smp_processor_id();
	leader_cpu = threads->leader_cpu;

	if (last == TURN_TASK)
		pipeline_complete(pipeline, &worker->task);
	else if (last == TURN_PLAY)
		pipeline_release(pipeline);

	if (can_play(threads, worker->task.thread))
		turn = TURN_PLAY;
	else if (pipeline_claim(pipeline, &worker->task))
		turn = TURN_TASK;
	else
		threads->idle |= BIT(worker->task.thread);
	sleeper = choose_sleeper(threads);
	spin_unlock(&threads->lock);

	if (sleeper == &threads->workers[PIPELINE_LEADER])
		complete(&threads->woken);
	else if (sleeper)
		wake_helper(sleeper, leader_cpu);
	return turn;
}

static void do_task(struct worker *worker)
{
	bool more;

	do {
		vicvbs_fpu_begin();
		more = pipeline_work(worker->threads->pipeline, &worker->task);
		vicvbs_fpu_end();
		cond_resched();
	} while (more);
}

static void help(struct work_struct *work)
{
	struct worker *helper = container_of(work, struct worker, work);
	enum turn turn = TURN_IDLE;

	while ((turn = next_turn(helper, turn)) == TURN_TASK)
		do_task(helper);
}

void vicvbs_threads_prepare_step(struct vicvbs_threads *threads)
{
	struct worker *leader = &threads->workers[PIPELINE_LEADER];
	enum turn turn = TURN_PLAY;

	while (threads->pipeline && (turn = next_turn(leader, turn)) != TURN_PLAY) {
		if (turn == TURN_TASK)
			do_task(leader);
		else
			wait_for_completion(&threads->woken);
	}
}

/*
 * Between buffers there are no tasks, but a helper may not have found that out yet. None is about
 * to queue another: it does so only after it has claimed a task, and before it completes that.
 */
static void stop_helpers(struct vicvbs_threads *threads)
{
	for (unsigned int i = PIPELINE_LEADER + 1; i < threads->count; i++)
		cancel_work_sync(&threads->workers[i].work);
	threads->idle = BIT(threads->count) - BIT(PIPELINE_LEADER + 1);
}

void vicvbs_threads_start(struct vicvbs_threads *threads, struct path *path,
			  const struct path_plan *route)
{
	stop_helpers(threads);
	if (threads->pipeline)
		memset(threads->memory, 0, pipeline_size(threads->count));
	threads->pipeline = NULL;
	if (path_can_spread(route))
		threads->pipeline = path_spread(path, threads->memory, threads->count);
}

int vicvbs_threads_alloc(struct vicvbs_threads **result, const struct path_plan *plan,
			 unsigned int count)
{
	unsigned int limit = READ_ONCE(vicvbs_thread_count);
	struct vicvbs_threads *threads;

	if (limit && (!count || count > limit))
		count = limit;
	if (!count)
		count = num_online_cpus();
	count = min_t(unsigned int, count, PIPELINE_MAX_THREADS);
	if (count == 1 || !path_has_separator(plan))
		return 0;

	/* Whole pages are aligned as a pipeline needs. */
	threads = kvzalloc(PAGE_ALIGN(sizeof(*threads) + pipeline_size(count)), GFP_KERNEL_ACCOUNT);
	if (!threads)
		return -ENOMEM;

	spin_lock_init(&threads->lock);
	init_completion(&threads->woken);
	threads->count = count;
	for (unsigned int i = 0; i < count; i++) {
		threads->workers[i].task.thread = i;
		INIT_WORK(&threads->workers[i].work, help);
		threads->workers[i].threads = threads;
	}
	*result = threads;
	return 0;
}

void vicvbs_threads_free(struct vicvbs_threads *threads)
{
	if (threads)
		stop_helpers(threads);
	kvfree(threads);
}

/* The queue need not be freezable: helpers have tasks only while their leader is running. */
int vicvbs_threads_init(void)
{
	workqueue = alloc_workqueue("vicvbs-helper", WQ_UNBOUND, 0);
	return workqueue ? 0 : -ENOMEM;
}

void vicvbs_threads_exit(void)
{
	destroy_workqueue(workqueue);
}
