/* SPDX-License-Identifier: GPL-2.0 */
/* What a path has found in its signal, in V4L2's terms. */
#ifndef VICVBS_PLAYER_VERDICT_H
#define VICVBS_PLAYER_VERDICT_H

#include <linux/vicvbs.h>

#include "wiring.h"

/* Gives V4L2_VICVBS_FRAME_* for the last result. */
static inline u32 vicvbs_frame_flags(struct path *path, bool early)
{
	struct path_verdict verdict = path_verdict(path);

	return (verdict.sync ? V4L2_VICVBS_FRAME_SYNC : 0) |
	       (verdict.colour ? V4L2_VICVBS_FRAME_COLOUR : 0) |
	       (verdict.sync && !path_is_60hz(path) ? V4L2_VICVBS_FRAME_50HZ : 0) |
	       (early ? V4L2_VICVBS_FRAME_EARLY : 0);
}

static inline int vicvbs_path_querystd(struct vicvbs_path *path, v4l2_std_id *std)
{
	int ret = tvboard_querystd(path->board, path->id, std);

	/* A decoder without a signal reports its free-running raster. */
	*std &= READ_ONCE(path->has_signal) ? tvboard_tvnorms(path->board, path->id) :
					      V4L2_STD_UNKNOWN;
	return ret;
}

#endif
