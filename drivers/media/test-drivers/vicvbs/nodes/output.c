// SPDX-License-Identifier: GPL-2.0
/* What the output nodes do alike. */

#include "format.h"
#include "output.h"
#include "queue.h"

int vicvbs_g_output_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	format->fmt.pix = vicvbs_node_of(file)->format;
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	if (vb2_is_busy(&node->queue))
		return -EBUSY;
	vicvbs_try_input(vicvbs_node_is_svideo(node), &format->fmt.pix);
	node->format = format->fmt.pix;
	return 0;
}

/* A node has one output: the connector that it feeds. */
int vicvbs_enum_output(struct file *file, void *priv, struct v4l2_output *output)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	if (output->index)
		return -EINVAL;
	strscpy(output->name, vicvbs_node_connector(node)->name, sizeof(output->name));
	output->type = V4L2_OUTPUT_TYPE_ANALOG;
	output->std = node->vdev.tvnorms;
	return 0;
}

int vicvbs_g_output(struct file *file, void *priv, unsigned int *index)
{
	*index = 0;
	return 0;
}

int vicvbs_s_output(struct file *file, void *priv, unsigned int index)
{
	return index ? -EINVAL : 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_NODE_IOCTLS,
	VICVBS_QUEUE_IOCTLS,
	VICVBS_OUTPUT_IOCTLS,
	.vidioc_enum_framesizes = vicvbs_enum_framesizes,
	.vidioc_enum_fmt_vid_out = vicvbs_enum_input_fmt,
	.vidioc_try_fmt_vid_out = vicvbs_try_input_fmt,
	.vidioc_s_fmt_vid_out = s_fmt,
};

/* The node takes samples, unless it has been given other ioctls. */
int vicvbs_output_register(struct vicvbs_node *node, const struct vb2_ops *ops)
{
	int ret;

	vicvbs_queue_fill(&node->queue, V4L2_BUF_TYPE_VIDEO_OUTPUT, ops, &node->lock,
			  &node->format);
	if (node->vdev.device_caps & V4L2_CAP_READWRITE)
		node->queue.io_modes |= VB2_WRITE;
	node->vdev.fops = &vicvbs_queue_fops;
	if (!node->vdev.ioctl_ops)
		node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_TX;
	node->vdev.device_caps |= V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_STREAMING;
	ret = vicvbs_node_register(node, VFL_TYPE_VIDEO);
	if (ret)
		return ret;
	return vicvbs_link_connectors(node);
}
