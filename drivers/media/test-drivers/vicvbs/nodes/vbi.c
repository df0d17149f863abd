// SPDX-License-Identifier: GPL-2.0
/*
 * The sliced VBI node. Captions are read from the slicer after each field and
 * wait here for a buffer; when too many wait, the sub-picture's stream does.
 */

#include <linux/kfifo.h>
#include <linux/slab.h>

#include "../player/captions.h"
#include "format.h"
#include "node.h"
#include "queue.h"
#include "vbi.h"

/* A buffer of samples may hold a field more than a frame, and each may end a frame of data. */
#define MOST_PER_BUFFER	4

/* Frames of caption data that can wait for a reader. */
#define BACKLOG		1024

/**
 * struct vicvbs_vbi - the sliced VBI node
 * @node:	the node
 * @lock:	the lock of the sub-picture's stream, which protects all that follows
 * @fed:	that stream is running
 * @streaming:	data are wanted
 * @slicer:	gathers the frames
 * @backlog:	frames that wait for a buffer
 * @idle:	gives empty frames while there is no signal to slice
 */
struct vicvbs_vbi {
	struct vicvbs_node node;
	struct rw_semaphore *lock;
	bool fed;
	bool streaming;
	struct vicvbs_slicer slicer;
	DECLARE_KFIFO(backlog, struct vicvbs_captions, BACKLOG);
	struct delayed_work idle;
};

static struct vicvbs_vbi *vbi_of(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_vbi, node.queue);
}

static void fill(struct vb2_v4l2_buffer *buffer, const struct vicvbs_captions *frame)
{
	vicvbs_captions_to_lines(frame, vb2_plane_vaddr(&buffer->vb2_buf, 0));
	buffer->vb2_buf.timestamp = frame->timestamp;
	vb2_buffer_done(&buffer->vb2_buf, VB2_BUF_STATE_DONE);
}

static void deliver(struct vicvbs_vbi *vbi)
{
	struct vb2_v4l2_buffer *buffer;
	struct vicvbs_captions frame;

	while (kfifo_peek(&vbi->backlog, &frame) && (buffer = vicvbs_buf_take(&vbi->node))) {
		kfifo_skip(&vbi->backlog);
		fill(buffer, &frame);
	}
}

static void frame_ended(struct vicvbs_slicer *slicer)
{
	struct vicvbs_vbi *vbi = container_of(slicer, struct vicvbs_vbi, slicer);

	kfifo_put(&vbi->backlog, slicer->frame);
	deliver(vbi);
}

bool vicvbs_vbi_has_room(struct vicvbs_vbi *vbi)
{
	return !vbi || !vbi->streaming || kfifo_avail(&vbi->backlog) > MOST_PER_BUFFER;
}

/* A field's vertical interval has passed the slicer. */
void vicvbs_vbi_field(struct vicvbs_vbi *vbi)
{
	if (!vbi || !vbi->streaming)
		return;
	lockdep_assert_held_write(vbi->lock);
	vicvbs_slicer_field(&vbi->slicer);
}

/* The sub-picture's stream has begun or ended. */
void vicvbs_vbi_set_fed(struct vicvbs_vbi *vbi, bool fed)
{
	if (!vbi)
		return;
	vicvbs_slicer_flush(&vbi->slicer);
	vbi->fed = fed;
}

static void schedule_idle(struct vicvbs_vbi *vbi)
{
	queue_delayed_work(vbi->node.dev->workqueue, &vbi->idle,
			   nsecs_to_jiffies(VICVBS_525_FRAME_NS));
}

/* Like a tuner without a station, the node gives empty frames while nothing is played. */
static void idle(struct work_struct *work)
{
	struct vicvbs_vbi *vbi = container_of(work, struct vicvbs_vbi, idle.work);
	struct vb2_v4l2_buffer *buffer = NULL;

	down_write(vbi->lock);
	if (!vbi->fed && kfifo_is_empty(&vbi->backlog))
		buffer = vicvbs_buf_take(&vbi->node);
	if (buffer)
		fill(buffer, &(struct vicvbs_captions){ .timestamp = ktime_get_ns() });
	up_write(vbi->lock);
	schedule_idle(vbi);
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct vicvbs_vbi *vbi = vbi_of(vb->vb2_queue);

	down_write(vbi->lock);
	vicvbs_buf_add(&vbi->node, vb);
	deliver(vbi);
	up_write(vbi->lock);
}

static void set_streaming(struct vicvbs_vbi *vbi, bool streaming)
{
	down_write(vbi->lock);
	vbi->streaming = streaming;
	vicvbs_slicer_reset(&vbi->slicer);
	kfifo_reset(&vbi->backlog);
	up_write(vbi->lock);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_vbi *vbi = vbi_of(queue);

	set_streaming(vbi, true);
	schedule_idle(vbi);
	return 0;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_vbi *vbi = vbi_of(queue);

	cancel_delayed_work_sync(&vbi->idle);
	set_streaming(vbi, false);
	vicvbs_buf_return_all(&vbi->node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_NODE_IOCTLS,
	.vidioc_enum_input = vicvbs_enum_input,
	.vidioc_g_input = vicvbs_g_input,
	.vidioc_s_input = vicvbs_s_input,
	VICVBS_QUEUE_IOCTLS,
	.vidioc_g_sliced_vbi_cap = tvboard_g_sliced_cap,
	.vidioc_g_fmt_sliced_vbi_cap = tvboard_g_sliced_fmt,
	.vidioc_try_fmt_sliced_vbi_cap = tvboard_g_sliced_fmt,
	.vidioc_s_fmt_sliced_vbi_cap = tvboard_g_sliced_fmt,
};

static void free_node(struct vicvbs_node *node)
{
	kvfree(container_of(node, struct vicvbs_vbi, node));
}

static const struct vicvbs_node_ops node_ops = {
	.free = free_node,
};

struct vicvbs_vbi *vicvbs_vbi_register(struct vicvbs *dev, struct rw_semaphore *lock)
{
	struct tvboard_part *slicer = vicvbs_slicer_chip(dev->board);
	struct vicvbs_node *node;
	struct vicvbs_vbi *vbi;
	int ret;

	if (!slicer)
		return NULL;

	vbi = kvzalloc(sizeof(*vbi), GFP_KERNEL);
	if (!vbi)
		return ERR_PTR(-ENOMEM);

	vbi->slicer.chip = slicer;
	vbi->slicer.frame_ended = frame_ended;
	vbi->lock = lock;
	INIT_KFIFO(vbi->backlog);
	INIT_DELAYED_WORK(&vbi->idle, idle);

	node = &vbi->node;
	vicvbs_node_init(node, dev, TVBOARD_SUB, KBUILD_MODNAME "-vbi", &node_ops);
	node->format.sizeimage = TVBOARD_CAPTION_SIZE;
	node->format.field = V4L2_FIELD_NONE;
	vicvbs_queue_fill(&node->queue, V4L2_BUF_TYPE_SLICED_VBI_CAPTURE, &queue_ops, &node->lock,
			  &node->format);
	node->queue.io_modes |= VB2_READ;
	node->vdev.fops = &vicvbs_queue_fops;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_RX;
	node->vdev.device_caps = V4L2_CAP_SLICED_VBI_CAPTURE | V4L2_CAP_STREAMING |
				 V4L2_CAP_READWRITE;
	ret = vicvbs_node_register(node, VFL_TYPE_VBI) ?:
	      media_create_pad_link(slicer->entity, TVBOARD_PAD_OUTPUT, &node->vdev.entity, 0,
				    VICVBS_FIXED_LINK);
	return ret ? ERR_PTR(ret) : vbi;
}
