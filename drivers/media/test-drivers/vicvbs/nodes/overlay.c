// SPDX-License-Identifier: GPL-2.0
/*
 * The output node of the RGB connector. Like a character generator's memory, it
 * shows each picture until the next one comes or the stream ends.
 */

#include <linux/slab.h>

#include "format.h"
#include "live.h"
#include "output.h"
#include "overlay.h"
#include "queue.h"

/**
 * struct vicvbs_overlay - the node
 * @node:	the node
 * @memory:	the picture that is shown, while the node streams
 * @work:	takes the buffers, at most one in each frame period
 * @due:	when it may take the next
 */
struct vicvbs_overlay {
	struct vicvbs_node node;
	u8 *memory;
	struct delayed_work work;
	ktime_t due;
};

static const struct overlay_format {
	u32 fourcc;
	struct dsp_rgba_order order;
} formats[] = {
	{ V4L2_PIX_FMT_ABGR32, { .b = 0, .g = 1, .r = 2, .a = 3 } },
	{ V4L2_PIX_FMT_ARGB32, { .a = 0, .r = 1, .g = 2, .b = 3 } },
	{ V4L2_PIX_FMT_RGBA32, { .r = 0, .g = 1, .b = 2, .a = 3 } },
};

/* Gives the first format if @fourcc is none of them. */
static const struct overlay_format *find_format(u32 fourcc)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].fourcc == fourcc)
			return &formats[i];
	return formats;
}

static struct vicvbs_overlay *overlay_of(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_overlay, node.queue);
}

static void fit_format(struct v4l2_pix_format *format)
{
	format->pixelformat = find_format(format->pixelformat)->fourcc;
	format->width = DSP_ROW_WIDTH;
	format->height = 2 * dsp_field_rows(format->height < (480 + 576) / 2);
	format->bytesperline = DSP_OVERLAY_STRIDE;
	format->sizeimage = format->bytesperline * format->height;
	if (format->field != V4L2_FIELD_INTERLACED)
		format->field = V4L2_FIELD_NONE;
	format->colorspace = V4L2_COLORSPACE_SRGB;
	format->xfer_func = V4L2_XFER_FUNC_DEFAULT;
	format->ycbcr_enc = V4L2_YCBCR_ENC_DEFAULT;
	format->quantization = V4L2_QUANTIZATION_DEFAULT;
	format->flags = 0;
}

static int enum_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc)
{
	if (desc->index >= ARRAY_SIZE(formats))
		return -EINVAL;
	desc->pixelformat = formats[desc->index].fourcc;
	return 0;
}

static int enum_framesizes(struct file *file, void *priv, struct v4l2_frmsizeenum *size)
{
	if (size->index > 1 || find_format(size->pixel_format)->fourcc != size->pixel_format)
		return -EINVAL;
	size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
	size->discrete.width = DSP_ROW_WIDTH;
	size->discrete.height = 2 * dsp_field_rows(size->index == 0);
	return 0;
}

static int try_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	fit_format(&format->fmt.pix);
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	if (vb2_is_busy(&node->queue))
		return -EBUSY;
	fit_format(&format->fmt.pix);
	node->format = format->fmt.pix;
	return 0;
}

/* The picture is drawn in the main picture's raster, so the node has no standard of its own. */
static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_BASIC_IOCTLS,
	VICVBS_QUEUE_IOCTLS,
	VICVBS_OUTPUT_IOCTLS,
	.vidioc_enum_fmt_vid_out = enum_fmt,
	.vidioc_enum_framesizes = enum_framesizes,
	.vidioc_try_fmt_vid_out = try_fmt,
	.vidioc_s_fmt_vid_out = s_fmt,
};

/* With @pixels NULL, Ys stays low. */
static void show(struct vicvbs_overlay *overlay, const void *pixels)
{
	const struct v4l2_pix_format *format = &overlay->node.format;
	struct vicvbs_rgb *rgb = &overlay->node.path->rgb;

	down_write(&rgb->lock);
	rgb->picture = (struct dsp_overlay){ };
	if (pixels) {
		rgb->picture.pixels = memcpy(overlay->memory, pixels, format->sizeimage);
		rgb->picture.rows = format->height;
		rgb->picture.order = find_format(format->pixelformat)->order;
	}
	up_write(&rgb->lock);
}

static void work(struct work_struct *work)
{
	struct vicvbs_overlay *overlay = container_of(work, struct vicvbs_overlay, work.work);
	struct vicvbs_node *node = &overlay->node;
	u32 period = node->format.height == 480 ? VICVBS_525_FRAME_NS : NSEC_PER_SEC / 25;
	struct vb2_v4l2_buffer *buffer = vicvbs_buf_take(node);
	ktime_t now = ktime_get();
	struct vb2_buffer *vb;
	bool whole;

	if (!buffer)
		return;

	vb = &buffer->vb2_buf;
	whole = vb2_get_plane_payload(vb, 0) >= node->format.sizeimage;
	if (whole)
		show(overlay, vb2_plane_vaddr(vb, 0));
	vb2_buffer_done(vb, whole ? VB2_BUF_STATE_DONE : VB2_BUF_STATE_ERROR);

	/* A buffer that is queued meanwhile finds this pending, and waits for it. */
	overlay->due = max(ktime_add_ns(overlay->due, period), now);
	mod_delayed_work(node->dev->workqueue, &overlay->work,
			 nsecs_to_jiffies(ktime_sub(overlay->due, now)));
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct vicvbs_overlay *overlay = overlay_of(vb->vb2_queue);

	vicvbs_buf_add(&overlay->node, vb);
	if (overlay->memory)
		queue_delayed_work(overlay->node.dev->workqueue, &overlay->work, 0);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_overlay *overlay = overlay_of(queue);

	overlay->memory = kvmalloc(overlay->node.format.sizeimage, GFP_KERNEL_ACCOUNT);
	if (!overlay->memory) {
		vicvbs_buf_return_all(&overlay->node, VB2_BUF_STATE_QUEUED);
		return -ENOMEM;
	}
	overlay->due = ktime_get();
	queue_delayed_work(overlay->node.dev->workqueue, &overlay->work, 0);
	return 0;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_overlay *overlay = overlay_of(queue);

	cancel_delayed_work_sync(&overlay->work);
	show(overlay, NULL);
	kvfree(overlay->memory);
	overlay->memory = NULL;
	vicvbs_buf_return_all(&overlay->node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static bool has_signal(struct vicvbs_node *node)
{
	return vb2_is_streaming(&node->queue);
}

static void free_node(struct vicvbs_node *node)
{
	kfree(container_of(node, struct vicvbs_overlay, node));
}

static const struct vicvbs_node_ops node_ops = {
	.has_signal = has_signal,
	.free = free_node,
};

int vicvbs_overlay_register(struct vicvbs *dev)
{
	struct vicvbs_overlay *overlay = kzalloc(sizeof(*overlay), GFP_KERNEL);
	struct vicvbs_node *node;

	if (!overlay)
		return -ENOMEM;

	INIT_DELAYED_WORK(&overlay->work, work);
	node = &overlay->node;
	vicvbs_node_init(node, dev, TVBOARD_MAIN, KBUILD_MODNAME "-overlay", &node_ops);
	node->connector = node->path->rgb.connector;
	node->first_number = VICVBS_FIRST_OVERLAY;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.tvnorms = 0;
	node->vdev.device_caps = V4L2_CAP_READWRITE;
	fit_format(&node->format);
	return vicvbs_output_register(node, &queue_ops);
}
