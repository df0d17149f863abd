// SPDX-License-Identifier: GPL-2.0
/* The sub-picture's output node. Its stream belongs to the board, as a second tuner's does. */

#include <linux/slab.h>

#include "../player/player.h"
#include "format.h"
#include "node.h"
#include "queue.h"
#include "sub.h"
#include "vbi.h"

/* A main stream that has played nothing for this long no longer sets the pace. */
#define MAIN_IDLE_MS	2000

/**
 * struct vicvbs_sub - the sub-picture's output node
 * @node:	the node
 * @player:	the board's one stream on the sub path; its lock protects @streaming
 * @vbi:	the caption node, or NULL
 * @streaming:	buffers may be played
 * @leaders:	main streams whose worker is running
 * @last_led:	when a stream last started or such a worker finished, in jiffies
 * @clock:	plays buffers while no main stream does
 * @due:	when @clock next should
 */
struct vicvbs_sub {
	struct vicvbs_node node;
	struct vicvbs_player player;
	struct vicvbs_vbi *vbi;
	bool streaming;
	atomic_t leaders;
	unsigned long last_led;
	struct delayed_work clock;
	ktime_t due;
};

static struct vicvbs_sub *sub_of(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_sub, node.queue);
}

struct vicvbs_player *vicvbs_sub_player(struct vicvbs_sub *sub)
{
	return sub ? &sub->player : NULL;
}

static void vbi_passed(struct vicvbs_player *player)
{
	vicvbs_vbi_field(container_of(player, struct vicvbs_sub, player)->vbi);
}

/* Plays the next buffer, if there is one and its captions can be kept. */
void vicvbs_sub_advance(struct vicvbs_sub *sub)
{
	struct vb2_v4l2_buffer *buffer = NULL;

	/* Without a sub-picture, main streams need not wait for one another. */
	if (!READ_ONCE(sub->streaming))
		return;

	down_write(&sub->player.lock);
	if (sub->streaming && vicvbs_vbi_has_room(sub->vbi))
		buffer = vicvbs_buf_take(&sub->node);
	if (buffer) {
		struct vb2_buffer *vb = &buffer->vb2_buf;
		bool whole = vb2_get_plane_payload(vb, 0) >= sub->node.format.sizeimage;

		if (whole && vicvbs_player_play(&sub->player, vb2_plane_vaddr(vb, 0)))
			vicvbs_source_changed(sub->node.dev, TVBOARD_SUB);
		vb2_buffer_done(vb, whole ? VB2_BUF_STATE_DONE : VB2_BUF_STATE_ERROR);
	}
	up_write(&sub->player.lock);
}

/* Frame periods are not whole jiffies, so each is counted from when the last was due. */
static void wind_clock(struct vicvbs_sub *sub)
{
	u32 period = sub->node.format.height < 625 ? VICVBS_525_FRAME_NS : NSEC_PER_SEC / 25;
	ktime_t now = ktime_get();

	sub->due = max(ktime_add_ns(sub->due, period), now);
	queue_delayed_work(sub->node.dev->workqueue, &sub->clock,
			   nsecs_to_jiffies(ktime_sub(sub->due, now)));
}

/* A main stream has started, and gets time for its first buffer. */
void vicvbs_sub_expect_lead(struct vicvbs_sub *sub)
{
	if (sub)
		WRITE_ONCE(sub->last_led, jiffies);
}

void vicvbs_sub_lead(struct vicvbs_sub *sub)
{
	if (sub)
		atomic_inc(&sub->leaders);
}

void vicvbs_sub_yield(struct vicvbs_sub *sub)
{
	if (!sub)
		return;
	WRITE_ONCE(sub->last_led, jiffies);
	/* Pairs with main_sets_pace(): once the worker is seen to be done, so is the time. */
	smp_mb__before_atomic();
	atomic_dec(&sub->leaders);
}

static bool main_sets_pace(struct vicvbs_sub *sub)
{
	if (atomic_read_acquire(&sub->leaders))
		return true;
	return atomic_read(&sub->node.dev->streams) &&
	       time_is_after_jiffies(READ_ONCE(sub->last_led) + msecs_to_jiffies(MAIN_IDLE_MS));
}

static void tick(struct work_struct *work)
{
	struct vicvbs_sub *sub = container_of(work, struct vicvbs_sub, clock.work);

	if (!main_sets_pace(sub))
		vicvbs_sub_advance(sub);
	wind_clock(sub);
}

static void buf_queue(struct vb2_buffer *vb)
{
	vicvbs_buf_add(&sub_of(vb->vb2_queue)->node, vb);
}

static void start_player(struct vicvbs_sub *sub)
{
	struct path_format input = vicvbs_path_format(&sub->node.format);

	vicvbs_player_start(&sub->player, &input);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_sub *sub = sub_of(queue);

	down_write(&sub->player.lock);
	start_player(sub);
	WRITE_ONCE(sub->streaming, true);
	vicvbs_vbi_set_fed(sub->vbi, true);
	up_write(&sub->player.lock);

	vicvbs_sub_expect_lead(sub);
	sub->due = ktime_get();
	wind_clock(sub);
	return 0;
}

/* The field memories keep the last picture. */
static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_sub *sub = sub_of(queue);

	cancel_delayed_work_sync(&sub->clock);
	down_write(&sub->player.lock);
	WRITE_ONCE(sub->streaming, false);
	vicvbs_vbi_set_fed(sub->vbi, false);
	up_write(&sub->player.lock);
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

static void stop_node(struct vicvbs_node *node)
{
	cancel_delayed_work_sync(&container_of(node, struct vicvbs_sub, node)->clock);
}

static void free_node(struct vicvbs_node *node)
{
	struct vicvbs_sub *sub = container_of(node, struct vicvbs_sub, node);

	vicvbs_player_free(&sub->player);
	kfree(sub);
}

static const struct vicvbs_node_ops node_ops = {
	.stop = stop_node,
	.free = free_node,
};

/* The PIP chips draw frames and blank insets before any sub-picture has been played. */
int vicvbs_sub_register(struct vicvbs *dev)
{
	struct vicvbs_sub *sub = kzalloc(sizeof(*sub), GFP_KERNEL);
	struct vicvbs_node *node;
	int ret;

	if (!sub)
		return -ENOMEM;

	dev->sub = sub;
	node = &sub->node;
	INIT_DELAYED_WORK(&sub->clock, tick);
	vicvbs_node_init(node, dev, TVBOARD_SUB, KBUILD_MODNAME "-sub", &node_ops);
	ret = vicvbs_player_alloc(&sub->player, node->path, NULL);
	if (ret)
		return ret;

	sub->player.vbi_passed = vbi_passed;
	vicvbs_try_input(node->path, &node->format);
	start_player(sub);

	vicvbs_queue_fill(&node->queue, V4L2_BUF_TYPE_VIDEO_OUTPUT, &queue_ops, &node->lock,
			  &node->format);
	node->vdev.fops = &vicvbs_queue_fops;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_TX;
	node->vdev.device_caps = V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_STREAMING;
	ret = vicvbs_node_register(node, VFL_TYPE_VIDEO) ?:
	      media_create_pad_link(&node->vdev.entity, 0, node->path->connector->entity,
				    TVBOARD_PAD_INPUT, VICVBS_FIXED_LINK);
	if (ret)
		return ret;

	sub->vbi = vicvbs_vbi_register(dev, &sub->player.lock);
	return PTR_ERR_OR_ZERO(sub->vbi);
}
