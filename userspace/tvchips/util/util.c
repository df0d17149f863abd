// SPDX-License-Identifier: GPL-2.0
/* Messages, memory and numbers, for every part of the tool. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util.h"

static void __printf(2, 0) say(const char *cause, const char *format, va_list args)
{
	flockfile(stderr);
	/* On a terminal, take the place of a progress line. */
	fputs(isatty(STDERR_FILENO) ? "\r\033[Ktvchips: " : "tvchips: ", stderr);
	vfprintf(stderr, format, args);
	if (cause)
		fprintf(stderr, ": %s", cause);
	fputc('\n', stderr);
	funlockfile(stderr);
}

int fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(NULL, format, args);
	va_end(args);
	return -1;
}

int fail_errno(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(strerror(errno), format, args);
	va_end(args);
	return -1;
}

void notice(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(NULL, format, args);
	va_end(args);
}

static void *need(void *memory)
{
	if (!memory) {
		fail("out of memory");
		exit(EXIT_FAILURE);
	}
	return memory;
}

void *xalloc(size_t size)
{
	return need(calloc(1, size ?: 1));
}

/* On AMD's Zen 3, read() copies several times slower to a place just past the start of a page. */
void *xalloc_pages(size_t size)
{
	size_t page = sysconf(_SC_PAGESIZE);

	return need(aligned_alloc(page, (size / page + 1) * page));
}

void *xrealloc(void *memory, size_t size)
{
	return need(realloc(memory, size ?: 1));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return need(text);
}

bool is_integer(const char *text, long *value)
{
	char *end;

	errno = 0;
	*value = strtol(text, &end, strcasestr(text, "0x") ? 16 : 10);
	return end != text && !*end && !errno;
}

int parse_integer(const char *what, const char *text, long low, long high, long *value)
{
	if (!is_integer(text, value) || *value < low || *value > high)
		return fail("%s must be a whole number from %ld to %ld, not '%s'",
			    what, low, high, text);
	return 0;
}

int parse_real(const char *what, const char *text, double low, double high, double *value)
{
	char *end;

	*value = strtod(text, &end);
	if (end == text || *end || !(*value >= low && *value <= high))
		return fail("%s must be a number from %.10g to %.10g, not '%s'",
			    what, low, high, text);
	return 0;
}

bool ends_with(const char *text, const char *suffix)
{
	size_t len = strlen(text), tail = strlen(suffix);

	return len >= tail && !strcasecmp(text + len - tail, suffix);
}
