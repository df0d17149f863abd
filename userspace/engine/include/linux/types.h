/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's types and attributes, for building its sources into a program. */
#ifndef ENGINE_LINUX_TYPES_H
#define ENGINE_LINUX_TYPES_H

#include_next <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/cdefs.h>

typedef __s8 s8;
typedef __u8 u8;
typedef __s16 s16;
typedef __u16 u16;
typedef __s32 s32;
typedef __u32 u32;
typedef __s64 s64;
typedef __u64 u64;

#define __aligned(bytes)	__attribute__((__aligned__(bytes)))
#define __packed		__attribute__((__packed__))
#define __maybe_unused		__attribute__((__unused__))
#define noinline		__attribute__((__noinline__))
#define likely(condition)	__builtin_expect(!!(condition), 1)
#define unlikely(condition)	__builtin_expect(!!(condition), 0)
#define barrier()		({ asm volatile("" : : : "memory"); })
#define fallthrough		__attribute__((__fallthrough__))

#endif
