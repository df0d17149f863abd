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
#define VICVBS_FIRST_LIVE_VBI		16

struct vicvbs_viewer;

/**
 * struct vicvbs_live - the stream, and the node that takes its samples
 * @node:	that node
 * @lock:	protects all that follows; @found, @colour and @changes may be read without it
 * @player:	the stream; it has memory while @users is not 0
 * @picture:	the capture node, while it streams
 * @vbi:	the raw VBI node, while it streams
 * @users:	nodes that stream
 * @fed:	@node is one of them
 * @stopped:	the chips have gone
 * @playing:	the height of the blank frames that @player is set up for, or else
 *		LIVE_NOTHING, LIVE_SAMPLES or LIVE_PATTERN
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
	struct vicvbs_node node;
	struct mutex lock; /* see above */
	struct vicvbs_player player;
	struct vicvbs_viewer *picture;
	struct vicvbs_viewer *vbi;
	unsigned int users;
	bool fed;
	bool stopped;
	unsigned int playing;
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

struct vicvbs_live *vicvbs_live_register(struct vicvbs *dev);
int vicvbs_live_join(struct vicvbs_viewer *viewer);
void vicvbs_live_leave(struct vicvbs_viewer *viewer);

#endif
