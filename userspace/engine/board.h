/* SPDX-License-Identifier: GPL-2.0 */
/* A board of the engine. It has what vicvbs keeps behind a board's nodes. */
#ifndef TVCHIPS_ENGINE_BOARD_H
#define TVCHIPS_ENGINE_BOARD_H

#include "engine.h"
#include "nodes/controls.h"
#include "player/captions.h"
#include "player/player.h"

/**
 * struct engine_board - a board whose chips are all bound
 * @tvboard:	its graph
 * @info:	what programs are told of it
 * @chips:	the chip behind each of &engine_info.nodes, or NULL for a path
 * @paths:	the main and the sub-picture path
 * @controls:	the controls of each
 * @aliases:	the aliases among them
 * @main:	the main stream, while it runs
 * @result:	the layout of its results
 * @sub:	the sub-picture's stream, if the board has that path
 * @slicer:	gathers its captions
 * @sliced:	takes them, or is NULL
 * @context:	for @sliced
 */
struct engine_board {
	struct tvboard *tvboard;
	struct engine_info info;
	struct v4l2_subdev *chips[ENGINE_MAX_NODES];
	struct vicvbs_path paths[TVBOARD_NUM_PATHS];
	struct vicvbs_controls controls[TVBOARD_NUM_PATHS];
	struct list_head aliases;
	struct vicvbs_player main;
	struct path_format result;
	struct vicvbs_player sub;
	struct vicvbs_slicer slicer;
	void (*sliced)(void *context, const struct v4l2_sliced_vbi_data *lines);
	void *context;
};

#endif
