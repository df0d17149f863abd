// SPDX-License-Identifier: GPL-2.0
/* The sub-picture's output node. Its stream belongs to the board, as a second tuner's does. */

#include "../vicvbs.h"

/* A main stream that has played nothing for this long no longer sets the pace. */
#define MAIN_IDLE_MS	2000

/* Plays the next buffer, if there is one and its captions can be kept. */
void vicvbs_sub_advance(struct vicvbs *dev)
{
	struct vicvbs_sub *sub = &dev->sub;
	struct vb2_v4l2_buffer *buffer = NULL;

	/* Without a sub-picture, main streams need not wait for one another. */
	if (!READ_ONCE(sub->streaming))
		return;

	down_write(&sub->lock);
	if (sub->streaming && vicvbs_vbi_has_room(dev))
		buffer = vicvbs_buf_take(&sub->node);
	if (buffer) {
		struct vb2_buffer *vb = &buffer->vb2_buf;
		bool whole = vb2_get_plane_payload(vb, 0) >= sub->node.format.sizeimage;

		if (whole)
			vicvbs_player_play(&sub->player, vb2_plane_vaddr(vb, 0));
		vb2_buffer_done(vb, whole ? VB2_BUF_STATE_DONE : VB2_BUF_STATE_ERROR);
	}
	up_write(&sub->lock);
}

/* Frame periods are not whole jiffies, so each is counted from when the last was due. */
static void wind_clock(struct vicvbs_sub *sub)
{
	u32 period = sub->node.format.height < 625 ? VICVBS_525_FRAME_NS : NSEC_PER_SEC / 25;
	ktime_t now = ktime_get();

	sub->due = max(ktime_add_ns(sub->due, period), now);
	queue_delayed_work(vicvbs_workqueue, &sub->clock,
			   nsecs_to_jiffies(ktime_sub(sub->due, now)));
}

static bool main_sets_pace(struct vicvbs_main *main)
{
	if (atomic_read_acquire(&main->busy))
		return true;
	return atomic_read(&main->streams) &&
	       time_is_after_jiffies(READ_ONCE(main->last_active) + msecs_to_jiffies(MAIN_IDLE_MS));
}

static void tick(struct work_struct *work)
{
	struct vicvbs *dev = container_of(work, struct vicvbs, sub.clock.work);

	if (!main_sets_pace(&dev->main))
		vicvbs_sub_advance(dev);
	wind_clock(&dev->sub);
}

static void buf_queue(struct vb2_buffer *vb)
{
	vicvbs_buf_add(&vicvbs_of_node_queue(vb->vb2_queue)->sub.node, vb);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_sub *sub = &vicvbs_of_node_queue(queue)->sub;

	down_write(&sub->lock);
	vicvbs_player_start(&sub->player, &sub->node.format);
	WRITE_ONCE(sub->streaming, true);
	up_write(&sub->lock);

	WRITE_ONCE(sub->node.dev->main.last_active, jiffies);
	sub->due = ktime_get();
	wind_clock(sub);
	return 0;
}

/* The field memories keep the last picture. */
static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_sub *sub = &vicvbs_of_node_queue(queue)->sub;

	cancel_delayed_work_sync(&sub->clock);
	down_write(&sub->lock);
	WRITE_ONCE(sub->streaming, false);
	vicvbs_vbi_flush(sub->node.dev);
	up_write(&sub->lock);
	vicvbs_buf_return_all(&sub->node);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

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

/* The PIP chips draw frames and blank insets before any sub-picture has been played. */
int vicvbs_sub_register(struct vicvbs *dev)
{
	struct vicvbs_sub *sub = &dev->sub;
	struct vicvbs_node *node = &sub->node;
	int ret;

	init_rwsem(&sub->lock);
	INIT_DELAYED_WORK(&sub->clock, tick);
	ret = vicvbs_player_alloc(&sub->player, dev, TVBOARD_SUB);
	if (ret)
		return ret;

	vicvbs_node_init(node, dev, TVBOARD_SUB, VICVBS_NAME "-sub");
	vicvbs_try_input(node->path, &node->format);
	vicvbs_player_start(&sub->player, &node->format);

	vicvbs_queue_fill(&node->queue, V4L2_BUF_TYPE_VIDEO_OUTPUT, &queue_ops, &node->lock,
			  &node->format);
	node->vdev.fops = &vicvbs_queue_fops;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_TX;
	node->vdev.device_caps = V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_STREAMING;
	return vicvbs_node_register(node, VFL_TYPE_VIDEO) ?:
	       media_create_pad_link(&node->vdev.entity, 0, node->path->connector->entity,
				     TVBOARD_PAD_INPUT, VICVBS_FIXED_LINK);
}

void vicvbs_sub_unregister(struct vicvbs *dev)
{
	if (!video_is_registered(&dev->sub.node.vdev))
		return;
	cancel_delayed_work_sync(&dev->sub.clock);
	vicvbs_node_unregister(&dev->sub.node);
}
