// SPDX-License-Identifier: GPL-2.0
/* tvchips load: makes boards. */
#include "board/board.h"
#include "commands.h"

int cmd_load(int argc, char **argv)
{
	static const struct usage usage = {
		"BOARD...", "Loads the modules and makes shipped boards. Needs root.", 1, -1, NULL,
	};
	struct board board;

	for (char **name = options_parse(&usage, argc, argv); *name; name++) {
		if (board_make(&board, *name, "") < 0)
			return -1;
		board_print(&board);
	}
	return 0;
}
