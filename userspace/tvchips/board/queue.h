/* SPDX-License-Identifier: GPL-2.0 */
/* A V4L2 queue of mapped buffers, used in turn. */
#ifndef TVCHIPS_QUEUE_H
#define TVCHIPS_QUEUE_H

#include "board.h"
#include "capture/source.h"

#define QUEUE_DEPTH	4

/**
 * struct queue - one direction of a node
 * @name:	the node's file, for messages
 * @fd:		the node, open
 * @type:	the direction
 * @format:	what its buffers hold
 * @data:	the buffers
 * @length:	bytes in each
 * @given:	buffers handed to the device so far
 * @taken:	buffers that have come back
 * @used:	bytes in the last of those
 *
 * The embedded engine fills in the format and the buffers itself, and has no node.
 */
struct queue {
	const char *name;
	int fd;
	enum v4l2_buf_type type;
	struct v4l2_pix_format format;
	void *data[QUEUE_DEPTH];
	size_t length;
	unsigned long given;
	unsigned long taken;
	size_t used;
};

/* The format to ask for, and the check that &queue.format has become one that @source fits. */
struct v4l2_pix_format queue_input_format(const struct source *source);
int queue_check_input(const struct queue *queue, const struct source *source);

/* These set the format, map the buffers and start the stream. */
int queue_start_input(struct queue *queue, const struct node *node, int fd,
		      const struct source *source);
int queue_start_result(struct queue *queue, const struct node *node, int fd, uint32_t fourcc);

/* Keeps the format. All buffers are handed to the device. */
int queue_start_capture(struct queue *queue, const struct node *node, int fd,
			enum v4l2_buf_type type);

/* Leaves the node open. Stopping zeroes does nothing. */
void queue_stop(struct queue *queue);

/* Fills the next buffer from @source. Returns as source_read(). */
int queue_read(struct queue *queue, struct source *source);

int queue_give(struct queue *queue);

/* Waits for the oldest buffer. */
const void *queue_take(struct queue *queue);

#endif
