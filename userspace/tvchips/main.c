// SPDX-License-Identifier: GPL-2.0
/* tvchips: finds the command and runs it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "util/util.h"
#include "version.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "convert", cmd_convert, "decode a capture to y4m or PNG" },
	{ "play", cmd_play, "play a capture, pipe or device to a live capture node" },
	{ "captions", cmd_captions, "print closed captions and the V-chip rating" },
	{ "generate", cmd_generate, "make a test signal" },
	{ "boards", cmd_boards, "list boards and their nodes" },
	{ "check", cmd_check, "find the mistakes in a .dts file" },
	{ "load", cmd_load, "make a shipped board, or those in a .dts file" },
	{ "unload", cmd_unload, "remove a board that was loaded" },
	{ "save", cmd_save, "save a board's controls" },
	{ "restore", cmd_restore, "restore a board's controls" },
	{ "scan", cmd_scan, "find the chips on an I2C bus" },
	{ "status", cmd_status, "read a decoder's status" },
	{ "fields", cmd_fields, "show or set a chip's register fields" },
	{ "decode-log", cmd_decode_log, "name the fields in a log of an I2C bus" },
	{ "replay", cmd_replay, "send the writes in such a log to a board" },
	{ }
};

static void usage(FILE *stream)
{
	fputs("Usage: tvchips COMMAND [OPTION]...\n\n", stream);
	for (const struct command *command = commands; command->name; command++)
		fprintf(stream, "  %-10s %s\n", command->name, command->summary);
	fputs("\n'tvchips COMMAND --help' describes a command.\n"
	      "'tvchips --version' prints the release.\n", stream);
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		usage(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h")) {
		usage(stdout);
		return EXIT_SUCCESS;
	}
	if (!strcmp(argv[1], "--version")) {
		puts("tvchips " TVCHIPS_VERSION);
		return EXIT_SUCCESS;
	}
	for (const struct command *command = commands; command->name; command++) {
		int status;

		if (strcmp(argv[1], command->name))
			continue;
		status = command->run(argc - 1, argv + 1);
		if (!status && (fflush(stdout) || ferror(stdout)))
			status = fail_errno("cannot write standard output");
		return status < 0 ? EXIT_FAILURE : status;
	}
	fail("no command '%s'; 'tvchips --help' lists them", argv[1]);
	return EXIT_USAGE;
}
