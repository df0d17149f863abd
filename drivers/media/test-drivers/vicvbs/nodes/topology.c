// SPDX-License-Identifier: GPL-2.0
/*
 * The mem2mem node in the media graph. The framework's own topology has one
 * entity between source and sink; here it is the whole board.
 */

#include "../vicvbs.h"

static int add_entity(struct vicvbs *dev, struct media_entity *entity, const char *name)
{
	int ret;

	entity->name = name;
	entity->function = MEDIA_ENT_F_IO_V4L;
	entity->info.dev.major = VIDEO_MAJOR;
	entity->info.dev.minor = dev->main.node.vdev.minor;
	ret = media_device_register_entity(&dev->board->mdev, entity);
	if (ret)
		return ret;
	return media_create_intf_link(entity, &dev->main.interface->intf, VICVBS_FIXED_LINK) ?
	       0 : -ENOMEM;
}

int vicvbs_add_topology(struct vicvbs *dev)
{
	struct vicvbs_main *main = &dev->main;
	struct media_entity *source = &main->node.vdev.entity;

	main->interface = media_devnode_create(&dev->board->mdev, MEDIA_INTF_T_V4L_VIDEO, 0,
					       VIDEO_MAJOR, main->node.vdev.minor);
	if (!main->interface)
		return -ENOMEM;

	main->sink_pad.flags = MEDIA_PAD_FL_SINK;
	return media_entity_pads_init(&main->sink, 1, &main->sink_pad) ?:
	       add_entity(dev, source, VICVBS_NAME "-source") ?:
	       add_entity(dev, &main->sink, VICVBS_NAME "-sink") ?:
	       media_create_pad_link(source, 0, main->node.path->connector->entity,
				     TVBOARD_PAD_INPUT, VICVBS_FIXED_LINK) ?:
	       media_create_pad_link(tvboard_last_part(dev->board)->entity, TVBOARD_PAD_OUTPUT,
				     &main->sink, 0, VICVBS_FIXED_LINK);
}

void vicvbs_remove_topology(struct vicvbs *dev)
{
	struct vicvbs_main *main = &dev->main;

	if (main->interface)
		media_devnode_remove(main->interface);
	media_device_unregister_entity(&main->sink);
}
