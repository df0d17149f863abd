// SPDX-License-Identifier: GPL-2.0
/* Reads a flattened device tree: chapter 5 of the Devicetree Specification, version 17. */

#include <linux/errno.h>
#include <linux/string.h>
#include <linux/stringify.h>

#include "dtb.h"

#define MAGIC		0xd00dfeed
#define VERSION		17
#define CELL		4

#define DAMAGED		"it is damaged"
#define TOO_MANY(limit, what)	"it has more than " __stringify(limit) " " what

enum header_cell {
	HEADER_MAGIC,
	HEADER_SIZE,
	HEADER_STRUCTURE,
	HEADER_STRINGS,
	HEADER_RESERVATIONS,
	HEADER_VERSION,
	HEADER_OLDEST_READER,
	HEADER_BOOT_CPU,
	HEADER_STRINGS_SIZE,
	HEADER_STRUCTURE_SIZE,
	HEADER_CELLS,
};

enum token {
	TOKEN_BEGIN_NODE = 1,
	TOKEN_END_NODE = 2,
	TOKEN_PROPERTY = 3,
	TOKEN_NOP = 4,
	TOKEN_END = 9,
};

struct span {
	const u8 *data;
	size_t size;
};

/**
 * struct parser - the state between tokens
 * @tree:	what has been read
 * @rest:	what is left of the structure block
 * @strings:	the strings block
 * @open:	the nodes that have begun and not ended, from the root down
 * @depth:	how many
 * @ended:	the last child of the innermost of them, or NULL
 */
struct parser {
	struct dtb *tree;
	struct span rest;
	struct span strings;
	struct dtb_node *open[DTB_MAX_DEPTH];
	unsigned int depth;
	struct dtb_node *ended;
};

static u64 big_endian(const u8 *bytes, unsigned int size)
{
	u64 value = 0;

	while (size--)
		value = value << 8 | *bytes++;
	return value;
}

/* Takes @size bytes and their padding from the front of @span, or gives NULL. */
static const u8 *take(struct span *span, size_t size)
{
	const u8 *data = span->data;
	size_t padding = -size % CELL;

	if (size > span->size || padding > span->size - size)
		return NULL;
	span->data += size + padding;
	span->size -= size + padding;
	return data;
}

static bool take_cell(struct span *span, u32 *value)
{
	const u8 *bytes = take(span, CELL);

	*value = bytes ? big_endian(bytes, CELL) : 0;
	return bytes;
}

static bool cut(struct span *part, const struct span *whole, size_t offset, size_t size)
{
	if (offset > whole->size || size > whole->size - offset)
		return false;
	*part = (struct span){ whole->data + offset, size };
	return true;
}

/* Names end up in the kernel's log and in other names, so they must be plain. */
static const char *check_name(const u8 *name, size_t room)
{
	for (size_t i = 0; i < room; i++) {
		if (!name[i])
			return NULL;
		if (i == DTB_MAX_NAME)
			return TOO_MANY(DTB_MAX_NAME, "characters in a name");
		if (name[i] <= ' ' || name[i] > '~' || name[i] == '/')
			break;
	}
	return DAMAGED;
}

static const char *begin_node(struct parser *p)
{
	struct dtb_node *parent = p->depth ? p->open[p->depth - 1] : NULL;
	const char *wrong = check_name(p->rest.data, p->rest.size);
	const char *name = (const char *)p->rest.data;
	struct dtb *tree = p->tree;
	struct dtb_node *node;

	if (wrong)
		return wrong;
	/* There is one root, and only it has no name. */
	if (!take(&p->rest, strlen(name) + 1) || (parent ? !*name : *name || tree->num_nodes))
		return DAMAGED;
	if (tree->num_nodes == DTB_MAX_NODES)
		return TOO_MANY(DTB_MAX_NODES, "nodes");
	if (p->depth == DTB_MAX_DEPTH)
		return TOO_MANY(DTB_MAX_DEPTH, "levels of nodes");

	node = &tree->nodes[tree->num_nodes++];
	*node = (struct dtb_node){
		.name = name,
		.parent = parent,
		.properties = tree->properties + tree->num_properties,
	};
	if (p->ended)
		p->ended->sibling = node;
	else if (parent)
		parent->child = node;
	p->open[p->depth++] = node;
	p->ended = NULL;
	return NULL;
}

static const char *end_node(struct parser *p)
{
	if (!p->depth)
		return DAMAGED;
	p->ended = p->open[--p->depth];
	dtb_read_numbers(p->ended, "phandle", CELL, &p->ended->phandle, 1);
	return NULL;
}

static const char *add_property(struct parser *p)
{
	struct dtb *tree = p->tree;
	u32 length, name;
	const char *wrong;
	const u8 *value;

	/* A node's properties come before its children. */
	if (!p->depth || p->ended || !take_cell(&p->rest, &length) || !take_cell(&p->rest, &name))
		return DAMAGED;
	value = take(&p->rest, length);
	if (!value || name >= p->strings.size)
		return DAMAGED;
	wrong = check_name(p->strings.data + name, p->strings.size - name);
	if (wrong)
		return wrong;
	if (tree->num_properties == DTB_MAX_PROPERTIES)
		return TOO_MANY(DTB_MAX_PROPERTIES, "properties");

	tree->properties[tree->num_properties++] = (struct dtb_property){
		(const char *)p->strings.data + name, value, length,
	};
	p->open[p->depth - 1]->num_properties++;
	return NULL;
}

static const char *read_header(struct parser *p, const struct span *blob)
{
	struct span rest = *blob;
	u32 header[HEADER_CELLS];
	bool whole = true;

	for (unsigned int i = 0; i < HEADER_CELLS; i++)
		whole &= take_cell(&rest, &header[i]);
	if (header[HEADER_MAGIC] != MAGIC)
		return "it is no flattened device tree";
	if (blob->size > DTB_MAX_BYTES || header[HEADER_SIZE] > DTB_MAX_BYTES)
		return TOO_MANY(DTB_MAX_BYTES, "bytes");
	if (!whole || header[HEADER_SIZE] != blob->size)
		return "it has not the size that its header gives";
	if (header[HEADER_VERSION] < VERSION || header[HEADER_OLDEST_READER] > VERSION)
		return "it is not in version " __stringify(VERSION) " of the format";
	if (!cut(&p->rest, blob, header[HEADER_STRUCTURE], header[HEADER_STRUCTURE_SIZE]) ||
	    !cut(&p->strings, blob, header[HEADER_STRINGS], header[HEADER_STRINGS_SIZE]))
		return DAMAGED;
	return NULL;
}

const char *dtb_parse(struct dtb *tree, const void *blob, size_t size)
{
	struct parser p = { .tree = tree };
	const char *wrong = read_header(&p, &(struct span){ blob, size });
	u32 token;

	tree->num_nodes = 0;
	tree->num_properties = 0;
	while (!wrong && take_cell(&p.rest, &token)) {
		switch (token) {
		case TOKEN_BEGIN_NODE:
			wrong = begin_node(&p);
			break;
		case TOKEN_END_NODE:
			wrong = end_node(&p);
			break;
		case TOKEN_PROPERTY:
			wrong = add_property(&p);
			break;
		case TOKEN_NOP:
			break;
		case TOKEN_END:
			return tree->num_nodes && !p.depth ? NULL : DAMAGED;
		default:
			return DAMAGED;
		}
	}
	return wrong ?: DAMAGED;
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
		u64 value = big_endian(property->value + i * size, size);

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
	struct span rest;
	u32 phandle;

	if (!property)
		return -ENOENT;
	rest = (struct span){ property->value, property->length };
	do {
		if (!take_cell(&rest, &phandle))
			return rest.size ? -EINVAL : -ENOENT;
		/* 0 is a hole in the list. */
		if (!phandle)
			continue;

		reference->node = find_phandle(tree, phandle);
		reference->num_args = num_args;
		if (!reference->node ||
		    (cells && dtb_read_numbers(reference->node, cells, CELL,
					       &reference->num_args, 1)) ||
		    reference->num_args > DTB_MAX_ARGS)
			return -EINVAL;
		for (unsigned int i = 0; i < reference->num_args; i++)
			if (!take_cell(&rest, &reference->args[i]))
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
