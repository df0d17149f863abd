// SPDX-License-Identifier: GPL-2.0
/* Plays buffers through a path, and joins the path to the chips' registers between fields. */

#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/vicvbs.h>

#include "../bus/bus.h"
#include "fpu.h"
#include "player.h"
#include "threads.h"

/* The drivers may restore a reset chip, then find the field rate, and then the colour system. */
#define MAX_ATTEMPTS	4

static enum chip_setup setup_of(const struct vicvbs_player *player)
{
	const struct vicvbs_path *wiring = player->wiring;
	enum chip_setup setup = READ_ONCE(wiring->setup);

	if (setup == CHIP_SETUP_AUTO &&
	    READ_ONCE(wiring->board->std[wiring->id]) == V4L2_STD_NTSC_M_JP)
		return CHIP_SETUP_NONE;
	return setup;
}

/* The registers and pins of stage @index's chip as they are now. A board part has only pins. */
static struct chip_config config_of(const struct vicvbs_player *player, unsigned int index)
{
	const struct vicvbs_path *wiring = player->wiring;
	const struct chip_model *model = wiring->plan.stages[index].model;
	struct chip_config config = { };

	if (wiring->chips[index]) {
		vicvbs_chip_get_config(wiring->chips[index], &config);
		return config;
	}
	for (unsigned int i = 0; i < model->num_pins; i++) {
		config.pins[i] = READ_ONCE(wiring->pins[index][i]);
		if (model->pins[i].id == V4L2_CID_VICVBS_LOOK_AHEAD && player->rehearsed)
			config.pins[i] = player->look_ahead;
	}
	return config;
}

static bool lags_chips(const struct vicvbs_player *player)
{
	for (unsigned int i = 0; i < player->wiring->plan.num_stages; i++) {
		struct chip_config config = config_of(player, i);

		if (path_lags(player->path, i, &config, setup_of(player)))
			return true;
	}
	return false;
}

/* Gives the stages their chips' registers, and says whether any were new. */
static bool latch(struct vicvbs_player *player)
{
	enum chip_setup setup = setup_of(player);
	bool changed = false;

	for (unsigned int i = 0; i < player->wiring->plan.num_stages; i++) {
		struct chip_config config = config_of(player, i);

		changed |= path_latch(player->path, i, &config, setup);
	}
	return changed;
}

static bool stands_aside(struct vicvbs_player *player)
{
	return player->stands_aside && player->stands_aside(player);
}

/* A PIP chip draws in the main picture's fields, whether or not a sub-picture is arriving. */
static void lead_inset(struct vicvbs_player *player)
{
	struct vicvbs_player *inset = player->inset;
	bool lags;

	if (!inset || stands_aside(player))
		return;

	/* Writing stops the other main streams, and is seldom needed. */
	down_read(&inset->lock);
	lags = path_insets_lag(player->path) || lags_chips(inset);
	up_read(&inset->lock);
	if (!lags)
		return;

	down_write(&inset->lock);
	path_lead_insets(player->path);
	latch(inset);
	up_write(&inset->lock);
}

/* Between two fields. Says whether the stream's own stages have new registers. */
static bool latch_field(struct vicvbs_player *player)
{
	bool changed = latch(player);

	lead_inset(player);
	return changed;
}

/* Puts the stages' status in the chips' read registers, and says whether any was new. */
static bool publish(struct vicvbs_player *player)
{
	struct vicvbs_path *wiring = player->wiring;
	bool changed = false;

	for (unsigned int i = 0; i < wiring->plan.num_stages; i++)
		if (wiring->chips[i] && wiring->plan.stages[i].model->num_status)
			changed |= vicvbs_chip_set_status(wiring->chips[i],
							  path_stage(player->path, i)->status);
	return changed;
}

/* Passes the pulses on the chips' interrupt pins to their drivers. */
static void interrupt(struct vicvbs_player *player)
{
	struct vicvbs_path *wiring = player->wiring;

	for (unsigned int i = 0; i < wiring->plan.num_stages; i++) {
		struct stage *stage = path_stage(player->path, i);

		if (stage->pulsed) {
			stage->pulsed = false;
			vicvbs_chip_interrupt(wiring->chips[i]);
		}
	}
}

static void report(struct vicvbs_player *player, enum path_event event)
{
	bool aside = stands_aside(player), changed = !aside && publish(player);

	if (event == PATH_VBI) {
		if (!aside)
			interrupt(player);
		if (player->vbi_passed)
			player->vbi_passed(player);
		if (!changed)
			return;
	}
	if ((event == PATH_FIELD && !aside) || changed)
		tvboard_poll(player->wiring->board, player->wiring->id);
}

static enum path_event step(struct vicvbs_player *player)
{
	struct rw_semaphore *lock = player->inset ? &player->inset->lock : NULL;
	struct vicvbs_rgb *rgb = &player->wiring->rgb;
	enum path_event event;

	if (player->threads)
		vicvbs_threads_prepare_step(player->threads);
	if (lock)
		down_read(lock);
	if (rgb->connector)
		down_read(&rgb->lock);
	vicvbs_fpu_begin();
	event = path_step(player->path);
	vicvbs_fpu_end();
	if (rgb->connector)
		up_read(&rgb->lock);
	if (lock)
		up_read(lock);
	cond_resched();
	return event;
}

/*
 * Returns true if registers changed on the way. A rehearsal does not report: the drivers
 * should not see the searches of a first field.
 */
static bool run(struct vicvbs_player *player, const void *samples, bool again, bool rehearsal)
{
	enum path_event event;
	bool changed = false;

	path_feed(player->path, samples, again);
	do {
		u32 frames = path_frames(player->path);

		event = step(player);
		if (player->frame_ended && !rehearsal && path_frames(player->path) != frames)
			player->frame_ended(player);
		if (event != PATH_BUSY && !rehearsal)
			report(player, event);
		if (event == PATH_FIELD)
			changed |= latch_field(player);
	} while (event != PATH_DONE);
	return changed;
}

/* A stream that does not pass the 3D separator has nothing to wait for. */
static void choose_look_ahead(struct vicvbs_player *player)
{
	const u32 *pin = vicvbs_look_ahead_pin(player->wiring, &player->plan);

	if (!pin)
		player->look_ahead = 0;
	else if (player->look_ahead == V4L2_VICVBS_LOOK_AHEAD_BOARD)
		player->look_ahead = READ_ONCE(*pin);
}

/*
 * Plays @samples until the chips have locked, and lets the drivers see the result.
 * Returns false if they then write other registers.
 */
static bool settle(struct vicvbs_player *player, const void *samples)
{
	bool changed = false;

	for (unsigned int i = 0; i < PATH_MAX_REHEARSALS; i++) {
		changed |= run(player, samples, i > 0, true);
		if (path_settled(player->path))
			break;
	}
	report(player, PATH_FIELD);
	changed |= latch(player);
	return !changed;
}

/*
 * Plays a stream's first buffer until the chips have locked to it and the drivers
 * have nothing more to write, so that its result is a good one. An attempt with the
 * registers of an earlier signal is thrown away whole. So the stream's state depends
 * on its own samples and registers alone, and not on what the board played before.
 */
void vicvbs_player_rehearse(struct vicvbs_player *player, const void *samples)
{
	if (player->rehearsed)
		return;
	choose_look_ahead(player);
	player->rehearsed = true;

	/* Since its start, a sub-picture's stream has been taking registers with the main one. */
	if (latch_field(player) || player->wiring->id == TVBOARD_SUB)
		path_rewind(player->path);
	for (unsigned int i = 1; !settle(player, samples) && i < MAX_ATTEMPTS; i++)
		path_rewind(player->path);
}

/* For a stream that has nothing to lock to. */
void vicvbs_player_skip_rehearsal(struct vicvbs_player *player)
{
	player->look_ahead = 0;
	player->rehearsed = true;
	player->played = true;
	latch(player);
}

void vicvbs_player_run(struct vicvbs_player *player, const void *samples)
{
	vicvbs_player_rehearse(player, samples);
	run(player, samples, !player->played, false);
	player->played = true;
}

/* The same, and says whether the path's signal has come or gone with this buffer. */
bool vicvbs_player_play(struct vicvbs_player *player, const void *samples)
{
	struct vicvbs_path *wiring = player->wiring;
	bool has_signal;

	vicvbs_player_run(player, samples);
	has_signal = path_has_signal(player->path);
	if (has_signal == READ_ONCE(wiring->has_signal))
		return false;
	WRITE_ONCE(wiring->has_signal, has_signal);
	return true;
}

/* Writes the last buffer's result: every byte of an image of @output. */
void vicvbs_player_read(struct vicvbs_player *player, const struct path_format *output,
			void *buffer)
{
	for (unsigned int row = 0; row < output->height;) {
		vicvbs_fpu_begin();
		row = path_read(player->path, output, buffer, row);
		vicvbs_fpu_end();
		cond_resched();
	}
}

int vicvbs_player_alloc(struct vicvbs_player *player, struct vicvbs_path *wiring,
			struct vicvbs_player *inset, unsigned int threads)
{
	int ret;

	*player = (struct vicvbs_player){ .wiring = wiring, .plan = wiring->plan, .inset = inset };
	init_rwsem(&player->lock);

	/* Whole pages are aligned as a path needs. */
	player->memory = kvzalloc(PAGE_ALIGN(path_size(&wiring->plan)), GFP_KERNEL_ACCOUNT);
	if (!player->memory)
		return -ENOMEM;

	ret = vicvbs_threads_alloc(&player->threads, &wiring->plan, threads);
	if (ret)
		vicvbs_player_free(player);
	return ret;
}

void vicvbs_player_free(struct vicvbs_player *player)
{
	vicvbs_threads_free(player->threads);
	player->threads = NULL;
	kvfree(player->memory);
	player->memory = NULL;
	player->path = NULL;
}

/*
 * Begins a stream with empty memories. A plan puts its stages at the same
 * addresses each time, so main streams keep their insets over a new sub stream.
 */
void vicvbs_player_start(struct vicvbs_player *player, const struct path_format *input)
{
	struct vicvbs_player *inset = player->inset;
	struct vicvbs_path *wiring = player->wiring;

	if (player->path)
		memset(player->memory, 0, path_size(&wiring->plan));
	player->path = path_init(player->memory, &player->plan, input);
	if (player->threads)
		vicvbs_threads_start(player->threads, player->path, &player->plan);
	player->look_ahead = V4L2_VICVBS_LOOK_AHEAD_BOARD;
	player->rehearsed = false;
	player->played = false;
	latch(player);
	if (wiring->rgb.connector)
		path_stage(player->path, wiring->rgb.stage)->overlay = &wiring->rgb.picture;
	if (!inset)
		return;

	down_write(&inset->lock);
	for (unsigned int i = 0; i < wiring->plan.num_stages; i++)
		if (wiring->insets[i] >= 0)
			path_stage(player->path, i)->insert = path_stage(inset->path,
									 wiring->insets[i]);
	up_write(&inset->lock);
}
