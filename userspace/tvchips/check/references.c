// SPDX-License-Identifier: GPL-2.0
/* References to clocks, GPIOs and other providers. A clock's rate is for the drivers to judge. */
#include <string.h>

#include "steps.h"

#define GPIO_CELLS	"#gpio-cells"

/* A GPIO's flags: polarity, drive, sleep and bias */
#define GPIO_FLAGS	0x7f

/* A GPIO line that a node has taken */
struct line {
	const struct dt_node *controller;
	uint32_t number;
	const char *user;
	struct line *next;
};

/* Of a provider in a base that was not given, the most usual number is assumed. */
static bool cells_of(const struct dt_node *provider, const char *cells, uint32_t *count)
{
	*count = strcmp(cells, GPIO_CELLS) ? 0 : 2;
	return provider && (dt_number(provider, cells, count) || provider->opaque);
}

bool next_reference(struct dt_node *root, const struct dt_property *property, const char *cells,
		    struct reference *entry)
{
	size_t at = 0;
	uint32_t count;

	if (entry->first && !cells_of(entry->provider, cells, &count))
		return false;
	if (entry->first)
		at = entry->first + count;
	if (at >= property->size / DT_CELL)
		return false;
	*entry = (struct reference){ dt_by_phandle(root, dt_cell(property, at)), at + 1 };
	return true;
}

static void check_enabled(struct check *check, struct dt_node *node, const char *name,
			  struct dt_node *provider)
{
	if (dt_is_okay(provider))
		return;
	report(check, provider, "status", "it is disabled, but %s of %s names it; %s", name,
	       dt_path(node), "write status = \"okay\"");
	dt_unset(provider, "status");
}

/* One of our own nodes that is named for what it can provide has only forgotten to say so. */
static void check_provider(struct check *check, struct dt_node *node, const struct rule *rule,
			   struct dt_node *provider)
{
	if (strcmp(rule->cells, GPIO_CELLS) || !provider->schema ||
	    !schema_rule(provider->schema, GPIO_CELLS) ||
	    (dt_get(provider, GPIO_CELLS) && dt_get(provider, "gpio-controller")))
		return;
	report(check, provider, "gpio-controller", "%s of %s names it, but it is no GPIO %s",
	       rule->name, dt_path(node), "controller; add gpio-controller and #gpio-cells = <2>");
	drop_property(provider, provider->schema, "gpio-controller");
	drop_property(provider, provider->schema, GPIO_CELLS);
}

/* A GPIO of two cells has its line and its flags. */
static const char *judge_gpio(struct line **taken, const char *user,
			      const struct dt_property *property, const struct reference *entry)
{
	uint32_t number = dt_cell(property, entry->first);
	uint32_t flags = dt_cell(property, entry->first + 1);
	struct line line = { entry->provider, number, user, *taken };

	if (flags & ~GPIO_FLAGS)
		return pool_printf("has the unknown flags 0x%x; write the line, and then 0 or %s",
				   flags, "1 for active low");
	for (const struct line *other = *taken; other; other = other->next)
		if (other->controller == line.controller && other->number == number)
			return pool_printf("takes line %u of %s, which %s has; name another",
					   number, dt_path(line.controller), other->user);
	*taken = pool_copy(&line, sizeof(line));
	return NULL;
}

/* Returns NULL, or the mistake and its remedy. */
static const char *judge_specifiers(struct check *check, struct line **taken, struct dt_node *node,
				    const struct rule *rule, const struct dt_property *property)
{
	const char *user = pool_printf("%s of %s", rule->name, dt_path(node)), *wrong = NULL;
	size_t size = property->size / DT_CELL, count = 0, names = 0;
	struct reference entry = {};
	uint32_t cells;

	for (; !wrong && next_reference(check->root, property, rule->cells, &entry); count++) {
		if (!entry.provider)
			return pool_printf("has the number %u where a provider belongs; %s",
					   dt_cell(property, entry.first - 1),
					   "write &LABEL, and as many cells as that node takes");
		if (entry.provider->opaque && (strcmp(rule->cells, GPIO_CELLS) || size % 3))
			return NULL;
		check_enabled(check, node, rule->name, entry.provider);
		check_provider(check, node, rule, entry.provider);
		if (!cells_of(entry.provider, rule->cells, &cells))
			return pool_printf("names %s, which has no %s; name a node that has",
					   dt_path(entry.provider), rule->cells);
		if (cells > size - entry.first)
			return pool_printf("lacks a cell; write %u after %s", cells,
					   dt_reference(entry.provider));
		if (cells == 2 && !strcmp(rule->cells, GPIO_CELLS))
			wrong = judge_gpio(taken, user, property, &entry);
	}

	dt_for_each_string(dt_get(node, "clock-names"), name)
		names++;
	if (!wrong && names && names != count && !strcmp(rule->name, "clocks"))
		return pool_printf("has %zu, but clock-names has %zu; give each clock one name",
				   count, names);
	return wrong ?: judge_count(rule, count);
}

static void check_node(struct check *check, struct line **taken, struct dt_node *node)
{
	dt_for_each_property(node, property) {
		const struct rule *rule = schema_rule(node->schema, property->name);
		struct dt_node *provider = dt_follow(check->root, node, property->name);
		const char *wrong;

		if (rule && rule->type == RULE_PHANDLE && provider)
			check_enabled(check, node, property->name, provider);
		if (!rule || rule->type != RULE_SPECIFIERS)
			continue;
		wrong = judge_specifiers(check, taken, node, rule, property);
		if (wrong) {
			report(check, node, property->name, "%s %s", property->name, wrong);
			drop_property(node, node->schema, property->name);
			if (!strcmp(property->name, "clocks"))
				dt_unset(node, "clock-names");
		}
	}
}

void check_references(struct check *check)
{
	struct line *taken = NULL;

	dt_for_each(check->root, node)
		if (node->needed && node->schema && dt_is_enabled(node))
			check_node(check, &taken, node);
}
