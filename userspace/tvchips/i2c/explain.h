/* SPDX-License-Identifier: GPL-2.0 */
/* Says what the messages on a bus mean to the chips. */
#ifndef TVCHIPS_EXPLAIN_H
#define TVCHIPS_EXPLAIN_H

#include "i2clog.h"

/* Prints every message with its fields, or with @changes only the fields that it changes. */
int explain_log(struct i2clog *log, bool times, bool changes);

#endif
