/* SPDX-License-Identifier: GPL-2.0 */
/* The nodes that feed a live signal to a connector each. */
#ifndef VICVBS_NODES_FEED_H
#define VICVBS_NODES_FEED_H

#include "live.h"

/* Fills in &vicvbs_live.feeds. */
int vicvbs_feeds_register(struct vicvbs_live *live);

#endif
