/* SPDX-License-Identifier: GPL-2.0 */
/* Lets a command tidy up after Ctrl-C. */
#ifndef TVCHIPS_INTERRUPT_H
#define TVCHIPS_INTERRUPT_H

#include <pthread.h>
#include <stdbool.h>

/* From here on SIGINT, SIGTERM and SIGHUP only break a wait; a failed write is an error. */
void interrupt_catch(void);
bool interrupted(void);

/* Ends the program by the signal that was caught, if there was one. */
void interrupt_finish(void);

/* Starts a thread that leaves all signals to the calling one. */
int thread_start(pthread_t *thread, void *(*run)(void *context), void *context);

#endif
