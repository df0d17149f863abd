// SPDX-License-Identifier: GPL-2.0
/* What all buffer queues do alike. */

#include <linux/dma-buf.h>
#include <linux/dma-resv.h>
#include <linux/module.h>

#include "budget.h"
#include "node.h"
#include "queue.h"

#define MAX_BUFFER	(16 << 20)

/* A wait for fences looks this often whether the board is going. */
#define FENCE_WAIT_MS	50

/* @format says how large the buffers must be. &vb2_queue.dev is to be the node's device. */
void vicvbs_queue_fill(struct vb2_queue *queue, enum v4l2_buf_type type, const struct vb2_ops *ops,
		       struct mutex *lock, struct v4l2_pix_format *format)
{
	queue->type = type;
	queue->io_modes = VB2_MMAP | VB2_USERPTR | VB2_DMABUF;
	queue->drv_priv = format;
	queue->buf_struct_size = sizeof(struct vicvbs_buffer);
	queue->ops = ops;
	queue->mem_ops = &vicvbs_budget_memops;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
	queue->lock = lock;
}

int vicvbs_queue_setup(struct vb2_queue *queue, unsigned int *num_buffers,
		       unsigned int *num_planes, unsigned int sizes[], struct device *devs[])
{
	const struct v4l2_pix_format *format = vb2_get_drv_priv(queue);
	unsigned int size = format->sizeimage;

	/* read() and write() ask for one, and would lose the frames that pass while it is away. */
	if (vb2_fileio_is_active(queue))
		*num_buffers = VICVBS_FILEIO_BUFFERS;
	if (*num_planes)
		return sizes[0] < size || sizes[0] > MAX_BUFFER ? -EINVAL : 0;
	*num_planes = 1;
	sizes[0] = size;
	return 0;
}

/* DMA-BUF names an access by where its data go: what the CPU writes is for the device. */
static enum dma_data_direction cpu_access(const struct vb2_buffer *vb)
{
	return V4L2_TYPE_IS_CAPTURE(vb->type) ? DMA_TO_DEVICE : DMA_FROM_DEVICE;
}

/* The caller holds the gate, and a fence may never signal. So unbinding must end the wait. */
static int wait_for_fences(struct vb2_buffer *vb)
{
	struct vicvbs_node *node = container_of(vb->vb2_queue->dev, struct vicvbs_node, vdev.dev);
	enum dma_resv_usage usage = dma_resv_usage_rw(V4L2_TYPE_IS_CAPTURE(vb->type));
	long left;

	do {
		if (READ_ONCE(node->dev->gone))
			return -ENODEV;
		left = dma_resv_wait_timeout(vb->planes[0].dbuf->resv, usage, true,
					     msecs_to_jiffies(FENCE_WAIT_MS));
	} while (!left);
	return min(left, 0L);
}

/* The CPU may use a buffer from here until vicvbs_buf_finish(). */
int vicvbs_buf_prepare(struct vb2_buffer *vb)
{
	const struct v4l2_pix_format *format = vb2_get_drv_priv(vb->vb2_queue);
	unsigned int size = format->sizeimage;
	void *memory = vb2_plane_vaddr(vb, 0);
	int ret;

	if (vb2_plane_size(vb, 0) < size || !memory || !IS_ALIGNED((unsigned long)memory, 2))
		return -EINVAL;

	to_vb2_v4l2_buffer(vb)->field = format->field;
	/* write() queues only full buffers, but their payload is lost on the way here. */
	if (V4L2_TYPE_IS_CAPTURE(vb->type) || vb2_fileio_is_active(vb->vb2_queue))
		vb2_set_plane_payload(vb, 0, size);

	if (vb->memory != VB2_MEMORY_DMABUF)
		return 0;

	ret = wait_for_fences(vb);
	if (ret)
		return ret;
	return dma_buf_begin_cpu_access(vb->planes[0].dbuf, cpu_access(vb));
}

void vicvbs_buf_finish(struct vb2_buffer *vb)
{
	if (vb->memory == VB2_MEMORY_DMABUF)
		dma_buf_end_cpu_access(vb->planes[0].dbuf, cpu_access(vb));
}

void vicvbs_buf_add(struct vicvbs_node *node, struct vb2_buffer *vb)
{
	spin_lock(&node->buffers_lock);
	list_add_tail(&to_vicvbs_buffer(vb)->m2m.list, &node->buffers);
	spin_unlock(&node->buffers_lock);
}

/* Gives the oldest buffer on @node's own queue, numbered and stamped, or NULL. */
struct vb2_v4l2_buffer *vicvbs_buf_take(struct vicvbs_node *node)
{
	struct v4l2_m2m_buffer *buffer;

	spin_lock(&node->buffers_lock);
	buffer = list_first_entry_or_null(&node->buffers, struct v4l2_m2m_buffer, list);
	if (buffer) {
		list_del(&buffer->list);
		buffer->vb.sequence = node->sequence++;
		buffer->vb.vb2_buf.timestamp = ktime_get_ns();
	}
	spin_unlock(&node->buffers_lock);
	return buffer ? &buffer->vb : NULL;
}

void vicvbs_buf_return_all(struct vicvbs_node *node, enum vb2_buffer_state state)
{
	struct vb2_v4l2_buffer *buffer;

	while ((buffer = vicvbs_buf_take(node)))
		vb2_buffer_done(&buffer->vb2_buf, state);
	node->sequence = 0;
}

TVCHIPS_IMPORT_NS(DMA_BUF);
