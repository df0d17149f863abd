// SPDX-License-Identifier: GPL-2.0
/* A device tree that can be edited. */
#include <endian.h>
#include <string.h>

#include "tree.h"

struct dt_node *dt_next(const struct dt_node *top, const struct dt_node *node)
{
	if (node->child)
		return node->child;
	while (node != top && !node->next)
		node = node->parent;
	return node == top ? NULL : node->next;
}

struct dt_node *dt_add(struct dt_node *parent, const char *name, struct place place)
{
	struct dt_node *node = pool_alloc(sizeof(*node)), **link;

	*node = (struct dt_node){ .name = name, .parent = parent, .place = place };
	node->amended = place;
	if (!parent)
		return node;
	for (link = &parent->child; *link;)
		link = &(*link)->next;
	*link = node;
	return node;
}

void dt_remove(struct dt_node *node)
{
	for (struct dt_node **link = &node->parent->child; *link; link = &(*link)->next) {
		if (*link == node) {
			*link = node->next;
			break;
		}
	}
	node->child = NULL;
}

struct dt_node *dt_copy(struct dt_node *parent, const struct dt_node *node)
{
	struct dt_node *copy = dt_add(parent, node->name, node->place);
	struct dt_property **link = &copy->properties;

	*copy = *node;
	copy->parent = parent;
	copy->child = NULL;
	copy->next = NULL;
	dt_for_each_property(node, property) {
		*link = pool_copy(property, sizeof(*property));
		link = &(*link)->next;
	}
	dt_for_each_child(node, child)
		dt_copy(copy, child);
	return copy;
}

struct dt_node *dt_child(const struct dt_node *node, const char *name)
{
	dt_for_each_child(node, child)
		if (!strcmp(child->name, name))
			return child;
	return NULL;
}

/* A path may leave out unit addresses. */
struct dt_node *dt_by_path(struct dt_node *root, const char *path)
{
	char *rest = pool_printf("%s", path), *name;
	struct dt_node *node = *path == '/' ? root : NULL;

	while (node && (name = strsep(&rest, "/"))) {
		struct dt_node *found = *name ? dt_child(node, name) : node;

		dt_for_each_child(node, child)
			if (!found && dt_is_named(child, name))
				found = child;
		node = found;
	}
	return node;
}

struct dt_node *dt_by_label(struct dt_node *root, const char *label)
{
	dt_for_each(root, node)
		for (const struct dt_label *own = node->labels; own; own = own->next)
			if (!strcmp(own->name, label))
				return node;
	return NULL;
}

static uint32_t phandle_of(const struct dt_node *node)
{
	uint32_t phandle;

	return dt_number(node, "phandle", &phandle) ? phandle : 0;
}

struct dt_node *dt_by_phandle(struct dt_node *root, uint32_t phandle)
{
	dt_for_each(root, node)
		if (phandle && phandle_of(node) == phandle)
			return node;
	return NULL;
}

uint32_t dt_highest_phandle(struct dt_node *root)
{
	uint32_t highest = 0;

	dt_for_each(root, node)
		if (phandle_of(node) > highest)
			highest = phandle_of(node);
	return highest;
}

uint32_t dt_phandle(struct dt_node *root, struct dt_node *node)
{
	if (!phandle_of(node))
		dt_set_number(node, "phandle", dt_highest_phandle(root) + 1);
	return phandle_of(node);
}

void dt_add_label(struct dt_node *node, const char *label)
{
	node->labels = pool_copy(&(struct dt_label){ label, node->labels }, sizeof(*node->labels));
}

const char *dt_path(const struct dt_node *node)
{
	if (!node->parent)
		return "/";
	return pool_printf("%s/%s", node->parent->parent ? dt_path(node->parent) : "", node->name);
}

const char *dt_reference(const struct dt_node *node)
{
	if (node->labels)
		return pool_printf("&%s", node->labels->name);
	return pool_printf("&{%s}", dt_path(node));
}

bool dt_is_named(const struct dt_node *node, const char *name)
{
	size_t length = strcspn(node->name, "@");

	return length == strlen(name) && !memcmp(node->name, name, length);
}

bool dt_is_okay(const struct dt_node *node)
{
	const struct dt_property *status = dt_get(node, "status");
	const char *word = dt_next_string(status, NULL) ?: "";

	return !status || !strcmp(word, "okay") || !strcmp(word, "ok");
}

bool dt_is_enabled(const struct dt_node *node)
{
	while (node && dt_is_okay(node))
		node = node->parent;
	return !node;
}

struct dt_property *dt_get(const struct dt_node *node, const char *name)
{
	dt_for_each_property(node, property)
		if (!strcmp(property->name, name))
			return property;
	return NULL;
}

struct dt_property *dt_set(struct dt_node *node, const char *name, const void *value, size_t size)
{
	struct dt_property **link = &node->properties;

	while (*link && strcmp((*link)->name, name))
		link = &(*link)->next;
	if (!*link) {
		*link = pool_alloc(sizeof(**link));
		(*link)->name = name;
		(*link)->place = node->place;
	}
	(*link)->value = pool_copy(value, size);
	(*link)->size = size;
	return *link;
}

void dt_set_string(struct dt_node *node, const char *name, const char *value)
{
	dt_set(node, name, value, strlen(value) + 1);
}

void dt_set_number(struct dt_node *node, const char *name, uint32_t value)
{
	dt_append_cell(dt_set(node, name, NULL, 0), value);
}

void dt_unset(struct dt_node *node, const char *name)
{
	for (struct dt_property **link = &node->properties; *link; link = &(*link)->next) {
		if (!strcmp((*link)->name, name)) {
			*link = (*link)->next;
			break;
		}
	}
}

uint32_t dt_cell(const struct dt_property *property, size_t index)
{
	uint32_t cell;

	memcpy(&cell, property->value + index * DT_CELL, DT_CELL);
	return be32toh(cell);
}

static void write_cell(struct dt_property *property, size_t size, size_t offset, uint32_t value)
{
	uint8_t *bytes = memcpy(pool_alloc(size + 1), property->value, property->size);
	uint32_t cell = htobe32(value);

	memcpy(bytes + offset, &cell, DT_CELL);
	property->value = bytes;
	property->size = size;
}

void dt_set_cell(struct dt_property *property, size_t index, uint32_t value)
{
	write_cell(property, property->size, index * DT_CELL, value);
}

void dt_append_cell(struct dt_property *property, uint32_t value)
{
	write_cell(property, property->size + DT_CELL, property->size, value);
}

bool dt_number(const struct dt_node *node, const char *name, uint32_t *value)
{
	const struct dt_property *property = dt_get(node, name);

	if (!property || property->size != DT_CELL)
		return false;
	*value = dt_cell(property, 0);
	return true;
}

struct dt_node *dt_follow(struct dt_node *root, const struct dt_node *node, const char *name)
{
	uint32_t phandle;

	return dt_number(node, name, &phandle) ? dt_by_phandle(root, phandle) : NULL;
}

/* Bytes above ASCII may be UTF-8, but 0xff cannot, which tells a negative number from text. */
bool dt_is_text(const struct dt_property *property)
{
	if (!property || !property->size || property->value[property->size - 1])
		return false;
	for (size_t i = 0; i < property->size; i++) {
		uint8_t byte = property->value[i];

		if (byte ? byte < ' ' || byte == 0xff : !i || !property->value[i - 1])
			return false;
	}
	return true;
}

const char *dt_next_string(const struct dt_property *property, const char *previous)
{
	const char *next;

	if (!previous)
		return dt_is_text(property) ? (const char *)property->value : NULL;
	next = previous + strlen(previous) + 1;
	return next < (const char *)property->value + property->size ? next : NULL;
}
