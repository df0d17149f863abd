/* SPDX-License-Identifier: GPL-2.0 */
/* A board's V4L2 controls, by name. */
#ifndef TVCHIPS_CONTROLS_H
#define TVCHIPS_CONTROLS_H

#include <stdio.h>

#include "board.h"
#include "settings.h"

#define LOOK_AHEAD_CONTROL	"Board Look-Ahead Frames"
#define INPUT_CONTROL		"Input"

/**
 * struct control - a control that can be set, or a node's standard
 * @node:	the node that has it
 * @fd:		that node, open
 * @query:	its description. The standard has ID 0, and its default is all that the node has.
 */
struct control {
	const struct node *node;
	int fd;
	struct v4l2_queryctrl query;
};

/**
 * struct change - a value for a control
 * @control:	the control
 * @value:	the value to give it
 * @before:	the value that it had, once it is applied
 */
struct change {
	const struct control *control;
	int value;
	int before;
};

/**
 * struct controls - the controls of a board
 * @board:	the board
 * @fds:	its nodes, or -1
 * @list:	the controls: the video nodes' first, then the chips'
 * @count:	how many
 * @changes:	the changes that are planned
 * @num_changes: how many
 * @applied:	how many of them are in force
 */
struct controls {
	const struct board *board;
	int fds[BOARD_MAX_NODES];
	struct control *list;
	size_t count;
	struct change *changes;
	size_t num_changes;
	size_t applied;
};

/* Close @controls whether this fails or not. Closing zeroes does nothing. */
int controls_open(struct controls *controls, const struct board *board);
void controls_close(struct controls *controls);

/* NULL if there is none. With @node NULL, any node will do. */
const struct control *controls_find(const struct controls *controls, const char *node,
				    const char *name);
int control_get(const struct control *control, int *value);

/* Nothing puts this back, unless the control is also part of the plan. */
int control_set(const struct control *control, int value);

/* The same, but a refusal only gives false. */
bool control_try(const struct control *control, int value);

/* These check names and values, and change nothing yet. */
void controls_plan_value(struct controls *controls, const struct control *control, int value);
int controls_plan(struct controls *controls, const struct settings *settings);
void controls_plan_defaults(struct controls *controls);

/* As control_get(), but the value that @control will have once the plan is applied. */
int controls_planned(const struct controls *controls, const struct control *control, int *value);

/* All of the plan, or nothing. */
int controls_apply(struct controls *controls);
void controls_undo(struct controls *controls);

/* Has every chip of the board written anew, as after power-on. */
int controls_rewrite_chips(const struct controls *controls);

/* These write the present values: one line of a control set, and a whole set. */
int control_save(const struct control *control, FILE *stream);
int controls_save(const struct controls *controls, FILE *stream);

#endif
