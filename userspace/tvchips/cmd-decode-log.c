// SPDX-License-Identifier: GPL-2.0
/* tvchips decode-log: names the fields in a log of an I2C bus, or turns it into a control set. */
#include "commands.h"
#include "i2c/adjustments.h"
#include "i2c/explain.h"
#include "util/util.h"

static int print_controls(const char *path, const struct i2clog_options *given, const char *board)
{
	struct replay replay = {};
	int status = replay_open(&replay, path, given) ?: adjustments_print(&replay, board);

	replay_close(&replay);
	return status;
}

int cmd_decode_log(int argc, char **argv)
{
	bool changes = false, controls = false, times = false, no_times = false;
	struct i2clog_options given = {};
	const char *board = NULL;
	const struct option_spec options[] = {
		{ "changes", 0, NULL, "show only the fields that change", .flag = &changes },
		{ "controls", 0, NULL, "print the last state as a control set", .flag = &controls },
		{ "board", 'b', "BOARD", "the emulated board for that set (default: one that fits)",
		  .text = &board },
		{ "times", 0, NULL, "show times, also of tracepoints and hex", .flag = &times },
		{ "no-times", 0, NULL, "show none", .flag = &no_times },
		{ }
	};
	const struct usage usage = {
		"[FILE] [OPTION]...",
		"Names the fields in a log of an I2C bus: a Saleae, DSView or Kingst export,\n"
		"a sigrok session or sigrok-cli's output, kernel tracepoints, or plain hex.",
		0, 1, options,
	};
	const char *path = i2clog_parse_command(&given, usage, argc, argv);
	struct i2clog log;
	int status;

	if ((changes && controls) || (times && no_times) || (board && !controls)) {
		fail("%s", board && !controls ? "--board needs --controls" :
		     times && no_times ? "--times and --no-times exclude each other" :
					 "--changes and --controls exclude each other");
		return EXIT_USAGE;
	}
	if (controls)
		return print_controls(path, &given, board);

	status = i2clog_open(&log, path, &given);
	if (!status && times && !log.timed)
		notice("%s has no time for some or all of its messages", log.name);
	times = (times || changes || log.exported) && log.timed && !no_times;
	if (!status)
		status = explain_log(&log, times, changes);
	i2clog_close(&log);
	return status;
}
