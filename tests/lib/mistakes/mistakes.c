// SPDX-License-Identifier: GPL-2.0
/* Makes one mistake on request, to show that a lab guest notices it. */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

static char *make = "";
module_param(make, charp, 0);

/* A parameter, so that the compiler cannot see what is coming. */
static unsigned int size = 32;
module_param(size, uint, 0);

static DEFINE_SPINLOCK(spinlock);
static DEFINE_MUTEX(first);
static DEFINE_MUTEX(second);

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int __init mistakes_init(void)
{
	u8 *bytes = kzalloc(size, GFP_KERNEL);

	if (!bytes)
		return -ENOMEM;
	WARN_ON(!strcmp(make, "warning"));
	if (!strcmp(make, "overflow"))
		WRITE_ONCE(bytes[size], 1);
	if (!strcmp(make, "shift"))
		WRITE_ONCE(bytes[0], 1U << size);
	if (!strcmp(make, "sleep")) {
		spin_lock(&spinlock);
		might_sleep();
		spin_unlock(&spinlock);
	}
	if (!strcmp(make, "deadlock")) {
		lock_both(&first, &second);
		lock_both(&second, &first);
	}
	/* Many, because a stale copy of a pointer on some stack hides a leak. */
	for (int i = 0; i < 20 && !strcmp(make, "leak"); i++)
		bytes = kzalloc(size, GFP_KERNEL);
	kfree(bytes);
	return 0;
}
module_init(mistakes_init);

MODULE_DESCRIPTION("Deliberate mistakes for the lab's own tests");
MODULE_LICENSE("GPL");
