/* SPDX-License-Identifier: GPL-2.0 */
/* Passes on what the drivers write to the kernel's log while a board is made. */
#ifndef TVCHIPS_KMSG_H
#define TVCHIPS_KMSG_H

#include <stdbool.h>

/* The chip drivers' names, and NULL */
extern const char * const chip_drivers[];

/* Opens the log at its end. If that fails, the result is a log that says nothing. */
int kmsg_open(void);

/* Prints a message after @subject if it is an error of a board or chip, and then returns true. */
bool kmsg_say(const char *subject, int priority, const char *message);

/* Does so with all messages since then, and closes @log. Returns the number of errors. */
unsigned int kmsg_report(int log, const char *subject);

#endif
