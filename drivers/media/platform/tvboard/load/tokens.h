/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Steps through a flattened device tree that cannot be trusted, of any size. This is
 * plain C, for the kernel's reader in dtb.c and for the tool's.
 */
#ifndef TVBOARD_TOKENS_H
#define TVBOARD_TOKENS_H

#include <linux/types.h>

#define DTB_MAGIC	0xd00dfeed
#define DTB_VERSION	17
#define DTB_CELL	4

enum dtb_header_cell {
	DTB_HEADER_MAGIC,
	DTB_HEADER_SIZE,
	DTB_HEADER_STRUCTURE,
	DTB_HEADER_STRINGS,
	DTB_HEADER_RESERVATIONS,
	DTB_HEADER_VERSION,
	DTB_HEADER_OLDEST_READER,
	DTB_HEADER_BOOT_CPU,
	DTB_HEADER_STRINGS_SIZE,
	DTB_HEADER_STRUCTURE_SIZE,
	DTB_HEADER_CELLS,
};

enum dtb_tag {
	DTB_BEGIN_NODE = 1,
	DTB_END_NODE = 2,
	DTB_PROPERTY = 3,
	DTB_NOP = 4,
	DTB_END = 9,
};

struct dtb_span {
	const __u8 *data;
	size_t size;
};

/**
 * struct dtb_cursor - a place in a flattened tree
 * @tag:	the token that was read last; never DTB_NOP
 * @name:	the name of its node or property
 * @value:	the value of its property
 * @depth:	how many nodes have begun and not ended
 * @rest:	what is left of the structure block
 * @strings:	the strings block
 */
struct dtb_cursor {
	enum dtb_tag tag;
	const char *name;
	struct dtb_span value;
	unsigned int depth;
	struct dtb_span rest;
	struct dtb_span strings;
};

__u64 dtb_big_endian(const __u8 *bytes, unsigned int size);

/* Takes a cell from the front of @span, if it has one. */
bool dtb_take_cell(struct dtb_span *span, __u32 *value);

/* The size that the header gives, or 0 if @blob is no flattened tree. */
size_t dtb_size(const void *blob, size_t size);

/* These return NULL, or what is wrong. Nodes nest properly up to DTB_END, which is the last. */
const char *dtb_open(struct dtb_cursor *cursor, const void *blob, size_t size);
const char *dtb_next(struct dtb_cursor *cursor);

#endif
