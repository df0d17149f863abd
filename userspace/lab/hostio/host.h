/* SPDX-License-Identifier: GPL-2.0 */
/* System calls to the host, which is x86-64. */
#ifndef HOSTIO_HOST_H
#define HOSTIO_HOST_H

#include <linux/errno.h>
#include <linux/types.h>

enum {
	HOST_READ = 0,
	HOST_WRITE = 1,
	HOST_POLL = 7,
	HOST_LSEEK = 8,
	HOST_SIGPROCMASK = 14,
	HOST_READV = 19,
	HOST_WRITEV = 20,
	HOST_GETPID = 39,
	HOST_CLONE = 56,
	HOST_EXIT = 60,
	HOST_GETPPID = 110,
	HOST_SETSID = 112,
	HOST_PRCTL = 157,
	HOST_SETAFFINITY = 203,
	HOST_GETAFFINITY = 204,
	HOST_PIPE2 = 293,
	HOST_PREADV = 295,
	HOST_PWRITEV = 296,
};

/* The kernel exports the C library's syscall(), but not its errno. */
static __always_inline long host_call(long number, long first, long second, long third, long fourth)
{
	long result;

	do {
		asm volatile("mov %5, %%r10; syscall"
			     : "=a" (result)
			     : "0" (number), "D" (first), "S" (second), "d" (third), "r" (fourth)
			     : "rcx", "r10", "r11", "memory");
	} while (result == -EINTR);
	return result;
}

#endif
