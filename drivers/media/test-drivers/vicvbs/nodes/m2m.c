// SPDX-License-Identifier: GPL-2.0
/* The mem2mem node: samples in, pictures or samples out. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/vicvbs.h>
#include <media/tvchips/compat.h>

#include "../board/pipeline.h"
#include "context.h"
#include "format.h"
#include "m2m.h"
#include "topology.h"

/* v4l2-compliance allows an input, with its standard and its status, only with that flag. */
static bool capture_cap = true;
module_param(capture_cap, bool, 0644);
MODULE_PARM_DESC(capture_cap, "New mem2mem nodes have V4L2_CAP_VIDEO_CAPTURE (default: yes)");

/**
 * struct m2m_node - the mem2mem node
 * @node:	the node, whose entity is the source of the samples
 * @m2m:	its mem2mem device
 * @topology:	the rest of it in the media graph
 */
struct m2m_node {
	struct vicvbs_node node;
	struct v4l2_m2m_dev *m2m;
	struct vicvbs_topology topology;
};

static struct m2m_node *to_m2m_node(struct vicvbs_node *node)
{
	return container_of(node, struct m2m_node, node);
}

static struct context *context_of(struct file *file)
{
	return container_of(file->private_data, struct context, fh);
}

/* An S-Video input doubles the size of a buffer. It cannot come or go while the file has any. */
static void follow_input(struct context *ctx)
{
	ctx->svideo = vicvbs_path_is_svideo(&ctx->dev->paths[TVBOARD_MAIN]);
	vicvbs_try_input(ctx->svideo, &ctx->input);
}

static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct context *ctx = context_of(file);

	mutex_lock(&ctx->lock);
	if (V4L2_TYPE_IS_OUTPUT(format->type))
		follow_input(ctx);
	format->fmt.pix = *format_of(ctx, format->type);
	mutex_unlock(&ctx->lock);
	return 0;
}

static int try_result_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct context *ctx = context_of(file);

	mutex_lock(&ctx->lock);
	vicvbs_try_result(vicvbs_node_of(file)->path, &ctx->input, &format->fmt.pix);
	mutex_unlock(&ctx->lock);
	return 0;
}

static int set_result(struct context *ctx, struct v4l2_pix_format *format)
{
	if (vb2_is_busy(v4l2_m2m_get_dst_vq(ctx->fh.m2m_ctx)))
		return -EBUSY;
	vicvbs_try_result(&ctx->dev->paths[TVBOARD_MAIN], &ctx->input, format);
	ctx->result = *format;
	return 0;
}

/* The result's format follows the input's, unless it has buffers already. */
static int set_input(struct context *ctx, struct v4l2_pix_format *format)
{
	bool result_is_fixed = vb2_is_busy(v4l2_m2m_get_dst_vq(ctx->fh.m2m_ctx));
	const struct vicvbs_path *path = &ctx->dev->paths[TVBOARD_MAIN];
	struct v4l2_pix_format *result = &ctx->result;
	bool svideo = vicvbs_path_is_svideo(path);

	vicvbs_try_input(svideo, format);
	if (vb2_is_busy(v4l2_m2m_get_src_vq(ctx->fh.m2m_ctx)))
		return -EBUSY;
	if (result_is_fixed && !gives_pictures(ctx) &&
	    (format->width != result->width || format->height != result->height))
		return -EBUSY;

	ctx->input = *format;
	ctx->svideo = svideo;
	ctx->input_is_set = true;
	if (result_is_fixed)
		return 0;

	*result = (struct v4l2_pix_format){
		.pixelformat = result->pixelformat,
		.field = format->field,
	};
	if (gives_pictures(ctx) && result->field != V4L2_FIELD_NONE)
		result->field = V4L2_FIELD_ANY;
	vicvbs_try_result(path, format, result);

	/* The mem2mem interface demands this. Setting the result's format corrects it. */
	result->colorspace = format->colorspace;
	result->xfer_func = format->xfer_func;
	result->ycbcr_enc = format->ycbcr_enc;
	result->quantization = format->quantization;
	return 0;
}

static int s_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct context *ctx = context_of(file);
	int ret;

	mutex_lock(&ctx->lock);
	ret = V4L2_TYPE_IS_OUTPUT(format->type) ? set_input(ctx, &format->fmt.pix) :
						  set_result(ctx, &format->fmt.pix);
	mutex_unlock(&ctx->lock);
	return ret;
}

/*
 * v4l2-compliance allows a mem2mem node one input. That is the board's present one, and
 * the control V4L2_CID_VICVBS_INPUT changes it.
 */
static int enum_input(struct file *file, void *priv, struct v4l2_input *input)
{
	int ret;

	if (input->index)
		return -EINVAL;

	vicvbs_g_input(file, priv, &input->index);
	ret = vicvbs_enum_input(file, priv, input);
	input->index = 0;
	return ret;
}

static int g_input(struct file *file, void *priv, unsigned int *index)
{
	*index = 0;
	return 0;
}

static int s_input(struct file *file, void *priv, unsigned int index)
{
	return index ? -EINVAL : 0;
}

/* Keeps the board on its kind of input, unless that is not the one that the file was promised. */
static int use_layout(struct context *ctx, u32 type)
{
	struct vicvbs *dev = ctx->dev;
	int ret = 0;

	if (!V4L2_TYPE_IS_OUTPUT(type) || ctx->uses_layout)
		return 0;

	mutex_lock(&dev->board->lock);
	if (ctx->input_is_set && ctx->svideo != vicvbs_path_is_svideo(&dev->paths[TVBOARD_MAIN])) {
		ret = -EPIPE;
	} else {
		follow_input(ctx);
		ctx->uses_layout = true;
		atomic_inc(&dev->layout_users);
	}
	mutex_unlock(&dev->board->lock);
	return ret;
}

static void release_layout(struct context *ctx)
{
	if (ctx->uses_layout)
		atomic_dec(&ctx->dev->layout_users);
	ctx->uses_layout = false;
}

static int reqbufs(struct file *file, void *priv, struct v4l2_requestbuffers *request)
{
	struct context *ctx = context_of(file);
	int ret = request->count ? use_layout(ctx, request->type) : 0;

	if (!ret)
		ret = v4l2_m2m_ioctl_reqbufs(file, priv, request);
	if (!vb2_is_busy(v4l2_m2m_get_src_vq(ctx->fh.m2m_ctx)))
		release_layout(ctx);
	return ret;
}

static int create_bufs(struct file *file, void *priv, struct v4l2_create_buffers *create)
{
	struct context *ctx = context_of(file);
	int ret = create->count ? use_layout(ctx, create->format.type) : 0;

	if (!ret)
		ret = v4l2_m2m_ioctl_create_bufs(file, priv, create);
	if (!vb2_is_busy(v4l2_m2m_get_src_vq(ctx->fh.m2m_ctx)))
		release_layout(ctx);
	return ret;
}

static unsigned int result_height(struct context *ctx)
{
	unsigned int height;

	mutex_lock(&ctx->lock);
	height = ctx->result.height;
	mutex_unlock(&ctx->lock);
	return height;
}

static int g_pixelaspect(struct file *file, void *priv, int type, struct v4l2_fract *aspect)
{
	if (type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	*aspect = vicvbs_pixel_aspect(result_height(context_of(file)));
	return 0;
}

static int g_selection(struct file *file, void *priv, struct v4l2_selection *selection)
{
	return vicvbs_picture_selection(result_height(context_of(file)), selection);
}

/* A file that awaits results and has done nothing about an input would wait for ever. */
static bool takes_node_for_camera(struct context *ctx)
{
	struct v4l2_m2m_ctx *m2m = ctx->fh.m2m_ctx;

	lockdep_assert_held(&ctx->lock);
	return !ctx->input_is_set && !vb2_is_busy(v4l2_m2m_get_src_vq(m2m)) &&
	       v4l2_m2m_num_dst_bufs_ready(m2m);
}

static int dqbuf(struct file *file, void *priv, struct v4l2_buffer *buffer)
{
	struct context *ctx = context_of(file);

	if (buffer->type == V4L2_BUF_TYPE_VIDEO_CAPTURE && takes_node_for_camera(ctx)) {
		dev_info_ratelimited(&video_devdata(file)->dev,
				     "%s wants pictures but gives no samples: this is no camera\n",
				     current->comm);
		return -ENOLINK;
	}
	return v4l2_m2m_ioctl_dqbuf(file, priv, buffer);
}

static int decoder_cmd(struct file *file, void *priv, struct v4l2_decoder_cmd *command)
{
	struct context *ctx = context_of(file);
	int ret;

	ret = v4l2_m2m_ioctl_try_decoder_cmd(file, priv, command);
	if (ret)
		return ret;

	mutex_lock(&ctx->lock);
	ret = command->cmd == V4L2_DEC_CMD_STOP ? vicvbs_context_drain(ctx) :
						  vicvbs_context_resume(ctx);
	mutex_unlock(&ctx->lock);
	return ret;
}

/*
 * To a codec's client, as v4l2-ctl is when it streams, a source change is an
 * order to restart CAPTURE, which loses finished pictures. Here the format never
 * changes by itself. Such a client is known by asking for the end of stream.
 */
static int subscribe_event(struct v4l2_fh *fh, const struct v4l2_event_subscription *sub)
{
	struct context *ctx = container_of(fh, struct context, fh);

	if (sub->type == V4L2_EVENT_VICVBS_FRAME)
		return sub->id ? -EINVAL : v4l2_event_subscribe(fh, sub, VIDEO_MAX_FRAME, NULL);
	if (sub->type == V4L2_EVENT_EOS) {
		WRITE_ONCE(ctx->expects_codec, true);
		return v4l2_event_subscribe(fh, sub, 0, NULL);
	}
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE && READ_ONCE(ctx->expects_codec))
		return -EINVAL;
	return vicvbs_subscribe_event(fh, sub);
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_NODE_IOCTLS,
	.vidioc_enum_input = enum_input,
	.vidioc_g_input = g_input,
	.vidioc_s_input = s_input,
	.vidioc_subscribe_event = subscribe_event,
	.vidioc_enum_framesizes = vicvbs_enum_framesizes,

	.vidioc_enum_fmt_vid_out = vicvbs_enum_input_fmt,
	.vidioc_g_fmt_vid_out = g_fmt,
	.vidioc_try_fmt_vid_out = vicvbs_try_input_fmt,
	.vidioc_s_fmt_vid_out = s_fmt,

	.vidioc_enum_fmt_vid_cap = vicvbs_enum_result_fmt,
	.vidioc_g_fmt_vid_cap = g_fmt,
	.vidioc_try_fmt_vid_cap = try_result_fmt,
	.vidioc_s_fmt_vid_cap = s_fmt,
	.vidioc_g_pixelaspect = g_pixelaspect,
	.vidioc_g_selection = g_selection,

	.vidioc_reqbufs = reqbufs,
	.vidioc_create_bufs = create_bufs,
	.vidioc_prepare_buf = v4l2_m2m_ioctl_prepare_buf,
	.vidioc_querybuf = v4l2_m2m_ioctl_querybuf,
	.vidioc_qbuf = v4l2_m2m_ioctl_qbuf,
	.vidioc_dqbuf = dqbuf,
	.vidioc_expbuf = v4l2_m2m_ioctl_expbuf,
	.vidioc_streamon = v4l2_m2m_ioctl_streamon,
	.vidioc_streamoff = v4l2_m2m_ioctl_streamoff,
	.vidioc_try_decoder_cmd = v4l2_m2m_ioctl_try_decoder_cmd,
	.vidioc_decoder_cmd = decoder_cmd,
};

static int own_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct context *ctx = container_of(ctrl->handler, struct context, controls);

	if (ctrl->id == V4L2_CID_VICVBS_STREAM_THREADS)
		WRITE_ONCE(ctx->threads, ctrl->val);
	else
		WRITE_ONCE(ctx->look_ahead, ctrl->val);
	return 0;
}

/* A 3D separator can look ahead and use threads. A file has those choices beside the board's. */
static int add_own_controls(struct context *ctx, struct vicvbs_node *node)
{
	static const struct v4l2_ctrl_ops ops = { .s_ctrl = own_s_ctrl };
	static const struct v4l2_ctrl_config look_ahead = {
		.ops = &ops,
		.id = V4L2_CID_VICVBS_STREAM_LOOK_AHEAD,
		.name = "Stream Look-Ahead Frames",
		.type = V4L2_CTRL_TYPE_INTEGER,
		.min = V4L2_VICVBS_LOOK_AHEAD_BOARD,
		.max = 1,
		.step = 1,
		.def = V4L2_VICVBS_LOOK_AHEAD_BOARD,
	};
	static const struct v4l2_ctrl_config threads = {
		.ops = &ops,
		.id = V4L2_CID_VICVBS_STREAM_THREADS,
		.name = "Stream Threads",
		.type = V4L2_CTRL_TYPE_INTEGER,
		.max = PIPELINE_MAX_THREADS,
		.step = 1,
	};

	ctx->look_ahead = look_ahead.def;
	if (!vicvbs_look_ahead_pin(node->path, NULL))
		return 0;

	ctx->fh.ctrl_handler = &ctx->controls;
	v4l2_ctrl_handler_init(&ctx->controls, 64);
	if (!v4l2_ctrl_new_custom(&ctx->controls, &look_ahead, NULL) ||
	    !v4l2_ctrl_new_custom(&ctx->controls, &threads, NULL))
		return ctx->controls.error ?: -ENOMEM;
	return v4l2_ctrl_add_handler(&ctx->controls, node->vdev.ctrl_handler, NULL, true);
}

/* Freeing the handler does not touch the board's controls, which may be gone. */
static void free_context(struct context *ctx)
{
	v4l2_fh_exit(&ctx->fh);
	v4l2_ctrl_handler_free(&ctx->controls);
	kfree(ctx);
}

static int open_context(struct file *file)
{
	struct context *ctx = kzalloc(sizeof(*ctx), GFP_KERNEL_ACCOUNT);
	struct vicvbs_node *node = vicvbs_node_of(file);
	struct v4l2_pix_format format = { };
	struct v4l2_m2m_ctx *m2m;
	int ret;

	if (!ctx)
		return -ENOMEM;

	ctx->dev = node->dev;
	v4l2_fh_init(&ctx->fh, &node->vdev);
	ret = add_own_controls(ctx, node);
	if (ret) {
		free_context(ctx);
		return ret;
	}

	m2m = vicvbs_context_init(ctx, to_m2m_node(node)->m2m);
	if (IS_ERR(m2m)) {
		free_context(ctx);
		return PTR_ERR(m2m);
	}

	ctx->fh.m2m_ctx = m2m;
	set_input(ctx, &format);
	ctx->input_is_set = false;
	tvchips_fh_add(&ctx->fh, file);
	return 0;
}

static int release_context(struct file *file)
{
	struct context *ctx = context_of(file);

	mutex_lock(&ctx->lock);
	v4l2_m2m_ctx_release(ctx->fh.m2m_ctx);
	release_layout(ctx);
	mutex_unlock(&ctx->lock);
	tvchips_fh_del(&ctx->fh, file);
	mutex_destroy(&ctx->lock);
	free_context(ctx);
	return 0;
}

static int fop_open(struct file *file)
{
	return vicvbs_node_open(file, open_context);
}

static int fop_release(struct file *file)
{
	return vicvbs_node_release(file, release_context);
}

static __poll_t fop_poll(struct file *file, poll_table *wait)
{
	__poll_t events = v4l2_m2m_fop_poll(file, wait);
	struct context *ctx = context_of(file);

	mutex_lock(&ctx->lock);
	if ((poll_requested_events(wait) & (EPOLLIN | EPOLLRDNORM)) && takes_node_for_camera(ctx))
		events |= EPOLLERR;
	mutex_unlock(&ctx->lock);
	return events;
}

static const struct v4l2_file_operations fops = {
	.owner = THIS_MODULE,
	.open = fop_open,
	.release = fop_release,
	.unlocked_ioctl = vicvbs_ioctl,
	.poll = fop_poll,
	.mmap = v4l2_m2m_fop_mmap,
};

static void stop_node(struct vicvbs_node *node)
{
	struct v4l2_fh *fh;

	list_for_each_entry(fh, &node->vdev.fh_list, list) {
		vicvbs_context_stop_worker(container_of(fh, struct context, fh));
		vb2_queue_error(v4l2_m2m_get_src_vq(fh->m2m_ctx));
		vb2_queue_error(v4l2_m2m_get_dst_vq(fh->m2m_ctx));
	}
	vicvbs_remove_topology(&to_m2m_node(node)->topology);
}

static void free_node(struct vicvbs_node *node)
{
	struct m2m_node *main = to_m2m_node(node);

	if (!IS_ERR(main->m2m))
		v4l2_m2m_release(main->m2m);
	kfree(main);
}

static const struct vicvbs_node_ops node_ops = {
	.stop = stop_node,
	.free = free_node,
};

int vicvbs_m2m_register(struct vicvbs *dev)
{
	struct m2m_node *main = kzalloc(sizeof(*main), GFP_KERNEL);
	struct vicvbs_node *node;

	if (!main)
		return -ENOMEM;

	node = &main->node;
	vicvbs_node_init(node, dev, TVBOARD_MAIN, KBUILD_MODNAME, &node_ops);
	main->m2m = v4l2_m2m_init(&vicvbs_m2m_ops);
	if (IS_ERR(main->m2m))
		return PTR_ERR(main->m2m);

	node->vdev.fops = &fops;
	node->vdev.ioctl_ops = &ioctl_ops;
	node->vdev.vfl_dir = VFL_DIR_M2M;
	node->vdev.device_caps = V4L2_CAP_VIDEO_M2M | V4L2_CAP_STREAMING;
	if (READ_ONCE(capture_cap))
		node->vdev.device_caps |= V4L2_CAP_VIDEO_CAPTURE;
	if (node->path->plan.end != PATH_END_PICTURE) {
		v4l2_disable_ioctl(&node->vdev, VIDIOC_G_SELECTION);
		v4l2_disable_ioctl(&node->vdev, VIDIOC_G_CROP);
		v4l2_disable_ioctl(&node->vdev, VIDIOC_CROPCAP);
	}
	return vicvbs_node_register(node, VFL_TYPE_VIDEO) ?:
	       vicvbs_add_topology(&main->topology, node);
}
