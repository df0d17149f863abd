/* SPDX-License-Identifier: GPL-2.0 */
/* The paths of an emulated board, as its graph wires them. */
#ifndef VICVBS_PLAYER_WIRING_H
#define VICVBS_PLAYER_WIRING_H

#include <media/tvchips/tvboard.h>

#include "../board/path.h"

struct vicvbs_chip;

/**
 * struct vicvbs_path - all that lies behind one connector
 * @board:	its board
 * @id:		which of the board's paths it is
 * @connector:	its connector, or NULL if the board has no such path
 * @plan:	its stages
 * @parts:	the part behind each stage
 * @chips:	the chip behind each stage, or NULL for a board part
 * @pins:	the settings of each stage that has no chip
 * @insets:	for each stage, the stage of the sub path that feeds its inset, or -1
 * @setup:	the set-up that the user has chosen
 * @has_signal:	the last buffer had sync
 */
struct vicvbs_path {
	struct tvboard *board;
	enum tvboard_path id;
	struct tvboard_part *connector;
	struct path_plan plan;
	struct tvboard_part *parts[PATH_MAX_STAGES];
	struct vicvbs_chip *chips[PATH_MAX_STAGES];
	u32 pins[PATH_MAX_STAGES][CHIP_MAX_PINS];
	int insets[PATH_MAX_STAGES];
	enum chip_setup setup;
	bool has_signal;
};

int vicvbs_wire_paths(struct tvboard *board, struct vicvbs_path paths[TVBOARD_NUM_PATHS]);

/* The board's setting of look-ahead among &vicvbs_path.pins, or NULL if the path has none. */
const u32 *vicvbs_look_ahead_pin(const struct vicvbs_path *path);

#endif
