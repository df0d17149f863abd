/* SPDX-License-Identifier: GPL-2.0 */
/* Passes on what the drivers write to the kernel's log while a board is made. */
#ifndef TVCHIPS_KMSG_H
#define TVCHIPS_KMSG_H

#include <stdbool.h>

/* Opens the log at its end. If that fails, the result is a log that says nothing. */
int kmsg_open(void);

/*
 * Prints the errors of the boards and of @drivers since then, each after @subject, and closes
 * @log. Returns the number of errors.
 */
unsigned int kmsg_report(int log, const char *subject, const char *const *drivers);

#endif
