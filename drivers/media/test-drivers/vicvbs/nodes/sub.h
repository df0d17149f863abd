/* SPDX-License-Identifier: GPL-2.0 */
/* The sub-picture's output node, as the main streams that show it see it. */
#ifndef VICVBS_NODES_SUB_H
#define VICVBS_NODES_SUB_H

struct path_format;
struct tvboard_part;
struct vicvbs;
struct vicvbs_player;
struct vicvbs_sub;

/* Sets &vicvbs.sub, and also registers the caption node if the board has a slicer. */
int vicvbs_sub_register(struct vicvbs *dev);

/* A main stream is about to play a buffer. */
void vicvbs_sub_advance(struct vicvbs_sub *sub);

/*
 * While the node does not stream, the inset shows the live signal at its connector.
 * vicvbs_sub_follow() gives that connector, and empties the inset if it is another than
 * before. vicvbs_sub_offer() plays a buffer from it, or with @samples NULL says that its
 * signal has ended.
 */
struct tvboard_part *vicvbs_sub_follow(struct vicvbs_sub *sub);
void vicvbs_sub_offer(struct vicvbs_sub *sub, const struct path_format *format,
		      const void *samples);

/* These take NULL. A main stream sets the pace from _lead() until a while after _yield(). */
struct vicvbs_player *vicvbs_sub_player(struct vicvbs_sub *sub);
void vicvbs_sub_lead(struct vicvbs_sub *sub);
void vicvbs_sub_yield(struct vicvbs_sub *sub);
void vicvbs_sub_expect_lead(struct vicvbs_sub *sub);

#endif
