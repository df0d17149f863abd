// SPDX-License-Identifier: GPL-2.0
/* Applies an overlay as the kernel or a boot loader would, and keeps the places of its source. */
#include <stdlib.h>
#include <string.h>

#include "steps.h"

#define CONTENT		"__overlay__"
#define OWN_FIXUPS	"__local_fixups__"

bool check_is_overlay(const struct dt_node *tree)
{
	dt_for_each_child(tree, fragment)
		if (dt_child(fragment, CONTENT))
			return true;
	return false;
}

static bool has_cell(const struct dt_property *property, size_t offset)
{
	return property && !(offset % DT_CELL) && offset / DT_CELL < property->size / DT_CELL;
}

/*
 * Adds @by to the overlay's references to its own nodes, or to those that are @only if that is
 * not 0. @fixups has the shape of @node, and lists the offsets of those references.
 */
static void move_references(struct dt_node *node, const struct dt_node *fixups, uint32_t only,
			    uint32_t by)
{
	if (!node || !fixups)
		return;
	dt_for_each_property(fixups, offsets) {
		struct dt_property *property = dt_get(node, offsets->name);

		for (size_t i = 0; i < offsets->size / DT_CELL; i++) {
			size_t offset = dt_cell(offsets, i), cell = offset / DT_CELL;

			if (has_cell(property, offset) &&
			    (!only || dt_cell(property, cell) == only))
				dt_set_cell(property, cell, dt_cell(property, cell) + by);
		}
	}
	dt_for_each_child(fixups, child)
		move_references(dt_child(node, child->name), child, only, by);
}

static void move_phandles(struct dt_node *overlay, uint32_t by)
{
	uint32_t phandle;

	dt_for_each(overlay, node)
		if (dt_number(node, "phandle", &phandle))
			dt_set_number(node, "phandle", phandle + by);
	move_references(overlay, dt_child(overlay, OWN_FIXUPS), 0, by);
}

static struct dt_node *make_up(struct dt_node *parent, const char *name, struct place place)
{
	struct dt_node *node = dt_child(parent, name) ?: dt_add(parent, name, place);

	node->opaque = true;
	return node;
}

/* A fixup is "PATH:PROPERTY:OFFSET". */
static struct dt_property *read_fixup(struct dt_node *overlay, const char *fixup, size_t *cell)
{
	char *rest = pool_printf("%s", fixup);
	char *path = strsep(&rest, ":"), *name = strsep(&rest, ":");
	struct dt_node *node = rest ? dt_by_path(overlay, path) : NULL;
	struct dt_property *property = node ? dt_get(node, name) : NULL;
	size_t offset = rest ? strtoul(rest, NULL, 10) : 0;

	*cell = offset / DT_CELL;
	if (!has_cell(property, offset))
		return NULL;

	/* dtc makes the target of "&label { ... }" itself, so that has no line. */
	if (!property->place.line && dt_child(node, CONTENT))
		property->place = dt_child(node, CONTENT)->place;
	return property;
}

static void report_label(struct check *check, const char *label, struct place place)
{
	struct guess guess = { .typed = label };

	dt_for_each(check->root, node)
		for (const struct dt_label *own = node->labels; own; own = own->next)
			if (!node->opaque)
				guess_offer(&guess, own->name);
	if (guess.best)
		report_at(check, place, NULL, "&%s: the base has no such label; the nearest is &%s",
			  label, guess.best);
	else
		report_at(check, place, NULL, "&%s: the base has no labels; compile it with dtc -@",
			  label);
}

/* Gives the references to one label of the base their phandle. */
static void resolve(struct check *check, struct dt_node *overlay, const struct dt_property *fixups)
{
	dt_for_each_string(fixups, fixup) {
		struct dt_node *target = dt_by_label(check->root, fixups->name);
		struct dt_property *property;
		size_t cell;

		property = read_fixup(overlay, fixup, &cell);
		if (!property)
			continue;
		if (!target && !check->root->opaque)
			report_label(check, fixups->name, property->place);
		if (!target) {
			target = make_up(check->root, pool_printf("&%s", fixups->name),
					 property->place);
			dt_add_label(target, fixups->name);
		}
		dt_set_cell(property, cell, dt_phandle(check->root, target));
	}
}

static const char *target_path(const struct dt_node *fragment)
{
	return dt_next_string(dt_get(fragment, "target-path"), NULL);
}

static struct dt_node *find_target(struct dt_node *root, const struct dt_node *fragment)
{
	const char *path = target_path(fragment);

	return path ? dt_by_path(root, path) : dt_follow(root, fragment, "target");
}

static struct dt_node *target_of(struct check *check, struct dt_node *fragment, struct place place)
{
	struct dt_node *node = check->root, *target = find_target(node, fragment);
	const char *path = target_path(fragment);
	char *rest, *name;

	if (target)
		return target;
	if (!path) {
		report_at(check, place, fragment, "it has no target in the base; add target or %s",
			  "target-path");
		return NULL;
	}

	if (!node->opaque)
		report_at(check, place, NULL, "%s: the base has no such node; correct the path",
			  path);
	for (rest = pool_printf("%s", path); (name = strsep(&rest, "/"));)
		if (*name)
			node = dt_child(node, name) ?: make_up(node, name, place);
	return node;
}

/* A node that both trees have keeps the base's phandle. */
static void keep_phandles(struct dt_node *overlay, struct dt_node *target, struct dt_node *content)
{
	uint32_t old, new;

	if (!target)
		return;
	if (dt_number(content, "phandle", &old) && dt_number(target, "phandle", &new)) {
		move_references(overlay, dt_child(overlay, OWN_FIXUPS), old, new - old);
		dt_set_number(content, "phandle", new);
	}
	dt_for_each_child(content, child)
		keep_phandles(overlay, dt_child(target, child->name), child);
}

static void merge(struct dt_node *target, const struct dt_node *content)
{
	target->amended = content->amended;
	for (const struct dt_label *label = content->labels; label; label = label->next)
		dt_add_label(target, label->name);
	dt_for_each_property(content, property)
		dt_set(target, property->name, property->value, property->size)->place =
			property->place;
	dt_for_each_child(content, child)
		merge(dt_child(target, child->name) ?: dt_add(target, child->name, child->place),
		      child);
}

void check_apply(struct check *check, struct dt_node *overlay)
{
	const struct dt_node *fixups = dt_child(overlay, "__fixups__");

	if (!check->root) {
		check->root = dt_add(NULL, "", overlay->place);
		check->root->opaque = true;
	}
	check->of_machine = true;

	if (fixups)
		dt_for_each_property(fixups, label)
			resolve(check, overlay, label);
	move_phandles(overlay, dt_highest_phandle(check->root));

	dt_for_each_child(overlay, fragment) {
		struct dt_node *content = dt_child(fragment, CONTENT);

		if (content)
			keep_phandles(overlay, find_target(check->root, fragment), content);
	}
	dt_for_each_child(overlay, fragment) {
		struct dt_node *content = dt_child(fragment, CONTENT), *target;

		target = content ? target_of(check, fragment, content->place) : NULL;
		if (target)
			merge(target, content);
	}
}
