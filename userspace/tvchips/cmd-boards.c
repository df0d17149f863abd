// SPDX-License-Identifier: GPL-2.0
/* tvchips boards: lists the boards on this machine. */
#include <stdio.h>
#include <stdlib.h>

#include "board/board.h"
#include "commands.h"
#include "util/util.h"

int cmd_boards(int argc, char **argv)
{
	static const struct usage usage = {
		.operands = "",
		.about = "Lists the boards on this machine with their nodes, and those to load.",
	};
	struct board *boards;
	bool denied = false;
	char *shipped;
	size_t count;

	options_parse(&usage, argc, argv);
	boards = xalloc(MAX_BOARDS * sizeof(*boards));
	count = boards_find(boards, &denied);
	for (size_t i = 0; i < count; i++)
		board_print(&boards[i]);
	count += boards_print_waiting();
	if (denied)
		notice(NO_PERMISSION);
	else if (!count)
		puts("No board is present: run 'sudo tvchips load ntsc'.");

	shipped = boards_shipped();
	printf("Shipped boards: %s\n", shipped);
	free(shipped);
	free(boards);
	return 0;
}
