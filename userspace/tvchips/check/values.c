// SPDX-License-Identifier: GPL-2.0
/* The types and values of a node's properties, and those that it must have. */
#include <stdlib.h>
#include <string.h>

#include "steps.h"

static const char *span_of(struct range range)
{
	if (range.least == range.most)
		return pool_printf("%lld", range.least);
	return pool_printf("%lld to %lld", range.least, range.most);
}

static const char *numbers_of(const struct rule *rule)
{
	const char *list = NULL;

	for (size_t i = 0; i < rule->num_numbers; i++)
		list = list_add(list, pool_printf("%lld", rule->numbers[i]), i, rule->num_numbers,
				"or");
	return list;
}

static const char *list_of(const char *const *words, const char *quote)
{
	const char *list = NULL;
	size_t count = 0;

	while (words[count])
		count++;
	for (size_t i = 0; i < count; i++)
		list = list_add(list, pool_printf("%s%s%s", quote, words[i], quote), i, count,
				"or");
	return list;
}

/* These return NULL, or the mistake and its remedy, to follow the property's name. */

const char *judge_count(const struct rule *rule, size_t count)
{
	if ((long long)count >= rule->items.least && (long long)count <= rule->items.most)
		return NULL;
	return pool_printf("has %zu value%s; give %s", count, count == 1 ? "" : "s",
			   span_of(rule->items));
}

static const char *judge_number(const struct rule *rule, size_t index, uint32_t cell)
{
	struct range range = rule->ranges[index < rule->num_ranges ? index : rule->num_ranges - 1];
	long long value = rule->type == RULE_SIGNED ? (int32_t)cell : (long long)cell;
	const char *where = rule->num_ranges > 1 ? pool_printf(" in cell %zu", index + 1) : "";

	if (!rule_allows(rule, value))
		return pool_printf("cannot be %d; write %s", (int32_t)cell, numbers_of(rule));
	if (value < range.least || value > range.most)
		return pool_printf("is %d%s, out of range; write %s", (int32_t)cell, where,
				   span_of(range));
	return NULL;
}

/* A compiled tree has no types. Three characters and their end are also a very large number. */
static const char *judge_numbers(const struct rule *rule, const struct dt_property *property)
{
	const char *wrong = NULL, *text = dt_next_string(property, NULL);
	size_t count = property->size / DT_CELL;

	if (!property->size)
		return pool_printf("has no value; write %s = <NUMBER>", property->name);
	if (property->size % DT_CELL)
		wrong = "is not made of 32-bit cells; write <NUMBER>";
	wrong = wrong ?: judge_count(rule, count);
	for (size_t i = 0; !wrong && i < count; i++)
		wrong = judge_number(rule, i, dt_cell(property, i));
	if (wrong && text)
		return pool_printf("is the string \"%s\"; write a number, in <>", text);
	return wrong;
}

static const char *judge_word(const struct rule *rule, const char *word)
{
	struct guess guess = { .typed = word };

	for (const char *const *allowed = rule->words; *allowed; allowed++) {
		if (!strcmp(*allowed, word))
			return NULL;
		guess_offer(&guess, *allowed);
	}
	return pool_printf("cannot be \"%s\"; write %s", word,
			   guess_is_close(&guess) && strlen(word) > 2 * guess.slips ?
			   pool_printf("\"%s\"", guess.best) : list_of(rule->words, "\""));
}

static const char *judge_strings(const struct rule *rule, const struct dt_property *property)
{
	const char *wrong = NULL;
	size_t count = 0;

	if (!dt_is_text(property))
		return pool_printf("%s; write %s", property->size > 1 ? "is no string" : "is empty",
				   rule->words ? list_of(rule->words, "\"") : "a text in quotes");
	dt_for_each_string(property, word) {
		wrong = wrong ?: rule->words ? judge_word(rule, word) : NULL;
		count++;
	}
	return wrong ?: judge_count(rule, count);
}

/* Without its brackets, "&label" is the node's path. */
static const char *judge_phandle(struct check *check, const struct rule *rule,
				 const struct dt_property *property)
{
	const char *text = dt_next_string(property, NULL);
	struct dt_node *meant = text ? dt_by_path(check->root, text) : NULL;
	size_t count = property->size / DT_CELL;

	if (text || !count || property->size % DT_CELL)
		return pool_printf("is no reference; write %s = <%s%s>", property->name,
				   meant ? dt_reference(meant) : "&LABEL",
				   rule->cells && strstr(rule->cells, "gpio") ? " LINE FLAGS" : "");
	if (rule->type == RULE_SPECIFIERS)
		return NULL;
	if (count > 1)
		return pool_printf("has %zu cells; name one node", count);
	if (!dt_by_phandle(check->root, dt_cell(property, 0)))
		return pool_printf("is the number %u, which names no node; write <&LABEL>",
				   dt_cell(property, 0));
	return NULL;
}

static const char *judge(struct check *check, const struct rule *rule,
			 const struct dt_property *property)
{
	switch (rule->type) {
	case RULE_FLAG:
		if (!property->size)
			return NULL;
		return "takes no value, and even 0 means true; write its name alone, or remove it";
	case RULE_UNSIGNED:
	case RULE_SIGNED:
		return judge_numbers(rule, property);
	case RULE_STRING:
		return judge_strings(rule, property);
	case RULE_PHANDLE:
	case RULE_SPECIFIERS:
		return judge_phandle(check, rule, property);
	default:
		return NULL;
	}
}

/* Gives a property its value if it can have only one, and says whether it did. */
static bool fill_in(struct dt_node *node, const struct rule *rule)
{
	if (rule->type == RULE_FLAG)
		dt_set(node, rule->name, NULL, 0);
	else if (rule->num_numbers == 1)
		dt_set_number(node, rule->name, rule->numbers[0]);
	else
		return false;
	return true;
}

void drop_property(struct dt_node *node, const struct schema *schema, const char *name)
{
	const struct rule *rule = schema_rule(schema, name);

	if (rule && fill_in(node, rule))
		return;
	dt_unset(node, name);
	/* A trial does without supplies and names. */
	if (!strcmp(name, REMOTE) ||
	    (rule && rule->required && rule->type != RULE_PHANDLE && rule->type != RULE_STRING))
		node->broken = true;
	for_each_rule(schema, other)
		if (other->needs && !strcmp(other->needs, name))
			dt_unset(node, other->name);
}

static void report_missing(struct check *check, struct dt_node *node, const struct schema *schema,
			   const struct rule *rule, const char *because)
{
	const char *value = rule->num_numbers == 1 ? pool_printf(" = <%s>", numbers_of(rule)) : "";

	report(check, node, rule->name, "%s is missing%s; add %s%s", rule->name, because,
	       *value ? rule->name : "it", value);
	drop_property(node, schema, rule->name);
}

/* A chip's address and supplies have steps of their own. */
static bool is_judged_elsewhere(const struct dt_node *node, const struct rule *rule, bool present)
{
	return node_is_chip(node) &&
	       (!strcmp(rule->name, "reg") || (!present && rule->microvolts.most));
}

static void check_required(struct check *check, struct dt_node *node, const struct schema *schema)
{
	bool has_one = !schema->any_of;

	for_each_rule(schema, rule) {
		bool present = dt_get(node, rule->name) || dt_child(node, rule->name);

		/* A child of another name has been reported. */
		if (rule->required && !present && !is_judged_elsewhere(node, rule, false) &&
		    !(rule->type == RULE_NODE && node->broken))
			report_missing(check, node, schema, rule, "");
		if (present && rule->needs && !dt_get(node, rule->needs))
			report_missing(check, node, schema, schema_rule(schema, rule->needs),
				       pool_printf(", which %s needs", rule->name));
		if (present && rule->rival && dt_get(node, rule->rival)) {
			report(check, node, rule->name, "%s cannot stand beside %s; remove one",
			       rule->name, rule->rival);
			dt_unset(node, rule->name);
		}
	}

	for (const char *const *name = schema->any_of; !has_one && *name; name++)
		has_one = dt_get(node, *name);
	if (!has_one)
		report(check, node, *schema->any_of, "%s is missing; add one or more of them",
		       list_of(schema->any_of, ""));
}

/* The kernel takes a port's number from "reg" alone, and 0 if there is none. */
static void check_port_number(struct check *check, struct dt_node *port)
{
	uint32_t number = strtoul(strchr(port->name, '@') + 1, NULL, 16), reg = 0;

	if (dt_number(port, "reg", &reg) && reg == number)
		return;
	if (dt_get(port, "reg"))
		report(check, port, "reg", "reg makes this port %u; write reg = <%u>", reg, number);
	else
		report(check, port, "reg", "reg is missing; add reg = <%u>", number);
	dt_set_number(port, "reg", number);
}

void check_values(struct check *check, struct dt_node *node, const struct schema *schema)
{
	if (dt_is_enabled(node))
		check_required(check, node, schema);

	dt_for_each_property(node, property) {
		const struct rule *rule = schema_rule(schema, property->name);
		const char *wrong = NULL;

		if (rule && !is_judged_elsewhere(node, rule, true))
			wrong = judge(check, rule, property);
		if (wrong) {
			report_at(check, property->place, node, "%s %s", property->name, wrong);
			drop_property(node, schema, property->name);
		}
	}

	dt_for_each_child(node, child) {
		const struct rule *rule = schema_rule(schema, child->name);

		if (!rule || rule->type != RULE_NODE)
			continue;
		if (dt_is_named(child, "port") && strchr(child->name, '@'))
			check_port_number(check, child);
		check_values(check, child, rule->node);
		if (child->broken && node->schema)
			node->broken = true;
	}
}
