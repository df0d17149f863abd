// SPDX-License-Identifier: GPL-2.0
/* Command lines, each described once for its parser and its --help. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "names.h"
#include "options.h"
#include "util.h"

#define MAX_OPTIONS	32
/* getopt's codes for options start here, clear of any letter. */
#define FIRST_CODE	256

static void help(const struct usage *usage, const struct option_spec *specs, const char *command)
{
	printf("Usage: tvchips %s %s\n%s\n%s", command, usage->operands, usage->about,
	       specs->name ? "\n" : "");
	for (const struct option_spec *spec = specs; spec->name; spec++) {
		int width = spec->letter ? printf("  -%c, ", spec->letter) : printf("      ");

		width += printf("--%s %s", spec->name, spec->argument ?: "");
		printf("%*s %s\n", width < 28 ? 28 - width : 0, "", spec->help);
	}
	exit(EXIT_SUCCESS);
}

int options_refuse(const struct option *longs, char **argv, int code)
{
	const char *word = argv[optind - 1];
	struct nearest nearest = { .typed = word };

	if (code == ':')
		return fail("%s needs a value", word);
	for (; longs->name; longs++) {
		if (longs->val == optopt)
			return fail("--%s takes no value", longs->name);
		nearest_offer(&nearest, longs->name);
	}
	if (optopt)
		return fail("%s has no option -%c", argv[0], optopt);
	for (char *c = nearest.name; *c; c++)
		*c = *c == '_' ? '-' : *c;
	return fail("%s has no option %s; the nearest is --%s", argv[0], word, nearest.name);
}

static void store(const struct option_spec *spec)
{
	struct words *list = spec->list;

	if (spec->flag)
		*spec->flag = true;
	if (spec->text)
		*spec->text = optarg;
	if (list) {
		list->word = xrealloc(list->word, (list->count + 1) * sizeof(*list->word));
		list->word[list->count++] = optarg;
	}
}

char **options_parse(const struct usage *usage, int argc, char **argv)
{
	static const struct option_spec none;
	const struct option_spec *specs = usage->options ?: &none;
	struct option longs[MAX_OPTIONS + 2] = { { "help", no_argument, NULL, 'h' } };
	char shorts[2 * MAX_OPTIONS + 3] = ":h", *end = shorts + 2;
	int code, count;

	for (count = 0; count < MAX_OPTIONS && specs[count].name; count++) {
		const struct option_spec *spec = &specs[count];

		longs[count + 1] = (struct option){ spec->name, !!spec->argument, NULL,
						    spec->letter ?: FIRST_CODE + count };
		if (spec->letter)
			end += sprintf(end, "%c%s", spec->letter, spec->argument ? ":" : "");
	}
	while ((code = getopt_long(argc, argv, shorts, longs, NULL)) != -1) {
		if (code == 'h')
			help(usage, specs, argv[0]);
		if (code == '?' || code == ':') {
			options_refuse(longs, argv, code);
			exit(EXIT_USAGE);
		}
		for (int i = 0; i < count; i++)
			if (longs[i + 1].val == code)
				store(&specs[i]);
	}

	count = argc - optind;
	if (count < usage->least || (usage->most >= 0 && count > usage->most)) {
		fail("usage: tvchips %s %s", argv[0], usage->operands);
		exit(EXIT_USAGE);
	}
	return argv + optind;
}

struct option_spec *options_join(const struct option_spec *first, const void *second, size_t size)
{
	struct option_spec *table;
	size_t count = 0;

	while (first[count].name)
		count++;
	table = xalloc(count * sizeof(*table) + size);
	memcpy(mempcpy(table, first, count * sizeof(*table)), second, size);
	return table;
}
