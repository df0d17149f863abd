// SPDX-License-Identifier: GPL-2.0
/* The commands that work on whole boards: boards, load, unload, save and restore. */
#include <stdlib.h>
#include <string.h>

#include "board/controls.h"
#include "commands.h"
#include "util/options.h"
#include "util/outfile.h"
#include "util/util.h"

#define BOARD_OPTION(name) \
	{ "board", 'b', "BOARD", "a board's name or one of its nodes", .text = (name) }

static void show(const struct board *board)
{
	printf("%s: %s", board->name, board->media);
	if (board_node(board, "main"))
		printf(", %s to %s", board->svideo ? "S-Video" : "composite",
		       board->samples ? "samples" : "pictures");
	putchar('\n');
	for (unsigned int i = 0; i < board->num_nodes; i++)
		printf("  %-12s %s\n", board->nodes[i].label, board->nodes[i].path);
}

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
		show(&boards[i]);
	if (denied)
		notice(NO_PERMISSION);
	else if (!count)
		puts("No board is present: run 'sudo tvchips load ntsc'.");

	shipped = boards_shipped();
	if (shipped)
		printf("Shipped boards: %s\n", shipped);
	free(shipped);
	free(boards);
	return 0;
}

int cmd_load(int argc, char **argv)
{
	static const struct usage usage = {
		"BOARD...", "Loads the modules and makes shipped boards. Needs root.", 1, -1, NULL,
	};
	struct board board;

	for (char **name = options_parse(&usage, argc, argv); *name; name++) {
		if (board_make(&board, *name, "") < 0)
			return -1;
		show(&board);
	}
	return 0;
}

int cmd_unload(int argc, char **argv)
{
	static const struct usage usage = {
		"BOARD...", "Removes boards that were loaded. Needs root.", 1, -1, NULL,
	};

	for (char **name = options_parse(&usage, argc, argv); *name; name++)
		if (board_remove(*name))
			return -1;
	return 0;
}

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
