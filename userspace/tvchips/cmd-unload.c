// SPDX-License-Identifier: GPL-2.0
/* tvchips unload: removes boards. */
#include "board/board.h"
#include "commands.h"

int cmd_unload(int argc, char **argv)
{
	static const struct usage usage = {
		"BOARD|FILE.dts...",
		"Removes a board that was loaded, with all else that its file made. Needs root.",
		1, -1, NULL,
	};

	for (char **name = options_parse(&usage, argc, argv); *name; name++)
		if (board_remove(*name))
			return -1;
	return 0;
}
