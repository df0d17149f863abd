/* SPDX-License-Identifier: GPL-2.0 */
/* Workqueues. All share one pool of threads, which grows until every queued item runs. */
#ifndef STANDINS_WORK_H
#define STANDINS_WORK_H

#include "list.h"

struct workqueue_struct;

/**
 * struct work_struct - an item of work
 * @func:	does it
 * @link:	its place among the pending items
 * @queue:	the queue on which it is pending, or NULL
 */
struct work_struct {
	void (*func)(struct work_struct *work);
	struct list_head link;
	struct workqueue_struct *queue;
};

#define INIT_WORK(work, function)	(*(work) = (struct work_struct){ .func = (function) })
#define DECLARE_WORK(name, function)	struct work_struct name = { .func = (function) }

#define WQ_UNBOUND	0
#define WQ_FREEZABLE	0

extern struct workqueue_struct *const system_freezable_wq;

#define system_long_wq	system_freezable_wq

struct workqueue_struct *alloc_workqueue(const char *name, unsigned int flags, int max_active);
void flush_workqueue(struct workqueue_struct *queue);
void destroy_workqueue(struct workqueue_struct *queue);
bool queue_work(struct workqueue_struct *queue, struct work_struct *work);

static inline bool queue_work_on(int cpu, struct workqueue_struct *queue, struct work_struct *work)
{
	return queue_work(queue, work);
}

void flush_work(struct work_struct *work);
bool cancel_work_sync(struct work_struct *work);

/*
 * Delayed work never falls due. The modules use it to look for a chip that has lost
 * power, or a signal that has changed unseen, and neither happens in a process.
 */
struct delayed_work {
	struct work_struct work;
};

#define INIT_DELAYED_WORK(delayed, function)	INIT_WORK(&(delayed)->work, function)
#define to_delayed_work(item)			container_of(item, struct delayed_work, work)
#define queue_delayed_work(queue, work, delay)	((void)(work))
#define schedule_delayed_work(work, delay)	((void)(work))
#define cancel_delayed_work_sync(work)		((void)(work))

#endif
