// SPDX-License-Identifier: GPL-2.0
/*
 * The live stream. It has no clock while samples come: each buffer is played at
 * once, and each frame is given out as it ends, wherever in a buffer that is. So
 * no delay can build up, whatever the source's rate.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "format.h"
#include "live.h"
#include "output.h"
#include "queue.h"
#include "sub.h"

/* A capture card's driver may hand over 70 ms at a time. Samples that are later have a gap. */
#define GAP_MS		200

static unsigned int stall_ms = GAP_MS;
module_param(stall_ms, uint, 0644);
MODULE_PARM_DESC(stall_ms, "Time without samples after which a live source has gone (default: 200)");

enum { LIVE_NOTHING, LIVE_SAMPLES, LIVE_PATTERN };

static struct vicvbs_live *live_of(struct vb2_queue *queue)
{
	return container_of(queue, struct vicvbs_live, node.queue);
}

static struct vicvbs_live *live_of_player(struct vicvbs_player *player)
{
	return container_of(player, struct vicvbs_live, player);
}

/* The time that a buffer of samples with this many lines lasts */
static u32 period_of(unsigned int height)
{
	return height < 625 ? VICVBS_525_FRAME_NS : NSEC_PER_SEC / 25;
}

/* When the samples that are passing were taken, or those of @frames before. */
static u64 sample_time(const struct vicvbs_live *live, unsigned int frames)
{
	unsigned int height = live->input.height;

	return vicvbs_clock_at(&live->clock, path_rows_taken(live->player.path), height) -
	       frames * period_of(height);
}

/* A viewer that has no buffer ready misses the frame, and its number. */
static void deliver(struct vicvbs_viewer *viewer, u64 time)
{
	struct vb2_v4l2_buffer *buffer;

	if (!viewer)
		return;
	buffer = vicvbs_buf_take(&viewer->node);
	if (!buffer) {
		viewer->node.sequence++;
		return;
	}
	/* Look-ahead would take the time back, where it begins. */
	viewer->stamp = max(time, viewer->stamp + NSEC_PER_USEC);
	buffer->vb2_buf.timestamp = viewer->stamp;
	viewer->fill(viewer, buffer);
	vb2_buffer_done(&buffer->vb2_buf, VB2_BUF_STATE_DONE);
}

static void frame_ended(struct vicvbs_player *player)
{
	struct vicvbs_live *live = live_of_player(player);

	deliver(live->picture, sample_time(live, player->look_ahead));
}

static void vbi_passed(struct vicvbs_player *player)
{
	struct vicvbs_live *live = live_of_player(player);

	if (!live->tap.whole)
		return;
	deliver(live->vbi, sample_time(live, 0));
	tap_clear(&live->tap);
}

/* The chips have one set of status registers, and a mem2mem stream has first claim on it. */
static bool stands_aside(struct vicvbs_player *player)
{
	struct vicvbs_live *live = live_of_player(player);

	return (live->playing != LIVE_SAMPLES && live->playing != LIVE_PATTERN) ||
	       atomic_read(&live->node.dev->streams);
}

static u32 find_std(struct vicvbs_live *live)
{
	struct path *path = live->player.path;
	v4l2_std_id lines = path_is_60hz(path) ? V4L2_STD_525_60 : V4L2_STD_625_50;
	v4l2_std_id std = live->found;

	if (!path_has_signal(path))
		return V4L2_STD_UNKNOWN;
	if (!stands_aside(&live->player) &&
	    tvboard_querystd(live->node.dev->board, TVBOARD_MAIN, &std))
		return lines;
	return (std & lines) ?: lines;
}

/* Programs restart at a source change, so colour that comes and goes is not one. */
static void set_found(struct vicvbs_live *live, u32 found)
{
	u32 old = live->found;

	if (found == old)
		return;
	WRITE_ONCE(live->found, found);
	/* Pairs with vicvbs_viewer_of(). */
	smp_store_release(&live->changes, live->changes + 1);
	if (!(found & old))
		vicvbs_live_source_changed(live->node.dev);
}

static void run(struct vicvbs_live *live, const void *samples)
{
	struct path *path = live->player.path;

	/* A viewer that has yet to come may want every bit. */
	path_expect(path, live->picture ? vicvbs_path_format(&live->picture->node.format).encoding :
					  PATH_Y216);
	path_tap(path, live->vbi ? &live->tap : NULL);
	vicvbs_player_run(&live->player, samples);
	WRITE_ONCE(live->colour, path_verdict(path).colour);
	set_found(live, find_std(live));
}

static void start(struct vicvbs_live *live, unsigned int what, const struct path_format *input)
{
	live->playing = what;
	live->input = *input;
	vicvbs_player_start(&live->player, input);
	tap_clear(&live->tap);
}

static void play_samples(struct vicvbs_live *live, struct vb2_buffer *vb)
{
	struct path_format input = vicvbs_path_format(&live->node.format);
	const void *samples = vb2_plane_vaddr(vb, 0);

	if (vb2_get_plane_payload(vb, 0) < live->node.format.sizeimage) {
		vb2_buffer_done(vb, VB2_BUF_STATE_ERROR);
		return;
	}
	vicvbs_clock_advance(&live->clock, ktime_get_ns(), period_of(input.height),
			     live->playing == LIVE_SAMPLES ? GAP_MS * NSEC_PER_MSEC : 0);
	if (live->playing != LIVE_SAMPLES) {
		start(live, LIVE_SAMPLES, &input);
		vicvbs_player_rehearse(&live->player, samples);
		tap_clear(&live->tap);
	}
	run(live, samples);
	vb2_buffer_done(vb, VB2_BUF_STATE_DONE);
	live->due = ktime_add_ms(ktime_get(), READ_ONCE(stall_ms));
}

/* The chips get an empty connector, and show what they are set to show without a signal. */
static void play_blank(struct vicvbs_live *live, const struct vicvbs_viewer *viewer)
{
	bool is_60hz = READ_ONCE(viewer->std) & V4L2_STD_525_60;
	const struct path_format input = {
		.encoding = PATH_GREY,
		.width = is_60hz ? 910 : 1135,
		.height = is_60hz ? 525 : 625,
	};

	if (live->playing != input.height) {
		start(live, input.height, &input);
		vicvbs_player_skip_rehearsal(&live->player);
	}
	vicvbs_clock_advance(&live->clock, ktime_get_ns(), period_of(input.height),
			     GAP_MS * NSEC_PER_MSEC / 2);
	run(live, NULL);
	live->due = max(ktime_add_ns(live->due, period_of(input.height)),
			ktime_sub_ms(ktime_get(), GAP_MS));
}

static bool is_playing_pattern(const struct vicvbs_live *live)
{
	struct path_format input = vicvbs_pattern_format(&live->pattern);

	return live->playing == LIVE_PATTERN && !memcmp(&input, &live->input, sizeof(input));
}

/* The pattern has no feeder to set its pace, so it keeps time as the blank frames do. */
static void play_pattern(struct vicvbs_live *live)
{
	struct path_format input = vicvbs_pattern_format(&live->pattern);
	const void *samples = vicvbs_pattern_next(&live->pattern, live->node.path->plan.svideo);
	bool runs_on = is_playing_pattern(live);

	if (!runs_on) {
		start(live, LIVE_PATTERN, &input);
		vicvbs_player_rehearse(&live->player, samples);
		tap_clear(&live->tap);
		live->due = ktime_get();
	}
	vicvbs_clock_advance(&live->clock, ktime_get_ns(), period_of(input.height),
			     runs_on ? GAP_MS * NSEC_PER_MSEC / 2 : 0);
	run(live, samples);
	live->due = max(ktime_add_ns(live->due, period_of(input.height)),
			ktime_sub_ms(ktime_get(), GAP_MS));
}

/* Without a viewer the pattern does not run. The nodes report what the chips find in one frame. */
static void probe_pattern(struct vicvbs_live *live)
{
	live->playing = LIVE_NOTHING;
	play_pattern(live);
	live->playing = LIVE_NOTHING;
}

/* Does what is due, and says whether there will be more without a new buffer or viewer. */
static bool advance(struct vicvbs_live *live, unsigned long *delay)
{
	struct vb2_v4l2_buffer *buffer = live->fed ? vicvbs_buf_take(&live->node) : NULL;
	struct vicvbs_viewer *viewer = live->picture ?: live->vbi;
	bool pattern = vicvbs_pattern_is_on(&live->pattern);
	s64 left = ktime_sub(live->due, ktime_get());

	if (buffer && pattern) {
		vb2_buffer_done(&buffer->vb2_buf, VB2_BUF_STATE_DONE);
		/* A feeder that always has a buffer ready must not hold the pattern up. */
		if (viewer && left <= 0)
			play_pattern(live);
	} else if (buffer) {
		play_samples(live, &buffer->vb2_buf);
	} else if (pattern && !viewer) {
		return false;
	} else if (left > 0) {
		*delay = nsecs_to_jiffies(left) + 1;
	} else if (pattern) {
		play_pattern(live);
	} else if (viewer) {
		play_blank(live, viewer);
	} else {
		live->playing = LIVE_NOTHING;
		set_found(live, V4L2_STD_UNKNOWN);
		return false;
	}
	return true;
}

static void work(struct work_struct *work)
{
	struct vicvbs_live *live = container_of(work, struct vicvbs_live, work.work);
	unsigned long delay = 0;

	mutex_lock(&live->lock);
	if (live->users && !live->stopped && advance(live, &delay))
		queue_delayed_work(live->node.dev->workqueue, &live->work, delay);
	mutex_unlock(&live->lock);
}

static void wake(struct vicvbs_live *live)
{
	mod_delayed_work(live->node.dev->workqueue, &live->work, 0);
}

/* read() and write() come here without the gate, so only the worker may use the chips. */
static int add_user(struct vicvbs_live *live)
{
	struct vicvbs_player *player = &live->player;

	if (!live->users) {
		int ret = vicvbs_player_alloc(player, live->node.path,
					      vicvbs_sub_player(live->node.dev->sub), 0);

		if (ret)
			return ret;
		player->vbi_passed = vbi_passed;
		player->frame_ended = frame_ended;
		player->stands_aside = stands_aside;
		live->playing = LIVE_NOTHING;
	}
	live->users++;
	if (live->playing == LIVE_NOTHING)
		live->due = ktime_get();
	wake(live);
	return 0;
}

static void remove_user(struct vicvbs_live *live)
{
	if (!--live->users)
		vicvbs_player_free(&live->player);
}

int vicvbs_live_join(struct vicvbs_viewer *viewer)
{
	struct vicvbs_live *live = viewer->live;
	int ret;

	mutex_lock(&live->lock);
	ret = add_user(live);
	if (!ret)
		*viewer->slot = viewer;
	mutex_unlock(&live->lock);
	return ret;
}

void vicvbs_live_leave(struct vicvbs_viewer *viewer)
{
	struct vicvbs_live *live = viewer->live;

	mutex_lock(&live->lock);
	*viewer->slot = NULL;
	/* The chips may not yet have followed the pattern's last change. */
	if (vicvbs_pattern_is_on(&live->pattern) && !live->picture && !live->vbi && !live->stopped)
		probe_pattern(live);
	remove_user(live);
	mutex_unlock(&live->lock);
}

static void lose_source(struct vicvbs_live *live)
{
	live->playing = LIVE_NOTHING;
	live->due = ktime_add_ns(ktime_get(), VICVBS_525_FRAME_NS);
	set_found(live, V4L2_STD_UNKNOWN);
	wake(live);
}

/* The caller has the gate and the lock. When this returns, the nodes know the pattern's lines. */
static int pattern_changed(struct vicvbs_pattern *pattern)
{
	struct vicvbs_live *live = container_of(pattern, struct vicvbs_live, pattern);
	int ret;

	if (!vicvbs_pattern_is_on(pattern)) {
		lose_source(live);
		return 0;
	}

	ret = add_user(live);
	if (ret)
		return ret;
	if (!live->picture && !live->vbi)
		probe_pattern(live);
	else if (!is_playing_pattern(live))
		play_pattern(live);
	remove_user(live);
	return 0;
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct vicvbs_live *live = live_of(vb->vb2_queue);

	vicvbs_buf_add(&live->node, vb);
	wake(live);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct vicvbs_live *live = live_of(queue);
	int ret;

	mutex_lock(&live->lock);
	ret = add_user(live);
	live->fed = !ret;
	mutex_unlock(&live->lock);
	if (ret)
		vicvbs_buf_return_all(&live->node, VB2_BUF_STATE_QUEUED);
	return ret;
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct vicvbs_live *live = live_of(queue);

	mutex_lock(&live->lock);
	live->fed = false;
	if (live->playing == LIVE_SAMPLES)
		lose_source(live);
	remove_user(live);
	mutex_unlock(&live->lock);
	vicvbs_buf_return_all(&live->node, VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VICVBS_VB2_OPS
};

static bool has_signal(struct vicvbs_node *node)
{
	return READ_ONCE(live_of(&node->queue)->found);
}

static void stop_node(struct vicvbs_node *node)
{
	struct vicvbs_live *live = live_of(&node->queue);

	mutex_lock(&live->lock);
	live->stopped = true;
	mutex_unlock(&live->lock);
}

static void free_node(struct vicvbs_node *node)
{
	struct vicvbs_live *live = live_of(&node->queue);

	cancel_delayed_work_sync(&live->work);
	vicvbs_pattern_free(&live->pattern);
	mutex_destroy(&live->lock);
	kvfree(live);
}

static const struct vicvbs_node_ops node_ops = {
	.has_signal = has_signal,
	.stop = stop_node,
	.free = free_node,
};

struct vicvbs_live *vicvbs_live_register(struct vicvbs *dev)
{
	struct vicvbs_live *live = kvzalloc(sizeof(*live), GFP_KERNEL);
	struct vicvbs_node *node;
	int ret;

	if (!live)
		return ERR_PTR(-ENOMEM);

	mutex_init(&live->lock);
	INIT_DELAYED_WORK(&live->work, work);
	node = &live->node;
	vicvbs_node_init(node, dev, TVBOARD_MAIN, KBUILD_MODNAME "-live-in", &node_ops);
	node->first_number = VICVBS_FIRST_LIVE_INPUT;
	node->vdev.device_caps = V4L2_CAP_READWRITE;
	vicvbs_try_input(node->path, &node->format);
	ret = vicvbs_pattern_init(&live->pattern, node->vdev.ctrl_handler, &live->lock,
				  pattern_changed);
	if (ret)
		return ERR_PTR(ret);
	ret = vicvbs_output_register(node, &queue_ops);
	return ret ? ERR_PTR(ret) : live;
}
