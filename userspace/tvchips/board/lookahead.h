/* SPDX-License-Identifier: GPL-2.0 */
/* Turns a board's look-ahead on for one stream. */
#ifndef TVCHIPS_LOOKAHEAD_H
#define TVCHIPS_LOOKAHEAD_H

#include "controls.h"

#define LOOKAHEAD_CONTROL	"Board Look-Ahead Frames"

/**
 * struct lookahead - look-ahead for a stream
 * @frames:	by how many buffers its results are late
 * @control:	the board's control, while it is being held
 * @lock:	the board's media device, which is locked for that long
 * @before:	the control's own value
 */
struct lookahead {
	unsigned int frames;
	const struct control *control;
	int lock;
	int before;
};

/*
 * A stream keeps the look-ahead that it began with, so the control is held only until
 * the first result, and jobs can still share the board. Without @wanted, or on a
 * board that cannot look ahead, this only finds out what the stream will get.
 */
int lookahead_hold(struct lookahead *ahead, const struct controls *controls, bool wanted);

/* Does nothing if nothing is held. */
void lookahead_release(struct lookahead *ahead);

#endif
