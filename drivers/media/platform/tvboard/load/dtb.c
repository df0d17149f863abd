// SPDX-License-Identifier: GPL-2.0
/* Reads a flattened device tree into nodes of a bounded number, and answers questions about it. */

#include <linux/errno.h>
#include <linux/string.h>
#include <linux/stringify.h>

#include "dtb.h"
#include "tokens.h"

#define TOO_MANY(limit, what)	"it has more than " __stringify(limit) " " what

/**
 * struct parser - the state between tokens
 * @tree:	what has been read
 * @cursor:	the present token
 * @open:	the nodes that have begun and not ended, from the root down
 * @ended:	the last child of the innermost of them, or NULL
 */
struct parser {
	struct dtb *tree;
	struct dtb_cursor cursor;
	struct dtb_node *open[DTB_MAX_DEPTH];
	struct dtb_node *ended;
};

static const char *begin_node(struct parser *p)
{
	unsigned int level = p->cursor.depth - 1;
	struct dtb_node *node, *parent = level ? p->open[level - 1] : NULL;
	struct dtb *tree = p->tree;

	if (tree->num_nodes == DTB_MAX_NODES)
		return TOO_MANY(DTB_MAX_NODES, "nodes");
	if (level == DTB_MAX_DEPTH)
		return TOO_MANY(DTB_MAX_DEPTH, "levels of nodes");

	node = &tree->nodes[tree->num_nodes++];
	*node = (struct dtb_node){
		.name = p->cursor.name,
		.parent = parent,
		.properties = tree->properties + tree->num_properties,
	};
	if (p->ended)
		p->ended->sibling = node;
	else if (parent)
		parent->child = node;
	p->open[level] = node;
	p->ended = NULL;
	return NULL;
}

static const char *add_property(struct parser *p)
{
	const struct dtb_cursor *cursor = &p->cursor;
	struct dtb *tree = p->tree;

	if (tree->num_properties == DTB_MAX_PROPERTIES)
		return TOO_MANY(DTB_MAX_PROPERTIES, "properties");

	tree->properties[tree->num_properties++] = (struct dtb_property){
		cursor->name, cursor->value.data, cursor->value.size,
	};
	p->open[cursor->depth - 1]->num_properties++;
	return NULL;
}

static const char *add_token(struct parser *p)
{
	if (p->cursor.tag == DTB_END_NODE) {
		p->ended = p->open[p->cursor.depth];
		dtb_read_numbers(p->ended, "phandle", DTB_CELL, &p->ended->phandle, 1);
		return NULL;
	}
	if (strlen(p->cursor.name) > DTB_MAX_NAME)
		return TOO_MANY(DTB_MAX_NAME, "characters in a name");
	return p->cursor.tag == DTB_BEGIN_NODE ? begin_node(p) : add_property(p);
}

const char *dtb_parse(struct dtb *tree, const void *blob, size_t size)
{
	size_t declared = dtb_size(blob, size);
	struct parser p = { .tree = tree };
	const char *wrong;

	tree->num_nodes = 0;
	tree->num_properties = 0;
	if (declared && (size > DTB_MAX_BYTES || declared > DTB_MAX_BYTES))
		return TOO_MANY(DTB_MAX_BYTES, "bytes");

	for (wrong = dtb_open(&p.cursor, blob, size); !wrong; wrong = add_token(&p)) {
		wrong = dtb_next(&p.cursor);
		if (wrong || p.cursor.tag == DTB_END)
			break;
	}
	return wrong;
}

const struct dtb_property *dtb_property(const struct dtb_node *node, const char *name)
{
	for (unsigned int i = 0; i < node->num_properties; i++)
		if (!strcmp(node->properties[i].name, name))
			return &node->properties[i];
	return NULL;
}

int dtb_read_numbers(const struct dtb_node *node, const char *name, unsigned int size,
		     void *values, size_t count)
{
	const struct dtb_property *property = dtb_property(node, name);

	if (size != sizeof(u8) && size != sizeof(u16) && size != sizeof(u32) && size != sizeof(u64))
		return -ENXIO;
	if (!property)
		return -EINVAL;
	if (!values)
		return property->length % size ? -EINVAL : (int)(property->length / size);
	if (count > property->length / size)
		return -EOVERFLOW;

	for (size_t i = 0; i < count; i++) {
		u64 value = dtb_big_endian(property->value + i * size, size);

		if (size == sizeof(u8))
			((u8 *)values)[i] = value;
		else if (size == sizeof(u16))
			((u16 *)values)[i] = value;
		else if (size == sizeof(u32))
			((u32 *)values)[i] = value;
		else
			((u64 *)values)[i] = value;
	}
	return 0;
}

int dtb_read_strings(const struct dtb_node *node, const char *name, const char **values,
		     size_t count)
{
	const struct dtb_property *property = dtb_property(node, name);
	size_t found = 0, at = 0;

	if (!property)
		return -EINVAL;
	for (; at < property->length && (!values || found < count); found++) {
		const char *string = (const char *)property->value + at;

		at += strnlen(string, property->length - at) + 1;
		if (at > property->length)
			return -EILSEQ;
		if (values)
			values[found] = string;
	}
	return found ? (int)found : -ENODATA;
}

static const struct dtb_node *find_phandle(const struct dtb *tree, u32 phandle)
{
	for (unsigned int i = 0; i < tree->num_nodes; i++)
		if (tree->nodes[i].phandle == phandle)
			return &tree->nodes[i];
	return NULL;
}

int dtb_read_reference(const struct dtb *tree, const struct dtb_node *node, const char *name,
		       const char *cells, unsigned int num_args, unsigned int index,
		       struct dtb_reference *reference)
{
	const struct dtb_property *property = dtb_property(node, name);
	struct dtb_span rest;
	u32 phandle;

	if (!property)
		return -ENOENT;
	rest = (struct dtb_span){ property->value, property->length };
	do {
		if (!dtb_take_cell(&rest, &phandle))
			return rest.size ? -EINVAL : -ENOENT;
		/* 0 is a hole in the list. */
		if (!phandle)
			continue;

		reference->node = find_phandle(tree, phandle);
		reference->num_args = num_args;
		if (!reference->node ||
		    (cells && dtb_read_numbers(reference->node, cells, DTB_CELL,
					       &reference->num_args, 1)) ||
		    reference->num_args > DTB_MAX_ARGS)
			return -EINVAL;
		for (unsigned int i = 0; i < reference->num_args; i++)
			if (!dtb_take_cell(&rest, &reference->args[i]))
				return -EINVAL;
	} while (index--);
	return phandle ? 0 : -ENOENT;
}

bool dtb_is_available(const struct dtb_node *node)
{
	const char *status;
	int ret = dtb_read_strings(node, "status", &status, 1);

	return ret == -EINVAL || (ret == 1 && (!strcmp(status, "okay") || !strcmp(status, "ok")));
}

bool dtb_is_named(const struct dtb_node *node, const char *name)
{
	size_t length = strlen(name);

	return !strncmp(node->name, name, length) &&
	       (!node->name[length] || node->name[length] == '@');
}

/* @node, or the first sibling after it, that has this name. */
static const struct dtb_node *first_named(const struct dtb_node *node, const char *name)
{
	while (node && !dtb_is_named(node, name))
		node = node->sibling;
	return node;
}

const struct dtb_node *dtb_next_endpoint(const struct dtb_node *node,
					 const struct dtb_node *previous)
{
	const struct dtb_node *port;

	if (previous && (previous->sibling || !previous->parent))
		return previous->sibling;

	if (previous)
		port = previous->parent->sibling;
	else
		port = (first_named(node->child, "ports") ?: node)->child;
	while ((port = first_named(port, "port")) && !port->child)
		port = port->sibling;
	return port ? port->child : NULL;
}
