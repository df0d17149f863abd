// SPDX-License-Identifier: GPL-2.0
/* The nodes that feed a live signal to a connector each. */

#include <linux/slab.h>

#include "feed.h"
#include "format.h"
#include "output.h"
#include "queue.h"

static struct vicvbs_feed *feed_of(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_feed, node.queue);
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct vicvbs_feed *feed = feed_of(vb->vb2_queue);

	vicvbs_buf_add(&feed->node, vb);
	vicvbs_live_wake(feed->live);
}

/* The detector is a path without stages: only its sync separator runs. */
static int start_feed(struct vicvbs_feed *feed)
{
	const struct path_plan plan = { .svideo = vicvbs_node_is_svideo(&feed->node) };
	struct path_format format = vicvbs_path_format(&feed->node.format);
	int ret;

	/* Whole pages are aligned as a path needs. */
	feed->memory = kvzalloc(PAGE_ALIGN(path_size(&plan)), GFP_KERNEL_ACCOUNT);
	if (!feed->memory)
		return -ENOMEM;

	feed->detector = path_init(feed->memory, &plan, &format);
	ret = vicvbs_live_plug(feed);
	if (ret)
		kvfree(feed->memory);
	return ret;
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_feed *feed = feed_of(queue);
	int ret = start_feed(feed);

	if (ret)
		vicvbs_buf_return_all(&feed->node, VB2_BUF_STATE_QUEUED);
	return ret;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_feed *feed = feed_of(queue);

	vicvbs_live_unplug(feed);
	kvfree(feed->memory);
	vicvbs_buf_return_all(&feed->node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static bool has_signal(struct vicvbs_node *node)
{
	struct vicvbs_feed *feed = container_of(node, struct vicvbs_feed, node);
	bool found;

	mutex_lock(&feed->live->lock);
	found = feed->has_sync && ktime_before(ktime_get(), feed->stalls_at);
	mutex_unlock(&feed->live->lock);
	return found;
}

static void free_node(struct vicvbs_node *node)
{
	kfree(container_of(node, struct vicvbs_feed, node));
}

static const struct vicvbs_node_ops node_ops = {
	.has_signal = has_signal,
	.free = free_node,
};

/* The first is "vicvbs-live-in". The others have their number after that. */
static int add_feed(struct vicvbs_live *live, struct tvboard_part *connector)
{
	struct vicvbs_feed *feed = kzalloc(sizeof(*feed), GFP_KERNEL);
	char name[32] = KBUILD_MODNAME "-live-in";
	unsigned int index = live->num_feeds;
	struct vicvbs_node *node;

	if (!feed)
		return -ENOMEM;

	if (index)
		snprintf(name, sizeof(name), KBUILD_MODNAME "-live-in%u", index);
	live->feeds[live->num_feeds++] = feed;
	feed->live = live;
	node = &feed->node;
	vicvbs_node_init(node, live->dev, connector->path, name, &node_ops);
	node->connector = connector;
	node->first_number = index ? VICVBS_FIRST_OTHER_INPUT : VICVBS_FIRST_LIVE_INPUT;
	node->vdev.device_caps = V4L2_CAP_READWRITE;
	vicvbs_try_input(vicvbs_node_is_svideo(node), &node->format);
	return vicvbs_output_register(node, &queue_ops);
}

/* A connector that only the inset takes, and takes always, has the sub-picture's node already. */
int vicvbs_feeds_register(struct vicvbs_live *live)
{
	struct tvboard *board = live->dev->board;
	unsigned int paths = tvboard_input(board, TVBOARD_SUB, 1) ? TVBOARD_NUM_PATHS : 1;
	struct tvboard_part *connector;

	for (unsigned int path = 0; path < paths; path++) {
		for (unsigned int i = 0; (connector = tvboard_input(board, path, i)); i++) {
			int ret = connector->path == path ? add_feed(live, connector) : 0;

			if (ret)
				return ret;
		}
	}
	return 0;
}
