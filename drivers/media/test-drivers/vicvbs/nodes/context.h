/* SPDX-License-Identifier: GPL-2.0 */
/* An open file of the mem2mem node. */
#ifndef VICVBS_NODES_CONTEXT_H
#define VICVBS_NODES_CONTEXT_H

#include <media/v4l2-mem2mem.h>

#include "../player/player.h"
#include "node.h"

/* V4L2_DEC_CMD_STOP begins a drain, and the buffer with V4L2_BUF_FLAG_LAST ends it. */
enum context_state {
	CONTEXT_RUNNING,
	CONTEXT_DRAINING,
	CONTEXT_DRAINED,
};

/**
 * struct context - an open file
 * @fh:		its handle
 * @dev:	the board
 * @lock:	the lock of both queues; protects the formats
 * @input:	the OUTPUT format
 * @result:	the CAPTURE format
 * @input_is_set: the user has set @input
 * @svideo:	@input is laid out for Y and C apart
 * @uses_layout: the file is one of &vicvbs.layout_users
 * @controls:	the board's controls and its own, if it has any of its own
 * @look_ahead:	its V4L2_CID_VICVBS_STREAM_LOOK_AHEAD
 * @threads:	its V4L2_CID_VICVBS_STREAM_THREADS
 * @player:	its stream, while OUTPUT is streaming
 * @work:	plays buffers for as long as both queues have one
 * @halt:	tells @work to return
 * @expects_codec: its user takes the node for a codec
 * @state:	whether it drains; others change it only while @work is stopped
 * @held:	the timestamp and flags of the frame that look-ahead holds back
 * @queued:	OUTPUT buffers that the stream has been given
 * @drain_at:	@queued when the drain began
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
	bool svideo;
	bool uses_layout;
	struct v4l2_ctrl_handler controls;
	int look_ahead;
	unsigned int threads;
	struct vicvbs_player player;
	struct work_struct work;
	bool halt;
	bool expects_codec;
	enum context_state state;
	struct vb2_v4l2_buffer held;
	u32 queued;
	u32 drain_at;
	u32 input_sequence;
	u32 result_sequence;
};

static inline struct v4l2_pix_format *format_of(struct context *ctx, enum v4l2_buf_type type)
{
	return V4L2_TYPE_IS_OUTPUT(type) ? &ctx->input : &ctx->result;
}

static inline bool gives_pictures(const struct context *ctx)
{
	return ctx->dev->paths[TVBOARD_MAIN].plan.end == PATH_END_PICTURE;
}

extern const struct v4l2_m2m_ops vicvbs_m2m_ops;

/* Gives @ctx its queues and its worker. */
struct v4l2_m2m_ctx *vicvbs_context_init(struct context *ctx, struct v4l2_m2m_dev *m2m);
void vicvbs_context_stop_worker(struct context *ctx);

/* These need &context.lock. */
int vicvbs_context_drain(struct context *ctx);
int vicvbs_context_resume(struct context *ctx);

#endif
