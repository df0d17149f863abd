// SPDX-License-Identifier: GPL-2.0
/* Memory, strings, the simulated clock and the CPUs. */
#include <sched.h>
#include <standins/all.h>
#include <sys/mman.h>

#define CACHE_LINE	64
#define HUGE_PAGE	(2UL << 20)

static ktime_t now;

void *kzalloc(size_t size, int flags)
{
	size_t alignment = size % PAGE_SIZE ? CACHE_LINE : PAGE_SIZE;
	void *memory;

	if (posix_memalign(&memory, size < HUGE_PAGE ? alignment : HUGE_PAGE, size))
		return NULL;
	/* Field memories outgrow the TLB, so ask for huge pages as kvmalloc() does. It may fail. */
	if (size >= HUGE_PAGE)
		madvise(memory, size, MADV_HUGEPAGE);
	return memset(memory, 0, size);
}

void kfree(const void *memory)
{
	free((void *)memory);
}

ssize_t strscpy(char *to, const char *from, size_t size)
{
	size_t length = snprintf(to, size, "%s", from);

	return length < size ? (ssize_t)length : -E2BIG;
}

int scnprintf(char *text, size_t size, const char *format, ...)
{
	va_list args;
	size_t length;

	va_start(args, format);
	length = vsnprintf(text, size, format, args);
	va_end(args);
	return size ? min(length, size - 1) : 0;
}

int match_string(const char * const *array, size_t count, const char *string)
{
	for (size_t i = 0; i < count && array[i]; i++)
		if (!strcmp(array[i], string))
			return i;
	return -EINVAL;
}

/* Either string may end in a newline that the other lacks. */
bool sysfs_streq(const char *a, const char *b)
{
	size_t length = strcspn(a, "\n");

	if (strncmp(a, b, length))
		return false;
	a += length;
	b += length;
	return !a[*a == '\n'] && !b[*b == '\n'];
}

ktime_t ktime_get(void)
{
	return READ_ONCE(now);
}

void fsleep(unsigned long us)
{
	__atomic_add_fetch(&now, us * NSEC_PER_USEC, __ATOMIC_RELAXED);
}

unsigned int num_online_cpus(void)
{
	cpu_set_t allowed;

	/* The call fails only on a machine with more CPUs than the set holds. */
	if (sched_getaffinity(0, sizeof(allowed), &allowed))
		return CPU_SETSIZE;
	return CPU_COUNT(&allowed);
}
