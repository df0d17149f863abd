// SPDX-License-Identifier: GPL-2.0
/*
 * The links of a graph. The walker says that a link is wrong; seeing all endpoints at once, this
 * can say which end to change. It also finds the parts that the walker never reaches.
 */
#include "steps.h"

struct dt_node *next_endpoint(struct dt_node *part, struct dt_node *previous)
{
	struct dt_node *port;

	if (previous && previous->next)
		return previous->next;
	port = previous ? previous->parent->next : (dt_child(part, "ports") ?: part)->child;
	while (port && !(dt_is_named(port, "port") && port->child))
		port = port->next;
	return port ? port->child : NULL;
}

struct dt_node *part_of(const struct dt_node *endpoint)
{
	struct dt_node *port = endpoint ? endpoint->parent : NULL, *part;

	if (!port || !dt_is_named(port, "port"))
		return NULL;
	part = dt_is_named(port->parent, "ports") ? port->parent->parent : port->parent;
	return part->parent ? part : NULL;
}

struct dt_node *peer_of(struct dt_node *root, const struct dt_node *endpoint)
{
	struct dt_node *remote = dt_follow(root, endpoint, REMOTE);

	if (remote && remote->opaque)
		return remote;
	if (remote == endpoint || !part_of(remote))
		return NULL;
	return dt_follow(root, remote, REMOTE) == endpoint ? remote : NULL;
}

static uint32_t port_number(const struct dt_node *endpoint)
{
	uint32_t number;

	return dt_number(endpoint->parent, "reg", &number) ? number : 0;
}

/* A connector has only an output, and a multiplexer's is its last port. */
bool is_output(struct dt_node *part, const struct dt_node *endpoint)
{
	if (schema_rule(part->schema, "port"))
		return !node_is_board(part);
	if (!node_is_mux(part))
		return port_number(endpoint) == 1;
	for_each_endpoint(part, other)
		if (port_number(other) > port_number(endpoint))
			return false;
	return true;
}

/* An endpoint that names @endpoint, and is not named by it */
static struct dt_node *claimant_of(struct dt_node *root, const struct dt_node *endpoint)
{
	dt_for_each(root, other)
		if (other != endpoint && part_of(other) && !peer_of(root, other) &&
		    dt_follow(root, other, REMOTE) == endpoint)
			return other;
	return NULL;
}

static const char *what_it_names(struct dt_node *root, const struct dt_node *endpoint)
{
	struct dt_node *remote = dt_follow(root, endpoint, REMOTE);

	if (!remote || remote == endpoint)
		return remote ? "it names itself" : "it has no " REMOTE;
	return pool_printf("it names %s%s", dt_path(remote),
			   part_of(remote) ? "" : ", which is no endpoint");
}

static bool point_back(struct check *check, struct dt_node *endpoint, struct dt_node *claimant)
{
	report(check, endpoint, REMOTE, "one-way link: %s, but %s names it; write %s = <%s>",
	       what_it_names(check->root, endpoint), dt_path(claimant), REMOTE,
	       dt_reference(claimant));
	dt_set_number(endpoint, REMOTE, dt_phandle(check->root, claimant));
	return true;
}

/* Two endpoints have been linked anew, and the far ends of their old links still name them. */
static bool explain_rewiring(struct check *check, struct dt_node *stale, struct dt_node *endpoint)
{
	struct dt_node *peer = peer_of(check->root, endpoint);
	struct dt_node *other = peer ? claimant_of(check->root, peer) : NULL;

	if (!other)
		return false;
	report(check, endpoint, REMOTE,
	       "one-way links: it is linked to %s, but %s names it, and %s names that; %s",
	       dt_path(peer), dt_path(stale), dt_path(other),
	       "link it back, or give those two other links");
	stale->broken = true;
	other->broken = true;
	return true;
}

bool explain_one_way(struct check *check, struct dt_node *endpoint)
{
	struct dt_node *root = check->root, *remote = dt_follow(root, endpoint, REMOTE);
	struct dt_node *claimant = claimant_of(root, endpoint), *third = NULL;
	bool is_free = remote != endpoint && part_of(remote) && !peer_of(root, remote);

	for (const struct dt_node *node = remote; node; node = node->parent)
		if (node->broken)
			return false;
	if (!claimant && part_of(remote) && !is_free && explain_rewiring(check, endpoint, remote))
		return false;
	if (is_free)
		third = dt_follow(root, remote, REMOTE);
	if (claimant && !(is_free && part_of(third) && !peer_of(root, third)))
		return point_back(check, endpoint, claimant);
	if (!claimant && is_free && (!part_of(third) || peer_of(root, third) || third == remote))
		return point_back(check, remote, endpoint);

	if (is_free)
		report(check, endpoint, REMOTE, "one-way link: %s, which names %s; %s",
		       what_it_names(root, endpoint), dt_path(third),
		       "make the two ends of each link name each other");
	else if (part_of(remote) && remote != endpoint)
		report(check, endpoint, REMOTE, "one-way link: %s, which is linked to %s; %s",
		       what_it_names(root, endpoint), dt_path(peer_of(root, remote)),
		       "name a free endpoint, or give that port one more");
	else
		report(check, endpoint, REMOTE, "dangling endpoint: %s; %s",
		       what_it_names(root, endpoint),
		       "link it to an endpoint of another part, or remove it");
	endpoint->broken = true;
	return false;
}

bool is_behind_board(struct dt_node *root, const struct dt_node *part)
{
	dt_for_each(root, node)
		if (node_is_board(node) &&
		    dt_follow(root, node, "tvchips,output-connector") == part)
			return true;
	return false;
}

static bool check_dead_end(struct check *check, struct dt_node *part)
{
	bool is_linked = false, mended = false;

	for_each_endpoint(part, endpoint) {
		if (!is_output(part, endpoint))
			continue;
		if (!peer_of(check->root, endpoint) && !endpoint->broken)
			mended |= explain_one_way(check, endpoint);
		is_linked = true;
	}
	if (!is_linked)
		report(check, part, NULL, "its output leads to no board; %s",
		       "link it to the next part or to a board's port, or remove the node");
	return mended;
}

bool check_dead_ends(struct check *check)
{
	bool mended = false;

	dt_for_each(check->root, part)
		if (part->needed && schema_is_part(part->schema) && !node_is_board(part) &&
		    !part->broken && dt_is_enabled(part) && !is_behind_board(check->root, part))
			mended |= check_dead_end(check, part);
	return mended;
}
