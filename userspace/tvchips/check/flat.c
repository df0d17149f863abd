// SPDX-License-Identifier: GPL-2.0
/*
 * Trees from and to their flattened form. The reader is tvboard's, without the limits that
 * a loaded board has, since the base of an overlay is a whole machine's tree.
 */
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "flat.h"
#include "tvboard/load/tokens.h"

/* The kernel's own limit. Functions that descend a tree may recurse so far. */
#define MAX_DEPTH	64

#define OLDEST_READER	16

/* The list of reserved memory is empty, and ends with two zeroes of 64 bits. */
#define RESERVATIONS	16

struct bytes {
	uint8_t *data;
	size_t size;
};

bool flat_is_tree(const void *data, size_t size)
{
	return dtb_size(data, size);
}

static void read_symbols(struct dt_node *root)
{
	const struct dt_node *symbols = dt_child(root, "__symbols__");

	if (!symbols)
		return;
	dt_for_each_property(symbols, symbol) {
		struct dt_node *node = dt_by_path(root, (const char *)symbol->value);

		if (node)
			dt_add_label(node, symbol->name);
	}
}

const char *flat_read(struct dt_node **root, const void *blob, size_t size, struct place place)
{
	size_t declared = dtb_size(blob, size);
	struct dt_node *node = NULL;
	struct dtb_cursor at;
	const char *wrong;

	/* A file may be padded. */
	wrong = dtb_open(&at, blob, declared && declared < size ? declared : size);
	while (!wrong && !(wrong = dtb_next(&at)) && at.tag != DTB_END) {
		if (at.depth > MAX_DEPTH)
			return "its nodes are nested too deeply";
		if (at.tag == DTB_BEGIN_NODE)
			node = dt_add(node, pool_printf("%s", at.name), place);
		else if (at.tag == DTB_PROPERTY)
			dt_set(node, pool_printf("%s", at.name), at.value.data, at.value.size);
		else if (node->parent)
			node = node->parent;
	}
	if (wrong)
		return wrong;
	*root = node;
	read_symbols(node);
	return NULL;
}

static void put(struct bytes *bytes, const void *data, size_t size, size_t alignment)
{
	size_t padding = -size % alignment;

	if (!size)
		return;
	bytes->data = xrealloc(bytes->data, bytes->size + size + padding);
	memset(mempcpy(bytes->data + bytes->size, data, size), 0, padding);
	bytes->size += size + padding;
}

static void put_cell(struct bytes *bytes, uint32_t value)
{
	put(bytes, &(uint32_t){ htobe32(value) }, DTB_CELL, DTB_CELL);
}

static uint32_t offset_of(struct bytes *strings, const char *name)
{
	size_t size = strlen(name) + 1;
	uint8_t *found = strings->size ? memmem(strings->data, strings->size, name, size) : NULL;

	if (found)
		return found - strings->data;
	put(strings, name, size, 1);
	return strings->size - size;
}

static void put_node(struct bytes *structure, struct bytes *strings, const struct dt_node *node)
{
	put_cell(structure, DTB_BEGIN_NODE);
	put(structure, node->name, strlen(node->name) + 1, DTB_CELL);
	dt_for_each_property(node, property) {
		put_cell(structure, DTB_PROPERTY);
		put_cell(structure, property->size);
		put_cell(structure, offset_of(strings, property->name));
		put(structure, property->value, property->size, DTB_CELL);
	}
	dt_for_each_child(node, child)
		put_node(structure, strings, child);
	put_cell(structure, DTB_END_NODE);
}

void *flat_write(struct dt_node *root, size_t *size)
{
	uint32_t header[DTB_HEADER_CELLS] = {
		[DTB_HEADER_MAGIC] = DTB_MAGIC,
		[DTB_HEADER_STRUCTURE] = sizeof(header) + RESERVATIONS,
		[DTB_HEADER_RESERVATIONS] = sizeof(header),
		[DTB_HEADER_VERSION] = DTB_VERSION,
		[DTB_HEADER_OLDEST_READER] = OLDEST_READER,
	};
	struct bytes structure = {}, strings = {}, all = {};
	void *blob;

	put_node(&structure, &strings, root);
	put_cell(&structure, DTB_END);
	header[DTB_HEADER_STRUCTURE_SIZE] = structure.size;
	header[DTB_HEADER_STRINGS] = header[DTB_HEADER_STRUCTURE] + structure.size;
	header[DTB_HEADER_STRINGS_SIZE] = strings.size;
	header[DTB_HEADER_SIZE] = header[DTB_HEADER_STRINGS] + strings.size;

	for (unsigned int i = 0; i < DTB_HEADER_CELLS; i++)
		put_cell(&all, header[i]);
	for (unsigned int i = 0; i < RESERVATIONS / DTB_CELL; i++)
		put_cell(&all, 0);
	put(&all, structure.data, structure.size, 1);
	put(&all, strings.data, strings.size, 1);

	blob = pool_copy(all.data, all.size);
	*size = all.size;
	free(structure.data);
	free(strings.data);
	free(all.data);
	return blob;
}
