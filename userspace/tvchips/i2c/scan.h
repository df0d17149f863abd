/* SPDX-License-Identifier: GPL-2.0 */
/* Looks for the chips on a bus. */
#ifndef TVCHIPS_SCAN_H
#define TVCHIPS_SCAN_H

#include <stdio.h>

#include "i2cbus.h"

#define SCAN_ADDRESSES	0x80

/* The chip at each address, or NULL. */
struct scan {
	const struct chip *at[SCAN_ADDRESSES];
};

/* Fails if there is no chip. Prints a line for each to @report, unless that is NULL. */
int scan_bus(struct scan *scan, const struct i2cbus *bus, FILE *report);

/* Prints a .dts file that joins the chips in the usual order. */
int scan_print_dts(const struct scan *scan, const struct i2cbus *bus);

#endif
