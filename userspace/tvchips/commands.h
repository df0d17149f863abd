/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands. Each gets its own name as argv[0], answers --help, and returns
 * 0 for success, EXIT_USAGE for a wrong command line, or else -1.
 */
#ifndef TVCHIPS_COMMANDS_H
#define TVCHIPS_COMMANDS_H

#include "util/options.h"

#define BOARD_OPTION(name) \
	{ "board", 'b', "BOARD", "a board's name or one of its nodes", .text = (name) }

int cmd_convert(int argc, char **argv);
int cmd_play(int argc, char **argv);
int cmd_captions(int argc, char **argv);
int cmd_generate(int argc, char **argv);
int cmd_boards(int argc, char **argv);
int cmd_check(int argc, char **argv);
int cmd_load(int argc, char **argv);
int cmd_unload(int argc, char **argv);
int cmd_save(int argc, char **argv);
int cmd_restore(int argc, char **argv);
int cmd_scan(int argc, char **argv);
int cmd_status(int argc, char **argv);
int cmd_fields(int argc, char **argv);
int cmd_decode_log(int argc, char **argv);
int cmd_replay(int argc, char **argv);

#endif
