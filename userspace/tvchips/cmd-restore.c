// SPDX-License-Identifier: GPL-2.0
/* tvchips restore: gives a board the values in a control set. */
#include "board/controls.h"
#include "commands.h"
#include "util/util.h"

static int restore(const struct board *board, const struct settings *settings, bool defaults,
		   const char *source)
{
	struct controls controls = {};
	int status = controls_open(&controls, board);

	if (!status && defaults)
		controls_plan_defaults(&controls);
	if (!status)
		status = controls_plan(&controls, settings);
	if (!status && !controls.num_changes)
		status = fail("the board %s has none of the controls of %s", board->name, source);
	/* The chips may have been switched off, which would have cost them every register. */
	if (!status)
		status = controls_rewrite_chips(&controls);
	if (!status)
		status = controls_apply(&controls);
	controls_close(&controls);
	return status;
}

int cmd_restore(int argc, char **argv)
{
	const char *name = NULL;
	bool defaults = false;
	const struct option_spec options[] = {
		BOARD_OPTION(&name),
		{ "defaults", 0, NULL, "start from the defaults; then no FILE is needed",
		  .flag = &defaults },
		{ }
	};
	const struct usage usage = {
		"[FILE|PRESET]",
		"Gives a board the values in a control set: all of them, or none.\n"
		"Every register of its chips is written.",
		0, 1, options,
	};
	const char *source = options_parse(&usage, argc, argv)[0];
	struct settings settings = {};
	struct board board;
	int status = 0;

	if (!source && !defaults) {
		fail("restore needs a control set, a preset, or --defaults");
		return EXIT_USAGE;
	}
	if (source)
		status = settings_preset(&settings, source);
	if (!status)
		status = board_get(&board, name);
	if (!status)
		status = restore(&board, &settings, defaults, source ?: "a control set");
	settings_free(&settings);
	return status;
}
