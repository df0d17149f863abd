// SPDX-License-Identifier: GPL-2.0
/*
 * A flattened device tree as firmware nodes, on any kernel.
 *
 * Overlays need CONFIG_OF_OVERLAY, which stock kernels lack. Software nodes need
 * each property's type, which a flattened tree does not give, and they do not
 * check it: a number that a driver reads as a string would become a pointer.
 * Here, as in a device tree, the reader gives the type.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/kref.h>
#include <linux/slab.h>
#include <media/tvchips/compat.h>

#include "dtb.h"
#include "load.h"

struct handle {
	struct fwnode_handle fwnode;
	struct description *description;
};

/* A reference to any node keeps the whole. @handles match the nodes of @tree. */
struct description {
	struct kref ref;
	struct dtb tree;
	struct handle handles[DTB_MAX_NODES];
	u8 blob[];
};

static struct description *to_description(const struct fwnode_handle *fwnode)
{
	return container_of(fwnode, struct handle, fwnode)->description;
}

static const struct dtb_node *node_of(const struct fwnode_handle *fwnode)
{
	const struct handle *handle = container_of(fwnode, struct handle, fwnode);

	return &handle->description->tree.nodes[handle - handle->description->handles];
}

/* The handle of @node, which is in the same description as @fwnode. */
static struct fwnode_handle *to_handle(const struct fwnode_handle *fwnode,
				       const struct dtb_node *node)
{
	struct description *description = to_description(fwnode);

	return node ? &description->handles[node - description->tree.nodes].fwnode : NULL;
}

static struct fwnode_handle *get_handle(const struct fwnode_handle *fwnode,
					const struct dtb_node *node)
{
	return fwnode_handle_get(to_handle(fwnode, node));
}

static struct fwnode_handle *node_get(struct fwnode_handle *fwnode)
{
	kref_get(&to_description(fwnode)->ref);
	return fwnode;
}

static void release(struct kref *ref)
{
	kvfree(container_of(ref, struct description, ref));
}

static void node_put(struct fwnode_handle *fwnode)
{
	kref_put(&to_description(fwnode)->ref, release);
}

static bool node_is_available(const struct fwnode_handle *fwnode)
{
	return dtb_is_available(node_of(fwnode));
}

static bool node_has(const struct fwnode_handle *fwnode, const char *name)
{
	return dtb_property(node_of(fwnode), name);
}

static int node_read_numbers(const struct fwnode_handle *fwnode, const char *name,
			     unsigned int size, void *values, size_t count)
{
	return dtb_read_numbers(node_of(fwnode), name, size, values, count);
}

static int node_read_strings(const struct fwnode_handle *fwnode, const char *name,
			     const char **values, size_t count)
{
	return dtb_read_strings(node_of(fwnode), name, values, count);
}

static const char *node_name(const struct fwnode_handle *fwnode)
{
	return node_of(fwnode)->name;
}

static const char *node_name_prefix(const struct fwnode_handle *fwnode)
{
	return node_of(fwnode)->parent ? "/" : "";
}

static struct fwnode_handle *node_parent(const struct fwnode_handle *fwnode)
{
	return get_handle(fwnode, node_of(fwnode)->parent);
}

static const struct dtb_node *first_available(const struct dtb_node *node)
{
	while (node && !dtb_is_available(node))
		node = node->sibling;
	return node;
}

static struct fwnode_handle *node_next_child(const struct fwnode_handle *fwnode,
					     struct fwnode_handle *child)
{
	const struct dtb_node *node = child ? node_of(child)->sibling : node_of(fwnode)->child;
	struct fwnode_handle *next = get_handle(fwnode, first_available(node));

	fwnode_handle_put(child);
	return next;
}

static struct fwnode_handle *node_named_child(const struct fwnode_handle *fwnode, const char *name)
{
	const struct dtb_node *node = first_available(node_of(fwnode)->child);

	while (node && !dtb_is_named(node, name))
		node = first_available(node->sibling);
	return get_handle(fwnode, node);
}

static int node_reference(const struct fwnode_handle *fwnode, const char *name, const char *cells,
			  unsigned int num_args, unsigned int index,
			  struct fwnode_reference_args *args)
{
	struct dtb_reference reference;
	int ret;

	BUILD_BUG_ON(ARRAY_SIZE(reference.args) > ARRAY_SIZE(args->args));
	ret = dtb_read_reference(&to_description(fwnode)->tree, node_of(fwnode), name, cells,
				 num_args, index, &reference);
	if (ret || !args)
		return ret;

	*args = (struct fwnode_reference_args){
		.fwnode = get_handle(fwnode, reference.node),
		.nargs = reference.num_args,
	};
	for (unsigned int i = 0; i < reference.num_args; i++)
		args->args[i] = reference.args[i];
	return 0;
}

static struct fwnode_handle *node_next_endpoint(const struct fwnode_handle *fwnode,
						struct fwnode_handle *previous)
{
	const struct dtb_node *node = previous ? node_of(previous) : NULL;
	struct fwnode_handle *next = get_handle(fwnode, dtb_next_endpoint(node_of(fwnode), node));

	fwnode_handle_put(previous);
	return next;
}

static struct fwnode_handle *node_remote_endpoint(const struct fwnode_handle *fwnode)
{
	struct fwnode_reference_args args;

	return node_reference(fwnode, "remote-endpoint", NULL, 0, 0, &args) ? NULL : args.fwnode;
}

static struct fwnode_handle *node_port_parent(struct fwnode_handle *port)
{
	const struct dtb_node *node = node_of(port)->parent;

	return get_handle(port, node && dtb_is_named(node, "ports") ? node->parent : node);
}

static int node_parse_endpoint(const struct fwnode_handle *fwnode, struct fwnode_endpoint *endpoint)
{
	const struct dtb_node *node = node_of(fwnode);

	if (!node->parent)
		return -EINVAL;
	endpoint->local_fwnode = fwnode;
	dtb_read_numbers(node->parent, "reg", sizeof(endpoint->port), &endpoint->port, 1);
	dtb_read_numbers(node, "reg", sizeof(endpoint->id), &endpoint->id, 1);
	return 0;
}

static const struct fwnode_operations node_ops = {
	.get = node_get,
	.put = node_put,
	.device_is_available = node_is_available,
	.property_present = node_has,
#if TVCHIPS_FWNODE_READS_BOOL
	.property_read_bool = node_has,
#endif
	.property_read_int_array = node_read_numbers,
	.property_read_string_array = node_read_strings,
	.get_name = node_name,
	.get_name_prefix = node_name_prefix,
	.get_parent = node_parent,
	.get_next_child_node = node_next_child,
	.get_named_child_node = node_named_child,
	.get_reference_args = node_reference,
	.graph_get_next_endpoint = node_next_endpoint,
	.graph_get_remote_endpoint = node_remote_endpoint,
	.graph_get_port_parent = node_port_parent,
	.graph_parse_endpoint = node_parse_endpoint,
};

bool tvboard_is_description(const struct fwnode_handle *fwnode)
{
	return !IS_ERR_OR_NULL(fwnode) && fwnode->ops == &node_ops;
}

/* Copies @blob, and gives a reference to its root, or an error that has been logged. */
struct fwnode_handle *tvboard_description_new(const void *blob, size_t size)
{
	struct description *description;
	const char *wrong;

	description = kvzalloc(struct_size(description, blob, size), GFP_KERNEL);
	if (!description)
		return ERR_PTR(-ENOMEM);

	memcpy(description->blob, blob, size);
	wrong = dtb_parse(&description->tree, description->blob, size);
	if (wrong) {
		pr_err("the description is refused: %s\n", wrong);
		kvfree(description);
		return ERR_PTR(-EINVAL);
	}

	kref_init(&description->ref);
	for (unsigned int i = 0; i < description->tree.num_nodes; i++) {
		fwnode_init(&description->handles[i].fwnode, &node_ops);
		description->handles[i].description = description;
	}
	return &description->handles[0].fwnode;
}

/*
 * From the root on, gives the nodes that are not disabled, each before its children.
 * It neither takes nor drops a reference.
 */
struct fwnode_handle *tvboard_description_next(struct fwnode_handle *fwnode)
{
	const struct dtb_node *node = node_of(fwnode), *next = first_available(node->child);

	for (; !next && node; node = node->parent)
		next = first_available(node->sibling);
	return to_handle(fwnode, next);
}

/* The name of a node's property, or NULL after the last. */
const char *tvboard_description_property(struct fwnode_handle *fwnode, unsigned int index)
{
	const struct dtb_node *node = node_of(fwnode);

	return index < node->num_properties ? node->properties[index].name : NULL;
}
