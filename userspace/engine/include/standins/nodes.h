/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Device nodes, the media graph and debugfs, none of which the engine has. The sources
 * that mention them compile with these, and what only a node would reach is never run.
 */
#ifndef STANDINS_NODES_H
#define STANDINS_NODES_H

#include "v4l2-subdev.h"

#ifndef O_NONBLOCK
#define O_NONBLOCK	04000
#endif

enum vfl_devnode_type { VFL_TYPE_VIDEO };

struct file {
	void *private_data;
	unsigned int f_flags;
};

struct v4l2_file_operations {
	long (*unlocked_ioctl)(struct file *file, unsigned int cmd, unsigned long arg);
};

struct video_device {
	const struct v4l2_file_operations *fops;
	struct mutex *lock;
	struct v4l2_subdev *sd;
};

struct v4l2_fh {
	struct video_device *vdev;
	wait_queue_head_t wait;
};

struct v4l2_subdev_fh {
	struct v4l2_fh vfh;
};

struct vb2_queue {
};

/* A call that has nothing to do here, and one that cannot be done */
#define nothing_to_do(...)	({ 0; })
#define no_such_node(...)	({ -ENOTTY; })

#define video_devdata(file)		(((struct v4l2_fh *)(file)->private_data)->vdev)
#define vdev_to_v4l2_subdev(vdev)	((vdev)->sd)
#define video_is_registered(vdev)	false
#define v4l2_event_pending(fh)		false
#define v4l2_norm_to_name(std)		"standard"

#define debugfs_remove				nothing_to_do
#define media_device_cleanup			nothing_to_do
#define media_device_register			nothing_to_do
#define media_device_register_entity		nothing_to_do
#define media_device_unregister			nothing_to_do
#define media_device_unregister_entity		nothing_to_do
#define media_entity_cleanup			nothing_to_do
#define v4l2_device_register_subdev_nodes	nothing_to_do
#define v4l2_device_unregister			nothing_to_do
#define v4l2_fh_add				nothing_to_do
#define v4l2_fh_del				nothing_to_do
#define media_create_pad_link(from, index, to, port, flags) ((void)(from), (void)(flags), 0)
#define media_device_init(mdev)			mutex_init(&(mdev)->graph_mutex)
#define media_devnode_is_registered(devnode)	false
#define media_entity_find_link(from, to)	NULL
#define media_entity_is_streaming(entity)	false
#define media_pad_remote_pad_first(pad)		((void)(pad), NULL)
#define media_pad_remote_pad_unique(pad)	ERR_PTR(-ENOLINK)

#define v4l2_create_fwnode_links_to_pad		no_such_node
#define v4l2_ctrl_handler_log_status		no_such_node
#define v4l2_ctrl_subdev_log_status		no_such_node
#define v4l2_ctrl_subdev_subscribe_event	no_such_node
#define v4l2_event_subscribe			no_such_node
#define v4l2_src_change_event_subdev_subscribe	no_such_node
#define v4l2_subdev_disable_streams		no_such_node
#define v4l2_subdev_enable_streams(sd, ...)	((void)(sd), -ENOTTY)
#define v4l2_subdev_link_validate_default	no_such_node

#define v4l2_event_subdev_unsubscribe		NULL
#define v4l2_subdev_get_fmt			NULL
#define v4l2_subdev_get_fwnode_pad_1_to_1	NULL
#define v4l2_subdev_link_validate		NULL
#define v4l2_subdev_s_stream_helper		NULL

/* Samples have no colorimetry, so the engine leaves every label at its default. */
#define v4l2_is_colorspace_valid(label)		false
#define v4l2_is_quant_valid(label)		false
#define v4l2_is_xfer_func_valid(label)		false
#define v4l2_is_ycbcr_enc_valid(label)		false

#endif
