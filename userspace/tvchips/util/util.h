/* SPDX-License-Identifier: GPL-2.0 */
/* Messages, memory and numbers, for every part of the tool. */
#ifndef TVCHIPS_UTIL_H
#define TVCHIPS_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))

#ifndef __printf
#define __printf(format, first)	__attribute__((__format__(__printf__, format, first)))
#endif

/*
 * A function that fails prints one line that names the cause, through fail(),
 * and returns -1 or NULL. Its callers pass that on and print nothing more.
 */
int __printf(1, 2) fail(const char *format, ...);

/* The same, followed by the text for errno. */
int __printf(1, 2) fail_errno(const char *format, ...);

/* A line on standard error about something that does not stop the command. */
void __printf(1, 2) notice(const char *format, ...);

/* These end the program when memory runs out. xalloc() gives zeroes. */
void *xalloc(size_t size);
void *xalloc_pages(size_t size);
void *xrealloc(void *memory, size_t size);
char *__printf(1, 2) xasprintf(const char *format, ...);

/* The whole of @text as a number from @low to @high; @what names it in the message. */
int parse_integer(const char *what, const char *text, long low, long high, long *value);
int parse_real(const char *what, const char *text, double low, double high, double *value);

/* A decimal or 0x number. A leading zero does not mean octal. Prints nothing. */
bool is_integer(const char *text, long *value);

bool ends_with(const char *text, const char *suffix);

#endif
