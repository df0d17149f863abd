// SPDX-License-Identifier: GPL-2.0
/* Wait queues and completions. */
#include <standins/all.h>

void init_waitqueue_head(wait_queue_head_t *queue)
{
	*queue = (wait_queue_head_t){ PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER };
}

void wake_up_all(wait_queue_head_t *queue)
{
	pthread_mutex_lock(&queue->mutex);
	queue->wakeups++;
	pthread_cond_broadcast(&queue->woken);
	pthread_mutex_unlock(&queue->mutex);
}

unsigned long wait_queue_wakeups(wait_queue_head_t *queue)
{
	unsigned long wakeups;

	pthread_mutex_lock(&queue->mutex);
	wakeups = queue->wakeups;
	pthread_mutex_unlock(&queue->mutex);
	return wakeups;
}

/* Sleeps until there have been more than @wakeups. */
void wait_queue_sleep(wait_queue_head_t *queue, unsigned long wakeups)
{
	pthread_mutex_lock(&queue->mutex);
	while (queue->wakeups == wakeups)
		pthread_cond_wait(&queue->woken, &queue->mutex);
	pthread_mutex_unlock(&queue->mutex);
}

void init_completion(struct completion *completion)
{
	init_waitqueue_head(&completion->wait);
	completion->done = 0;
}

static void finish(struct completion *completion, bool for_all)
{
	pthread_mutex_lock(&completion->wait.mutex);
	if (completion->done != UINT_MAX)
		completion->done = for_all ? UINT_MAX : completion->done + 1;
	pthread_cond_broadcast(&completion->wait.woken);
	pthread_mutex_unlock(&completion->wait.mutex);
}

void complete(struct completion *completion)
{
	finish(completion, false);
}

void complete_all(struct completion *completion)
{
	finish(completion, true);
}

void wait_for_completion(struct completion *completion)
{
	pthread_mutex_lock(&completion->wait.mutex);
	while (!completion->done)
		pthread_cond_wait(&completion->wait.woken, &completion->wait.mutex);
	if (completion->done != UINT_MAX)
		completion->done--;
	pthread_mutex_unlock(&completion->wait.mutex);
}
