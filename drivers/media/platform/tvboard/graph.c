// SPDX-License-Identifier: GPL-2.0
/* Reads a board's firmware graph, and refuses a wrong one. */

#include <linux/property.h>

#include "internal.h"

/**
 * struct trail - a part whose inputs are being followed
 * @fwnode:	its node
 * @taker:	the part that it feeds, or NULL for the board
 * @depth:	how many parts lie between it and the board, itself included
 * @compatible:	the compatible string by which it is known
 * @kind:	what it is
 * @output:	its output pad
 */
struct trail {
	struct fwnode_handle *fwnode;
	const struct trail *taker;
	unsigned int depth;
	const char *compatible;
	enum tvboard_kind kind;
	unsigned int output;
};

static const struct {
	const char *compatible;
	enum tvboard_kind kind;
} passive_parts[] = {
	{ "composite-video-connector", TVBOARD_COMPOSITE },
	{ "svideo-connector", TVBOARD_SVIDEO },
	{ "tvchips,ys-switch", TVBOARD_SWITCH },
	{ "tvchips,plain-decoder", TVBOARD_PLAIN_DECODER },
	{ "tvchips,yc-separator", TVBOARD_SEPARATOR },
	{ "tvchips,denoiser", TVBOARD_DENOISER },
	{ "tvchips,analog-mux", TVBOARD_MUX },
	{ "video-mux", TVBOARD_MUX },
	{ "tvchips,rgb-connector", TVBOARD_RGB },
};

struct tvboard_part *tvboard_find_part(struct tvboard *board, struct fwnode_handle *fwnode)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		if (part->fwnode == fwnode)
			return part;
	return NULL;
}

static unsigned int port_number(struct fwnode_handle *endpoint)
{
	struct fwnode_endpoint parsed;

	return fwnode_graph_parse_endpoint(endpoint, &parsed) ? UINT_MAX : parsed.port;
}

static bool has_plug(enum tvboard_kind kind)
{
	return kind == TVBOARD_COMPOSITE || kind == TVBOARD_SVIDEO || kind == TVBOARD_RGB;
}

/* A connector has one port. Its entity has another pad ahead of that, for the plug. */
static unsigned int output_port(const struct tvboard_part *part)
{
	return has_plug(part->kind) ? 0 : part->output;
}

static unsigned int num_ports(const struct tvboard_part *part)
{
	if (has_plug(part->kind) || part->kind == TVBOARD_MUX)
		return output_port(part) + 1;
	return TVBOARD_NUM_PADS;
}

/* Gives a reference to the far end of @endpoint, which must point back at it. */
static struct fwnode_handle *far_end(struct tvboard *board, struct fwnode_handle *endpoint)
{
	struct fwnode_handle *remote = fwnode_graph_get_remote_endpoint(endpoint);
	struct fwnode_handle *back;
	int ret;

	if (!remote)
		return ERR_PTR(tvboard_refuse(board, endpoint, "dangling endpoint: no remote"));

	back = fwnode_graph_get_remote_endpoint(remote);
	fwnode_handle_put(back);
	if (back == endpoint)
		return remote;

	ret = tvboard_refuse(board, endpoint, "dangling endpoint: %pfw does not point back",
			     remote);
	fwnode_handle_put(remote);
	return ERR_PTR(ret);
}

/* As for a "video-mux", the port with the highest number is the output. */
static int mux_output(struct tvboard *board, struct fwnode_handle *mux)
{
	struct fwnode_handle *endpoint;
	unsigned int last = 0;

	fwnode_graph_for_each_endpoint(mux, endpoint)
		last = max(last, port_number(endpoint));
	if (last < 2 || last >= TVBOARD_MAX_PORTS)
		return tvboard_refuse(board, mux,
				      "a multiplexer has 2 to %u inputs, and then its output",
				      TVBOARD_MAX_PORTS - 1);
	return last;
}

/* A chip on a disabled bus would never come. */
static int check_buses(struct tvboard *board, struct fwnode_handle *chip)
{
	int ret = 0;

	for (unsigned int i = 1; !ret && i < fwnode_count_parents(chip); i++) {
		struct fwnode_handle *bus = fwnode_get_nth_parent(chip, i);

		if (!fwnode_device_is_available(bus))
			ret = tvboard_refuse(board, bus, "missing bus: it is disabled");
		fwnode_handle_put(bus);
	}
	return ret;
}

/* Finds out what the part on @trail is. Only then is it known which of its ports are inputs. */
static int identify(struct tvboard *board, struct trail *trail)
{
	struct fwnode_handle *fwnode = trail->fwnode;
	u32 address;
	int ret;

	if (!fwnode_device_is_available(fwnode))
		return tvboard_refuse(board, fwnode, "missing part: it is disabled");
	trail->compatible = tvboard_chip_compatible(fwnode);
	if (!trail->compatible)
		return tvboard_refuse(board, fwnode, "missing part: no compatible");

	trail->kind = TVBOARD_CHIP;
	trail->output = TVBOARD_PAD_OUTPUT;
	for (unsigned int i = 0; i < ARRAY_SIZE(passive_parts); i++) {
		if (tvboard_is_compatible(fwnode, passive_parts[i].compatible)) {
			trail->compatible = passive_parts[i].compatible;
			trail->kind = passive_parts[i].kind;
			break;
		}
	}

	if (trail->kind == TVBOARD_MUX) {
		ret = mux_output(board, fwnode);
		if (ret < 0)
			return ret;
		trail->output = ret;
	}
	if (trail->kind != TVBOARD_CHIP)
		return 0;
	if (fwnode_property_read_u32(fwnode, "reg", &address))
		return tvboard_refuse(board, fwnode,
				      "%s is no connector or switch, and has no bus address",
				      trail->compatible);
	return check_buses(board, fwnode);
}

/* Identifies the part on @trail, whose endpoint @remote must be an output to feed @endpoint. */
static int check_source(struct tvboard *board, struct trail *trail,
			struct fwnode_handle *endpoint, struct fwnode_handle *remote)
{
	unsigned int port = port_number(remote);
	int ret;

	if (trail->fwnode != dev_fwnode(board->dev)) {
		ret = identify(board, trail);
		if (ret || port == (has_plug(trail->kind) ? 0 : trail->output))
			return ret;
		if (trail->kind == TVBOARD_CHIP && tvboard_is_foreign(trail->fwnode))
			return tvboard_refuse(board, trail->fwnode,
					      "unknown part: a %s cannot feed a board from port %u",
					      trail->compatible, port);
	}
	return tvboard_refuse(board, endpoint, "fed by %pfw, which is no output", remote);
}

static struct tvboard_part *add_part(struct tvboard *board, const struct trail *trail);

/* Gives the part that feeds @endpoint, an input of the part on @taker. */
static struct tvboard_part *follow_endpoint(struct tvboard *board, struct fwnode_handle *endpoint,
					    const struct trail *taker)
{
	struct fwnode_handle *remote = far_end(board, endpoint);
	struct trail trail = { .taker = taker, .depth = taker->depth + 1 };
	struct tvboard_part *part;
	int ret;

	if (IS_ERR(remote))
		return ERR_CAST(remote);

	trail.fwnode = fwnode_graph_get_port_parent(remote);
	ret = check_source(board, &trail, endpoint, remote);
	if (ret)
		part = ERR_PTR(ret);
	else
		part = tvboard_find_part(board, trail.fwnode) ?: add_part(board, &trail);
	fwnode_handle_put(trail.fwnode);
	fwnode_handle_put(remote);
	return part;
}

/* Gives the part that feeds input @port of the part on @trail, or NULL. */
static struct tvboard_part *follow_port(struct tvboard *board, const struct trail *trail,
					unsigned int port)
{
	struct tvboard_part *part = NULL;
	struct fwnode_handle *endpoint;

	fwnode_graph_for_each_endpoint(trail->fwnode, endpoint) {
		if (port_number(endpoint) != port)
			continue;
		if (part)
			part = ERR_PTR(tvboard_refuse(board, endpoint, "two signals on one input"));
		else
			part = follow_endpoint(board, endpoint, trail);
		if (IS_ERR(part)) {
			fwnode_handle_put(endpoint);
			break;
		}
	}
	if (!part && port == TVBOARD_PAD_INPUT)
		return ERR_PTR(tvboard_refuse(board, trail->fwnode, "nothing feeds its input"));
	return part;
}

static int check_trail(struct tvboard *board, const struct trail *trail)
{
	for (const struct trail *taker = trail->taker; taker; taker = taker->taker)
		if (taker->fwnode == trail->fwnode)
			return tvboard_refuse(board, trail->fwnode, "loop: it feeds itself");
	if (trail->depth + board->num_parts > TVBOARD_MAX_PARTS)
		return tvboard_refuse(board, trail->fwnode, "more than %u parts",
				      TVBOARD_MAX_PARTS);
	return 0;
}

/* The standards in "sdtv-standards" have V4L2's bits. */
v4l2_std_id tvboard_connector_norms(struct fwnode_handle *connector)
{
	u32 norms;

	return fwnode_property_read_u32(connector, "sdtv-standards", &norms) ? V4L2_STD_ALL : norms;
}

/* Adds the part on @trail after all that feed it. */
static struct tvboard_part *add_part(struct tvboard *board, const struct trail *trail)
{
	struct tvboard_part *part, *sources[TVBOARD_MAX_PORTS] = {};
	unsigned int ports = trail->kind == TVBOARD_MUX ? trail->output : TVBOARD_NUM_PADS;
	int ret;

	ret = check_trail(board, trail);
	if (ret)
		return ERR_PTR(ret);

	for (unsigned int port = 0; !has_plug(trail->kind) && port < ports; port++) {
		if (port == trail->output)
			continue;
		sources[port] = follow_port(board, trail, port);
		if (IS_ERR(sources[port]))
			return sources[port];
	}

	part = &board->parts[board->num_parts++];
	list_add_tail(&part->link, &board->order);
	part->fwnode = fwnode_handle_get(trail->fwnode);
	part->compatible = trail->compatible;
	part->kind = trail->kind;
	part->output = trail->output;
	part->norms = tvboard_connector_norms(part->fwnode);
	memcpy(part->sources, sources, sizeof(sources));
	return part;
}

/* The walk has followed every input. An output must lead to one of them. */
static int check_endpoint(struct tvboard *board, struct tvboard_part *part,
			  struct fwnode_handle *endpoint)
{
	unsigned int port = port_number(endpoint);
	struct fwnode_handle *remote, *node;
	struct tvboard_part *taker;
	int ret = 0;

	if (port >= num_ports(part))
		return tvboard_refuse(board, endpoint, "the part has no such port");
	if (port != output_port(part))
		return 0;

	remote = far_end(board, endpoint);
	if (IS_ERR(remote))
		return PTR_ERR(remote);

	node = fwnode_graph_get_port_parent(remote);
	taker = tvboard_find_part(board, node);
	if (taker && port_number(remote) == output_port(taker))
		ret = tvboard_refuse(board, endpoint, "feeds %pfw, which is no input", remote);
	else if (!taker && node != dev_fwnode(board->dev))
		ret = tvboard_refuse(board, endpoint,
				     "dangling endpoint: %pfw does not lead to the board", node);
	fwnode_handle_put(node);
	fwnode_handle_put(remote);
	return ret;
}

static bool on_one_bus(struct fwnode_handle *a, struct fwnode_handle *b)
{
	a = fwnode_get_parent(a);
	b = fwnode_get_parent(b);
	fwnode_handle_put(a);
	fwnode_handle_put(b);
	return a == b;
}

static int check_address(struct tvboard *board, struct tvboard_part *part)
{
	u32 address = 0, other;

	fwnode_property_read_u32(part->fwnode, "reg", &address);
	for (struct tvboard_part *earlier = board->parts; earlier < part; earlier++)
		if (earlier->kind == TVBOARD_CHIP && on_one_bus(earlier->fwnode, part->fwnode) &&
		    !fwnode_property_read_u32(earlier->fwnode, "reg", &other) && other == address)
			return tvboard_refuse(board, part->fwnode,
					      "two chips at one address: %pfw has 0x%02x too",
					      earlier->fwnode, address);
	return 0;
}

static int check_part(struct tvboard *board, struct tvboard_part *part)
{
	struct fwnode_handle *endpoint;
	int ret;

	fwnode_graph_for_each_endpoint(part->fwnode, endpoint) {
		ret = check_endpoint(board, part, endpoint);
		if (ret) {
			fwnode_handle_put(endpoint);
			return ret;
		}
	}
	if (part->kind == TVBOARD_MUX)
		return tvboard_mux_read(board, part);
	return part->kind == TVBOARD_CHIP ? check_address(board, part) : 0;
}

/* Fills &tvboard.parts by walking upstream from the board's own port. */
int tvboard_read_graph(struct tvboard *board)
{
	const struct trail trail = { .fwnode = dev_fwnode(board->dev) };
	struct tvboard_part *part;
	bool has_chip = false;
	int ret;

	part = follow_port(board, &trail, TVBOARD_PAD_INPUT);
	if (IS_ERR(part))
		return PTR_ERR(part);

	tvboard_for_each_part(board, part) {
		ret = check_part(board, part);
		if (ret)
			return ret;
		has_chip |= part->kind == TVBOARD_CHIP;
	}
	return has_chip ? 0 : tvboard_refuse(board, trail.fwnode, "the graph has no chip");
}

void tvboard_put_graph(struct tvboard *board)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		fwnode_handle_put(part->fwnode);
}

/* The chip that slices captions, or NULL. */
struct tvboard_part *tvboard_slicer(struct tvboard *board)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		if (part->sd && v4l2_subdev_has_op(part->sd, vbi, g_vbi_data))
			return part;
	return NULL;
}
EXPORT_SYMBOL_GPL(tvboard_slicer);
