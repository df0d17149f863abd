/* SPDX-License-Identifier: GPL-2.0 */
/* Refusals that say what a file is, and how it can be read if it can. */
#ifndef TVCHIPS_ADVICE_H
#define TVCHIPS_ADVICE_H

#include "source.h"

/*
 * Fails with @problem, which it frees, and with the options under which the file
 * shows a television signal as raw samples, if there are any.
 */
int refuse_with_advice(struct source *source, char *problem);

/* Whether the file shows sync in samples of the other size, or of other lines. Or -1. */
int is_misread(struct source *source);

/* Fails for a file in which @seen found no signal. */
int refuse_no_signal(struct source *source, const struct sighting *seen);

#endif
