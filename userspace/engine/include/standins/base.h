/* SPDX-License-Identifier: GPL-2.0 */
/* Errors, memory, strings, the log, the clock and modules. */
#ifndef STANDINS_BASE_H
#define STANDINS_BASE_H

#include <errno.h>
#include <limits.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

/* The stand-ins follow the newest interfaces, so that compat.h has the least to do. */
#define KERNEL_VERSION(major, minor, patch)	((major) << 16 | (minor) << 8 | (patch))
#define LINUX_VERSION_CODE			KERNEL_VERSION(7, 0, 0)

/* Every option that the sources ask about has a stand-in. */
#define IS_ENABLED(option)	1

#define __init
#define __exit			__maybe_unused
#define __printf(format, first)	__attribute__((__format__(__printf__, format, first)))
#define __constructor		__attribute__((__constructor__))

#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))
#define sizeof_field(type, member)	sizeof(((type *)0)->member)
#define struct_size(p, member, count)	(sizeof(*(p)) + (count) * sizeof(*(p)->member))
#define rounddown(a, step)		({ __auto_type _a = (a); _a - _a % (step); })
#define __ffs(word)			__builtin_ctzl(word)
#define is_power_of_2(word)		(__builtin_popcountl(word) == 1)

static inline u16 be16_to_cpu(__be16 value)
{
	const u8 *bytes = (const u8 *)&value;

	return bytes[0] << 8 | bytes[1];
}

#define ERESTARTSYS	512
#define ENOIOCTLCMD	515
#define EPROBE_DEFER	517
#define MAX_ERRNO	4095

#define ERR_PTR(error)		((void *)(long)(error))
#define ERR_CAST(pointer)	((void *)(pointer))
#define PTR_ERR(pointer)	((long)(pointer))
#define IS_ERR(pointer)		((unsigned long)(pointer) >= (unsigned long)-MAX_ERRNO)

static inline bool IS_ERR_OR_NULL(const void *pointer)
{
	return !pointer || IS_ERR(pointer);
}

static inline int PTR_ERR_OR_ZERO(const void *pointer)
{
	return IS_ERR(pointer) ? PTR_ERR(pointer) : 0;
}

#define PAGE_SIZE		4096UL
#define PAGE_ALIGN(size)	ALIGN(size, PAGE_SIZE)
#define GFP_KERNEL		0
#define GFP_KERNEL_ACCOUNT	0

/* As in the kernel, whole pages are aligned to a page, and the rest to a cache line. */
void *kzalloc(size_t size, int flags);
void kfree(const void *memory);

#define kvzalloc			kzalloc
#define kvfree				kfree
#define kcalloc(count, size, flags)	kzalloc((size_t)(count) * (size), flags)
#define kvcalloc			kcalloc

ssize_t strscpy(char *to, const char *from, size_t size);
int __printf(3, 4) scnprintf(char *text, size_t size, const char *format, ...);
int match_string(const char * const *array, size_t count, const char *string);
bool sysfs_streq(const char *a, const char *b);

#define sysfs_emit_at(text, at, ...)	scnprintf((text) + (at), PAGE_SIZE - (at), __VA_ARGS__)
#define str_has_prefix			strstarts

static inline bool strstarts(const char *string, const char *prefix)
{
	return !strncmp(string, prefix, strlen(prefix));
}

enum { LOGLEVEL_ERR = 3, LOGLEVEL_WARNING, LOGLEVEL_NOTICE, LOGLEVEL_INFO, LOGLEVEL_DEBUG };

struct device;

/* Knows %pe and %pfw. @dev may be NULL. */
void __printf(3, 4) dev_printk(int level, const struct device *dev, const char *format, ...);
int __printf(3, 4) dev_err_probe(const struct device *dev, int error, const char *format, ...);

#ifndef pr_fmt
#define pr_fmt(format)		format
#endif
#define pr_err(format, ...)	dev_printk(LOGLEVEL_ERR, NULL, pr_fmt(format), ##__VA_ARGS__)
#define pr_notice(format, ...)	dev_printk(LOGLEVEL_NOTICE, NULL, pr_fmt(format), ##__VA_ARGS__)
#define dev_err(...)		dev_printk(LOGLEVEL_ERR, __VA_ARGS__)
#define dev_warn(...)		dev_printk(LOGLEVEL_WARNING, __VA_ARGS__)
#define dev_notice(...)		dev_printk(LOGLEVEL_NOTICE, __VA_ARGS__)
#define dev_info(...)		dev_printk(LOGLEVEL_INFO, __VA_ARGS__)
#define dev_dbg(...)		dev_printk(LOGLEVEL_DEBUG, __VA_ARGS__)
#define dev_err_ratelimited	dev_err
#define dev_warn_ratelimited	dev_warn
#define dev_notice_ratelimited	dev_notice

bool warn_at(bool wrong, const char *file, int line);

#define WARN_ON(wrong)		warn_at(wrong, __FILE__, __LINE__)
#define WARN_ON_ONCE		WARN_ON

/* The clock is simulated. It stands still, but for a sleep, which advances it at once. */
typedef s64 ktime_t;

#define USEC_PER_MSEC		1000L
#define USEC_PER_SEC		1000000L
#define NSEC_PER_USEC		1000L

ktime_t ktime_get(void);
void fsleep(unsigned long us);

#define ktime_get_ns			ktime_get
#define msleep(ms)			fsleep((ms) * USEC_PER_MSEC)
#define usleep_range(least, most)	fsleep(least)
#define ktime_to_us(time)		((time) / NSEC_PER_USEC)
#define ktime_us_delta(later, earlier)	ktime_to_us((later) - (earlier))
#define ktime_add_us(time, us)		((time) + (us) * NSEC_PER_USEC)
#define msecs_to_jiffies(ms)		((unsigned long)(ms))

/* All modules are built in. */
struct module;

#define THIS_MODULE			NULL
#define EXPORT_SYMBOL_GPL(symbol)
#define MODULE_DESCRIPTION(text)
#define MODULE_DEVICE_TABLE(bus, table)
#define MODULE_LICENSE(text)
#define MODULE_PARM_DESC(name, text)
#define module_exit(function)
#define module_param(name, type, mode)
#define request_module(...)		((void)0)

/* A process reaches no hardware that a lockdown would guard. */
#define security_locked_down(reason)	0

#endif
