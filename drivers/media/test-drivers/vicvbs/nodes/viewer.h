/* SPDX-License-Identifier: GPL-2.0 */
/* What the nodes that capture from the live stream do alike. */
#ifndef VICVBS_NODES_VIEWER_H
#define VICVBS_NODES_VIEWER_H

#include "live.h"

struct vicvbs_viewer *vicvbs_viewer_new(struct vicvbs_live *live, const char *name,
					enum v4l2_buf_type type);
int vicvbs_viewer_register(struct vicvbs_viewer *viewer);
int vicvbs_viewer_link(struct vicvbs_viewer *viewer, const struct tvboard_part *source);

/* For ioctls: the file's node, once it has followed the signal as far as it may. */
struct vicvbs_viewer *vicvbs_viewer_of(struct file *file);
void vicvbs_viewer_hold_format(struct file *file);

struct v4l2_fract vicvbs_frame_period(const struct vicvbs_viewer *viewer);
int vicvbs_viewer_g_std(struct file *file, void *priv, v4l2_std_id *std);
int vicvbs_viewer_s_std(struct file *file, void *priv, v4l2_std_id std);
int vicvbs_viewer_querystd(struct file *file, void *priv, v4l2_std_id *std);
int vicvbs_viewer_enum_input(struct file *file, void *priv, struct v4l2_input *input);

#define VICVBS_VIEWER_IOCTLS \
	VICVBS_QUEUE_IOCTLS, \
	VICVBS_BASIC_IOCTLS, \
	.vidioc_g_input = vicvbs_g_input, \
	.vidioc_s_input = vicvbs_s_input, \
	.vidioc_g_std = vicvbs_viewer_g_std, \
	.vidioc_s_std = vicvbs_viewer_s_std, \
	.vidioc_querystd = vicvbs_viewer_querystd, \
	.vidioc_enum_input = vicvbs_viewer_enum_input

#endif
