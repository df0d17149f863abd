/* SPDX-License-Identifier: GPL-2.0 */
/* The live stream's own signal, and its controls. */
#ifndef VICVBS_NODES_PATTERN_H
#define VICVBS_NODES_PATTERN_H

#include <media/v4l2-ctrls.h>

#include "../board/generator.h"

enum {
	VICVBS_PATTERN_PICTURE,
	VICVBS_PATTERN_SYSTEM,
	VICVBS_PATTERN_NOISE,
	VICVBS_PATTERN_DROP_SIGNAL,
	VICVBS_PATTERN_DROP_BURST,
	VICVBS_PATTERN_CONTROLS
};

/**
 * struct vicvbs_pattern - the test pattern
 * @all:	the live capture node's controls: the path's, and @own
 * @own:	the pattern's controls. Their lock is the stream's, and protects all that follows.
 * @controls:	the same, as a cluster
 * @changed:	is called when the pattern has gone on or off, or has changed while on. If it
 *		fails, which it may do only while the pattern is on, the change is undone.
 * @settings:	the signal
 * @memory:	a frame of samples, then the generator's work space; NULL while the pattern is off
 * @frame:	the next frame's number
 */
struct vicvbs_pattern {
	struct v4l2_ctrl_handler all;
	struct v4l2_ctrl_handler own;
	struct v4l2_ctrl *controls[VICVBS_PATTERN_CONTROLS];
	int (*changed)(struct vicvbs_pattern *pattern);
	struct generator_settings settings;
	u8 *memory;
	u32 frame;
};

/* @pattern is zeroed. It needs vicvbs_pattern_free() even if this fails. */
int vicvbs_pattern_init(struct vicvbs_pattern *pattern, struct v4l2_ctrl_handler *path_controls,
			struct mutex *lock, int (*changed)(struct vicvbs_pattern *pattern));
void vicvbs_pattern_free(struct vicvbs_pattern *pattern);

static inline bool vicvbs_pattern_is_on(const struct vicvbs_pattern *pattern)
{
	return pattern->memory;
}

static inline struct path_format vicvbs_pattern_format(const struct vicvbs_pattern *pattern)
{
	return generator_format(&pattern->settings);
}

/* The next frame of a pattern that is on. The samples last while the lock is held. */
const void *vicvbs_pattern_next(struct vicvbs_pattern *pattern, bool svideo);

#endif
