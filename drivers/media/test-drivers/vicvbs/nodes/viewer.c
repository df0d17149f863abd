// SPDX-License-Identifier: GPL-2.0
/*
 * What the nodes that capture from the live stream do alike. A node's standard
 * chooses its format, and follows the signal while the node has no buffers. A file
 * that has set the format holds it, so that it streams what it was promised.
 *
 * The standard does not force the decoder: v4l2-ctl sets the standard that it has
 * queried before each stream, which would bind the board and all its users to that one.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "queue.h"
#include "viewer.h"

static struct vicvbs_viewer *to_viewer(struct vicvbs_node *node)
{
	return container_of(node, struct vicvbs_viewer, node);
}

static struct vicvbs_viewer *viewer_of_queue(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_viewer, node.queue);
}

/**
 * struct viewer_file - an open file
 * @fh:		its handle
 * @holds:	it holds the format; the node's lock protects this
 */
struct viewer_file {
	struct v4l2_fh fh;
	bool holds;
};

static struct viewer_file *to_viewer_file(struct v4l2_fh *fh)
{
	return container_of(fh, struct viewer_file, fh);
}

static bool format_is_held(struct vicvbs_viewer *viewer)
{
	struct video_device *vdev = &viewer->node.vdev;
	struct v4l2_fh *fh;
	bool held = false;

	spin_lock_irq(&vdev->fh_lock);
	list_for_each_entry(fh, &vdev->fh_list, list)
		held |= to_viewer_file(fh)->holds;
	spin_unlock_irq(&vdev->fh_lock);
	return held;
}

static void release_format(struct vicvbs_viewer *viewer)
{
	struct video_device *vdev = &viewer->node.vdev;
	struct v4l2_fh *fh;

	spin_lock_irq(&vdev->fh_lock);
	list_for_each_entry(fh, &vdev->fh_list, list)
		to_viewer_file(fh)->holds = false;
	spin_unlock_irq(&vdev->fh_lock);
}

static void fit_format(struct vicvbs_viewer *viewer)
{
	viewer->is_60hz = vicvbs_std_is_60hz(viewer);
	viewer->fit(viewer);
}

static void follow_std(struct vicvbs_viewer *viewer)
{
	if (viewer->is_60hz != vicvbs_std_is_60hz(viewer) && !vb2_is_busy(&viewer->node.queue) &&
	    !format_is_held(viewer))
		fit_format(viewer);
}

/* For VIDIOC_S_FMT on a queue without buffers. The format then suits the standard. */
void vicvbs_viewer_hold_format(struct file *file)
{
	fit_format(to_viewer(vicvbs_node_of(file)));
	to_viewer_file(file->private_data)->holds = true;
}

static v4l2_std_id with_same_lines(const struct vicvbs_viewer *viewer, v4l2_std_id std)
{
	return std & (vicvbs_std_is_60hz(viewer) ? V4L2_STD_525_60 : V4L2_STD_625_50);
}

/* Of a set with both numbers of lines, the node keeps the one that it has. */
static int set_std(struct vicvbs_viewer *viewer, v4l2_std_id std)
{
	v4l2_std_id alike = with_same_lines(viewer, std);

	if (!alike && vb2_is_busy(&viewer->node.queue))
		return -EBUSY;
	WRITE_ONCE(viewer->std, alike ?: std);
	follow_std(viewer);
	return 0;
}

static v4l2_std_id default_std(const struct vicvbs_viewer *viewer)
{
	v4l2_std_id norms = READ_ONCE(viewer->node.vdev.tvnorms);

	if (norms & V4L2_STD_NTSC)
		return norms & V4L2_STD_NTSC;
	if (norms & V4L2_STD_PAL)
		return norms & V4L2_STD_PAL;
	return (norms & V4L2_STD_525_60) ?: norms;
}

struct vicvbs_viewer *vicvbs_viewer_of(struct file *file)
{
	struct vicvbs_viewer *viewer = to_viewer(vicvbs_node_of(file));
	/* Pairs with set_found(): the standard is at least as new as the count. */
	unsigned int changes = smp_load_acquire(&viewer->live->changes);
	v4l2_std_id found = READ_ONCE(viewer->live->found) & viewer->node.vdev.tvnorms;

	lockdep_assert_held(&viewer->node.lock);
	/* Another input may have other standards. */
	if (viewer->std & ~READ_ONCE(viewer->node.vdev.tvnorms))
		set_std(viewer, default_std(viewer));
	if (changes != viewer->changes && found &&
	    (with_same_lines(viewer, found) || !format_is_held(viewer)) && !set_std(viewer, found))
		viewer->changes = changes;
	follow_std(viewer);
	return viewer;
}

struct v4l2_fract vicvbs_frame_period(const struct vicvbs_viewer *viewer)
{
	return vicvbs_std_is_60hz(viewer) ? (struct v4l2_fract){ 1001, 30000 } :
					    (struct v4l2_fract){ 1, 25 };
}

int vicvbs_viewer_g_std(struct file *file, void *priv, v4l2_std_id *std)
{
	*std = vicvbs_viewer_of(file)->std;
	return 0;
}

/* A set with both numbers of lines goes back to the signal's. */
int vicvbs_viewer_s_std(struct file *file, void *priv, v4l2_std_id std)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_of(file);

	if (!(std & V4L2_STD_ALL))
		return -EINVAL;
	if (std & V4L2_STD_525_60 && std & V4L2_STD_625_50)
		viewer->changes--;
	return set_std(viewer, std);
}

int vicvbs_viewer_querystd(struct file *file, void *priv, v4l2_std_id *std)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_of(file);

	*std = READ_ONCE(viewer->live->found) & viewer->node.vdev.tvnorms;
	return 0;
}

int vicvbs_viewer_enum_input(struct file *file, void *priv, struct v4l2_input *input)
{
	struct vicvbs_live *live = vicvbs_viewer_of(file)->live;
	int ret = vicvbs_describe_input(vicvbs_node_of(file), input);

	if (ret <= 0)
		return ret;
	if (!READ_ONCE(live->found))
		input->status = V4L2_IN_ST_NO_SIGNAL | V4L2_IN_ST_NO_H_LOCK | V4L2_IN_ST_NO_COLOR;
	else if (!READ_ONCE(live->colour))
		input->status = V4L2_IN_ST_NO_COLOR | V4L2_IN_ST_COLOR_KILL;
	return 0;
}

/* vb2_fop_release() frees the handle, which is why that comes first in the structure. */
static int open_file(struct file *file)
{
	struct viewer_file *opened = kzalloc(sizeof(*opened), GFP_KERNEL_ACCOUNT);

	if (!opened)
		return -ENOMEM;
	v4l2_fh_init(&opened->fh, video_devdata(file));
	tvchips_fh_add(&opened->fh, file);
	return 0;
}

/* A program may do nothing but read(). */
static int fop_open(struct file *file)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	if (mutex_lock_interruptible(&node->lock))
		return -ERESTARTSYS;
	vicvbs_viewer_of(file);
	mutex_unlock(&node->lock);
	return vicvbs_node_open(file, open_file);
}

static int fop_release(struct file *file)
{
	return vicvbs_node_release(file, vb2_fop_release);
}

static const struct v4l2_file_operations fops = {
	.owner = THIS_MODULE,
	.open = fop_open,
	.release = fop_release,
	.unlocked_ioctl = vicvbs_ioctl,
	.read = vb2_fop_read,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
};

static void buf_queue(struct vb2_buffer *vb)
{
	vicvbs_buf_add(&viewer_of_queue(vb->vb2_queue)->node, vb);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_viewer *viewer = viewer_of_queue(queue);
	int ret = vicvbs_live_join(viewer);

	viewer->began_at = READ_ONCE(viewer->live->changes);
	if (ret)
		vicvbs_buf_return_all(&viewer->node, VB2_BUF_STATE_QUEUED);
	return ret;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_viewer *viewer = viewer_of_queue(queue);

	vicvbs_live_leave(viewer);
	/* A program that restarts after a source change looks for the new format. */
	if (viewer->began_at != READ_ONCE(viewer->live->changes))
		release_format(viewer);
	vicvbs_buf_return_all(&viewer->node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static bool has_signal(struct vicvbs_node *node)
{
	return READ_ONCE(to_viewer(node)->live->found);
}

static void free_node(struct vicvbs_node *node)
{
	kfree(to_viewer(node));
}

static const struct vicvbs_node_ops node_ops = {
	.has_signal = has_signal,
	.free = free_node,
};

/* The caller adds the methods, the slot, the ioctls and the capability. */
struct vicvbs_viewer *vicvbs_viewer_new(struct vicvbs_live *live, const char *name,
					enum v4l2_buf_type type)
{
	struct vicvbs_viewer *viewer = kzalloc(sizeof(*viewer), GFP_KERNEL);
	struct vicvbs_node *node;

	if (!viewer)
		return NULL;

	node = &viewer->node;
	vicvbs_node_init(node, live->dev, TVBOARD_MAIN, name, &node_ops);
	vicvbs_queue_fill(&node->queue, type, &queue_ops, &node->lock, &node->format);
	node->queue.io_modes |= VB2_READ;
	node->is_viewer = true;
	node->vdev.fops = &fops;
	node->vdev.vfl_dir = VFL_DIR_RX;
	node->vdev.device_caps = V4L2_CAP_STREAMING | V4L2_CAP_READWRITE;
	viewer->live = live;
	viewer->std = default_std(viewer);
	return viewer;
}

int vicvbs_viewer_register(struct vicvbs_viewer *viewer)
{
	struct vicvbs_node *node = &viewer->node;
	bool is_vbi = node->queue.type == V4L2_BUF_TYPE_VBI_CAPTURE;

	fit_format(viewer);
	node->first_number = is_vbi ? VICVBS_FIRST_LIVE_VBI : VICVBS_FIRST_LIVE_PICTURE;
	return vicvbs_node_register(node, is_vbi ? VFL_TYPE_VBI : VFL_TYPE_VIDEO);
}

int vicvbs_viewer_link(struct vicvbs_viewer *viewer, const struct tvboard_part *source)
{
	return media_create_pad_link(source->entity, source->output, &viewer->node.vdev.entity, 0,
				     VICVBS_FIXED_LINK);
}
