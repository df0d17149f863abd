// SPDX-License-Identifier: GPL-2.0
/* Workqueues on a pool of threads. As in the kernel, an item never runs beside itself. */
#include <signal.h>
#include <standins/all.h>

struct workqueue_struct {
	unsigned int unfinished;
};

/* A thread that is running @work. The item may be freed meanwhile, so it is only compared. */
struct runner {
	struct list_head link;
	const struct work_struct *work;
};

/* Protects all that follows, the queues, and the links of the items. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t queued = PTHREAD_COND_INITIALIZER;
static pthread_cond_t finished = PTHREAD_COND_INITIALIZER;
static LIST_HEAD(pending);
static LIST_HEAD(runners);
static unsigned int num_threads, num_running;

static struct workqueue_struct system_queue;
struct workqueue_struct *const system_freezable_wq = &system_queue;

static bool is_running(const struct work_struct *work)
{
	struct runner *runner;

	list_for_each_entry(runner, &runners, link)
		if (runner->work == work)
			return true;
	return false;
}

/* Counts the pending items that may start, and gives the oldest. */
static unsigned int find_ready(struct work_struct **oldest)
{
	struct work_struct *work;
	unsigned int count = 0;

	list_for_each_entry(work, &pending, link)
		if (!is_running(work) && !count++)
			*oldest = work;
	return count;
}

static void run(struct work_struct *work)
{
	struct workqueue_struct *queue = work->queue;
	struct runner runner = { .work = work };

	list_del(&work->link);
	work->queue = NULL;
	list_add(&runner.link, &runners);
	num_running++;

	pthread_mutex_unlock(&lock);
	work->func(work);
	pthread_mutex_lock(&lock);

	num_running--;
	list_del(&runner.link);
	queue->unfinished--;
	pthread_cond_broadcast(&finished);
}

static void *serve(void *unused)
{
	struct work_struct *work;

	pthread_mutex_lock(&lock);
	for (;;) {
		if (find_ready(&work))
			run(work);
		else
			pthread_cond_wait(&queued, &lock);
	}
	return NULL;
}

/* Signals are left to the program's own threads. */
static bool add_thread(void)
{
	sigset_t all, before;
	pthread_t thread;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(&thread, NULL, serve, NULL);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (error)
		return false;
	pthread_detach(thread);
	num_threads++;
	return true;
}

/* The pool has a thread from here on, so an item runs at last even if no more can be had. */
struct workqueue_struct *alloc_workqueue(const char *name, unsigned int flags, int max_active)
{
	bool served;

	pthread_mutex_lock(&lock);
	served = num_threads || add_thread();
	pthread_mutex_unlock(&lock);
	return served ? kzalloc(sizeof(struct workqueue_struct), GFP_KERNEL) : NULL;
}

void flush_workqueue(struct workqueue_struct *queue)
{
	pthread_mutex_lock(&lock);
	while (queue->unfinished)
		pthread_cond_wait(&finished, &lock);
	pthread_mutex_unlock(&lock);
}

void destroy_workqueue(struct workqueue_struct *queue)
{
	flush_workqueue(queue);
	kfree(queue);
}

bool queue_work(struct workqueue_struct *queue, struct work_struct *work)
{
	struct work_struct *oldest;
	bool is_new;

	pthread_mutex_lock(&lock);
	is_new = !work->queue;
	if (is_new) {
		work->queue = queue;
		queue->unfinished++;
		list_add_tail(&work->link, &pending);
		if (num_running + find_ready(&oldest) > num_threads)
			add_thread();
	}
	pthread_mutex_unlock(&lock);
	if (is_new)
		pthread_cond_signal(&queued);
	return is_new;
}

void flush_work(struct work_struct *work)
{
	pthread_mutex_lock(&lock);
	while (work->queue || is_running(work))
		pthread_cond_wait(&finished, &lock);
	pthread_mutex_unlock(&lock);
}

bool cancel_work_sync(struct work_struct *work)
{
	bool was_pending = false;

	pthread_mutex_lock(&lock);
	for (;;) {
		if (work->queue) {
			was_pending = true;
			list_del(&work->link);
			work->queue->unfinished--;
			work->queue = NULL;
			pthread_cond_broadcast(&finished);
		}
		if (!is_running(work))
			break;
		pthread_cond_wait(&finished, &lock);
	}
	pthread_mutex_unlock(&lock);
	return was_pending;
}
