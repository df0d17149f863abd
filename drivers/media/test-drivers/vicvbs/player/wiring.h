/* SPDX-License-Identifier: GPL-2.0 */
/* The paths of an emulated board, as its graph wires them. */
#ifndef VICVBS_PLAYER_WIRING_H
#define VICVBS_PLAYER_WIRING_H

#include <linux/rwsem.h>
#include <media/tvchips/tvboard.h>

#include "../board/path.h"

struct vicvbs_chip;

/**
 * struct vicvbs_rgb - the RGB connector of a board
 * @connector:	the connector, or NULL if there is none
 * @stage:	the stage whose inset port it drives
 * @lock:	protects @picture; streams hold it for reading while they play a few lines
 * @picture:	what is at the connector
 */
struct vicvbs_rgb {
	struct tvboard_part *connector;
	unsigned int stage;
	struct rw_semaphore lock;
	struct dsp_overlay picture;
};

/**
 * struct vicvbs_path - all that lies between the connectors and one picture
 * @board:	its board
 * @id:		which of the board's paths it is
 * @plan:	its stages, as they were joined when the board started; see vicvbs_route()
 * @parts:	the part behind each stage
 * @chips:	the chip behind each stage, or NULL for a board part
 * @pins:	the settings of each stage that has no chip
 * @insets:	for each stage, the stage of the sub path that feeds its inset, or -1
 * @rgb:	the main path's RGB connector
 * @setup:	the set-up that the user has chosen
 * @has_signal:	the last buffer had sync
 */
struct vicvbs_path {
	struct tvboard *board;
	enum tvboard_path id;
	struct path_plan plan;
	struct tvboard_part *parts[PATH_MAX_STAGES];
	struct vicvbs_chip *chips[PATH_MAX_STAGES];
	u32 pins[PATH_MAX_STAGES][CHIP_MAX_PINS];
	int insets[PATH_MAX_STAGES];
	struct vicvbs_rgb rgb;
	enum chip_setup setup;
	bool has_signal;
};

int vicvbs_wire_paths(struct tvboard *board, struct vicvbs_path paths[TVBOARD_NUM_PATHS]);

/* The stage that @part is, or -1. */
int vicvbs_stage_of(const struct vicvbs_path *path, const struct tvboard_part *part);

/* The connector that the drivers have chosen carries Y and C apart. */
static inline bool vicvbs_path_is_svideo(const struct vicvbs_path *path)
{
	return tvboard_connector(path->board, path->id)->kind == TVBOARD_SVIDEO;
}

/*
 * The board's setting of look-ahead among &vicvbs_path.pins, or NULL if no part on
 * @route has one. With @route NULL, any part of the path will do.
 */
const u32 *vicvbs_look_ahead_pin(const struct vicvbs_path *path, const struct path_plan *route);

#endif
