// SPDX-License-Identifier: GPL-2.0
/* Prepares a board's description for either engine. */
#include <string.h>

#include "check/check.h"
#include "check/flat.h"
#include "dts.h"

bool dts_is_file(const char *name)
{
	return ends_with(name, ".dts") || ends_with(name, ".dtb") || ends_with(name, ".dtso");
}

void dts_print_string(FILE *stream, const char *text)
{
	putc('"', stream);
	for (const unsigned char *c = (const unsigned char *)text; *c; c++)
		fprintf(stream, *c < ' ' || *c > '~' || strchr("\"\\", *c) ? "\\x%02x" : "%c", *c);
	putc('"', stream);
}

static void flatten(struct dts *dts, struct dt_node *root, const char *path)
{
	const void *blob;

	dt_set_string(root, "tvchips,source", basename(path));
	blob = flat_write(root, &dts->size);
	dts->blob = memcpy(xalloc(dts->size), blob, dts->size);
}

/* A command may look at a board before it makes it, and says this only once. */
static void print_findings(const struct check *check, const char *path)
{
	static const char *told;

	if (told == path)
		return;
	told = path;
	for (const struct finding *finding = check->findings; finding; finding = finding->next)
		notice("%s%s", check->root && !check->refused ? "warning: " : "", finding->line);
}

int dts_compile(struct dts *dts, const char *path)
{
	struct check check = {};
	int status = -1;

	check.root = check_read(&check, path, &(struct words){});
	if (check.root && check_is_overlay(check.root)) {
		fail("%s is an overlay; a file to load is a whole tree", path);
	} else if (check.root) {
		flatten(dts, check.root, path);
		check_tree(&check);
		dts->explained = check.explained;
		status = 0;
	}
	print_findings(&check, path);
	pool_free();
	return status;
}
