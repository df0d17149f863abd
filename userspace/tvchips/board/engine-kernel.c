// SPDX-License-Identifier: GPL-2.0
/* The kernel as an engine: a board's device nodes and their queues. */
#include <errno.h>
#include <fcntl.h>
#include <linux/vicvbs.h>
#include <string.h>
#include <unistd.h>

#include "pump.h"
#include "util/util.h"

static int open_node(const struct node *node)
{
	int fd = open(node->path, O_RDWR | O_CLOEXEC);

	if (fd < 0 && errno == EACCES)
		return fail("no permission for %s: run 'sudo adduser $USER video' and log in again",
			    node->path);
	return fd < 0 ? fail_errno("cannot open %s", node->path) : fd;
}

static int request(const struct node *node, int fd, unsigned long code, void *argument)
{
	return xioctl(fd, code, argument);
}

/* Only a board with a 3D separator has these. */
static int set_stream_controls(const struct pump *pump, const struct lease *lease)
{
	struct v4l2_control ahead = { V4L2_CID_VICVBS_STREAM_LOOK_AHEAD, pump->ahead };
	struct v4l2_control threads = { V4L2_CID_VICVBS_STREAM_THREADS, pump->threads };

	if (!controls_find(&lease->controls, "main", LOOK_AHEAD_CONTROL))
		return 0;
	if (xioctl(lease->main_fd, VIDIOC_S_CTRL, &ahead))
		return fail_errno("cannot set look-ahead: the module vicvbs may be an older one");
	if (pump->threads && xioctl(lease->main_fd, VIDIOC_S_CTRL, &threads))
		return fail_errno("cannot set the threads: the module vicvbs may be an older one");
	return 0;
}

static int start(struct pump *pump, const struct lease *lease, uint32_t fourcc)
{
	struct v4l2_event_subscription frames = { .type = V4L2_EVENT_VICVBS_FRAME };
	const struct node *node = board_node(&lease->board, "main");

	pump->last.known = !xioctl(lease->main_fd, VIDIOC_SUBSCRIBE_EVENT, &frames);
	if (set_stream_controls(pump, lease))
		return -1;

	/* The main stream comes first, so that it sets the sub-picture's pace from the start. */
	if (queue_start_input(&pump->input, node, lease->main_fd, pump->main) ||
	    queue_start_result(&pump->result, node, lease->main_fd, fourcc))
		return -1;
	if (!pump->sub)
		return 0;
	return queue_start_input(&pump->inset, board_node(&lease->board, "sub"), lease->sub_fd,
				 pump->sub);
}

static void stop(struct pump *pump)
{
	queue_stop(&pump->inset);
	queue_stop(&pump->input);
	queue_stop(&pump->result);
}

static int give(struct pump *pump, bool with_sub)
{
	if (with_sub && queue_give(&pump->inset))
		return -1;
	return queue_give(&pump->input);
}

/* The event is queued ahead of its result, so this does not wait. */
static int take_verdict(struct pump *pump)
{
	struct v4l2_event_vicvbs_frame frame;
	struct v4l2_event event;

	if (!pump->last.known)
		return 0;
	if (xioctl(pump->input.fd, VIDIOC_DQEVENT, &event))
		return fail_errno("%s: cannot dequeue an event", pump->input.name);
	memcpy(&frame, event.u.data, sizeof(frame));
	verdict_set(&pump->last, frame.flags);
	return 0;
}

static const void *take(struct pump *pump, bool with_sub)
{
	const void *result = queue_take(&pump->result);

	pump->last.input = result ? queue_take(&pump->input) : NULL;
	if (!pump->last.input || take_verdict(pump) || (with_sub && !queue_take(&pump->inset)))
		return NULL;
	return result;
}

static int release(struct pump *pump)
{
	return queue_give(&pump->result);
}

static const void *take_held(struct pump *pump)
{
	struct v4l2_decoder_cmd command = { .cmd = V4L2_DEC_CMD_STOP };
	const void *result;

	if (xioctl(pump->input.fd, VIDIOC_DECODER_CMD, &command)) {
		fail_errno("%s: cannot drain", pump->input.name);
		return NULL;
	}
	result = queue_take(&pump->result);
	return !result || take_verdict(pump) ? NULL : result;
}

const struct engine_ops kernel_engine = {
	.name = "kernel",
	.open = open_node,
	.close = close,
	.request = request,
	.start = start,
	.stop = stop,
	.give = give,
	.take = take,
	.release = release,
	.drain = take_held,
};
