/* SPDX-License-Identifier: GPL-2.0 */
/* Command lines, each described once for its parser and its --help. */
#ifndef TVCHIPS_OPTIONS_H
#define TVCHIPS_OPTIONS_H

#include <getopt.h>
#include <stdbool.h>
#include <stddef.h>

/* The exit status of a wrong command line */
#define EXIT_USAGE	2

/**
 * struct words - the values of an option that may be repeated, or the operands
 * @word:	the values; to be freed
 * @count:	how many
 */
struct words {
	char **word;
	unsigned int count;
};

/**
 * struct option_spec - an option; one of @flag, @text and @list takes its value
 * @name:	its long name; NULL ends a table
 * @letter:	its short name, or 0
 * @argument:	what --help calls its value, if it has one
 * @help:	its line in --help
 * @flag:	set if it is given
 * @text:	its last value
 * @list:	all its values
 */
struct option_spec {
	const char *name;
	char letter;
	const char *argument;
	const char *help;
	bool *flag;
	const char **text;
	struct words *list;
};

/**
 * struct usage - a command's command line
 * @operands:	what follows the command's name in --help
 * @about:	what it does
 * @least:	the fewest operands
 * @most:	the most, or -1 for any number
 * @options:	its options, or NULL
 */
struct usage {
	const char *operands;
	const char *about;
	int least;
	int most;
	const struct option_spec *options;
};

/* Returns the operands, which end with NULL. Exits after --help or a wrong command line. */
char **options_parse(const struct usage *usage, int argc, char **argv);

/* Gives a table, to be freed, of the rows in @first and then @size bytes of @second. */
struct option_spec *options_join(const struct option_spec *first, const void *second, size_t size);

/* Fails with the reason why getopt_long() has returned @code, which is '?' or ':'. */
int options_refuse(const struct option *longs, char **argv, int code);

#endif
