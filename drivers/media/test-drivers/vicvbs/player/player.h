/* SPDX-License-Identifier: GPL-2.0 */
/* A stream of samples on one of a board's paths. */
#ifndef VICVBS_PLAYER_PLAYER_H
#define VICVBS_PLAYER_PLAYER_H

#include <linux/rwsem.h>

#include "wiring.h"

struct vicvbs_threads;

/**
 * struct vicvbs_player - one stream on a path
 * @wiring:	the path
 * @plan:	the route through it that the next vicvbs_player_start() takes
 * @inset:	the sub-picture's stream, if this one shows it
 * @vbi_passed:	if set, is called when a field's vertical interval has passed the chips
 * @frame_ended: if set, is called when a picture is whole and can be read
 * @stands_aside: if set, says whether to leave the chips' status and insets to other streams
 * @lock:	of a stream that others show: held for writing to start or play it
 * @memory:	the stream's memories and loops
 * @path:	the same, once a stream has started
 * @threads:	share the work on it, or NULL if it has one thread
 * @look_ahead:	the frames by which its results are late. Until the first buffer it may be
 *		V4L2_VICVBS_LOOK_AHEAD_BOARD, which is how vicvbs_player_start() leaves it.
 * @rehearsed:	the first buffer has been rehearsed
 * @played:	the first buffer has been played for its result
 */
struct vicvbs_player {
	struct vicvbs_path *wiring;
	struct path_plan plan;
	struct vicvbs_player *inset;
	void (*vbi_passed)(struct vicvbs_player *player);
	void (*frame_ended)(struct vicvbs_player *player);
	bool (*stands_aside)(struct vicvbs_player *player);
	struct rw_semaphore lock;
	void *memory;
	struct path *path;
	struct vicvbs_threads *threads;
	int look_ahead;
	bool rehearsed;
	bool played;
};

int vicvbs_player_alloc(struct vicvbs_player *player, struct vicvbs_path *wiring,
			struct vicvbs_player *inset, unsigned int threads);
void vicvbs_player_free(struct vicvbs_player *player);
void vicvbs_player_start(struct vicvbs_player *player, const struct path_format *input);
void vicvbs_player_rehearse(struct vicvbs_player *player, const void *samples);
void vicvbs_player_skip_rehearsal(struct vicvbs_player *player);
void vicvbs_player_run(struct vicvbs_player *player, const void *samples);
bool vicvbs_player_play(struct vicvbs_player *player, const void *samples);
void vicvbs_player_read(struct vicvbs_player *player, const struct path_format *output,
			void *buffer);

#endif
