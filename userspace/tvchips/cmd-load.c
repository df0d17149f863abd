// SPDX-License-Identifier: GPL-2.0
/* tvchips load: makes boards. */
#include "board/board.h"
#include "board/dts.h"
#include "commands.h"

static int load_shipped(const char *name)
{
	struct board board;

	if (board_make(&board, name, "", NULL) < 0)
		return -1;
	board_print(&board);
	return 0;
}

int cmd_load(int argc, char **argv)
{
	static const struct usage usage = {
		"BOARD|FILE.dts...",
		"Loads the modules and makes a shipped board, or the boards, emulated or real,\n"
		"that a file describes. Needs root.",
		1, -1, NULL,
	};

	for (char **name = options_parse(&usage, argc, argv); *name; name++)
		if (dts_is_file(*name) ? board_load(*name) : load_shipped(*name))
			return -1;
	return 0;
}
