// SPDX-License-Identifier: GPL-2.0
/* Reads a board's VBI node, while a file is played or a stream runs. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dts.h"
#include "engine/engine.h"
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

	if (board_embed(&board, name))
		return -1;
	engine_close(board.embedded);
	return !!board_node(&board, "vbi");
}

/*
 * Whether to play through a slicer chip, or -1 on error: that of the board that is named,
 * or else one that is present, or else a shipped board's if an engine is named.
 */
static int has_slicer(const struct need *need)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	size_t count = need->engine == &embedded_engine ? 0 : boards_find_free(boards, NULL);
	const char *name = need->name;
	bool present = false, found = false;

	for (const struct board *board = boards; board < boards + count; board++) {
		if (name && !board_is(board, name))
			continue;
		present = true;
		found = found || board_node(board, "vbi");
	}
	free(boards);
	if (!name)
		return found || need->engine;
	if (present)
		return found;
	/* lease_take() says what is wrong with a path that is no board's. */
	return strchr(name, '/') && !dts_is_file(name) ? 1 : would_have_slicer(name);
}

/* The slicer sees the sub-picture, which runs at full speed only beside a main stream. */
static int slice_in_kernel(struct listener *listener, const struct lease *lease,
			   struct source *source)
{
	struct source empty = {
		.num_planes = 1, .width = source->width, .lines = 525, .height = 525,
		.read = read_nothing,
	};
	struct pump pump = { .main = &empty, .sub = source, .limit = -1, .sub_decides = true };
	int status = pump_start(&pump, lease, V4L2_PIX_FMT_NV12);

	if (!status)
		status = listen_to(listener, board_node(&lease->board, "vbi"));
	if (!status)
		status = pump_run(&pump, consume, listener);
	/* The end of the stream releases its last field. */
	pump_stop(&pump);
	if (!status)
		status = take_ready(listener, 0);
	queue_stop(&listener->queue);
	return status;
}

static void take_sliced(void *captions, const struct v4l2_sliced_vbi_data *lines)
{
	captions_frame(captions, lines, 2);
}

static int slice_embedded(struct captions *captions, struct engine_board *board,
			  struct source *source)
{
	struct queue queue = { .name = "the board", .format = queue_input_format(source) };
	int status;

	engine_start_sub(board, &queue.format, take_sliced, captions);
	status = queue_check_input(&queue, source);
	for (unsigned int i = 0; i < QUEUE_DEPTH; i++)
		queue.data[i] = xalloc_pages(queue.format.sizeimage);

	while (!status && !interrupted() && (status = queue_read(&queue, source)) > 0) {
		engine_play_sub(board, queue.data[queue.given++ % QUEUE_DEPTH]);
		status = ferror(stdout) ? fail("cannot write standard output") : 0;
	}
	engine_stop_sub(board);
	for (unsigned int i = 0; i < QUEUE_DEPTH; i++)
		free(queue.data[i]);
	return status;
}

static int play(struct listener *listener, const struct need *need)
{
	struct source *source = need->sub;
	struct lease lease;
	int status;

	if (source->lines != 525)
		return fail("%s has 625 lines; captions are on line 21 of 525",
			    source->planes[0].name);
	interrupt_catch();
	status = has_slicer(need);
	if (status < 0)
		return -1;
	if (!status)
		return rawcaptions_read(listener->captions, source);

	status = lease_take(&lease, need);
	if (!status && lease.board.embedded)
		status = slice_embedded(listener->captions, lease.board.embedded, source);
	else if (!status)
		status = slice_in_kernel(listener, &lease, source);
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
	struct node node = { .engine = &kernel_engine };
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

int listener_run(struct captions *captions, const struct need *need)
{
	struct listener listener = { .fd = -1, .captions = captions };
	int status = need->sub ? play(&listener, need) : follow(&listener, need->name);

	if (listener.fd >= 0)
		close(listener.fd);
	return status;
}
