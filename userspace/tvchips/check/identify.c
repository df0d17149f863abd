// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the nodes that concern a board, and the binding of each. The rest of a tree, and a
 * foreign chip, are not this check's to judge.
 */
#include <string.h>

#include "steps.h"

#define COMPATIBLE	"compatible"
#define OWN_VENDOR	"tvchips,"

static const struct schema *schema_of(const struct dt_property *compatible)
{
	dt_for_each_string(compatible, name)
		if (schema_find(name))
			return schema_find(name);
	return NULL;
}

static void find_binding(struct check *check, struct dt_node *node)
{
	node->schema = schema_of(dt_get(node, COMPATIBLE));
	if (dt_get(node, COMPATIBLE))
		return;

	dt_for_each_property(node, property) {
		struct guess guess = { .typed = property->name };

		guess_offer(&guess, COMPATIBLE);
		if (!guess_is_close(&guess) || !schema_of(property))
			continue;
		report(check, node, property->name, "unknown property %s; write " COMPATIBLE,
		       property->name);
		property->name = COMPATIBLE;
		node->schema = schema_of(property);
		return;
	}
}

static const char *first_compatible(const struct dt_node *node)
{
	return dt_next_string(dt_get(node, COMPATIBLE), NULL);
}

static bool fits_address(const struct dt_node *node, const struct schema *schema)
{
	uint32_t address;

	return schema_is_chip(schema) && dt_number(node, "reg", &address) &&
	       rule_allows(schema_rule(schema, "reg"), address);
}

/* Of two chips with names equally near, the one that can have the node's address wins. */
static struct guess nearest_compatible(const struct dt_node *node)
{
	struct guess guess = { .typed = first_compatible(node) };

	for_each_schema(schema)
		if (fits_address(node, *schema))
			guess_offer(&guess, (*schema)->compatible);
	for_each_schema(schema)
		guess_offer(&guess, (*schema)->compatible);

	/* The chip's name may be there among other words. */
	for_each_schema(schema)
		dt_for_each_string(dt_get(node, COMPATIBLE), word)
			if (!guess_is_close(&guess) && schema_is_chip(*schema) &&
			    strcasestr(word, strchr((*schema)->compatible, ',') + 1))
				guess = (struct guess){ guess.typed, (*schema)->compatible, 1 };
	return guess;
}

static void respell(struct check *check, struct dt_node *node, const char *meant)
{
	const char *typed = first_compatible(node);

	node->schema = schema_find(meant);
	report(check, node, COMPATIBLE, "unknown compatible \"%s\"; write \"%s\"%s", typed, meant,
	       node_is_chip(node) ? ", alone or after it as a fallback" : "");
	dt_set_string(node, COMPATIBLE, meant);
}

/* Toshiba has many chips with names near ours, but those have no place in a board's graph. */
static void find_own_misspelt(struct check *check, struct dt_node *node)
{
	struct guess guess = nearest_compatible(node);
	const struct schema *schema = schema_find(guess.best);
	bool is_ours = !strncmp(guess.typed, OWN_VENDOR, strlen(OWN_VENDOR));
	bool is_sure = guess.slips <= 2;

	if (schema_is_chip(schema))
		is_sure = !guess.slips || next_endpoint(node, NULL);
	if (guess_is_close(&guess) && (is_ours || (is_sure && !schema->is_standard))) {
		respell(check, node, guess.best);
	} else if (is_ours) {
		report(check, node, COMPATIBLE, "unknown compatible \"%s\"; the nearest is \"%s\"",
		       guess.typed, guess.best);
		node->broken = true;
	}
}

static void visit(struct check *check, struct dt_node *node);

static void visit_linked(struct check *check, struct dt_node *part)
{
	struct guess guess;

	if (!part || part->needed)
		return;
	if (!part->schema && !part->opaque && !part->broken && first_compatible(part)) {
		guess = nearest_compatible(part);
		if (guess_is_close(&guess) && schema_is_part(schema_find(guess.best)))
			respell(check, part, guess.best);
	} else if (!part->schema && !part->opaque && !part->broken) {
		report(check, part, COMPATIBLE, "%s; give it the one that says which part it is",
		       dt_get(part, COMPATIBLE) ? "compatible is no string" :
						  "it has no compatible");
		part->broken = true;
	}
	visit(check, part);
}

/* Such as "fixed-regulator" for "regulator-fixed" */
static bool is_reversed(const char *typed, const char *meant)
{
	const char *dash = strchr(meant, '-');

	return !strcmp(typed, pool_printf("%s-%.*s", dash + 1, (int)(dash - meant), meant));
}

/* A provider of any other kind than the @usual one is no mistake. */
static void visit_provider(struct check *check, struct dt_node *provider, const char *usual)
{
	struct guess guess = { .typed = provider ? first_compatible(provider) : NULL };

	if (usual && guess.typed && !provider->schema) {
		guess_offer(&guess, usual);
		if (guess.slips <= 2 || is_reversed(guess.typed, usual))
			respell(check, provider, usual);
	}
	/* The regulators of a PMIC have none of their own, but are deeper in the tree. */
	if (usual && provider && !guess.typed && provider->parent == check->root &&
	    !provider->opaque && !provider->needed && !next_endpoint(provider, NULL)) {
		report(check, provider, COMPATIBLE, "it has no compatible; write \"%s\"", usual);
		provider->broken = true;
	}
	if (provider)
		visit(check, provider);
}

static void visit_providers(struct check *check, struct dt_node *node)
{
	dt_for_each_property(node, property) {
		const struct rule *rule = schema_rule(node->schema, property->name);
		const char *usual = ends_with(property->name, "-supply") ? FIXED_SUPPLY :
				    !strcmp(property->name, "clocks") ? FIXED_CLOCK : NULL;
		struct reference entry = {};

		if (rule && rule->type == RULE_PHANDLE)
			visit_provider(check, dt_follow(check->root, node, property->name), usual);
		else if (rule && rule->type == RULE_SPECIFIERS)
			while (next_reference(check->root, property, rule->cells, &entry))
				visit_provider(check, entry.provider, usual);
	}
}

/* Names are checked on the way, because a misspelt one hides what it leads to. */
static void visit(struct check *check, struct dt_node *node)
{
	if (node->needed)
		return;
	node->needed = true;
	if (!node->schema)
		return;

	check_names(check, node, node->schema);
	visit_providers(check, node);
	for_each_endpoint(node, endpoint) {
		visit_linked(check, part_of(dt_follow(check->root, endpoint, REMOTE)));
		dt_for_each(check->root, other)
			if (dt_follow(check->root, other, REMOTE) == endpoint)
				visit_linked(check, part_of(other));
	}
}

static bool is_inside_part(const struct dt_node *node)
{
	while ((node = node->parent))
		if (schema_is_part(node->schema))
			return true;
	return false;
}

void identify_nodes(struct check *check)
{
	dt_for_each(check->root, node) {
		if (!node->parent || node->name[0] == '_' || is_inside_part(node))
			continue;
		find_binding(check, node);
		if (!node->schema && first_compatible(node))
			find_own_misspelt(check, node);
	}

	/* A machine has connectors and supplies of its own. */
	dt_for_each(check->root, node)
		if (node->schema && (!node->schema->is_standard || !check->of_machine))
			visit(check, node);
}
