// SPDX-License-Identifier: GPL-2.0
/* What the nodes that only take samples do alike. */

#include "format.h"
#include "output.h"
#include "queue.h"

static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	format->fmt.pix = vicvbs_node_of(file)->format;
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	if (vb2_is_busy(&node->queue))
		return -EBUSY;
	vicvbs_try_input(node->path, &format->fmt.pix);
	node->format = format->fmt.pix;
	return 0;
}

static int enum_output(struct file *file, void *priv, struct v4l2_output *output)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	if (output->index)
		return -EINVAL;
	strscpy(output->name, node->path->connector->name, sizeof(output->name));
	output->type = V4L2_OUTPUT_TYPE_ANALOG;
	output->std = node->vdev.tvnorms;
	return 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_NODE_IOCTLS,
	VICVBS_QUEUE_IOCTLS,
	.vidioc_enum_output = enum_output,
	.vidioc_g_output = vicvbs_g_connector,
	.vidioc_s_output = vicvbs_s_connector,
	.vidioc_enum_framesizes = vicvbs_enum_framesizes,
	.vidioc_enum_fmt_vid_out = vicvbs_enum_input_fmt,
	.vidioc_g_fmt_vid_out = g_fmt,
	.vidioc_try_fmt_vid_out = vicvbs_try_input_fmt,
	.vidioc_s_fmt_vid_out = s_fmt,
};

int vicvbs_output_register(struct vicvbs_node *node, const struct vb2_ops *ops)
{
	vicvbs_queue_fill(&node->queue, V4L2_BUF_TYPE_VIDEO_OUTPUT, ops, &node->lock,
			  &node->format);
	if (node->vdev.device_caps & V4L2_CAP_READWRITE)
		node->queue.io_modes |= VB2_WRITE;
	node->vdev.fops = &vicvbs_queue_fops;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_TX;
	node->vdev.device_caps |= V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_STREAMING;
	return vicvbs_node_register(node, VFL_TYPE_VIDEO) ?:
	       media_create_pad_link(&node->vdev.entity, 0, node->path->connector->entity,
				     TVBOARD_PAD_INPUT, VICVBS_FIXED_LINK);
}
