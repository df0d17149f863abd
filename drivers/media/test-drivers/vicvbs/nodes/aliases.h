/* SPDX-License-Identifier: GPL-2.0 */
/* Copies of a chip's standard controls, under IDs and names that are free on a video node. */
#ifndef VICVBS_NODES_ALIASES_H
#define VICVBS_NODES_ALIASES_H

#include <media/v4l2-ctrls.h>

/* @list is the board's. It holds the aliases of all its nodes. */
int vicvbs_aliases_add(struct list_head *list, struct v4l2_ctrl_handler *node,
		       struct v4l2_ctrl_handler *chip, bool all);
void vicvbs_aliases_log(struct list_head *list, struct v4l2_ctrl_handler *node, const char *prefix);

/* Must come while the chips are still there. */
void vicvbs_aliases_free(struct list_head *list);

#endif
