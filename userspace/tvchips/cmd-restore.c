// SPDX-License-Identifier: GPL-2.0
/* tvchips restore: gives a board the values in a control set. */
#include "board/controls.h"
#include "commands.h"
#include "util/util.h"

int cmd_restore(int argc, char **argv)
{
	const char *name = NULL;
	const struct option_spec options[] = { BOARD_OPTION(&name), { } };
	const struct usage usage = {
		"FILE|PRESET", "Gives a board the values in a control set: all of them, or none.",
		1, 1, options,
	};
	char **operands = options_parse(&usage, argc, argv);
	struct controls controls = {};
	struct settings settings = {};
	struct board board;
	int status;

	status = settings_preset(&settings, operands[0]) ?: board_get(&board, name) ?:
		 controls_open(&controls, &board) ?: controls_plan(&controls, &settings) ?:
		 controls_apply(&controls);
	if (!status && !controls.applied)
		status = fail("the board %s has none of the controls of %s", board.name,
			      operands[0]);
	controls_close(&controls);
	settings_free(&settings);
	return status;
}
