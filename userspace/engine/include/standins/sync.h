/* SPDX-License-Identifier: GPL-2.0 */
/* Atomics, locks and waiting, on the compiler's atomics and POSIX threads. */
#ifndef STANDINS_SYNC_H
#define STANDINS_SYNC_H

#include <pthread.h>

#include "base.h"

#define READ_ONCE(x)			__atomic_load_n(&(x), __ATOMIC_RELAXED)
#define WRITE_ONCE(x, value)		__atomic_store_n(&(x), value, __ATOMIC_RELAXED)
#define smp_load_acquire(p)		__atomic_load_n(p, __ATOMIC_ACQUIRE)
#define smp_store_release(p, value)	__atomic_store_n(p, value, __ATOMIC_RELEASE)

typedef struct {
	int counter;
} atomic_t;

#define atomic_read(v)			READ_ONCE((v)->counter)
#define atomic_set(v, value)		WRITE_ONCE((v)->counter, value)
#define atomic_add_return(amount, v)	__atomic_add_fetch(&(v)->counter, amount, __ATOMIC_SEQ_CST)
#define atomic_inc_return(v)		atomic_add_return(1, v)
#define atomic_dec_and_test(v)		(!atomic_add_return(-1, v))
#define atomic_inc(v)			((void)atomic_add_return(1, v))
#define atomic_dec(v)			((void)atomic_add_return(-1, v))

/* These take one word, not an array of them. */
#define set_bit(bit, word)	((void)__atomic_fetch_or(word, BIT(bit), __ATOMIC_SEQ_CST))
#define test_bit(bit, word)	(READ_ONCE(*(word)) >> (bit) & 1)

static inline bool test_and_clear_bit(unsigned int bit, unsigned long *word)
{
	return __atomic_fetch_and(word, ~BIT(bit), __ATOMIC_SEQ_CST) & BIT(bit);
}

#define __set_bit		set_bit
#define __clear_bit		test_and_clear_bit
#define __test_and_clear_bit	test_and_clear_bit

struct kref {
	atomic_t count;
};

#define kref_init(ref)		atomic_set(&(ref)->count, 1)
#define kref_get(ref)		atomic_inc(&(ref)->count)

static inline void kref_put(struct kref *ref, void (*release)(struct kref *ref))
{
	if (atomic_dec_and_test(&ref->count))
		release(ref);
}

struct mutex {
	pthread_mutex_t mutex;
};

#define DEFINE_MUTEX(name)		struct mutex name = { PTHREAD_MUTEX_INITIALIZER }
#define mutex_init(lock)		pthread_mutex_init(&(lock)->mutex, NULL)
#define mutex_destroy(lock)		pthread_mutex_destroy(&(lock)->mutex)
#define mutex_lock(lock)		pthread_mutex_lock(&(lock)->mutex)
#define mutex_unlock(lock)		pthread_mutex_unlock(&(lock)->mutex)
#define mutex_lock_nested(lock, depth)	mutex_lock(lock)
#define mutex_lock_killable		mutex_lock
#define mutex_lock_interruptible	mutex_lock

/* A thread can be preempted while it holds a lock, so the others sleep and do not spin. */
typedef struct mutex spinlock_t;

#define DEFINE_SPINLOCK		DEFINE_MUTEX
#define spin_lock_init		mutex_init
#define spin_lock		mutex_lock
#define spin_unlock		mutex_unlock

struct rw_semaphore {
	pthread_rwlock_t rwlock;
};

#define init_rwsem(sem)		pthread_rwlock_init(&(sem)->rwlock, NULL)
#define down_read(sem)		pthread_rwlock_rdlock(&(sem)->rwlock)
#define down_write(sem)		pthread_rwlock_wrlock(&(sem)->rwlock)
#define up_read(sem)		pthread_rwlock_unlock(&(sem)->rwlock)
#define up_write(sem)		pthread_rwlock_unlock(&(sem)->rwlock)

struct lock_class_key {
};

#define lockdep_register_key(key)	((void)(key))
#define lockdep_unregister_key(key)	((void)(key))
#define lockdep_set_class(lock, key)	((void)(key))
#define lockdep_assert_held(lock)	((void)(lock))

/* @wakeups counts them, so that one between a test of the condition and the sleep is not lost. */
typedef struct wait_queue_head {
	pthread_mutex_t mutex;
	pthread_cond_t woken;
	unsigned long wakeups;
} wait_queue_head_t;

void init_waitqueue_head(wait_queue_head_t *queue);
void wake_up_all(wait_queue_head_t *queue);
unsigned long wait_queue_wakeups(wait_queue_head_t *queue);
void wait_queue_sleep(wait_queue_head_t *queue, unsigned long wakeups);

#define wake_up		wake_up_all
#define wait_event(queue, condition)						\
	({									\
		for (unsigned long _seen; _seen = wait_queue_wakeups(&(queue)), !(condition);) \
			wait_queue_sleep(&(queue), _seen);			\
	})
#define wait_event_interruptible(queue, condition)	(wait_event(queue, condition), 0)

struct completion {
	wait_queue_head_t wait;
	unsigned int done;
};

void init_completion(struct completion *completion);
void complete(struct completion *completion);
void complete_all(struct completion *completion);
void wait_for_completion(struct completion *completion);

/* The simulated clock stands still meanwhile, so the time never runs out. */
static inline unsigned long wait_for_completion_timeout(struct completion *completion,
							unsigned long timeout)
{
	wait_for_completion(completion);
	return timeout;
}

#endif
