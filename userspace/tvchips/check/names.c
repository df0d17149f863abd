// SPDX-License-Identifier: GPL-2.0
/* The names of a node's properties and children. */
#include <string.h>

#include "steps.h"

static bool is_present(const struct dt_node *node, const char *name)
{
	return dt_get(node, name) || dt_child(node, name);
}

/* For a pattern, the word is its plain beginning, with the unit address that was typed. */
static const char *word_for(const struct rule *rule, const char *typed)
{
	if (!rule->is_pattern)
		return rule->name;
	return pool_printf("%.*s%s", (int)strcspn(rule->name + 1, "@("), rule->name + 1,
			   strchrnul(typed, '@'));
}

/* Of two names that are equally near, one that the node lacks wins. */
static struct guess nearest_name(const struct dt_node *node, const struct schema *schema,
				 const char *typed, bool of_child)
{
	struct guess guess = { .typed = typed };

	for (int present = 0; present < 2; present++) {
		for_each_rule(schema, rule) {
			const char *word = word_for(rule, typed);
			bool is_child = rule->type == RULE_NODE;

			if (is_child == of_child && rule->type != RULE_FORBIDDEN &&
			    !rule->instead && (of_child || !rule->is_pattern) &&
			    schema_rule(schema, word) && is_present(node, word) == present)
				guess_offer(&guess, word);
		}
	}
	return guess;
}

/* The binding that has a property of a vendor's, or NULL */
static const char *home_of(const char *name)
{
	for_each_schema(schema) {
		const struct rule *rule = schema_rule(*schema, name);

		if (strchr(name, ',') && rule && rule->type != RULE_FORBIDDEN)
			return (*schema)->compatible;
	}
	return NULL;
}

static struct dt_node *owner_of(struct dt_node *node)
{
	while (!node->schema)
		node = node->parent;
	return node;
}

static void check_property(struct check *check, struct dt_node *node, const struct schema *schema,
			   struct dt_property *property)
{
	const char *name = property->name, *home;
	const struct rule *rule = schema_rule(schema, name);
	struct guess guess;

	if (rule && rule->instead)
		report(check, node, name, "%s is from an older binding; describe the board with %s",
		       name, rule->instead);
	if (rule && rule->type != RULE_FORBIDDEN && rule->type != RULE_NODE)
		return;

	/* These come with a port that is out of its place, which is reported itself. */
	if (dt_child(node, "port@0") &&
	    (!strcmp(name, "#address-cells") || !strcmp(name, "#size-cells")))
		return;

	guess = nearest_name(node, schema, name, false);
	/* Such as "vdd" for "vdd-supply" */
	for_each_rule(schema, other)
		if (!guess_is_close(&guess) && other->type != RULE_NODE && !other->instead &&
		    !dt_get(node, other->name) && !strncmp(other->name, name, strlen(name)))
			guess = (struct guess){ name, other->name, 1 };
	if (schema->is_open && guess.slips > 2)
		return;

	home = home_of(name);
	if (home) {
		report(check, node, name, "%s is a property of a %s; move or remove it", name,
		       home);
	} else if (guess_is_close(&guess) && !dt_get(node, guess.best)) {
		report(check, node, name, "unknown property %s; did you mean %s?", name,
		       guess.best);
		property->name = guess.best;
		return;
	} else if (guess_is_near(&guess)) {
		report(check, node, name,
		       "unknown property %s; the nearest is %s, or else remove it",
		       name, guess.best);
	} else {
		report(check, node, name,
		       "unknown property %s; remove it, as a %s has none like it",
		       name, owner_of(node)->schema->compatible);
	}
	dt_unset(node, name);
}

/* The children that a binding has, in words */
static const char *children_of(const struct schema *schema)
{
	size_t count = 0, index = 0;
	const char *list = NULL;

	for_each_rule(schema, rule)
		count += rule->type == RULE_NODE;
	for_each_rule(schema, rule) {
		const char *word = word_for(rule, "");

		if (rule->type == RULE_NODE)
			list = list_add(list, schema_rule(schema, word) ? word :
					pool_printf("%s@N", word), index++, count, "and");
	}
	return list;
}

static void report_child(struct check *check, struct dt_node *child, const struct schema *schema)
{
	struct dt_node *node = child->parent;
	struct guess guess = nearest_name(node, schema, child->name, true);
	const char *known = children_of(schema);
	uint32_t port;

	/* A port's "reg" tells which was meant. "port" and "ports" differ in more than a letter. */
	if (dt_number(child, "reg", &port) && schema_rule(schema, "port@0")) {
		guess = (struct guess){ child->name, pool_printf("port@%x", port), 0 };
		guess.best = schema_rule(schema, guess.best) ? guess.best : NULL;
	} else if (dt_is_named(child, "port") || dt_is_named(child, "ports")) {
		guess.best = NULL;
	}

	if (guess_is_close(&guess) && !dt_child(node, guess.best)) {
		report(check, child, NULL, "unknown node; call it %s", guess.best);
		child->name = guess.best;
		return;
	}

	/* The ports of a part that lacks "ports" are one mistake. */
	if (!node->broken && known)
		report(check, child, NULL, "unknown node; here a %s has only %s",
		       owner_of(node)->schema->compatible, known);
	else if (!node->broken)
		report(check, child, NULL, "unknown node; move it out of its parent");
	node->broken = true;
	owner_of(node)->broken = true;
}

void check_names(struct check *check, struct dt_node *node, const struct schema *schema)
{
	dt_for_each_property(node, property)
		check_property(check, node, schema, property);

	dt_for_each_child(node, child) {
		const struct rule *rule = schema_rule(schema, child->name);

		if (schema->is_bus || schema->is_open)
			break;
		if (!rule || rule->type != RULE_NODE)
			report_child(check, child, schema);
		rule = schema_rule(schema, child->name);
		if (rule && rule->type == RULE_NODE)
			check_names(check, child, rule->node);
	}
}
