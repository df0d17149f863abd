/* SPDX-License-Identifier: GPL-2.0 */
/* What all buffer queues do alike. */
#ifndef VICVBS_NODES_QUEUE_H
#define VICVBS_NODES_QUEUE_H

#include <media/tvchips/compat.h>
#include <media/videobuf2-v4l2.h>

struct vicvbs_node;

void vicvbs_queue_fill(struct vb2_queue *queue, enum v4l2_buf_type type, const struct vb2_ops *ops,
		       struct mutex *lock, struct v4l2_pix_format *format);
int vicvbs_queue_setup(struct vb2_queue *queue, unsigned int *num_buffers,
		       unsigned int *num_planes, unsigned int sizes[], struct device *devs[]);
int vicvbs_buf_prepare(struct vb2_buffer *vb);
void vicvbs_buf_finish(struct vb2_buffer *vb);
void vicvbs_buf_add(struct vicvbs_node *node, struct vb2_buffer *vb);
struct vb2_v4l2_buffer *vicvbs_buf_take(struct vicvbs_node *node);
void vicvbs_buf_return_all(struct vicvbs_node *node, enum vb2_buffer_state state);

#define VICVBS_VB2_OPS \
	.queue_setup = vicvbs_queue_setup, \
	.buf_prepare = vicvbs_buf_prepare, \
	.buf_finish = vicvbs_buf_finish, \
	TVCHIPS_VB2_WAIT_OPS

#endif
