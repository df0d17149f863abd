// SPDX-License-Identifier: GPL-2.0
/*
 * The sliced VBI node. Captions are read from the slicer after each field and
 * wait here for a buffer; when too many wait, the sub-picture's stream does.
 */

#include "../vicvbs.h"

#define CAPTION_LINE	21
#define NUM_FIELDS	2
#define BUFFER_SIZE	(NUM_FIELDS * sizeof(struct v4l2_sliced_vbi_data))

/* A buffer of samples may hold a field more than a frame, and each may end a frame of data. */
#define MOST_PER_BUFFER	4

static void fill(struct vb2_v4l2_buffer *buffer, const struct vicvbs_captions *frame)
{
	struct v4l2_sliced_vbi_data lines[NUM_FIELDS] = { };

	for (unsigned int field = 0; field < NUM_FIELDS; field++) {
		lines[field].field = field;
		lines[field].line = CAPTION_LINE;
		if (frame->fields & BIT(field)) {
			lines[field].id = V4L2_SLICED_CAPTION_525;
			memcpy(lines[field].data, frame->data[field], sizeof(frame->data[field]));
		}
	}
	memcpy(vb2_plane_vaddr(&buffer->vb2_buf, 0), lines, sizeof(lines));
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

static void end_frame(struct vicvbs_vbi *vbi)
{
	vbi->frame.timestamp = ktime_get_ns();
	kfifo_put(&vbi->backlog, vbi->frame);
	vbi->frame.fields = 0;
	vbi->num_fields = 0;
	deliver(vbi);
}

bool vicvbs_vbi_has_room(struct vicvbs *dev)
{
	return !dev->vbi.streaming || kfifo_avail(&dev->vbi.backlog) > MOST_PER_BUFFER;
}

/* A field's vertical interval has passed the slicer. */
void vicvbs_vbi_field(struct vicvbs *dev)
{
	struct v4l2_sliced_vbi_data line = { };
	struct vicvbs_vbi *vbi = &dev->vbi;

	lockdep_assert_held_write(&dev->sub.lock);
	if (!vbi->streaming)
		return;

	if (!v4l2_subdev_call(vbi->slicer->sd, vbi, g_vbi_data, &line) &&
	    line.id == V4L2_SLICED_CAPTION_525 && line.field < NUM_FIELDS) {
		/* The stream began in mid-frame, or has jumped: keep the data in order. */
		if (vbi->frame.fields >> line.field)
			end_frame(vbi);
		vbi->frame.fields |= BIT(line.field);
		memcpy(vbi->frame.data[line.field], line.data, sizeof(vbi->frame.data[0]));
	}
	if (++vbi->num_fields == NUM_FIELDS)
		end_frame(vbi);
}

/* The sub-picture's stream has ended. */
void vicvbs_vbi_flush(struct vicvbs *dev)
{
	if (dev->vbi.streaming && dev->vbi.frame.fields)
		end_frame(&dev->vbi);
	dev->vbi.num_fields = 0;
}

static void schedule_idle(struct vicvbs_vbi *vbi)
{
	queue_delayed_work(vicvbs_workqueue, &vbi->idle, nsecs_to_jiffies(VICVBS_525_FRAME_NS));
}

/* Like a tuner without a station, the node gives empty frames while nothing is played. */
static void idle(struct work_struct *work)
{
	struct vicvbs *dev = container_of(work, struct vicvbs, vbi.idle.work);
	struct vicvbs_vbi *vbi = &dev->vbi;
	struct vb2_v4l2_buffer *buffer = NULL;

	down_write(&dev->sub.lock);
	if (!dev->sub.streaming && kfifo_is_empty(&vbi->backlog))
		buffer = vicvbs_buf_take(&vbi->node);
	if (buffer)
		fill(buffer, &(struct vicvbs_captions){ .timestamp = ktime_get_ns() });
	up_write(&dev->sub.lock);
	schedule_idle(vbi);
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct vicvbs *dev = vicvbs_of_node_queue(vb->vb2_queue);

	down_write(&dev->sub.lock);
	vicvbs_buf_add(&dev->vbi.node, vb);
	deliver(&dev->vbi);
	up_write(&dev->sub.lock);
}

static void set_streaming(struct vicvbs *dev, bool streaming)
{
	struct vicvbs_vbi *vbi = &dev->vbi;

	down_write(&dev->sub.lock);
	vbi->streaming = streaming;
	vbi->frame.fields = 0;
	vbi->num_fields = 0;
	kfifo_reset(&vbi->backlog);
	up_write(&dev->sub.lock);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs *dev = vicvbs_of_node_queue(queue);

	set_streaming(dev, true);
	schedule_idle(&dev->vbi);
	return 0;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs *dev = vicvbs_of_node_queue(queue);

	cancel_delayed_work_sync(&dev->vbi.idle);
	set_streaming(dev, false);
	vicvbs_buf_return_all(&dev->vbi.node);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static int g_cap(struct file *file, void *priv, struct v4l2_sliced_vbi_cap *cap)
{
	cap->service_set = V4L2_SLICED_CAPTION_525;
	for (unsigned int field = 0; field < NUM_FIELDS; field++)
		cap->service_lines[field][CAPTION_LINE] = V4L2_SLICED_CAPTION_525;
	return 0;
}

/* There is only one format, so this also tries and sets it. */
static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	format->fmt.sliced = (struct v4l2_sliced_vbi_format){
		.service_set = V4L2_SLICED_CAPTION_525,
		.service_lines[0][CAPTION_LINE] = V4L2_SLICED_CAPTION_525,
		.service_lines[1][CAPTION_LINE] = V4L2_SLICED_CAPTION_525,
		.io_size = BUFFER_SIZE,
	};
	return 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_NODE_IOCTLS,
	VICVBS_QUEUE_IOCTLS,
	.vidioc_g_sliced_vbi_cap = g_cap,
	.vidioc_g_fmt_sliced_vbi_cap = g_fmt,
	.vidioc_try_fmt_sliced_vbi_cap = g_fmt,
	.vidioc_s_fmt_sliced_vbi_cap = g_fmt,
};

int vicvbs_vbi_register(struct vicvbs *dev)
{
	struct vicvbs_vbi *vbi = &dev->vbi;
	struct vicvbs_node *node = &vbi->node;
	struct tvboard_part *part;

	tvboard_for_each_part(dev->board, part)
		if (part->path == TVBOARD_SUB && part->sd &&
		    v4l2_subdev_has_op(part->sd, vbi, g_vbi_data))
			vbi->slicer = part;
	if (!vbi->slicer)
		return 0;

	INIT_KFIFO(vbi->backlog);
	INIT_DELAYED_WORK(&vbi->idle, idle);
	vicvbs_node_init(node, dev, TVBOARD_SUB, VICVBS_NAME "-vbi");
	node->format.sizeimage = BUFFER_SIZE;
	node->format.field = V4L2_FIELD_NONE;
	vicvbs_queue_fill(&node->queue, V4L2_BUF_TYPE_SLICED_VBI_CAPTURE, &queue_ops, &node->lock,
			  &node->format);
	node->queue.io_modes |= VB2_READ;
	node->vdev.fops = &vicvbs_queue_fops;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_RX;
	node->vdev.device_caps = V4L2_CAP_SLICED_VBI_CAPTURE | V4L2_CAP_STREAMING |
				 V4L2_CAP_READWRITE;
	return vicvbs_node_register(node, VFL_TYPE_VBI) ?:
	       media_create_pad_link(vbi->slicer->entity, TVBOARD_PAD_OUTPUT, &node->vdev.entity, 0,
				     VICVBS_FIXED_LINK);
}
