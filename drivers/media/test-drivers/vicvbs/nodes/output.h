/* SPDX-License-Identifier: GPL-2.0 */
/* What the output nodes do alike. */
#ifndef VICVBS_NODES_OUTPUT_H
#define VICVBS_NODES_OUTPUT_H

#include "node.h"

/* The node has its path, its format and its other capabilities already. */
int vicvbs_output_register(struct vicvbs_node *node, const struct vb2_ops *ops);

int vicvbs_enum_output(struct file *file, void *priv, struct v4l2_output *output);
int vicvbs_g_output(struct file *file, void *priv, unsigned int *index);
int vicvbs_s_output(struct file *file, void *priv, unsigned int index);
int vicvbs_g_output_fmt(struct file *file, void *priv, struct v4l2_format *format);

#define VICVBS_OUTPUT_IOCTLS \
	.vidioc_enum_output = vicvbs_enum_output, \
	.vidioc_g_output = vicvbs_g_output, \
	.vidioc_s_output = vicvbs_s_output, \
	.vidioc_g_fmt_vid_out = vicvbs_g_output_fmt

#endif
