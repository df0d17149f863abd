/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads a flattened device tree that cannot be trusted. The kernel's libfdt is
 * not exported to modules, and a PC's kernel has none. This is plain C without
 * kernel calls, so that the same file is fuzzed on the host.
 */
#ifndef TVBOARD_DTB_H
#define TVBOARD_DTB_H

#include <linux/types.h>

#define DTB_MAX_BYTES		65536
#define DTB_MAX_NODES		256
#define DTB_MAX_PROPERTIES	1024
#define DTB_MAX_DEPTH		16
#define DTB_MAX_NAME		63
#define DTB_MAX_ARGS		8

struct dtb_property {
	const char *name;
	const u8 *value;
	u32 length;
};

/**
 * struct dtb_node - a node; names and values point into the blob
 * @name:	its name with its unit address; empty for the root
 * @parent:	NULL for the root
 * @child:	its first child, or NULL
 * @sibling:	its parent's next child, or NULL
 * @properties:	its properties
 * @num_properties: how many
 * @phandle:	the number by which others refer to it, or 0
 */
struct dtb_node {
	const char *name;
	const struct dtb_node *parent;
	const struct dtb_node *child;
	const struct dtb_node *sibling;
	const struct dtb_property *properties;
	unsigned int num_properties;
	u32 phandle;
};

/* The root is the first node, and each node comes before its children. */
struct dtb {
	struct dtb_node nodes[DTB_MAX_NODES];
	struct dtb_property properties[DTB_MAX_PROPERTIES];
	unsigned int num_nodes;
	unsigned int num_properties;
};

/* One entry of a property such as "clocks": a node, and the cells that follow it. */
struct dtb_reference {
	const struct dtb_node *node;
	unsigned int num_args;
	u32 args[DTB_MAX_ARGS];
};

/* Returns NULL, or what is wrong with @blob, which must outlive @tree. */
const char *dtb_parse(struct dtb *tree, const void *blob, size_t size);

/* What follows answers as the kernel's of_*() functions do, errors included. */
const struct dtb_property *dtb_property(const struct dtb_node *node, const char *name);

/* Without @values these count. Otherwise the first gives 0, and the second how many it read. */
int dtb_read_numbers(const struct dtb_node *node, const char *name, unsigned int size,
		     void *values, size_t count);
int dtb_read_strings(const struct dtb_node *node, const char *name, const char **values,
		     size_t count);

/* The property @cells of each entry's node gives its arguments; if NULL there are @num_args. */
int dtb_read_reference(const struct dtb *tree, const struct dtb_node *node, const char *name,
		       const char *cells, unsigned int num_args, unsigned int index,
		       struct dtb_reference *reference);

bool dtb_is_available(const struct dtb_node *node);

/* Compares without the unit address. */
bool dtb_is_named(const struct dtb_node *node, const char *name);

/* The endpoint of @node's ports that follows @previous, or with NULL the first. */
const struct dtb_node *dtb_next_endpoint(const struct dtb_node *node,
					 const struct dtb_node *previous);

#endif
