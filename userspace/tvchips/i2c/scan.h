/* SPDX-License-Identifier: GPL-2.0 */
/* Looks for the chips on a bus. */
#ifndef TVCHIPS_SCAN_H
#define TVCHIPS_SCAN_H

#include "i2cbus.h"

/* Prints a line for each chip. Fails if there is none. */
int scan_bus(const struct i2cbus *bus);

#endif
