/* SPDX-License-Identifier: GPL-2.0 */
/* Reads what cpp and dtc print. */
#ifndef TVCHIPS_LISTING_H
#define TVCHIPS_LISTING_H

#include "check.h"

/* Gives a tree its places and labels from the output of "dtc -O dts -T -T", which it changes. */
void listing_read_places(struct dt_node *root, char *listing);

/* Makes findings of a compiler's @messages about @source. There is at least one afterwards. */
void listing_report_errors(struct check *check, const char *path, char *messages,
			   const char *source);

#endif
