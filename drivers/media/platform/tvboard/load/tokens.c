// SPDX-License-Identifier: GPL-2.0
/* The form of a flattened device tree: chapter 5 of the Devicetree Specification, version 17. */

#include <linux/string.h>
#include <linux/stringify.h>

#include "tokens.h"

#define DAMAGED		"it is damaged"

u64 dtb_big_endian(const u8 *bytes, unsigned int size)
{
	u64 value = 0;

	while (size--)
		value = value << 8 | *bytes++;
	return value;
}

/* Takes @size bytes and their padding from the front of @span, or gives NULL. */
static const u8 *take(struct dtb_span *span, size_t size)
{
	const u8 *data = span->data;
	size_t padding = -size % DTB_CELL;

	if (size > span->size || padding > span->size - size)
		return NULL;
	span->data += size + padding;
	span->size -= size + padding;
	return data;
}

bool dtb_take_cell(struct dtb_span *span, u32 *value)
{
	const u8 *bytes = take(span, DTB_CELL);

	*value = bytes ? dtb_big_endian(bytes, DTB_CELL) : 0;
	return bytes;
}

static bool cut(struct dtb_span *part, const struct dtb_span *whole, size_t offset, size_t size)
{
	if (offset > whole->size || size > whole->size - offset)
		return false;
	*part = (struct dtb_span){ whole->data + offset, size };
	return true;
}

/* Names end up in the kernel's log and in other names, so they must be plain. */
static bool is_name(const u8 *name, size_t room)
{
	for (size_t i = 0; i < room; i++)
		if (name[i] <= ' ' || name[i] > '~' || name[i] == '/')
			return !name[i];
	return false;
}

/* There is one root, and only it has no name. */
static bool begin_node(struct dtb_cursor *c)
{
	c->name = (const char *)c->rest.data;
	if (!is_name(c->rest.data, c->rest.size) || !take(&c->rest, strlen(c->name) + 1))
		return false;
	return c->depth++ ? *c->name : !*c->name && !c->tag;
}

/* A node's properties come before its children. */
static bool read_property(struct dtb_cursor *c)
{
	u32 length, name;

	if (!c->depth || c->tag == DTB_END_NODE || !dtb_take_cell(&c->rest, &length) ||
	    !dtb_take_cell(&c->rest, &name) || name >= c->strings.size)
		return false;
	c->name = (const char *)c->strings.data + name;
	c->value = (struct dtb_span){ take(&c->rest, length), length };
	return c->value.data && is_name(c->strings.data + name, c->strings.size - name);
}

const char *dtb_next(struct dtb_cursor *cursor)
{
	bool sound;
	u32 tag;

	while (dtb_take_cell(&cursor->rest, &tag) && tag == DTB_NOP)
		;
	if (tag == DTB_BEGIN_NODE)
		sound = begin_node(cursor);
	else if (tag == DTB_END_NODE)
		sound = cursor->depth--;
	else if (tag == DTB_PROPERTY)
		sound = read_property(cursor);
	else
		sound = tag == DTB_END && cursor->tag && !cursor->depth;
	cursor->tag = tag;
	return sound ? NULL : DAMAGED;
}

size_t dtb_size(const void *blob, size_t size)
{
	struct dtb_span rest = { blob, size };
	u32 magic, declared;

	dtb_take_cell(&rest, &magic);
	dtb_take_cell(&rest, &declared);
	return magic == DTB_MAGIC ? declared : 0;
}

const char *dtb_open(struct dtb_cursor *cursor, const void *blob, size_t size)
{
	const struct dtb_span all = { blob, size };
	struct dtb_span rest = all;
	u32 header[DTB_HEADER_CELLS];
	bool whole = true;

	*cursor = (struct dtb_cursor){ };
	for (unsigned int i = 0; i < DTB_HEADER_CELLS; i++)
		whole &= dtb_take_cell(&rest, &header[i]);
	if (header[DTB_HEADER_MAGIC] != DTB_MAGIC)
		return "it is no flattened device tree";
	if (!whole || header[DTB_HEADER_SIZE] != size)
		return "it has not the size that its header gives";
	if (header[DTB_HEADER_VERSION] < DTB_VERSION ||
	    header[DTB_HEADER_OLDEST_READER] > DTB_VERSION)
		return "it is not in version " __stringify(DTB_VERSION) " of the format";
	if (!cut(&cursor->rest, &all, header[DTB_HEADER_STRUCTURE],
		 header[DTB_HEADER_STRUCTURE_SIZE]) ||
	    !cut(&cursor->strings, &all, header[DTB_HEADER_STRINGS],
		 header[DTB_HEADER_STRINGS_SIZE]))
		return DAMAGED;
	return NULL;
}
