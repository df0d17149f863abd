// SPDX-License-Identifier: GPL-2.0
/* The bindings. */
#include <regex.h>
#include <string.h>

#include "steps.h"

#include "schemas.inc"

const struct schema *schema_find(const char *compatible)
{
	for_each_schema(schema)
		if (!strcmp((*schema)->compatible, compatible))
			return *schema;
	return NULL;
}

static bool matches(const char *pattern, const char *name)
{
	regex_t regex;
	bool found;

	if (regcomp(&regex, pattern, REG_EXTENDED | REG_NOSUB))
		return false;
	found = !regexec(&regex, name, 0, NULL, 0);
	regfree(&regex);
	return found;
}

/* Patterns come last in a table. */
const struct rule *schema_rule(const struct schema *schema, const char *name)
{
	for_each_rule(schema, rule)
		if (rule->is_pattern ? matches(rule->name, name) : !strcmp(rule->name, name))
			return rule;
	return NULL;
}

bool rule_allows(const struct rule *rule, long long value)
{
	for (size_t i = 0; i < rule->num_numbers; i++)
		if (rule->numbers[i] == value)
			return true;
	return !rule->num_numbers;
}

static bool has_rule(const struct schema *schema, const char *name)
{
	for_each_rule(schema, rule)
		if (!strcmp(rule->name, name))
			return true;
	return false;
}

bool schema_is_chip(const struct schema *schema)
{
	return schema && has_rule(schema, "reg") && has_rule(schema, "ports");
}

bool schema_is_part(const struct schema *schema)
{
	return schema && (has_rule(schema, "port") || has_rule(schema, "ports"));
}

bool node_is(const struct dt_node *node, const char *compatible)
{
	return node->schema && !strcmp(node->schema->compatible, compatible);
}

bool node_is_board(const struct dt_node *node)
{
	return node_is(node, REAL_BOARD) || node_is(node, EMULATED_BOARD);
}

bool node_is_chip(const struct dt_node *node)
{
	return schema_is_chip(node->schema);
}

bool node_is_mux(const struct dt_node *node)
{
	return node_is(node, "tvchips,analog-mux") || node_is(node, "video-mux");
}

bool node_is_bus(const struct dt_node *node)
{
	dt_for_each_child(node, child)
		if (node_is_chip(child))
			return true;
	return node->schema && node->schema->is_bus;
}
