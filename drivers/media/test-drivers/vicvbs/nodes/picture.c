// SPDX-License-Identifier: GPL-2.0
/* The live capture node. */

#include "format.h"
#include "picture.h"
#include "viewer.h"

/* The rows of the standard. A format that is held may have the others. */
static unsigned int height_of(const struct vicvbs_viewer *viewer)
{
	return 2 * dsp_field_rows(vicvbs_std_is_60hz(viewer));
}

/* GStreamer fails unless it gets plain INTERLACED when it asks for that. */
static void fit_format(const struct vicvbs_viewer *viewer, struct v4l2_pix_format *format)
{
	format->height = height_of(viewer);
	if (format->field != V4L2_FIELD_INTERLACED)
		format->field = vicvbs_field_order(format->height);
	vicvbs_try_picture(format);
}

static void fit(struct vicvbs_viewer *viewer)
{
	fit_format(viewer, &viewer->node.format);
}

static void fill(struct vicvbs_viewer *viewer, struct vb2_v4l2_buffer *buffer)
{
	struct path_format output = vicvbs_path_format(&viewer->node.format);

	buffer->field = vicvbs_field_order(output.height);
	vicvbs_player_read(&viewer->live->player, &output, vb2_plane_vaddr(&buffer->vb2_buf, 0));
}

static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	format->fmt.pix = vicvbs_viewer_of(file)->node.format;
	return 0;
}

static int try_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	fit_format(vicvbs_viewer_of(file), &format->fmt.pix);
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_of(file);

	if (vb2_is_busy(&viewer->node.queue))
		return -EBUSY;
	fit_format(viewer, &format->fmt.pix);
	viewer->node.format = format->fmt.pix;
	vicvbs_viewer_hold_format(file);
	return 0;
}

/* Programs take the largest size that is listed, so only the standard's is. */
static int enum_framesizes(struct file *file, void *priv, struct v4l2_frmsizeenum *size)
{
	if (size->index || !vicvbs_is_picture(size->pixel_format))
		return -EINVAL;
	size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
	size->discrete.width = DSP_ROW_WIDTH;
	size->discrete.height = height_of(vicvbs_viewer_of(file));
	return 0;
}

static int enum_frameintervals(struct file *file, void *priv, struct v4l2_frmivalenum *interval)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_of(file);

	if (interval->index || !vicvbs_is_picture(interval->pixel_format) ||
	    interval->width != DSP_ROW_WIDTH || interval->height != height_of(viewer))
		return -EINVAL;
	interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
	interval->discrete = vicvbs_frame_period(viewer);
	return 0;
}

/* The rate is the standard's, so this also sets it. */
static int g_parm(struct file *file, void *priv, struct v4l2_streamparm *parm)
{
	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	parm->parm.capture = (struct v4l2_captureparm){
		.capability = V4L2_CAP_TIMEPERFRAME,
		.timeperframe = vicvbs_frame_period(vicvbs_viewer_of(file)),
		.readbuffers = VICVBS_FILEIO_BUFFERS,
	};
	return 0;
}

static int g_pixelaspect(struct file *file, void *priv, int type, struct v4l2_fract *aspect)
{
	if (type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	*aspect = vicvbs_pixel_aspect(vicvbs_viewer_of(file)->node.format.height);
	return 0;
}

static int g_selection(struct file *file, void *priv, struct v4l2_selection *selection)
{
	return vicvbs_picture_selection(vicvbs_viewer_of(file)->node.format.height, selection);
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_VIEWER_IOCTLS,
	.vidioc_enum_fmt_vid_cap = vicvbs_enum_result_fmt,
	.vidioc_g_fmt_vid_cap = g_fmt,
	.vidioc_try_fmt_vid_cap = try_fmt,
	.vidioc_s_fmt_vid_cap = s_fmt,
	.vidioc_enum_framesizes = enum_framesizes,
	.vidioc_enum_frameintervals = enum_frameintervals,
	.vidioc_g_parm = g_parm,
	.vidioc_s_parm = g_parm,
	.vidioc_g_pixelaspect = g_pixelaspect,
	.vidioc_g_selection = g_selection,
};

int vicvbs_picture_register(struct vicvbs_live *live)
{
	struct vicvbs_viewer *viewer = vicvbs_viewer_new(live, KBUILD_MODNAME "-live",
							 V4L2_BUF_TYPE_VIDEO_CAPTURE);
	int ret;

	if (!viewer)
		return -ENOMEM;

	viewer->slot = &live->picture;
	viewer->fit = fit;
	viewer->fill = fill;
	viewer->node.vdev.ioctl_ops = &ioctl_ops;
	viewer->node.vdev.ctrl_handler = &live->pattern.all;
	viewer->node.own_controls = &live->pattern.own;
	viewer->node.vdev.device_caps |= V4L2_CAP_VIDEO_CAPTURE;
	ret = vicvbs_viewer_register(viewer);
	if (ret)
		return ret;
	return vicvbs_viewer_link(viewer, tvboard_last_part(live->dev->board));
}
