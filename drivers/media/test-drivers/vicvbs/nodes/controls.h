/* SPDX-License-Identifier: GPL-2.0 */
/* The controls of a path's nodes. */
#ifndef VICVBS_NODES_CONTROLS_H
#define VICVBS_NODES_CONTROLS_H

#include <media/v4l2-ctrls.h>

#include "../player/wiring.h"
#include "sources.h"

#define VICVBS_MAX_LEVERS	64

/**
 * struct vicvbs_lever - what a control of the board moves
 * @stage:	index in the path of the chip or part whose pin it drives
 * @pin:	that pin
 * @strap:	the level that the board gives the pin
 */
struct vicvbs_lever {
	unsigned int stage;
	unsigned int pin;
	u32 strap;
};

/**
 * struct vicvbs_controls - the controls of a path's nodes
 * @path:	the path
 * @all:	the controls
 * @own:	those of them that belong to no chip, apart from aliases
 * @chip_setup:	a chip's control that follows the board's black set-up, or NULL
 * @sources:	those of the board's controls that concern its inputs
 * @levers:	what the others move
 * @num_levers:	how many
 */
struct vicvbs_controls {
	struct vicvbs_path *path;
	struct v4l2_ctrl_handler all;
	struct v4l2_ctrl_handler own;
	struct v4l2_ctrl *chip_setup;
	struct vicvbs_sources sources;
	struct vicvbs_lever levers[VICVBS_MAX_LEVERS];
	unsigned int num_levers;
};

int vicvbs_controls_init(struct vicvbs_controls *set, struct vicvbs_path *path,
			 struct list_head *aliases);
void vicvbs_controls_free(struct vicvbs_controls *set);

#endif
