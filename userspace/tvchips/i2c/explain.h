/* SPDX-License-Identifier: GPL-2.0 */
/* Says what the messages on a bus mean to the chips. */
#ifndef TVCHIPS_EXPLAIN_H
#define TVCHIPS_EXPLAIN_H

#include "chips.h"
#include "i2clog.h"

/* Prints the log. @pip is the chip at 0x17, or NULL to tell from each bus's messages. */
void explain_log(const struct i2clog *log, const struct chip *pip);

#endif
