// SPDX-License-Identifier: GPL-2.0
/* tvchips save: writes a board's controls as a control set. */
#include "board/controls.h"
#include "commands.h"
#include "util/outfile.h"

int cmd_save(int argc, char **argv)
{
	const char *name = NULL;
	const struct option_spec options[] = { BOARD_OPTION(&name), { } };
	const struct usage usage = {
		"[FILE]", "Writes a board's controls as a control set, or prints them.",
		0, 1, options,
	};
	char **operands = options_parse(&usage, argc, argv);
	struct controls controls = {};
	struct outfile out = {};
	struct board board;
	int status;

	status = board_get(&board, name) ?: controls_open(&controls, &board) ?:
		 outfile_open(&out, operands[0] ?: "-") ?:
		 controls_save(&controls, out.stream);
	controls_close(&controls);
	return outfile_close(&out, status);
}
