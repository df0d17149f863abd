// SPDX-License-Identifier: GPL-2.0
/* tvchips check: finds the mistakes in boards' descriptions. */
#include <stdio.h>
#include <stdlib.h>

#include "check/check.h"
#include "commands.h"

/* The first base is a whole tree, and any others are overlays on it. */
static int read_bases(struct check *check, const struct words *bases, const struct words *includes)
{
	for (unsigned int i = 0; i < bases->count; i++) {
		struct dt_node *tree = check_read(check, bases->word[i], includes);

		if (!tree)
			return -1;
		if (check_is_overlay(tree))
			check_apply(check, tree);
		else if (i)
			return fail("%s is no overlay; only the first base may be a whole tree",
				    bases->word[i]);
		else
			check->root = tree;
	}
	return 0;
}

static int check_file(struct check *check, const char *path, const struct words *bases,
		      const struct words *includes)
{
	struct dt_node *tree = check_read(check, path, includes);

	if (!tree)
		return -1;
	if (!check_is_overlay(tree) && bases->count)
		return fail("%s is no overlay, so it takes no --base", path);
	if (read_bases(check, bases, includes))
		return -1;

	if (check_is_overlay(tree))
		check_apply(check, tree);
	else
		check->root = tree;
	check_tree(check);
	return check->count ? -1 : 0;
}

int cmd_check(int argc, char **argv)
{
	struct words bases = {}, includes = {};
	const struct option_spec options[] = {
		{ "base", 0, "FILE", "the tree under an overlay, then any earlier overlays",
		  .list = &bases },
		{ "include", 'I', "FOLDER", "another folder of included files", .list = &includes },
		{ }
	};
	const struct usage usage = {
		"FILE...",
		"Checks a board's description or an overlay (.dts, .dtb, .dtso, .dtbo) against\n"
		"the bindings, the datasheets' limits and the rules of the graph. Prints a line\n"
		"for each mistake, and then has status 1. Needs neither root nor the modules.",
		1, -1, options,
	};
	int status = 0;

	for (char **path = options_parse(&usage, argc, argv); *path; path++) {
		struct check check = {};

		status |= check_file(&check, *path, &bases, &includes);
		for (const struct finding *each = check.findings; each; each = each->next)
			puts(each->line);
		pool_free();
	}
	free(bases.word);
	free(includes.word);
	return status;
}
