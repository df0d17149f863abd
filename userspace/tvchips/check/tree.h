/* SPDX-License-Identifier: GPL-2.0 */
/* A device tree that can be edited, and that knows where its source has each part. */
#ifndef TVCHIPS_TREE_H
#define TVCHIPS_TREE_H

#include "pool.h"

#define DT_CELL		4

/* @line is 0 in a compiled file. */
struct place {
	const char *file;
	unsigned int line;
};

/* A zero byte follows @value. Copies of a tree share it, so it is replaced and never changed. */
struct dt_property {
	const char *name;
	const uint8_t *value;
	size_t size;
	struct place place;
	struct dt_property *next;
};

struct dt_label {
	const char *name;
	struct dt_label *next;
};

/**
 * struct dt_node - a node; all of a tree is in the pool
 * @name:	its name with its unit address; empty for the root
 * @parent:	NULL for the root
 * @child:	its first child
 * @next:	its parent's next child
 * @properties:	its properties
 * @labels:	its labels
 * @place:	where the source first has it
 * @amended:	where the source last has it
 * @schema:	the binding that it follows, or NULL for a foreign node
 * @opaque:	it belongs to the base of an overlay, and that base was not given
 * @broken:	it has a mistake that was reported and could not be undone
 * @needed:	it is a part of a board, or is linked to one, or provides for one
 */
struct dt_node {
	const char *name;
	struct dt_node *parent;
	struct dt_node *child;
	struct dt_node *next;
	struct dt_property *properties;
	struct dt_label *labels;
	struct place place;
	struct place amended;
	const struct schema *schema;
	bool opaque;
	bool broken;
	bool needed;
};

/* All nodes from @top down, each before its children */
#define dt_for_each(top, node) \
	for (struct dt_node *node = (top); node; node = dt_next(top, node))
#define dt_for_each_child(parent, node) \
	for (struct dt_node *node = (parent)->child; node; node = node->next)
#define dt_for_each_property(node, property) \
	for (struct dt_property *property = (node)->properties; property; property = property->next)

struct dt_node *dt_next(const struct dt_node *top, const struct dt_node *node);

/* What is removed in one of the loops above still leads to the next. @parent may be NULL. */
struct dt_node *dt_add(struct dt_node *parent, const char *name, struct place place);
void dt_remove(struct dt_node *node);
struct dt_node *dt_copy(struct dt_node *parent, const struct dt_node *node);

struct dt_node *dt_child(const struct dt_node *node, const char *name);
struct dt_node *dt_by_path(struct dt_node *root, const char *path);
struct dt_node *dt_by_label(struct dt_node *root, const char *label);
struct dt_node *dt_by_phandle(struct dt_node *root, uint32_t phandle);
void dt_add_label(struct dt_node *node, const char *label);

const char *dt_path(const struct dt_node *node);

/* How the source would refer to it: "&label" or "&{/path}" */
const char *dt_reference(const struct dt_node *node);

/* Compares without the unit address. */
bool dt_is_named(const struct dt_node *node, const char *name);

/* Looks at the node's own status only. */
bool dt_is_okay(const struct dt_node *node);

/* Looks at its parents' too. */
bool dt_is_enabled(const struct dt_node *node);

/* Gives the node a phandle if it has none. */
uint32_t dt_phandle(struct dt_node *root, struct dt_node *node);
uint32_t dt_highest_phandle(struct dt_node *root);

struct dt_property *dt_get(const struct dt_node *node, const char *name);
struct dt_property *dt_set(struct dt_node *node, const char *name, const void *value, size_t size);
void dt_set_string(struct dt_node *node, const char *name, const char *value);
void dt_set_number(struct dt_node *node, const char *name, uint32_t value);
void dt_unset(struct dt_node *node, const char *name);

/* The property must have that cell. */
uint32_t dt_cell(const struct dt_property *property, size_t index);
void dt_set_cell(struct dt_property *property, size_t index, uint32_t value);
void dt_append_cell(struct dt_property *property, uint32_t value);

/* Says whether the node has this property, with exactly one cell. */
bool dt_number(const struct dt_node *node, const char *name, uint32_t *value);

/* The node that a property of one cell refers to, or NULL. */
struct dt_node *dt_follow(struct dt_node *root, const struct dt_node *node, const char *name);

/* Whether the value is one or more strings of text, none of them empty. @property may be NULL. */
bool dt_is_text(const struct dt_property *property);

/* Gives NULL after the last, and if @property is no text. */
const char *dt_next_string(const struct dt_property *property, const char *previous);

#define dt_for_each_string(property, string) \
	for (const char *string = NULL; (string = dt_next_string(property, string));)

#endif
