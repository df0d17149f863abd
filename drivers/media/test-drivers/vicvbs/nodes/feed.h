/* SPDX-License-Identifier: GPL-2.0 */
/* The nodes that feed a live signal to a connector each. */
#ifndef VICVBS_NODES_FEED_H
#define VICVBS_NODES_FEED_H

#include "live.h"

/**
 * struct vicvbs_feed - a connector's live node
 * @node:	the node
 * @live:	the live stream, whose lock protects all that follows
 * @streaming:	its buffers may be taken
 * @stalls_at:	when its source counts as gone, unless another buffer comes
 * @has_sync:	the last buffer had sync pulses
 * @memory:	room for @detector, while the node streams
 * @detector:	finds sync in the buffers that the main picture does not take
 */
struct vicvbs_feed {
	struct vicvbs_node node;
	struct vicvbs_live *live;
	bool streaming;
	ktime_t stalls_at;
	bool has_sync;
	void *memory;
	struct path *detector;
};

/* Fills in &vicvbs_live.feeds. */
int vicvbs_feeds_register(struct vicvbs_live *live);

/* Sets &vicvbs_feed.has_sync from a buffer that no decoder sees. */
void vicvbs_feed_detect(struct vicvbs_feed *feed, const void *samples);

/* Sync pulses are arriving at @connector. @live may be NULL. */
bool vicvbs_feed_has_signal(struct vicvbs_live *live, const struct tvboard_part *connector);

#endif
