// SPDX-License-Identifier: GPL-2.0
/* An open file of the mem2mem node: its two queues, and the worker between them. */

#include <linux/vicvbs.h>

#include "../player/route.h"
#include "../player/verdict.h"
#include "context.h"
#include "format.h"
#include "queue.h"
#include "sub.h"

static struct context *context_of_queue(struct vb2_queue *queue)
{
	return container_of(queue->lock, struct context, lock);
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

	if (!ctx->player.rehearsed)
		ctx->player.look_ahead = READ_ONCE(ctx->look_ahead);
	path_expect(ctx->player.path, output.encoding);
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
static void announce(struct context *ctx, u32 sequence, enum vb2_buffer_state state, bool early)
{
	struct v4l2_event event = { .type = V4L2_EVENT_VICVBS_FRAME };
	struct v4l2_event_vicvbs_frame frame = { .sequence = sequence };

	if (state == VB2_BUF_STATE_DONE)
		frame.flags = vicvbs_frame_flags(ctx->player.path, early);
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

static void play_buffer(struct context *ctx)
{
	struct vb2_v4l2_buffer *src = v4l2_m2m_src_buf_remove(ctx->fh.m2m_ctx);
	struct vb2_v4l2_buffer *dst = v4l2_m2m_dst_buf_remove(ctx->fh.m2m_ctx);
	bool first = !ctx->player.played;
	enum vb2_buffer_state state = convert(ctx, &src->vb2_buf, &dst->vb2_buf);
	bool ahead = state == VB2_BUF_STATE_DONE && ctx->player.look_ahead;

	/* With look-ahead a result shows the buffer before, but the first shows its own. */
	tvchips_m2m_buf_copy_metadata(ahead && !first ? &ctx->held : src, dst);
	if (ahead)
		tvchips_m2m_buf_copy_metadata(src, &ctx->held);
	dst->field = result_field(ctx);
	src->sequence = ctx->input_sequence++;
	dst->sequence = ctx->result_sequence++;
	announce(ctx, dst->sequence, state, ahead && first);
	v4l2_m2m_buf_done(src, state);
	v4l2_m2m_buf_done(dst, state);
}

/* The last buffer has the frame that look-ahead holds back, or else is empty. */
static void end_drain(struct context *ctx)
{
	static const struct v4l2_event event = { .type = V4L2_EVENT_EOS };
	struct vb2_v4l2_buffer *dst = v4l2_m2m_dst_buf_remove(ctx->fh.m2m_ctx);
	struct path_format output = vicvbs_path_format(&ctx->result);

	dst->sequence = ctx->result_sequence++;
	if (ctx->player.played && ctx->player.look_ahead) {
		path_expect(ctx->player.path, output.encoding);
		vicvbs_player_run(&ctx->player, NULL);
		vicvbs_player_read(&ctx->player, &output, vb2_plane_vaddr(&dst->vb2_buf, 0));
		tvchips_m2m_buf_copy_metadata(&ctx->held, dst);
		announce(ctx, dst->sequence, VB2_BUF_STATE_DONE, false);
	} else {
		vb2_set_plane_payload(&dst->vb2_buf, 0, 0);
	}
	dst->field = result_field(ctx);
	dst->flags |= V4L2_BUF_FLAG_LAST;
	WRITE_ONCE(ctx->state, CONTEXT_DRAINED);
	v4l2_event_queue_fh(&ctx->fh, &event);
	v4l2_m2m_buf_done(dst, VB2_BUF_STATE_DONE);
}

static void work(struct work_struct *work)
{
	struct context *ctx = container_of(work, struct context, work);
	struct v4l2_m2m_ctx *m2m = ctx->fh.m2m_ctx;

	vicvbs_sub_lead(ctx->dev->sub);
	while (!READ_ONCE(ctx->halt) && ctx->state != CONTEXT_DRAINED &&
	       v4l2_m2m_next_dst_buf(m2m)) {
		if (ctx->state == CONTEXT_DRAINING && ctx->input_sequence == ctx->drain_at)
			end_drain(ctx);
		else if (v4l2_m2m_next_src_buf(m2m))
			play_buffer(ctx);
		else
			break;
	}
	vicvbs_sub_yield(ctx->dev->sub);
}

void vicvbs_context_stop_worker(struct context *ctx)
{
	WRITE_ONCE(ctx->halt, true);
	cancel_work_sync(&ctx->work);
	WRITE_ONCE(ctx->halt, false);
}

static void start_player(struct context *ctx)
{
	struct path_format input = vicvbs_path_format(&ctx->input);

	/* The buffers stand for the chosen input, whatever has been written to the chips since. */
	vicvbs_route(ctx->player.wiring, VICVBS_ROUTE_BY_DRIVERS, &ctx->player.plan);
	ctx->player.plan.svideo = ctx->svideo;
	vicvbs_player_start(&ctx->player, &input);
}

/* As for a stateful decoder, this does nothing unless both queues are streaming. */
int vicvbs_context_drain(struct context *ctx)
{
	struct v4l2_m2m_ctx *m2m = ctx->fh.m2m_ctx;

	if (READ_ONCE(ctx->state) == CONTEXT_DRAINING)
		return -EBUSY;
	if (READ_ONCE(ctx->state) == CONTEXT_DRAINED ||
	    !vb2_is_streaming(v4l2_m2m_get_src_vq(m2m)) ||
	    !vb2_is_streaming(v4l2_m2m_get_dst_vq(m2m)))
		return 0;

	vicvbs_context_stop_worker(ctx);
	ctx->state = CONTEXT_DRAINING;
	ctx->drain_at = ctx->queued;
	queue_work(ctx->dev->workqueue, &ctx->work);
	return 0;
}

/* The buffers after a drain are a new signal. */
int vicvbs_context_resume(struct context *ctx)
{
	enum context_state state = READ_ONCE(ctx->state);

	if (state != CONTEXT_DRAINED)
		return state == CONTEXT_DRAINING ? -EBUSY : 0;

	vicvbs_context_stop_worker(ctx);
	start_player(ctx);
	ctx->state = CONTEXT_RUNNING;
	vb2_clear_last_buffer_dequeued(v4l2_m2m_get_dst_vq(ctx->fh.m2m_ctx));
	queue_work(ctx->dev->workqueue, &ctx->work);
	return 0;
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

/* The framework demands this, but never has a job to run. */
static void device_run(void *priv)
{
	WARN_ON_ONCE(1);
}

const struct v4l2_m2m_ops vicvbs_m2m_ops = {
	.job_ready = job_ready,
	.device_run = device_run,
};

static void buf_queue(struct vb2_buffer *vb)
{
	struct context *ctx = context_of_queue(vb->vb2_queue);

	v4l2_m2m_buf_queue(ctx->fh.m2m_ctx, to_vb2_v4l2_buffer(vb));
	if (vb->vb2_queue->is_output)
		ctx->queued++;
	/* The last result needs no OUTPUT buffer, so the framework would not ask for it. */
	else if (READ_ONCE(ctx->state) == CONTEXT_DRAINING)
		queue_work(ctx->dev->workqueue, &ctx->work);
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
	struct vicvbs *dev = ctx->dev;
	int ret = -EBUSY;

	if (!queue->is_output) {
		ctx->result_sequence = 0;
		return 0;
	}

	vicvbs_sub_expect_lead(dev->sub);
	if (atomic_inc_return(&dev->streams) <= VICVBS_MAX_STREAMS)
		ret = vicvbs_player_alloc(&ctx->player, &dev->paths[TVBOARD_MAIN],
					  vicvbs_sub_player(dev->sub), READ_ONCE(ctx->threads));
	if (ret) {
		atomic_dec(&dev->streams);
		return_buffers(queue, VB2_BUF_STATE_QUEUED);
		ctx->queued = 0;
		return ret;
	}
	start_player(ctx);
	ctx->input_sequence = 0;
	return 0;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct context *ctx = context_of_queue(queue);

	vicvbs_context_stop_worker(ctx);
	return_buffers(queue, VB2_BUF_STATE_ERROR);
	if (!queue->is_output && ctx->state == CONTEXT_DRAINED)
		start_player(ctx);
	ctx->state = CONTEXT_RUNNING;
	if (queue->is_output) {
		vb2_clear_last_buffer_dequeued(v4l2_m2m_get_dst_vq(ctx->fh.m2m_ctx));
		ctx->queued = 0;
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
	queue->dev = &ctx->fh.vdev->dev;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_COPY;
	return vb2_queue_init(queue);
}

static int init_queues(void *priv, struct vb2_queue *src, struct vb2_queue *dst)
{
	return init_queue(priv, src, V4L2_BUF_TYPE_VIDEO_OUTPUT) ?:
	       init_queue(priv, dst, V4L2_BUF_TYPE_VIDEO_CAPTURE);
}

struct v4l2_m2m_ctx *vicvbs_context_init(struct context *ctx, struct v4l2_m2m_dev *m2m)
{
	mutex_init(&ctx->lock);
	INIT_WORK(&ctx->work, work);
	return v4l2_m2m_ctx_init(m2m, ctx, init_queues);
}
