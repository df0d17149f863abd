// SPDX-License-Identifier: GPL-2.0
/* tvchips replay: sends a log's writes to a board's chips. */
#include "commands.h"
#include "i2c/replay.h"
#include "util/util.h"

int cmd_replay(int argc, char **argv)
{
	struct i2clog_options given = {};
	struct replay replay = {};
	const char *name = NULL;
	const struct option_spec options[] = {
		BOARD_OPTION(&name),
		{ "at-once", 0, NULL, "send them without the log's pauses",
		  .flag = &replay.at_once },
		{ "real-bus", 0, NULL, "allow writes to a bus that is not emulated",
		  .flag = &replay.real_bus },
		{ }
	};
	const struct usage usage = {
		"LOG [OPTION]...",
		"Sends the writes in a log of an I2C bus to a board's chips, at the log's pace.\n"
		"The drivers do not learn of them; 'tvchips restore' writes the controls again.",
		1, 1, options,
	};
	const char *path = i2clog_parse_command(&given, usage, argc, argv);
	struct board board;
	int status = replay_open(&replay, path, &given) ?: board_get(&board, name) ?:
		     replay_attach(&replay, &board) ?: replay_run(&replay) ?:
		     replay_finish(&replay);

	if (!status)
		printf("%lu write%s sent to the board %s\n", replay.sent,
		       replay.sent == 1 ? "" : "s", board.name);
	replay_close(&replay);
	return status;
}
