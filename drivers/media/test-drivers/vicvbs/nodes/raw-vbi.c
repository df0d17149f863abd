// SPDX-License-Identifier: GPL-2.0
/* The raw VBI node: the data lines of the live stream, for a program to slice. */

#include "raw-vbi.h"
#include "viewer.h"

static void fit(struct vicvbs_viewer *viewer)
{
	viewer->node.format.sizeimage = 2 * tap_field_lines(viewer->is_60hz) * TAP_SAMPLES;
	viewer->node.format.field = V4L2_FIELD_NONE;
}

/* The lines of the other standard are not those that the format names. */
static void fill(struct vicvbs_viewer *viewer, struct vb2_v4l2_buffer *buffer)
{
	void *lines = vb2_plane_vaddr(&buffer->vb2_buf, 0);
	const struct tap *tap = &viewer->live->tap;
	size_t size = viewer->node.format.sizeimage;

	if (size == 2 * tap_field_lines(tap->is_60hz) * TAP_SAMPLES)
		memcpy(lines, tap->lines, size);
	else
		memset(lines, TAP_BLANKING, size);
}

static void describe(struct v4l2_format *format, bool is_60hz)
{
	format->fmt.vbi = (struct v4l2_vbi_format){
		.sampling_rate = TAP_RATE,
		.offset = TAP_OFFSET,
		.samples_per_line = TAP_SAMPLES,
		.sample_format = V4L2_PIX_FMT_GREY,
		.start = { tap_first_line(is_60hz, 0), tap_first_line(is_60hz, 1) },
		.count = { tap_field_lines(is_60hz), tap_field_lines(is_60hz) },
	};
}

static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	describe(format, vicvbs_viewer_of(file)->is_60hz);
	return 0;
}

/* A standard has only one format. */
static int try_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	describe(format, vicvbs_std_is_60hz(vicvbs_viewer_of(file)));
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_of(file);

	if (!vb2_is_busy(&viewer->node.queue))
		vicvbs_viewer_hold_format(file);
	describe(format, viewer->is_60hz);
	return 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_VIEWER_IOCTLS,
	.vidioc_g_fmt_vbi_cap = g_fmt,
	.vidioc_try_fmt_vbi_cap = try_fmt,
	.vidioc_s_fmt_vbi_cap = s_fmt,
};

int vicvbs_raw_vbi_register(struct vicvbs_live *live)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_new(live, KBUILD_MODNAME "-live-vbi",
							 V4L2_BUF_TYPE_VBI_CAPTURE);
	struct tvboard_part *connector;
	int ret;

	if (!viewer)
		return -ENOMEM;

	viewer->slot = &live->vbi;
	viewer->fit = fit;
	viewer->fill = fill;
	viewer->node.vdev.ioctl_ops = &ioctl_ops;
	viewer->node.vdev.device_caps |= V4L2_CAP_VBI_CAPTURE;
	ret = vicvbs_viewer_register(viewer);

	/* The lines are taken ahead of the chips, from whichever connector is chosen. */
	for (unsigned int i = 0; (connector = tvboard_input(live->dev->board, TVBOARD_MAIN, i));
	     i++)
		if (!ret)
			ret = vicvbs_viewer_link(viewer, connector);
	return ret;
}
