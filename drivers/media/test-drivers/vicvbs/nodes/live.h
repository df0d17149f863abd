/* SPDX-License-Identifier: GPL-2.0 */
/* The board's live stream, and the nodes that watch it. */
#ifndef VICVBS_NODES_LIVE_H
#define VICVBS_NODES_LIVE_H

#include "../board/tap.h"
#include "../player/player.h"
#include "clock.h"
#include "node.h"
#include "pattern.h"

/*
 * The live nodes are numbered from here, above the others of 16 boards, so that
 * those have the same numbers whichever boards give pictures.
 */
#define VICVBS_FIRST_LIVE_PICTURE	32
#define VICVBS_FIRST_LIVE_INPUT		48
#define VICVBS_FIRST_OTHER_INPUT	64
#define VICVBS_FIRST_OVERLAY		96
#define VICVBS_FIRST_LIVE_VBI		16

struct vicvbs_feed;
struct vicvbs_viewer;

enum vicvbs_live_source {
	LIVE_NOTHING,
	LIVE_BLANK,
	LIVE_SAMPLES,
	LIVE_PATTERN,
};

/**
 * struct vicvbs_live - the stream
 * @dev:	the board
 * @feeds:	the nodes that take its samples, one for each connector
 * @num_feeds:	how many
 * @lock:	protects all that follows; @found, @colour and @changes may be read without it
 * @player:	the stream; it has memory while @users is not 0
 * @picture:	the capture node, while it streams
 * @vbi:	the raw VBI node, while it streams
 * @users:	nodes that stream
 * @stopped:	the chips have gone
 * @connector:	the connector that the main picture's selectors pass, or NULL
 * @inset:	the one that the inset's pass, or NULL
 * @playing:	what @player is set up for
 * @input:	the format that @player is set up for
 * @pattern:	takes the place of the samples while it is on
 * @work:	plays each buffer of samples, and blank frames while none comes
 * @due:	when the next blank frame is, or the pattern's
 * @clock:	the times of the buffer in hand
 * @found:	the standard of the signal, or V4L2_STD_UNKNOWN without one
 * @colour:	the last picture had colour
 * @changes:	counts the changes of @found
 * @tap:	the data lines of the frame that is passing
 */
struct vicvbs_live {
	struct vicvbs *dev;
	struct vicvbs_feed *feeds[TVBOARD_MAX_PARTS];
	unsigned int num_feeds;
	struct mutex lock; /* see above */
	struct vicvbs_player player;
	struct vicvbs_viewer *picture;
	struct vicvbs_viewer *vbi;
	unsigned int users;
	bool stopped;
	struct tvboard_part *connector;
	struct tvboard_part *inset;
	enum vicvbs_live_source playing;
	struct path_format input;
	struct vicvbs_pattern pattern;
	struct delayed_work work;
	ktime_t due;
	struct vicvbs_clock clock;
	u32 found;
	bool colour;
	unsigned int changes;
	struct tap tap;
};

/**
 * struct vicvbs_feed - a connector's live node
 * @node:	the node
 * @live:	the live stream, whose lock protects all that follows
 * @streaming:	its buffers may be taken
 * @stalls_at:	when its source counts as gone, unless another buffer comes
 * @has_sync:	the last buffer had sync pulses
 * @memory:	room for @detector, while the node streams
 * @detector:	finds sync in the buffers that the main picture does not take
 */
struct vicvbs_feed {
	struct vicvbs_node node;
	struct vicvbs_live *live;
	bool streaming;
	ktime_t stalls_at;
	bool has_sync;
	void *memory;
	struct path *detector;
};

/**
 * struct vicvbs_viewer - a node that captures from the live stream
 * @node:	the node
 * @live:	the stream
 * @slot:	where that keeps it while it streams
 * @std:	its standard; the queue's lock protects it, and all down to @stamp
 * @is_60hz:	its format is for 525 lines; that follows @std unless a file holds the format
 * @changes:	&vicvbs_live.changes when @std was last chosen
 * @began_at:	&vicvbs_live.changes when its stream began
 * @stamp:	the last timestamp that it gave; &vicvbs_live.lock protects this
 * @fit:	makes its format suit @std
 * @fill:	writes the frame that has just passed to a buffer
 */
struct vicvbs_viewer {
	struct vicvbs_node node;
	struct vicvbs_live *live;
	struct vicvbs_viewer **slot;
	v4l2_std_id std;
	bool is_60hz;
	unsigned int changes;
	unsigned int began_at;
	u64 stamp;
	void (*fit)(struct vicvbs_viewer *viewer);
	void (*fill)(struct vicvbs_viewer *viewer, struct vb2_v4l2_buffer *buffer);
};

static inline bool vicvbs_std_is_60hz(const struct vicvbs_viewer *viewer)
{
	return viewer->std & V4L2_STD_525_60;
}

int vicvbs_live_create(struct vicvbs *dev);
void vicvbs_live_stop(struct vicvbs_live *live);

/* Has the worker look for new buffers, and at the selectors. */
void vicvbs_live_wake(struct vicvbs_live *live);

/* A node begins or ends its stream. */
int vicvbs_live_plug(struct vicvbs_feed *feed);
void vicvbs_live_unplug(struct vicvbs_feed *feed);
int vicvbs_live_join(struct vicvbs_viewer *viewer);
void vicvbs_live_leave(struct vicvbs_viewer *viewer);

#endif
