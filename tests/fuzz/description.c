// SPDX-License-Identifier: GPL-2.0
/* Any bytes as a board's description, and then all that the kernel may ask of one that passes. */
#include <string.h>

#include "dtb.h"
#include "fuzz.h"

#define MOST	4

static void read_property(const struct dtb *tree, const struct dtb_node *node, const char *name)
{
	const struct dtb_property *property = dtb_property(node, name);
	const char *strings[MOST];
	struct dtb_reference reference;
	int count;

	for (unsigned int size = 1; size <= sizeof(u64); size *= 2) {
		u64 values[MOST];

		count = dtb_read_numbers(node, name, size, NULL, 0);
		fuzz_require(count < 0 || count * size == property->length, "numbers fill a value");
		fuzz_require(!dtb_read_numbers(node, name, size, values, MOST) ==
			     (property->length >= MOST * size), "only a long enough value is read");
	}

	count = dtb_read_strings(node, name, strings, MOST);
	fuzz_require(count && count <= MOST, "no more strings are read than are asked for");
	for (int i = 0; i < count; i++)
		fuzz_require((const u8 *)strchr(strings[i], 0) < property->value + property->length,
			     "a string ends within its value");
	dtb_read_strings(node, name, NULL, 0);

	for (unsigned int i = 0; i < 2 * MOST; i++)
		if (!dtb_read_reference(tree, node, name, i < MOST ? "#gpio-cells" : NULL, i % 2,
					i % MOST, &reference))
			fuzz_require(reference.node->phandle && reference.num_args <= DTB_MAX_ARGS,
				     "a reference is to a node that has a phandle");
}

/* Returns the number of nodes from @node down. */
static unsigned int walk(const struct dtb *tree, const struct dtb_node *node, unsigned int depth)
{
	const struct dtb_node *other = NULL;
	unsigned int count = 1, endpoints = 0;

	fuzz_require(depth < DTB_MAX_DEPTH && strlen(node->name) <= DTB_MAX_NAME, "limits hold");
	dtb_is_available(node);
	for (unsigned int i = 0; i < node->num_properties; i++)
		read_property(tree, node, node->properties[i].name);
	while ((other = dtb_next_endpoint(node, other)))
		fuzz_require(++endpoints < tree->num_nodes && dtb_is_named(other->parent, "port"),
			     "endpoints are in ports, and come to an end");

	for (other = node->child; other; other = other->sibling) {
		fuzz_require(other->parent == node && other > node, "a child follows its parent");
		count += walk(tree, other, depth + 1);
	}
	return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct dtb *tree = malloc(sizeof(*tree));
	u8 *blob = memcpy(malloc(size), data, size);

	/* Most changes would end at the header's size, so it is made right for half of them. */
	for (unsigned int i = 4; i < 8 && size > 8 && size % 2 == 0; i++)
		blob[i] = size >> 8 * (7 - i);
	if (!dtb_parse(tree, blob, size))
		fuzz_require(walk(tree, tree->nodes, 0) == tree->num_nodes, "the nodes are a tree");
	free(blob);
	free(tree);
	return 0;
}
