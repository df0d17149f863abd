/* SPDX-License-Identifier: GPL-2.0 */
/* Firmware nodes. The only kind is tvboard's description, so there is no device tree. */
#ifndef STANDINS_PROPERTY_H
#define STANDINS_PROPERTY_H

#include "base.h"

struct fwnode_handle {
	const struct fwnode_operations *ops;
};

struct fwnode_endpoint {
	unsigned int port;
	unsigned int id;
	const struct fwnode_handle *local_fwnode;
};

struct fwnode_reference_args {
	struct fwnode_handle *fwnode;
	unsigned int nargs;
	u64 args[16];
};

struct fwnode_operations {
	struct fwnode_handle *(*get)(struct fwnode_handle *node);
	void (*put)(struct fwnode_handle *node);
	bool (*device_is_available)(const struct fwnode_handle *node);
	bool (*property_present)(const struct fwnode_handle *node, const char *name);
	bool (*property_read_bool)(const struct fwnode_handle *node, const char *name);
	int (*property_read_int_array)(const struct fwnode_handle *node, const char *name,
				       unsigned int size, void *values, size_t count);
	int (*property_read_string_array)(const struct fwnode_handle *node, const char *name,
					  const char **values, size_t count);
	const char *(*get_name)(const struct fwnode_handle *node);
	const char *(*get_name_prefix)(const struct fwnode_handle *node);
	struct fwnode_handle *(*get_parent)(const struct fwnode_handle *node);
	struct fwnode_handle *(*get_next_child_node)(const struct fwnode_handle *node,
						     struct fwnode_handle *child);
	struct fwnode_handle *(*get_named_child_node)(const struct fwnode_handle *node,
						      const char *name);
	int (*get_reference_args)(const struct fwnode_handle *node, const char *name,
				  const char *cells, unsigned int num_args, unsigned int index,
				  struct fwnode_reference_args *args);
	struct fwnode_handle *(*graph_get_next_endpoint)(const struct fwnode_handle *node,
							 struct fwnode_handle *previous);
	struct fwnode_handle *(*graph_get_remote_endpoint)(const struct fwnode_handle *node);
	struct fwnode_handle *(*graph_get_port_parent)(struct fwnode_handle *port);
	int (*graph_parse_endpoint)(const struct fwnode_handle *node,
				    struct fwnode_endpoint *endpoint);
};

#define fwnode_init(node, operations)	((node)->ops = (operations))

/* Calls an operation of @node, or gives @none if there is no node. */
#define fwnode_call(none, op, node, ...)					\
	({									\
		struct fwnode_handle *_node = (struct fwnode_handle *)(node);	\
										\
		IS_ERR_OR_NULL(_node) ? (none) : _node->ops->op(_node, ##__VA_ARGS__); \
	})

#define fwnode_handle_get(node)			fwnode_call(NULL, get, node)
#define fwnode_handle_put(node)			fwnode_call((void)0, put, node)
#define fwnode_get_name(node)			fwnode_call("", get_name, node)
#define fwnode_get_parent(node)			fwnode_call(NULL, get_parent, node)
#define fwnode_device_is_available(node)	fwnode_call(false, device_is_available, node)
#define fwnode_graph_get_remote_endpoint(node)	fwnode_call(NULL, graph_get_remote_endpoint, node)
#define fwnode_property_present(...)		fwnode_call(false, property_present, __VA_ARGS__)
#define fwnode_property_get_reference_args(...) \
	fwnode_call(-ENOENT, get_reference_args, __VA_ARGS__)
#define fwnode_property_read_string_array(...) \
	fwnode_call(-EINVAL, property_read_string_array, __VA_ARGS__)
#define fwnode_property_read_u32_array(node, name, values, count) \
	fwnode_call(-EINVAL, property_read_int_array, node, name, sizeof(u32), values, count)
#define fwnode_property_read_u32(...)		fwnode_property_read_u32_array(__VA_ARGS__, 1)
#define fwnode_property_count_u32(...)		fwnode_property_read_u32_array(__VA_ARGS__, NULL, 0)

/* A description passes over its disabled children itself. */
#define fwnode_for_each(op, node, at) \
	for (at = NULL; (at = fwnode_call(NULL, op, node, at));)
#define fwnode_for_each_child_node(...)		fwnode_for_each(get_next_child_node, __VA_ARGS__)
#define fwnode_for_each_available_child_node	fwnode_for_each_child_node
#define fwnode_graph_for_each_endpoint(...) \
	fwnode_for_each(graph_get_next_endpoint, __VA_ARGS__)

#define FWNODE_GRAPH_ENDPOINT_NEXT	BIT(0)

int fwnode_property_read_string(const struct fwnode_handle *node, const char *name,
				const char **value);
int fwnode_property_match_string(const struct fwnode_handle *node, const char *name,
				 const char *string);
struct fwnode_handle *fwnode_find_reference(const struct fwnode_handle *node, const char *name,
					    unsigned int index);
unsigned int fwnode_count_parents(const struct fwnode_handle *node);
struct fwnode_handle *fwnode_get_nth_parent(const struct fwnode_handle *node, unsigned int depth);
int fwnode_graph_parse_endpoint(const struct fwnode_handle *node, struct fwnode_endpoint *endpoint);
struct fwnode_handle *fwnode_graph_get_port_parent(const struct fwnode_handle *endpoint);
struct fwnode_handle *fwnode_graph_get_remote_port_parent(const struct fwnode_handle *endpoint);
struct fwnode_handle *fwnode_graph_get_endpoint_by_id(const struct fwnode_handle *node, u32 port,
						      u32 id, unsigned long flags);

#define dev_fwnode(dev)				((dev)->fwnode)
#define device_for_each_child_node(dev, at)	fwnode_for_each_child_node(dev_fwnode(dev), at)
#define device_property_present(dev, name)	fwnode_property_present(dev_fwnode(dev), name)
#define device_property_read_bool		device_property_present
#define device_property_count_u32(dev, name)	fwnode_property_count_u32(dev_fwnode(dev), name)
#define device_property_read_u32(dev, ...) \
	fwnode_property_read_u32(dev_fwnode(dev), __VA_ARGS__)
#define device_property_read_u32_array(dev, ...) \
	fwnode_property_read_u32_array(dev_fwnode(dev), __VA_ARGS__)
#define device_property_read_string(dev, ...) \
	fwnode_property_read_string(dev_fwnode(dev), __VA_ARGS__)

struct of_device_id {
	const char *compatible;
};

#define is_of_node(node)			false
#define of_device_is_compatible(node, name)	false
#define of_i2c_get_board_info(dev, node, info)	(-ENODEV)

#endif
