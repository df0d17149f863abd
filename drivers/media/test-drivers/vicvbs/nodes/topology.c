// SPDX-License-Identifier: GPL-2.0
/*
 * The mem2mem node in the media graph. The framework's own topology has one
 * entity between source and sink; here it is the whole board.
 */

#include "topology.h"

static int add_entity(struct vicvbs_topology *graph, struct vicvbs_node *node,
		      struct media_entity *entity, const char *name)
{
	int ret;

	entity->name = name;
	entity->function = MEDIA_ENT_F_IO_V4L;
	entity->info.dev.major = VIDEO_MAJOR;
	entity->info.dev.minor = node->vdev.minor;
	ret = media_device_register_entity(&node->dev->board->mdev, entity);
	if (ret)
		return ret;
	return media_create_intf_link(entity, &graph->interface->intf, VICVBS_FIXED_LINK) ?
	       0 : -ENOMEM;
}

int vicvbs_add_topology(struct vicvbs_topology *graph, struct vicvbs_node *node)
{
	struct tvboard *board = node->dev->board;
	struct tvboard_part *last = tvboard_last_part(board);
	struct media_entity *source = &node->vdev.entity;

	graph->interface = media_devnode_create(&board->mdev, MEDIA_INTF_T_V4L_VIDEO, 0,
						VIDEO_MAJOR, node->vdev.minor);
	if (!graph->interface)
		return -ENOMEM;

	graph->sink_pad.flags = MEDIA_PAD_FL_SINK;
	return media_entity_pads_init(&graph->sink, 1, &graph->sink_pad) ?:
	       add_entity(graph, node, source, KBUILD_MODNAME "-source") ?:
	       add_entity(graph, node, &graph->sink, KBUILD_MODNAME "-sink") ?:
	       vicvbs_link_connectors(node) ?:
	       media_create_pad_link(last->entity, last->output, &graph->sink, 0,
				     VICVBS_FIXED_LINK);
}

void vicvbs_remove_topology(struct vicvbs_topology *graph)
{
	if (graph->interface)
		media_devnode_remove(graph->interface);
	media_device_unregister_entity(&graph->sink);
}
