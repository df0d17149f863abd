/* SPDX-License-Identifier: GPL-2.0 */
/* The mem2mem node in the media graph. */
#ifndef VICVBS_NODES_TOPOLOGY_H
#define VICVBS_NODES_TOPOLOGY_H

#include "node.h"

/**
 * struct vicvbs_topology - what the graph has beside the node's own entity, the source
 * @sink:	the entity that takes the result
 * @sink_pad:	its pad
 * @interface:	the node
 */
struct vicvbs_topology {
	struct media_entity sink;
	struct media_pad sink_pad;
	struct media_intf_devnode *interface;
};

int vicvbs_add_topology(struct vicvbs_topology *graph, struct vicvbs_node *node);
void vicvbs_remove_topology(struct vicvbs_topology *graph);

#endif
