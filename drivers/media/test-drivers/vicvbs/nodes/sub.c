// SPDX-License-Identifier: GPL-2.0
/* The sub-picture's output node. Its stream belongs to the board, as a second tuner's does. */

#include <linux/slab.h>

#include "../player/player.h"
#include "../player/route.h"
#include "format.h"
#include "output.h"
#include "queue.h"
#include "sub.h"
#include "vbi.h"

/* A main stream that has played nothing for this long no longer sets the pace. */
#define MAIN_IDLE_MS	2000

/**
 * struct vicvbs_sub - the sub-picture's output node
 * @node:	the node
 * @player:	the board's one stream on the sub path; its lock protects all down to @live
 * @vbi:	the caption node, or NULL
 * @streaming:	buffers may be played
 * @connector:	the connector that the inset took when the live stream last asked
 * @live:	the format of the live signal that @player is playing, or zeros
 * @leaders:	main streams whose worker is running
 * @last_led:	when a stream last started or such a worker finished, in jiffies
 * @clock:	plays buffers while no main stream does
 * @due:	when @clock next should
 */
struct vicvbs_sub {
	struct vicvbs_node node;
	struct vicvbs_player player;
	struct vicvbs_vbi *vbi;
	bool streaming;
	struct tvboard_part *connector;
	struct path_format live;
	atomic_t leaders;
	unsigned long last_led;
	struct delayed_work clock;
	ktime_t due;
};

static struct vicvbs_sub *sub_of(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_sub, node.queue);
}

struct vicvbs_player *vicvbs_sub_player(struct vicvbs_sub *sub)
{
	return sub ? &sub->player : NULL;
}

static void vbi_passed(struct vicvbs_player *player)
{
	vicvbs_vbi_field(container_of(player, struct vicvbs_sub, player)->vbi);
}

/* Plays the next buffer, if there is one and its captions can be kept. */
void vicvbs_sub_advance(struct vicvbs_sub *sub)
{
	struct vb2_v4l2_buffer *buffer = NULL;

	/* Without a sub-picture, main streams need not wait for one another. */
	if (!READ_ONCE(sub->streaming))
		return;

	down_write(&sub->player.lock);
	if (sub->streaming && vicvbs_vbi_has_room(sub->vbi))
		buffer = vicvbs_buf_take(&sub->node);
	if (buffer) {
		struct vb2_buffer *vb = &buffer->vb2_buf;
		bool whole = vb2_get_plane_payload(vb, 0) >= sub->node.format.sizeimage;

		if (whole && vicvbs_player_play(&sub->player, vb2_plane_vaddr(vb, 0)))
			vicvbs_source_changed(sub->node.dev, TVBOARD_SUB);
		vb2_buffer_done(vb, whole ? VB2_BUF_STATE_DONE : VB2_BUF_STATE_ERROR);
	}
	up_write(&sub->player.lock);
}

/* Frame periods are not whole jiffies, so each is counted from when the last was due. */
static void wind_clock(struct vicvbs_sub *sub)
{
	u32 period = sub->node.format.height < 625 ? VICVBS_525_FRAME_NS : NSEC_PER_SEC / 25;
	ktime_t now = ktime_get();

	sub->due = max(ktime_add_ns(sub->due, period), now);
	queue_delayed_work(sub->node.dev->workqueue, &sub->clock,
			   nsecs_to_jiffies(ktime_sub(sub->due, now)));
}

/* A main stream has started, and gets time for its first buffer. */
void vicvbs_sub_expect_lead(struct vicvbs_sub *sub)
{
	if (sub)
		WRITE_ONCE(sub->last_led, jiffies);
}

void vicvbs_sub_lead(struct vicvbs_sub *sub)
{
	if (sub)
		atomic_inc(&sub->leaders);
}

void vicvbs_sub_yield(struct vicvbs_sub *sub)
{
	if (!sub)
		return;
	WRITE_ONCE(sub->last_led, jiffies);
	/* Pairs with main_sets_pace(): once the worker is seen to be done, so is the time. */
	smp_mb__before_atomic();
	atomic_dec(&sub->leaders);
}

static bool main_sets_pace(struct vicvbs_sub *sub)
{
	if (atomic_read_acquire(&sub->leaders))
		return true;
	return atomic_read(&sub->node.dev->streams) &&
	       time_is_after_jiffies(READ_ONCE(sub->last_led) + msecs_to_jiffies(MAIN_IDLE_MS));
}

static void tick(struct work_struct *work)
{
	struct vicvbs_sub *sub = container_of(work, struct vicvbs_sub, clock.work);

	if (!main_sets_pace(sub))
		vicvbs_sub_advance(sub);
	wind_clock(sub);
}

static void buf_queue(struct vb2_buffer *vb)
{
	vicvbs_buf_add(&sub_of(vb->vb2_queue)->node, vb);
}

static void start_player(struct vicvbs_sub *sub)
{
	struct path_format input = vicvbs_path_format(&sub->node.format);

	vicvbs_route(sub->node.path, VICVBS_ROUTE_BY_DRIVERS, &sub->player.plan);
	vicvbs_player_start(&sub->player, &input);
	sub->live = (struct path_format){ };
}

struct tvboard_part *vicvbs_sub_follow(struct vicvbs_sub *sub)
{
	struct tvboard_part *connector;
	struct path_plan plan;

	connector = vicvbs_route(sub->node.path, VICVBS_ROUTE_BY_PINS, &plan);
	if (connector == READ_ONCE(sub->connector))
		return connector;

	down_write(&sub->player.lock);
	WRITE_ONCE(sub->connector, connector);
	if (!sub->streaming) {
		start_player(sub);
		vicvbs_vbi_set_fed(sub->vbi, false);
	}
	up_write(&sub->player.lock);
	return connector;
}

/* A live signal cannot wait for a reader of captions. */
static void play_live(struct vicvbs_sub *sub, const struct path_format *format, const void *samples)
{
	if (!samples) {
		sub->live = (struct path_format){ };
		vicvbs_vbi_set_fed(sub->vbi, false);
		return;
	}
	if (memcmp(&sub->live, format, sizeof(*format))) {
		sub->live = *format;
		vicvbs_route(sub->node.path, VICVBS_ROUTE_BY_PINS, &sub->player.plan);
		vicvbs_player_start(&sub->player, format);
		vicvbs_vbi_set_fed(sub->vbi, true);
	}
	if (vicvbs_player_play(&sub->player, samples))
		vicvbs_source_changed(sub->node.dev, TVBOARD_SUB);
}

void vicvbs_sub_offer(struct vicvbs_sub *sub, const struct path_format *format,
		      const void *samples)
{
	down_write(&sub->player.lock);
	if (!sub->streaming)
		play_live(sub, format, samples);
	up_write(&sub->player.lock);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_sub *sub = sub_of(queue);

	down_write(&sub->player.lock);
	start_player(sub);
	WRITE_ONCE(sub->streaming, true);
	vicvbs_vbi_set_fed(sub->vbi, true);
	up_write(&sub->player.lock);

	vicvbs_sub_expect_lead(sub);
	sub->due = ktime_get();
	wind_clock(sub);
	return 0;
}

/* The field memories keep the last picture. */
static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_sub *sub = sub_of(queue);

	cancel_delayed_work_sync(&sub->clock);
	down_write(&sub->player.lock);
	WRITE_ONCE(sub->streaming, false);
	vicvbs_vbi_set_fed(sub->vbi, false);
	up_write(&sub->player.lock);
	vicvbs_buf_return_all(&sub->node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static void stop_node(struct vicvbs_node *node)
{
	cancel_delayed_work_sync(&container_of(node, struct vicvbs_sub, node)->clock);
}

static void free_node(struct vicvbs_node *node)
{
	struct vicvbs_sub *sub = container_of(node, struct vicvbs_sub, node);

	vicvbs_player_free(&sub->player);
	kfree(sub);
}

static const struct vicvbs_node_ops node_ops = {
	.stop = stop_node,
	.free = free_node,
};

/* The PIP chips draw frames and blank insets before any sub-picture has been played. */
int vicvbs_sub_register(struct vicvbs *dev)
{
	struct vicvbs_sub *sub = kzalloc(sizeof(*sub), GFP_KERNEL);
	struct vicvbs_node *node;
	int ret;

	if (!sub)
		return -ENOMEM;

	dev->sub = sub;
	node = &sub->node;
	INIT_DELAYED_WORK(&sub->clock, tick);
	vicvbs_node_init(node, dev, TVBOARD_SUB, KBUILD_MODNAME "-sub", &node_ops);
	ret = vicvbs_player_alloc(&sub->player, node->path, NULL, 0);
	if (ret)
		return ret;

	sub->player.vbi_passed = vbi_passed;
	sub->connector = vicvbs_node_connector(node);
	vicvbs_try_input(vicvbs_node_is_svideo(node), &node->format);
	start_player(sub);

	ret = vicvbs_output_register(node, &queue_ops);
	if (ret)
		return ret;

	sub->vbi = vicvbs_vbi_register(dev, &sub->player.lock);
	return PTR_ERR_OR_ZERO(sub->vbi);
}
