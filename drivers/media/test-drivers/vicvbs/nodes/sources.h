/* SPDX-License-Identifier: GPL-2.0 */
/* The controls of a board that has several inputs. */
#ifndef VICVBS_NODES_SOURCES_H
#define VICVBS_NODES_SOURCES_H

#include <media/tvchips/tvboard.h>
#include <media/v4l2-ctrls.h>

/**
 * struct vicvbs_sources - the controls that choose the pictures' connectors
 * @board:	the board
 * @swap:	the button that exchanges the two pictures, or NULL
 * @menus:	the names of each path's inputs
 */
struct vicvbs_sources {
	struct tvboard *board;
	struct v4l2_ctrl *swap;
	const char *menus[TVBOARD_NUM_PATHS][TVBOARD_MAX_PARTS];
};

/* Adds to @handler those that @board has a use for. */
int vicvbs_sources_add(struct vicvbs_sources *sources, struct tvboard *board,
		       struct v4l2_ctrl_handler *handler);

/* Marks the button inactive while the pictures cannot be exchanged. */
void vicvbs_sources_update(struct vicvbs_sources *sources);

#endif
