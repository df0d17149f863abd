// SPDX-License-Identifier: GPL-2.0
/* The mem2mem node: samples in, pictures or samples out, with a worker for each open file. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/vicvbs.h>
#include <media/v4l2-mem2mem.h>

#include "../player/player.h"
#include "format.h"
#include "m2m.h"
#include "queue.h"
#include "sub.h"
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

/**
 * struct context - an open file
 * @fh:		its handle
 * @dev:	the board
 * @lock:	the lock of both queues; protects the formats
 * @input:	the OUTPUT format
 * @result:	the CAPTURE format
 * @input_is_set: the user has set @input
 * @player:	its stream, while OUTPUT is streaming
 * @work:	plays buffers for as long as both queues have one
 * @halt:	tells @work to return
 * @expects_codec: its user takes the node for a codec
 * @input_sequence: the next OUTPUT buffer's number
 * @result_sequence: the next CAPTURE buffer's number
 */
struct context {
	struct v4l2_fh fh;
	struct vicvbs *dev;
	struct mutex lock; /* see above */
	struct v4l2_pix_format input;
	struct v4l2_pix_format result;
	bool input_is_set;
	struct vicvbs_player player;
	struct work_struct work;
	bool halt;
	bool expects_codec;
	u32 input_sequence;
	u32 result_sequence;
};

static struct m2m_node *to_m2m_node(struct vicvbs_node *node)
{
	return container_of(node, struct m2m_node, node);
}

static struct context *context_of(struct file *file)
{
	return container_of(file->private_data, struct context, fh);
}

static struct context *context_of_queue(struct vb2_queue *queue)
{
	return container_of(queue->lock, struct context, lock);
}

static struct v4l2_pix_format *format_of(struct context *ctx, enum v4l2_buf_type type)
{
	return V4L2_TYPE_IS_OUTPUT(type) ? &ctx->input : &ctx->result;
}

static bool gives_pictures(const struct context *ctx)
{
	return ctx->dev->paths[TVBOARD_MAIN].plan.end == PATH_END_PICTURE;
}

static enum vb2_buffer_state convert(struct context *ctx, struct vb2_buffer *src,
				     struct vb2_buffer *dst)
{
	struct path_format output = vicvbs_path_format(&ctx->result);
	const void *samples = vb2_plane_vaddr(src, 0);
	void *result = vb2_plane_vaddr(dst, 0);

	if (vb2_get_plane_payload(src, 0) < ctx->input.sizeimage) {
		memset(result, 0, ctx->result.sizeimage);
		return VB2_BUF_STATE_ERROR;
	}

	if (ctx->dev->sub) {
		/* PIP chips must know the main picture's standard before they store theirs. */
		vicvbs_player_rehearse(&ctx->player, samples);
		vicvbs_sub_advance(ctx->dev->sub);
	}
	if (vicvbs_player_play(&ctx->player, samples))
		vicvbs_source_changed(ctx->dev, TVBOARD_MAIN);
	vicvbs_player_read(&ctx->player, &output, result);
	return VB2_BUF_STATE_DONE;
}

/* The chips' status is the board's, and may be frames ahead. This is one file's and one frame's. */
static void announce(struct context *ctx, u32 sequence, enum vb2_buffer_state state)
{
	struct v4l2_event event = { .type = V4L2_EVENT_VICVBS_FRAME };
	struct v4l2_event_vicvbs_frame frame = { .sequence = sequence };

	if (state == VB2_BUF_STATE_DONE) {
		struct path_verdict verdict = path_verdict(ctx->player.path);

		frame.flags = (verdict.sync ? V4L2_VICVBS_FRAME_SYNC : 0) |
			      (verdict.colour ? V4L2_VICVBS_FRAME_COLOUR : 0);
	}
	memcpy(event.u.data, &frame, sizeof(frame));
	v4l2_event_queue_fh(&ctx->fh, &event);
}

/* Plain INTERLACED leaves the order to the standard, which may be one of several. */
static enum v4l2_field result_field(const struct context *ctx)
{
	if (ctx->result.field == V4L2_FIELD_INTERLACED && gives_pictures(ctx))
		return vicvbs_field_order(ctx->result.height);
	return ctx->result.field;
}

static void work(struct work_struct *work)
{
	struct context *ctx = container_of(work, struct context, work);
	struct v4l2_m2m_ctx *m2m = ctx->fh.m2m_ctx;

	vicvbs_sub_lead(ctx->dev->sub);
	while (!READ_ONCE(ctx->halt) && v4l2_m2m_next_src_buf(m2m) && v4l2_m2m_next_dst_buf(m2m)) {
		struct vb2_v4l2_buffer *src = v4l2_m2m_src_buf_remove(m2m);
		struct vb2_v4l2_buffer *dst = v4l2_m2m_dst_buf_remove(m2m);
		enum vb2_buffer_state state = convert(ctx, &src->vb2_buf, &dst->vb2_buf);

		tvchips_m2m_buf_copy_metadata(src, dst);
		dst->field = result_field(ctx);
		src->sequence = ctx->input_sequence++;
		dst->sequence = ctx->result_sequence++;
		announce(ctx, dst->sequence, state);
		v4l2_m2m_buf_done(src, state);
		v4l2_m2m_buf_done(dst, state);
	}
	vicvbs_sub_yield(ctx->dev->sub);
}

static void stop_worker(struct context *ctx)
{
	WRITE_ONCE(ctx->halt, true);
	cancel_work_sync(&ctx->work);
	WRITE_ONCE(ctx->halt, false);
}

/*
 * The framework asks this whenever both queues are streaming and have a buffer.
 * It would then run one file's job at a time, as hardware needs. Open files
 * share no hardware here, so each starts its own worker and declines the job.
 */
static int job_ready(void *priv)
{
	struct context *ctx = priv;

	queue_work(ctx->dev->workqueue, &ctx->work);
	return 0;
}

static void device_run(void *priv)
{
	WARN_ON_ONCE(1);
}

static const struct v4l2_m2m_ops m2m_ops = {
	.job_ready = job_ready,
	.device_run = device_run,
};

static void buf_queue(struct vb2_buffer *vb)
{
	struct context *ctx = context_of_queue(vb->vb2_queue);

	v4l2_m2m_buf_queue(ctx->fh.m2m_ctx, to_vb2_v4l2_buffer(vb));
}

static void return_buffers(struct vb2_queue *queue, enum vb2_buffer_state state)
{
	struct context *ctx = context_of_queue(queue);
	struct v4l2_m2m_ctx *m2m = ctx->fh.m2m_ctx;
	struct vb2_v4l2_buffer *buffer;

	while ((buffer = queue->is_output ? v4l2_m2m_src_buf_remove(m2m) :
					    v4l2_m2m_dst_buf_remove(m2m)))
		v4l2_m2m_buf_done(buffer, state);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct context *ctx = context_of_queue(queue);
	struct path_format input = vicvbs_path_format(&ctx->input);
	struct vicvbs *dev = ctx->dev;
	int ret = -EBUSY;

	if (!queue->is_output) {
		ctx->result_sequence = 0;
		return 0;
	}

	vicvbs_sub_expect_lead(dev->sub);
	if (atomic_inc_return(&dev->streams) <= VICVBS_MAX_STREAMS)
		ret = vicvbs_player_alloc(&ctx->player, &dev->paths[TVBOARD_MAIN],
					  vicvbs_sub_player(dev->sub));
	if (ret) {
		atomic_dec(&dev->streams);
		return_buffers(queue, VB2_BUF_STATE_QUEUED);
		return ret;
	}
	vicvbs_player_start(&ctx->player, &input);
	ctx->input_sequence = 0;
	return 0;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct context *ctx = context_of_queue(queue);

	stop_worker(ctx);
	return_buffers(queue, VB2_BUF_STATE_ERROR);
	if (queue->is_output) {
		vicvbs_player_free(&ctx->player);
		atomic_dec(&ctx->dev->streams);
	}
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static int init_queue(struct context *ctx, struct vb2_queue *queue, enum v4l2_buf_type type)
{
	vicvbs_queue_fill(queue, type, &queue_ops, &ctx->lock, format_of(ctx, type));
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_COPY;
	return vb2_queue_init(queue);
}

static int init_queues(void *priv, struct vb2_queue *src, struct vb2_queue *dst)
{
	return init_queue(priv, src, V4L2_BUF_TYPE_VIDEO_OUTPUT) ?:
	       init_queue(priv, dst, V4L2_BUF_TYPE_VIDEO_CAPTURE);
}

static int g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct context *ctx = context_of(file);

	mutex_lock(&ctx->lock);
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

	vicvbs_try_input(path, format);
	if (vb2_is_busy(v4l2_m2m_get_src_vq(ctx->fh.m2m_ctx)))
		return -EBUSY;
	if (result_is_fixed && !gives_pictures(ctx) &&
	    (format->width != result->width || format->height != result->height))
		return -EBUSY;

	ctx->input = *format;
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
	if (sub->type == V4L2_EVENT_EOS)
		WRITE_ONCE(ctx->expects_codec, true);
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE && READ_ONCE(ctx->expects_codec))
		return -EINVAL;
	return vicvbs_subscribe_event(fh, sub);
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	VICVBS_NODE_IOCTLS,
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

	.vidioc_reqbufs = v4l2_m2m_ioctl_reqbufs,
	.vidioc_create_bufs = v4l2_m2m_ioctl_create_bufs,
	.vidioc_prepare_buf = v4l2_m2m_ioctl_prepare_buf,
	.vidioc_querybuf = v4l2_m2m_ioctl_querybuf,
	.vidioc_qbuf = v4l2_m2m_ioctl_qbuf,
	.vidioc_dqbuf = dqbuf,
	.vidioc_expbuf = v4l2_m2m_ioctl_expbuf,
	.vidioc_streamon = v4l2_m2m_ioctl_streamon,
	.vidioc_streamoff = v4l2_m2m_ioctl_streamoff,
};

static int open_context(struct file *file)
{
	struct context *ctx = kzalloc(sizeof(*ctx), GFP_KERNEL_ACCOUNT);
	struct vicvbs_node *node = vicvbs_node_of(file);
	struct v4l2_pix_format format = { };
	struct v4l2_m2m_ctx *m2m;

	if (!ctx)
		return -ENOMEM;

	ctx->dev = node->dev;
	mutex_init(&ctx->lock);
	INIT_WORK(&ctx->work, work);
	m2m = v4l2_m2m_ctx_init(to_m2m_node(node)->m2m, ctx, init_queues);
	if (IS_ERR(m2m)) {
		kfree(ctx);
		return PTR_ERR(m2m);
	}

	v4l2_fh_init(&ctx->fh, &node->vdev);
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
	mutex_unlock(&ctx->lock);
	tvchips_fh_del(&ctx->fh, file);
	v4l2_fh_exit(&ctx->fh);
	mutex_destroy(&ctx->lock);
	kfree(ctx);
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
		stop_worker(container_of(fh, struct context, fh));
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
	main->m2m = v4l2_m2m_init(&m2m_ops);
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
