// SPDX-License-Identifier: GPL-2.0
/* Reads a board's VBI node, while a file is played or a stream runs. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "listener.h"
#include "pump.h"
#include "rawcaptions.h"
#include "util/interrupt.h"
#include "util/util.h"

/**
 * struct listener - a VBI node and what is made of its data
 * @node:	the node
 * @fd:		the node, open, or -1
 * @queue:	its buffers
 * @captions:	the decoder
 */
struct listener {
	struct node node;
	int fd;
	struct queue queue;
	struct captions *captions;
};

static int listen_to(struct listener *listener, const struct node *node)
{
	struct v4l2_format format = {
		.type = V4L2_BUF_TYPE_SLICED_VBI_CAPTURE,
		.fmt.sliced.service_set = V4L2_SLICED_CAPTION_525,
	};

	listener->node = *node;
	listener->fd = node_open(node);
	if (listener->fd < 0)
		return -1;
	if (xioctl(listener->fd, VIDIOC_S_FMT, &format))
		return fail_errno("%s gives no sliced captions", node->path);
	return queue_start_capture(&listener->queue, &listener->node, listener->fd, format.type);
}

/* Takes the frames that are ready. Returns 0 once none has come for @wait_ms. */
static int take_ready(struct listener *listener, int wait_ms)
{
	struct pollfd ready = { .fd = listener->fd, .events = POLLIN };

	while (!interrupted() && poll(&ready, 1, wait_ms) > 0) {
		const struct v4l2_sliced_vbi_data *lines = queue_take(&listener->queue);

		if (!lines)
			return -1;
		captions_frame(listener->captions, lines, listener->queue.used / sizeof(*lines));
		if (queue_give(&listener->queue))
			return -1;
		if (ferror(stdout))
			return fail("cannot write standard output");
	}
	return 0;
}

static int consume(void *listener, const void *picture)
{
	return take_ready(listener, 0);
}

static int read_nothing(struct source *source, uint16_t *frame, const uint16_t *previous)
{
	return 1;
}

/* Only the board itself can tell, so it is made for a moment. */
static int would_have_slicer(const char *name)
{
	struct board board;
	int made = board_make(&board, name, "");

	if (made > 0)
		board_remove(board.name);
	return made < 0 ? -1 : !!board_node(&board, "vbi");
}

/* Whether the board @name has a slicer chip, or with NULL any that is present; -1 on error. */
static int has_slicer(const char *name)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	size_t count = boards_find(boards, NULL);
	bool present = !name, found = false;

	for (const struct board *board = boards; board < boards + count; board++) {
		if (name && !board_is(board, name))
			continue;
		present = true;
		found = found || board_node(board, "vbi");
	}
	free(boards);
	if (!present && strchr(name, '/'))
		return fail("%s is no board's node; 'tvchips boards' lists them", name);
	return present ? found : would_have_slicer(name);
}

/* The slicer sees the sub-picture, which runs at full speed only beside a main stream. */
static int play(struct listener *listener, struct source *source, const char *board)
{
	struct source empty = {
		.num_planes = 1, .width = source->width, .lines = 525, .height = 525,
		.read = read_nothing,
	};
	struct need need = { .name = board, .sub = source, .captions = true };
	struct pump pump = { .main = &empty, .sub = source, .limit = -1, .sub_decides = true };
	struct lease lease;
	int status;

	if (source->lines != 525)
		return fail("%s has 625 lines; captions are on line 21 of 525",
			    source->planes[0].name);
	interrupt_catch();
	status = has_slicer(board);
	if (status <= 0)
		return status ?: rawcaptions_read(listener->captions, source);
	status = lease_take(&lease, &need) ?: pump_start(&pump, &lease, V4L2_PIX_FMT_NV12) ?:
		 listen_to(listener, board_node(&lease.board, "vbi")) ?:
		 pump_run(&pump, consume, listener);
	/* The end of the stream releases its last field. */
	pump_stop(&pump);
	status = status ?: take_ready(listener, 0);
	queue_stop(&listener->queue);
	lease_end(&lease);
	return status;
}

static bool is_raw(const struct node *node)
{
	int fd = open(node->path, O_RDWR | O_CLOEXEC);
	struct v4l2_capability cap = {};

	if (fd >= 0) {
		xioctl(fd, VIDIOC_QUERYCAP, &cap);
		close(fd);
	}
	return cap.device_caps & V4L2_CAP_VBI_CAPTURE &&
	       !(cap.device_caps & V4L2_CAP_SLICED_VBI_CAPTURE);
}

static int follow(struct listener *listener, const char *name)
{
	const struct node *found;
	struct node node = {};
	struct board board;
	int status;

	if (name && strstr(name, "/vbi")) {
		snprintf(node.path, sizeof(node.path), "%s", name);
	} else {
		if (board_get(&board, name))
			return -1;
		found = board_node(&board, "vbi") ?: board_node(&board, "live-vbi");
		if (!found)
			return fail("the board %s has no VBI node", board.name);
		node = *found;
	}
	interrupt_catch();
	if (is_raw(&node))
		return rawcaptions_follow(listener->captions, node.path);
	status = listen_to(listener, &node);
	while (!status && !interrupted())
		status = take_ready(listener, 1000);
	queue_stop(&listener->queue);
	return status;
}

int listener_run(struct captions *captions, struct source *source, const char *board)
{
	struct listener listener = { .fd = -1, .captions = captions };
	int status = source ? play(&listener, source, board) : follow(&listener, board);

	if (listener.fd >= 0)
		close(listener.fd);
	return status;
}
