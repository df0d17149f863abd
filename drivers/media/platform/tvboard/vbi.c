// SPDX-License-Identifier: GPL-2.0
/*
 * The sliced VBI node of a board without capture hardware. The slicer holds only
 * the last line that it has seen. A thread reads it after each of its interrupts,
 * or several times in each field if its interrupt is not wired.
 */

#include <linux/delay.h>
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <media/tvchips/compat.h>
#include <media/tvchips/tvchip.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-vmalloc.h>

#include "internal.h"

/* Two readings must fit into a field of 16.7 ms, and the line into the time between them. */
#define POLL_US		3000

/* The interrupt comes on line 23, and the slicer may be set to a line as late as 28. */
#define LAST_LINE_US	400

/* Without a signal the fields do not alternate, and empty frames are given. */
#define IDLE_MS		50

/* The slicer's control can choose any line from this one on. */
#define FIRST_CAPTION_LINE 13

/* For read(), which is to ride out a reader that is late by a second */
#define READ_BUFFERS	30

struct caption_buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head link;
};

/**
 * struct caption_node - the node; lives until its last file is closed
 * @vdev:	its device
 * @pad:	its entity's pad
 * @queue:	its queue
 * @lock:	serializes its ioctls and @queue
 * @board:	the board
 * @slicer:	the chip, which is bound while @vdev is registered
 * @thread:	reads @slicer while @queue is streaming
 * @buffers:	those that wait for a frame
 * @buffers_lock: protects @buffers
 */
struct caption_node {
	struct video_device vdev;
	struct media_pad pad;
	struct vb2_queue queue;
	struct mutex lock; /* see above */
	struct tvboard *board;
	struct tvboard_part *slicer;
	struct task_struct *thread;
	struct list_head buffers;
	spinlock_t buffers_lock; /* see above */
};

int tvboard_g_sliced_cap(struct file *file, void *priv, struct v4l2_sliced_vbi_cap *cap)
{
	cap->service_set = V4L2_SLICED_CAPTION_525;
	for (unsigned int i = FIRST_CAPTION_LINE; i < ARRAY_SIZE(cap->service_lines[0]); i++) {
		cap->service_lines[0][i] = V4L2_SLICED_CAPTION_525;
		cap->service_lines[1][i] = V4L2_SLICED_CAPTION_525;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(tvboard_g_sliced_cap);

/* The slicer's own control chooses the line, so this also tries and sets the format. */
int tvboard_g_sliced_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct tvboard *board = container_of(video_devdata(file)->v4l2_dev, struct tvboard,
					     v4l2_dev);
	struct v4l2_subdev *slicer = tvboard_slicer(board)->sd;

	format->fmt.sliced = (struct v4l2_sliced_vbi_format){ .io_size = TVBOARD_CAPTION_SIZE };
	return v4l2_subdev_call(slicer, vbi, g_sliced_fmt, &format->fmt.sliced);
}
EXPORT_SYMBOL_GPL(tvboard_g_sliced_fmt);

static struct vb2_v4l2_buffer *take_buffer(struct caption_node *node)
{
	struct caption_buffer *buffer;

	spin_lock(&node->buffers_lock);
	buffer = list_first_entry_or_null(&node->buffers, struct caption_buffer, link);
	if (buffer)
		list_del(&buffer->link);
	spin_unlock(&node->buffers_lock);
	return buffer ? &buffer->vb : NULL;
}

/* A frame for which there is no buffer leaves a gap in the sequence numbers. */
static void give_frame(struct caption_node *node, const struct v4l2_sliced_vbi_data *lines,
		       u32 sequence)
{
	struct vb2_v4l2_buffer *buffer = take_buffer(node);

	if (!buffer)
		return;
	memcpy(vb2_plane_vaddr(&buffer->vb2_buf, 0), lines, TVBOARD_CAPTION_SIZE);
	vb2_set_plane_payload(&buffer->vb2_buf, 0, TVBOARD_CAPTION_SIZE);
	buffer->vb2_buf.timestamp = ktime_get_ns();
	buffer->sequence = sequence;
	buffer->field = V4L2_FIELD_NONE;
	vb2_buffer_done(&buffer->vb2_buf, VB2_BUF_STATE_DONE);
}

/*
 * Polls for the line of a new field. The field may change before its line has been
 * sliced, so it is the reading after the change that counts. @field is the last one seen.
 */
static bool poll_line(struct caption_node *node, int *field, struct v4l2_sliced_vbi_data *line)
{
	unsigned long end = jiffies + msecs_to_jiffies(IDLE_MS);
	bool changed = false;

	do {
		usleep_range(POLL_US, POLL_US + POLL_US / 4);
		*line = (struct v4l2_sliced_vbi_data){ };
		/* A chip that does not answer is as one without a signal. */
		if (v4l2_subdev_call(node->slicer->sd, vbi, g_vbi_data, line)) {
			changed = false;
			continue;
		}
		if (changed && line->field == *field)
			return true;
		changed = *field >= 0 && line->field != *field;
		*field = line->field;
	} while (changed ? time_before(jiffies, end + HZ) : time_before(jiffies, end));
	return false;
}

/* Waits for the interrupt of a new field, and reads its line. @field is the last one seen. */
static bool await_line(struct caption_node *node, int *field, struct v4l2_sliced_vbi_data *line)
{
	unsigned long end = jiffies + msecs_to_jiffies(IDLE_MS);
	long left;

	while ((left = end - jiffies) > 0 &&
	       wait_for_completion_timeout(&node->board->vsync, left)) {
		/* The lines of any earlier interrupts are lost. */
		reinit_completion(&node->board->vsync);
		usleep_range(LAST_LINE_US, 2 * LAST_LINE_US);
		*line = (struct v4l2_sliced_vbi_data){ };
		if (!v4l2_subdev_call(node->slicer->sd, vbi, g_vbi_data, line) &&
		    line->field != *field) {
			*field = line->field;
			return true;
		}
	}
	return false;
}

static bool next_line(struct caption_node *node, int *field, struct v4l2_sliced_vbi_data *line)
{
	if (v4l2_subdev_call(node->slicer->sd, core, command, TVCHIP_COMMAND_HAS_VSYNC, NULL))
		return poll_line(node, field, line);
	return await_line(node, field, line);
}

static int read_frames(void *data)
{
	struct caption_node *node = data;
	int field = -1;

	reinit_completion(&node->board->vsync);
	set_freezable();
	for (u32 sequence = 0; !kthread_freezable_should_stop(NULL); sequence++) {
		struct v4l2_sliced_vbi_data line, lines[2] = { { .field = 0 }, { .field = 1 } };

		for (unsigned int i = 0; i < 2 && next_line(node, &field, &line); i++) {
			if (line.id)
				memcpy(lines[!!field].data, line.data, 2);
			lines[!!field].id = line.id;
			lines[!!field].line = line.line;
			if (field)
				break;
		}
		give_frame(node, lines, sequence);
	}
	return 0;
}

static int queue_setup(struct vb2_queue *queue, unsigned int *count, unsigned int *planes,
		       unsigned int sizes[], struct device *alloc_devs[])
{
	if (*planes)
		return sizes[0] < TVBOARD_CAPTION_SIZE ? -EINVAL : 0;
	if (vb2_fileio_is_active(queue))
		*count = READ_BUFFERS;
	*planes = 1;
	sizes[0] = TVBOARD_CAPTION_SIZE;
	return 0;
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct caption_buffer *buffer = container_of(vb, struct caption_buffer, vb.vb2_buf);
	struct caption_node *node = vb2_get_drv_priv(vb->vb2_queue);

	spin_lock(&node->buffers_lock);
	list_add_tail(&buffer->link, &node->buffers);
	spin_unlock(&node->buffers_lock);
}

static void return_buffers(struct caption_node *node, enum vb2_buffer_state state)
{
	struct vb2_v4l2_buffer *buffer;

	while ((buffer = take_buffer(node)))
		vb2_buffer_done(&buffer->vb2_buf, state);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct caption_node *node = vb2_get_drv_priv(queue);

	/* read() does not look again once it has the lock. */
	if (video_is_registered(&node->vdev))
		node->thread = kthread_run(read_frames, node, "tvboard-vbi");
	else
		node->thread = ERR_PTR(-ENODEV);
	if (IS_ERR(node->thread))
		return_buffers(node, VB2_BUF_STATE_QUEUED);
	return PTR_ERR_OR_ZERO(node->thread);
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct caption_node *node = vb2_get_drv_priv(queue);

	kthread_stop(node->thread);
	return_buffers(node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup,
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	TVCHIPS_VB2_WAIT_OPS
};

static int querycap(struct file *file, void *priv, struct v4l2_capability *cap)
{
	struct caption_node *node = video_drvdata(file);

	strscpy(cap->driver, KBUILD_MODNAME, sizeof(cap->driver));
	strscpy(cap->card, node->board->mdev.model, sizeof(cap->card));
	return 0;
}

static int enum_input(struct file *file, void *priv, struct v4l2_input *input)
{
	struct caption_node *node = video_drvdata(file);

	return tvboard_enum_input(node->board, node->slicer->path, input);
}

static int g_input(struct file *file, void *priv, unsigned int *index)
{
	struct caption_node *node = video_drvdata(file);

	*index = tvboard_g_input(node->board, node->slicer->path);
	return 0;
}

static int s_input(struct file *file, void *priv, unsigned int index)
{
	struct caption_node *node = video_drvdata(file);

	return tvboard_s_input(node->board, node->slicer->path, index);
}

static int g_std(struct file *file, void *priv, v4l2_std_id *std)
{
	struct caption_node *node = video_drvdata(file);

	*std = tvboard_g_std(node->board, node->slicer->path);
	return 0;
}

static int s_std(struct file *file, void *priv, v4l2_std_id std)
{
	struct caption_node *node = video_drvdata(file);

	return tvboard_s_std(node->board, node->slicer->path, std);
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	.vidioc_querycap = querycap,
	.vidioc_enum_input = enum_input,
	.vidioc_g_input = g_input,
	.vidioc_s_input = s_input,
	.vidioc_g_std = g_std,
	.vidioc_s_std = s_std,
	.vidioc_g_sliced_vbi_cap = tvboard_g_sliced_cap,
	.vidioc_g_fmt_sliced_vbi_cap = tvboard_g_sliced_fmt,
	.vidioc_try_fmt_sliced_vbi_cap = tvboard_g_sliced_fmt,
	.vidioc_s_fmt_sliced_vbi_cap = tvboard_g_sliced_fmt,
	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,
};

static const struct v4l2_file_operations fops = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = vb2_fop_release,
	.unlocked_ioctl = video_ioctl2,
	.read = vb2_fop_read,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
};

static void release(struct video_device *vdev)
{
	kfree(container_of(vdev, struct caption_node, vdev));
}

static int add_device(struct caption_node *node)
{
	struct video_device *vdev = &node->vdev;
	struct vb2_queue *queue = &node->queue;

	mutex_init(&node->lock);
	spin_lock_init(&node->buffers_lock);
	INIT_LIST_HEAD(&node->buffers);

	queue->type = V4L2_BUF_TYPE_SLICED_VBI_CAPTURE;
	queue->io_modes = VB2_MMAP | VB2_READ;
	queue->drv_priv = node;
	queue->buf_struct_size = sizeof(struct caption_buffer);
	queue->ops = &queue_ops;
	queue->mem_ops = &vb2_vmalloc_memops;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
	queue->lock = &node->lock;

	strscpy(vdev->name, KBUILD_MODNAME "-vbi", sizeof(vdev->name));
	vdev->v4l2_dev = &node->board->v4l2_dev;
	vdev->fops = &fops;
	vdev->ioctl_ops = &ioctl_ops;
	vdev->release = release;
	vdev->queue = queue;
	vdev->lock = &node->lock;
	vdev->tvnorms = tvboard_tvnorms(node->board, node->slicer->path);
	vdev->device_caps = V4L2_CAP_SLICED_VBI_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_READWRITE;
	v4l2_disable_ioctl(vdev, VIDIOC_G_PARM);
	video_set_drvdata(vdev, node);
	node->pad.flags = MEDIA_PAD_FL_SINK;

	return vb2_queue_init(queue) ?: media_entity_pads_init(&vdev->entity, 1, &node->pad) ?:
	       video_register_device(vdev, VFL_TYPE_VBI, -1);
}

static void stop(struct tvboard *board)
{
	struct caption_node *node = board->priv;

	if (!node)
		return;

	board->priv = NULL;
	get_device(&node->vdev.dev);
	media_device_unregister_entity(&node->vdev.entity);
	vb2_video_unregister_device(&node->vdev);

	/* An ioctl that is under way may still be using the chips, and a read() about to. */
	mutex_lock(&node->lock);
	vb2_queue_release(&node->queue);
	mutex_unlock(&node->lock);
	put_device(&node->vdev.dev);
}

static int start(struct tvboard *board)
{
	struct tvboard_part *slicer = tvboard_slicer(board);
	struct caption_node *node;
	int ret;

	if (!slicer)
		return 0;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;

	node->board = board;
	node->slicer = slicer;
	ret = add_device(node);
	if (ret) {
		kfree(node);
		return ret;
	}
	board->priv = node;

	/* The core does not report a failure to register the entity. */
	if (node->vdev.entity.graph_obj.mdev)
		ret = media_create_pad_link(slicer->entity, TVBOARD_PAD_OUTPUT, &node->vdev.entity,
					    0, MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
	else
		ret = -ENOMEM;
	if (ret)
		stop(board);
	return ret;
}

const struct tvboard_ops tvboard_caption_ops = {
	.start = start,
	.stop = stop,
};
