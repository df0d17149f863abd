// SPDX-License-Identifier: GPL-2.0
/* Any bytes as a compiled description or overlay, through "tvchips check" and so the engine. */
#include <string.h>

#include "check/check.h"
#include "check/flat.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct check check = { };
	struct dt_node *tree;

	if (!flat_read(&tree, data, size, (struct place){ "input", 0 })) {
		if (check_is_overlay(tree))
			check_apply(&check, tree);
		else
			check.root = tree;
		check_tree(&check);
	}
	for (const struct finding *finding = check.findings; finding; finding = finding->next)
		fuzz_require(!strchr(finding->line, '\n') &&
			     !strstr(finding->line, "internal error"),
			     "a finding is one line, and the engine has not warned");
	pool_free();
	return 0;
}
