// SPDX-License-Identifier: GPL-2.0
/*
 * The live stream. It has no clock while samples come: each buffer is played at
 * once, and each frame is given out as it ends, wherever in a buffer that is. So
 * no delay can build up, whatever the source's rate.
 *
 * Every connector may be fed. The selectors' pins say which signal becomes the
 * main picture and which the inset; the others are only watched for sync.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "../player/fpu.h"
#include "../player/route.h"
#include "format.h"
#include "live.h"
#include "queue.h"
#include "sub.h"

/* A capture card's driver may hand over 70 ms at a time. Samples that are later have a gap. */
#define GAP_MS		200

static unsigned int stall_ms = GAP_MS;
module_param(stall_ms, uint, 0644);
MODULE_PARM_DESC(stall_ms, "Time without samples after which a live source has gone (default: 200)");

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
	       atomic_read(&live->dev->streams);
}

static u32 find_std(struct vicvbs_live *live)
{
	struct path *path = live->player.path;
	v4l2_std_id lines = path_is_60hz(path) ? V4L2_STD_525_60 : V4L2_STD_625_50;
	v4l2_std_id std = live->found;

	if (!path_has_signal(path))
		return V4L2_STD_UNKNOWN;
	if (!stands_aside(&live->player) && tvboard_querystd(live->dev->board, TVBOARD_MAIN, &std))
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
		vicvbs_live_source_changed(live->dev);
}

/* Gives the inset a buffer from @connector, or the end of its signal, if it takes that one. */
static void offer_inset(struct vicvbs_live *live, const struct tvboard_part *connector,
			const struct path_format *format, const void *samples)
{
	if (connector && connector == live->inset)
		vicvbs_sub_offer(live->dev->sub, format, samples);
}

static void run(struct vicvbs_live *live, const void *samples)
{
	struct path *path = live->player.path;

	if (samples)
		offer_inset(live, live->connector, &live->input, samples);

	/* A viewer that has yet to come may want every bit. */
	path_expect(path, live->picture ? vicvbs_path_format(&live->picture->node.format).encoding :
					  PATH_Y216);
	path_tap(path, live->vbi ? &live->tap : NULL);
	vicvbs_player_run(&live->player, samples);
	WRITE_ONCE(live->colour, path_verdict(path).colour);
	set_found(live, find_std(live));
}

static bool is_playing(const struct vicvbs_live *live, enum vicvbs_live_source what,
		       const struct path_format *input)
{
	return live->playing == what && !memcmp(input, &live->input, sizeof(*input));
}

/* Begins a stream, and locks it to @samples unless they are NULL. */
static void start(struct vicvbs_live *live, enum vicvbs_live_source what,
		  const struct path_format *input, const void *samples)
{
	live->playing = what;
	live->input = *input;
	vicvbs_player_start(&live->player, input);
	if (samples)
		vicvbs_player_rehearse(&live->player, samples);
	else
		vicvbs_player_skip_rehearsal(&live->player);
	tap_clear(&live->tap);
}

/* The node of the connector that the main picture takes, if that is streaming. */
static struct vicvbs_feed *main_feed(struct vicvbs_live *live)
{
	for (unsigned int i = 0; i < live->num_feeds; i++)
		if (live->feeds[i]->streaming && live->feeds[i]->node.connector == live->connector)
			return live->feeds[i];
	return NULL;
}

/*
 * After a switch the stream starts again with the new input's next buffer. It waits
 * for that as it would have, so that a viewer sees no loss of signal in between.
 */
static void follow_route(struct vicvbs_live *live)
{
	struct tvboard_part *connector;
	struct vicvbs_feed *feed;
	struct path_plan plan;

	live->inset = live->dev->sub ? vicvbs_sub_follow(live->dev->sub) : NULL;
	connector = vicvbs_route(live->player.wiring, VICVBS_ROUTE_BY_PINS, &plan);
	if (connector == live->connector && !memcmp(&plan, &live->player.plan, sizeof(plan)))
		return;

	live->connector = connector;
	memcpy(&live->player.plan, &plan, sizeof(plan));
	live->playing = LIVE_NOTHING;
	live->due = ktime_get();
	feed = main_feed(live);
	if (feed && !vicvbs_pattern_is_on(&live->pattern))
		live->due = max(live->due, feed->stalls_at);
}

static void play_samples(struct vicvbs_live *live, const struct path_format *input,
			 const void *samples)
{
	bool runs_on = is_playing(live, LIVE_SAMPLES, input);

	vicvbs_clock_advance(&live->clock, ktime_get_ns(), period_of(input->height),
			     runs_on ? GAP_MS * NSEC_PER_MSEC : 0);
	if (!runs_on)
		start(live, LIVE_SAMPLES, input, samples);
	run(live, samples);
	live->due = ktime_add_ms(ktime_get(), READ_ONCE(stall_ms));
}

/* Sets &vicvbs_feed.has_sync from a buffer that no decoder sees. */
static void detect_sync(struct vicvbs_feed *feed, const void *samples)
{
	enum path_event event;

	path_feed(feed->detector, samples, false);
	do {
		vicvbs_fpu_begin();
		event = path_step(feed->detector);
		vicvbs_fpu_end();
		cond_resched();
	} while (event != PATH_DONE);
	feed->has_sync = path_has_signal(feed->detector);
}

/* Takes the oldest buffer of @feed, and returns false if it has none. */
static bool take_buffer(struct vicvbs_live *live, struct vicvbs_feed *feed)
{
	struct vb2_v4l2_buffer *buffer = feed->streaming ? vicvbs_buf_take(&feed->node) : NULL;
	struct path_format input;
	const void *samples;

	if (!buffer)
		return false;
	if (vb2_get_plane_payload(&buffer->vb2_buf, 0) < feed->node.format.sizeimage) {
		vb2_buffer_done(&buffer->vb2_buf, VB2_BUF_STATE_ERROR);
		return true;
	}

	input = vicvbs_path_format(&feed->node.format);
	samples = vb2_plane_vaddr(&buffer->vb2_buf, 0);
	if (feed->node.connector != live->connector) {
		detect_sync(feed, samples);
		offer_inset(live, feed->node.connector, &input, samples);
	} else if (!vicvbs_pattern_is_on(&live->pattern)) {
		play_samples(live, &input, samples);
		feed->has_sync = path_has_signal(live->player.path);
	}
	feed->stalls_at = ktime_add_ms(ktime_get(), READ_ONCE(stall_ms));
	vb2_buffer_done(&buffer->vb2_buf, VB2_BUF_STATE_DONE);
	return true;
}

/* Plays a frame that has no feeder to set its pace, and notes when the next is due. */
static void play_timed(struct vicvbs_live *live, enum vicvbs_live_source what,
		       const struct path_format *input, const void *samples)
{
	bool runs_on = is_playing(live, what, input);

	if (!runs_on) {
		start(live, what, input, samples);
		live->due = ktime_get();
	}
	vicvbs_clock_advance(&live->clock, ktime_get_ns(), period_of(input->height),
			     runs_on ? GAP_MS * NSEC_PER_MSEC / 2 : 0);
	run(live, samples);
	live->due = max(ktime_add_ns(live->due, period_of(input->height)),
			ktime_sub_ms(ktime_get(), GAP_MS));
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

	play_timed(live, LIVE_BLANK, &input, NULL);
}

static void play_pattern(struct vicvbs_live *live)
{
	struct path_format input = vicvbs_pattern_format(&live->pattern);

	follow_route(live);
	play_timed(live, LIVE_PATTERN, &input,
		   vicvbs_pattern_next(&live->pattern, live->player.plan.svideo));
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
	struct vicvbs_viewer *viewer = live->picture ?: live->vbi;
	bool pattern = vicvbs_pattern_is_on(&live->pattern);
	bool took = false;
	s64 left;

	follow_route(live);
	for (unsigned int i = 0; i < live->num_feeds; i++)
		took |= take_buffer(live, live->feeds[i]);

	if (pattern && !viewer)
		return took;

	left = ktime_sub(live->due, ktime_get());
	if (left > 0) {
		*delay = took ? 0 : nsecs_to_jiffies(left) + 1;
	} else if (pattern) {
		play_pattern(live);
	} else if (viewer) {
		play_blank(live, viewer);
	} else {
		live->playing = LIVE_NOTHING;
		set_found(live, V4L2_STD_UNKNOWN);
		return took;
	}
	return true;
}

static void work(struct work_struct *work)
{
	struct vicvbs_live *live = container_of(work, struct vicvbs_live, work.work);
	unsigned long delay = 0;

	mutex_lock(&live->lock);
	if (live->users && !live->stopped && advance(live, &delay))
		queue_delayed_work(live->dev->workqueue, &live->work, delay);
	mutex_unlock(&live->lock);
}

void vicvbs_live_wake(struct vicvbs_live *live)
{
	mod_delayed_work(live->dev->workqueue, &live->work, 0);
}

/* read() and write() come here without the gate, so only the worker may use the chips. */
static int add_user(struct vicvbs_live *live)
{
	struct vicvbs_player *player = &live->player;

	if (!live->users) {
		int ret = vicvbs_player_alloc(player, &live->dev->paths[TVBOARD_MAIN],
					      vicvbs_sub_player(live->dev->sub), 0);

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
	vicvbs_live_wake(live);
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
	vicvbs_live_wake(live);
}

/* The caller has the gate and the lock. When this returns, the nodes know the pattern's lines. */
static int pattern_changed(struct vicvbs_pattern *pattern)
{
	struct vicvbs_live *live = container_of(pattern, struct vicvbs_live, pattern);
	struct path_format input = vicvbs_pattern_format(pattern);
	int ret;

	if (!vicvbs_pattern_is_on(pattern)) {
		offer_inset(live, live->connector, NULL, NULL);
		lose_source(live);
		return 0;
	}

	ret = add_user(live);
	if (ret)
		return ret;
	if (!live->picture && !live->vbi)
		probe_pattern(live);
	else if (!is_playing(live, LIVE_PATTERN, &input))
		play_pattern(live);
	remove_user(live);
	return 0;
}

int vicvbs_live_plug(struct vicvbs_feed *feed)
{
	struct vicvbs_live *live = feed->live;
	int ret;

	mutex_lock(&live->lock);
	ret = add_user(live);
	feed->streaming = !ret;
	mutex_unlock(&live->lock);
	return ret;
}

void vicvbs_live_unplug(struct vicvbs_feed *feed)
{
	struct vicvbs_live *live = feed->live;

	mutex_lock(&live->lock);
	if (feed == main_feed(live) && !vicvbs_pattern_is_on(&live->pattern) &&
	    live->playing != LIVE_BLANK)
		lose_source(live);
	if (!live->stopped)
		offer_inset(live, feed->node.connector, NULL, NULL);
	feed->streaming = false;
	feed->has_sync = false;
	feed->stalls_at = 0;
	remove_user(live);
	mutex_unlock(&live->lock);
}

/* The chips are about to go. */
void vicvbs_live_stop(struct vicvbs_live *live)
{
	mutex_lock(&live->lock);
	live->stopped = true;
	mutex_unlock(&live->lock);
}

static void free_live(struct vicvbs_live *live)
{
	cancel_delayed_work_sync(&live->work);
	vicvbs_pattern_free(&live->pattern);
	mutex_destroy(&live->lock);
	kvfree(live);
}

/* Sets &vicvbs.live, which is freed with the nodes even if this fails. */
int vicvbs_live_create(struct vicvbs *dev)
{
	struct vicvbs_live *live = kvzalloc(sizeof(*live), GFP_KERNEL);

	if (!live)
		return -ENOMEM;

	dev->live = live;
	dev->free_live = free_live;
	live->dev = dev;
	mutex_init(&live->lock);
	INIT_DELAYED_WORK(&live->work, work);
	return vicvbs_pattern_init(&live->pattern, &dev->controls[TVBOARD_MAIN].all, &live->lock,
				   pattern_changed);
}
