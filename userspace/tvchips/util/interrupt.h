/* SPDX-License-Identifier: GPL-2.0 */
/* Lets a command tidy up after Ctrl-C. */
#ifndef TVCHIPS_INTERRUPT_H
#define TVCHIPS_INTERRUPT_H

#include <stdbool.h>

/* From here on SIGINT, SIGTERM and SIGHUP only break a wait; a failed write is an error. */
void interrupt_catch(void);
bool interrupted(void);

/* Ends the program by the signal that was caught, if there was one. */
void interrupt_finish(void);

#endif
