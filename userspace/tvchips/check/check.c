// SPDX-License-Identifier: GPL-2.0
/* The steps of a check, in their order. */
#include <string.h>

#include "steps.h"

static bool is_of_machine(const struct dt_node *root)
{
	dt_for_each_child(root, node)
		if (dt_is_named(node, "cpus") || dt_is_named(node, "memory"))
			return true;
	return false;
}

void check_tree(struct check *check)
{
	const char *limit = NULL;

	check->of_machine |= is_of_machine(check->root);
	if (!check->of_machine)
		limit = check_loading(check);

	identify_nodes(check);
	check_supplies_named(check);
	dt_for_each(check->root, node)
		if (node->needed && node->schema)
			check_values(check, node, node->schema);
	check_buses(check);
	check_references(check);
	check_supplies(check);
	check_graph(check);

	for (const struct finding *finding = check->findings; finding; finding = finding->next)
		check->explained |= check->refused && (!limit || strstr(finding->line, limit));
}
