// SPDX-License-Identifier: GPL-2.0
/* The calls on firmware nodes that take more than one of a node's operations. */
#include <standins/all.h>

#define MAX_STRINGS	16

int fwnode_property_read_string(const struct fwnode_handle *node, const char *name,
				const char **value)
{
	return min(fwnode_property_read_string_array(node, name, value, 1), 0);
}

int fwnode_property_match_string(const struct fwnode_handle *node, const char *name,
				 const char *string)
{
	const char *values[MAX_STRINGS];
	int count = fwnode_property_read_string_array(node, name, values, MAX_STRINGS);

	return count < 0 ? count : match_string(values, count, string);
}

struct fwnode_handle *fwnode_find_reference(const struct fwnode_handle *node, const char *name,
					    unsigned int index)
{
	struct fwnode_reference_args args;
	int ret = fwnode_property_get_reference_args(node, name, NULL, 0, index, &args);

	return ret ? ERR_PTR(ret) : args.fwnode;
}

struct fwnode_handle *fwnode_get_nth_parent(const struct fwnode_handle *node, unsigned int depth)
{
	struct fwnode_handle *at = fwnode_handle_get(node);

	while (at && depth--) {
		struct fwnode_handle *parent = fwnode_get_parent(at);

		fwnode_handle_put(at);
		at = parent;
	}
	return at;
}

unsigned int fwnode_count_parents(const struct fwnode_handle *node)
{
	struct fwnode_handle *parent = fwnode_get_parent(node);
	unsigned int count = parent ? fwnode_count_parents(parent) + 1 : 0;

	fwnode_handle_put(parent);
	return count;
}

int fwnode_graph_parse_endpoint(const struct fwnode_handle *node, struct fwnode_endpoint *endpoint)
{
	*endpoint = (struct fwnode_endpoint){ };
	return fwnode_call(-EINVAL, graph_parse_endpoint, node, endpoint);
}

struct fwnode_handle *fwnode_graph_get_port_parent(const struct fwnode_handle *endpoint)
{
	struct fwnode_handle *port = fwnode_get_parent(endpoint);
	struct fwnode_handle *parent = fwnode_call(NULL, graph_get_port_parent, port);

	fwnode_handle_put(port);
	return parent;
}

struct fwnode_handle *fwnode_graph_get_remote_port_parent(const struct fwnode_handle *endpoint)
{
	struct fwnode_handle *remote = fwnode_graph_get_remote_endpoint(endpoint);
	struct fwnode_handle *parent = fwnode_graph_get_port_parent(remote);

	fwnode_handle_put(remote);
	return parent;
}

static bool leads_to_device(const struct fwnode_handle *endpoint)
{
	struct fwnode_handle *remote = fwnode_graph_get_remote_port_parent(endpoint);
	bool available = fwnode_device_is_available(remote);

	fwnode_handle_put(remote);
	return available;
}

struct fwnode_handle *fwnode_graph_get_endpoint_by_id(const struct fwnode_handle *node, u32 port,
						      u32 id, unsigned long flags)
{
	struct fwnode_handle *endpoint, *best = NULL;
	u32 last = flags & FWNODE_GRAPH_ENDPOINT_NEXT ? U32_MAX : id;

	fwnode_graph_for_each_endpoint(node, endpoint) {
		struct fwnode_endpoint parsed;

		if (!leads_to_device(endpoint) || fwnode_graph_parse_endpoint(endpoint, &parsed) ||
		    parsed.port != port || parsed.id < id || parsed.id > last ||
		    (best && parsed.id == last))
			continue;
		fwnode_handle_put(best);
		best = fwnode_handle_get(endpoint);
		last = parsed.id;
	}
	return best;
}
