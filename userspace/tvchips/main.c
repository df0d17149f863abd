// SPDX-License-Identifier: GPL-2.0
/* tvchips: finds the command and runs it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "util.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
#if __has_include("generate.c")
	{ "generate", cmd_generate, "make a test signal" },
#endif
	{ }
};

static void usage(FILE *stream)
{
	fputs("Usage: tvchips COMMAND [OPTION]...\n\n", stream);
	for (const struct command *command = commands; command->name; command++)
		fprintf(stream, "  %-10s %s\n", command->name, command->summary);
	fputs("\n'tvchips COMMAND --help' describes a command.\n", stream);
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
	for (const struct command *command = commands; command->name; command++) {
		int status;

		if (strcmp(argv[1], command->name))
			continue;
		status = command->run(argc - 1, argv + 1);
		return status < 0 ? EXIT_FAILURE : status;
	}
	fail("no command '%s'; 'tvchips --help' lists them", argv[1]);
	return EXIT_USAGE;
}
