/* SPDX-License-Identifier: GPL-2.0 */
/* Turns the last state of a log's chips into a control set. */
#ifndef TVCHIPS_ADJUSTMENTS_H
#define TVCHIPS_ADJUSTMENTS_H

#include "replay.h"

/*
 * Prints the set, and tells of the bits that it does not give. @name is an emulated board or
 * its file, or NULL for a shipped board that has the log's chips.
 */
int adjustments_print(struct replay *replay, const char *name);

#endif
