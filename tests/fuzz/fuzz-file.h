/* SPDX-License-Identifier: GPL-2.0 */
/* Bytes as a file, for the fuzzers of the tool. */
#ifndef TESTS_FUZZ_FILE_H
#define TESTS_FUZZ_FILE_H

#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"
#include "util/util.h"

/* The name, to be freed, of a file that lives in memory until @fd is closed. */
static inline char *fuzz_file(const void *data, size_t size, int *fd)
{
	*fd = memfd_create("fuzz", 0);
	fuzz_require(write(*fd, data, size) == (ssize_t)size, "a file can be made");
	return xasprintf("/proc/self/fd/%d", *fd);
}

#endif
