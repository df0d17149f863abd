// SPDX-License-Identifier: GPL-2.0
/* A V4L2 queue of mapped buffers, used in turn. */
#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "queue.h"
#include "util/util.h"

static int request(struct queue *queue, unsigned long code, void *argument, const char *action)
{
	if (!xioctl(queue->fd, code, argument))
		return 0;
	if (errno == EBUSY)
		return fail("%s is in use by another program", queue->name);
	return fail_errno("%s: cannot %s", queue->name, action);
}

static int set_format(struct queue *queue, struct v4l2_format *format)
{
	uint32_t fourcc = format->fmt.pix.pixelformat;

	if (request(queue, VIDIOC_S_FMT, format, "set the format"))
		return -1;
	queue->format = format->fmt.pix;
	if (queue->format.pixelformat != fourcc)
		return fail("%s does not have the format %.4s", queue->name, (char *)&fourcc);
	return 0;
}

static int start(struct queue *queue)
{
	struct v4l2_requestbuffers buffers = {
		.count = QUEUE_DEPTH, .type = queue->type, .memory = V4L2_MEMORY_MMAP,
	};

	if (request(queue, VIDIOC_REQBUFS, &buffers, "get buffers"))
		return -1;
	for (unsigned int i = 0; i < QUEUE_DEPTH; i++) {
		struct v4l2_buffer buffer = { .index = i, .type = queue->type };
		void *data;

		if (request(queue, VIDIOC_QUERYBUF, &buffer, "get buffers"))
			return -1;
		data = mmap(NULL, buffer.length, PROT_READ | PROT_WRITE, MAP_SHARED, queue->fd,
			    buffer.m.offset);
		if (data == MAP_FAILED)
			return fail_errno("%s: cannot map a buffer", queue->name);
		queue->data[i] = data;
		queue->length = buffer.length;
	}
	for (int i = 0; i < QUEUE_DEPTH && !V4L2_TYPE_IS_OUTPUT(queue->type); i++)
		if (queue_give(queue))
			return -1;
	return request(queue, VIDIOC_STREAMON, &queue->type, "stream");
}

struct v4l2_pix_format queue_input_format(const struct source *source)
{
	return (struct v4l2_pix_format){
		.width = source->width,
		.height = source->height,
		.pixelformat = V4L2_PIX_FMT_Y16,
		.field = V4L2_FIELD_INTERLACED,
	};
}

int queue_check_input(const struct queue *queue, const struct source *source)
{
	if (queue->format.sizeimage == 2 * source_frame_size(source))
		return 0;
	return fail("%s does not take frames of %ux%u samples", queue->name, source->width,
		    source->height);
}

int queue_start_input(struct queue *queue, const struct node *node, int fd,
		      const struct source *source)
{
	struct v4l2_format format = {
		.type = V4L2_BUF_TYPE_VIDEO_OUTPUT,
		.fmt.pix = queue_input_format(source),
	};

	*queue = (struct queue){ .name = node->path, .fd = fd, .type = format.type };
	if (set_format(queue, &format) || queue_check_input(queue, source))
		return -1;
	return start(queue);
}

/* The size is the one that the input's format has selected. */
int queue_start_result(struct queue *queue, const struct node *node, int fd, uint32_t fourcc)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };

	*queue = (struct queue){ .name = node->path, .fd = fd, .type = format.type };
	if (request(queue, VIDIOC_G_FMT, &format, "get the format"))
		return -1;
	format.fmt.pix.pixelformat = fourcc;
	format.fmt.pix.bytesperline = 0;
	return set_format(queue, &format) ?: start(queue);
}

int queue_start_capture(struct queue *queue, const struct node *node, int fd,
			enum v4l2_buf_type type)
{
	*queue = (struct queue){ .name = node->path, .fd = fd, .type = type };
	return start(queue);
}

/* The buffers are freed too, since the board cannot change its kind of input under them. */
void queue_stop(struct queue *queue)
{
	struct v4l2_requestbuffers none = { .type = queue->type, .memory = V4L2_MEMORY_MMAP };

	if (queue->name)
		xioctl(queue->fd, VIDIOC_STREAMOFF, &queue->type);
	for (unsigned int i = 0; i < QUEUE_DEPTH; i++)
		if (queue->data[i])
			munmap(queue->data[i], queue->length);
	if (queue->name)
		xioctl(queue->fd, VIDIOC_REQBUFS, &none);
	*queue = (struct queue){};
}

int queue_read(struct queue *queue, struct source *source)
{
	return source_read(source, queue->data[queue->given % QUEUE_DEPTH],
			   queue->given ? queue->data[(queue->given - 1) % QUEUE_DEPTH] : NULL);
}

int queue_give(struct queue *queue)
{
	struct v4l2_buffer buffer = {
		.index = queue->given++ % QUEUE_DEPTH,
		.type = queue->type,
		.memory = V4L2_MEMORY_MMAP,
		.bytesused = queue->format.sizeimage,
		.field = queue->format.field,
	};

	return request(queue, VIDIOC_QBUF, &buffer, "queue a buffer");
}

const void *queue_take(struct queue *queue)
{
	struct v4l2_buffer buffer = { .type = queue->type, .memory = V4L2_MEMORY_MMAP };

	if (request(queue, VIDIOC_DQBUF, &buffer, "dequeue a buffer"))
		return NULL;
	if (buffer.flags & V4L2_BUF_FLAG_ERROR || buffer.index != queue->taken % QUEUE_DEPTH) {
		fail("%s failed on buffer %lu", queue->name, queue->taken + 1);
		return NULL;
	}
	queue->taken++;
	queue->used = buffer.bytesused;
	return queue->data[buffer.index];
}
