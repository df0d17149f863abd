// SPDX-License-Identifier: GPL-2.0
/* Reads a board's firmware graph, refuses a wrong one, and makes its media links. */

#include <linux/property.h>

#include "internal.h"

/* A part whose inputs are being followed, and the one that it feeds. */
struct trail {
	struct fwnode_handle *fwnode;
	const struct trail *taker;
	unsigned int depth;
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
};

static struct tvboard_part *find_part(struct tvboard *board, struct fwnode_handle *fwnode)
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

static unsigned int output_port(const struct tvboard_part *part)
{
	return tvboard_is_connector(part) ? 0 : TVBOARD_PAD_OUTPUT;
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

static struct tvboard_part *add_part(struct tvboard *board, const struct trail *trail,
				     enum tvboard_path path);

/* Gives the part that feeds @endpoint, an input of the part on @taker. */
static struct tvboard_part *follow_endpoint(struct tvboard *board, struct fwnode_handle *endpoint,
					    const struct trail *taker, enum tvboard_path path)
{
	struct fwnode_handle *remote = far_end(board, endpoint);
	struct trail trail = { .taker = taker, .depth = taker->depth + 1 };
	struct tvboard_part *part;

	if (IS_ERR(remote))
		return ERR_CAST(remote);

	trail.fwnode = fwnode_graph_get_port_parent(remote);
	part = find_part(board, trail.fwnode) ?: add_part(board, &trail, path);
	if (!IS_ERR(part) && port_number(remote) != output_port(part))
		part = ERR_PTR(tvboard_refuse(board, endpoint, "fed by %pfw, which is no output",
					      remote));
	fwnode_handle_put(trail.fwnode);
	fwnode_handle_put(remote);
	return part;
}

/* Gives the part that feeds input @port of the part on @trail, or NULL. */
static struct tvboard_part *follow_port(struct tvboard *board, const struct trail *trail,
					unsigned int port, enum tvboard_path path)
{
	struct tvboard_part *part = NULL;
	struct fwnode_handle *endpoint;

	fwnode_graph_for_each_endpoint(trail->fwnode, endpoint) {
		if (port_number(endpoint) != port)
			continue;
		if (part)
			part = ERR_PTR(tvboard_refuse(board, endpoint, "two signals on one input"));
		else
			part = follow_endpoint(board, endpoint, trail, path);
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
	if (!fwnode_device_is_available(trail->fwnode))
		return tvboard_refuse(board, trail->fwnode, "missing part: it is disabled");
	return 0;
}

/* Adds the part on @trail after all that feed it. */
static struct tvboard_part *add_part(struct tvboard *board, const struct trail *trail,
				     enum tvboard_path path)
{
	struct tvboard_part *part, *source = NULL, *inset = NULL;
	enum tvboard_kind kind = TVBOARD_CHIP;
	const char *compatible;
	int ret;

	ret = check_trail(board, trail);
	if (ret)
		return ERR_PTR(ret);
	if (fwnode_property_read_string(trail->fwnode, "compatible", &compatible))
		return ERR_PTR(tvboard_refuse(board, trail->fwnode, "missing part: no compatible"));

	for (unsigned int i = 0; i < ARRAY_SIZE(passive_parts); i++)
		if (!strcmp(compatible, passive_parts[i].compatible))
			kind = passive_parts[i].kind;

	if (kind != TVBOARD_COMPOSITE && kind != TVBOARD_SVIDEO) {
		source = follow_port(board, trail, TVBOARD_PAD_INPUT, path);
		if (IS_ERR(source))
			return source;
		inset = follow_port(board, trail, TVBOARD_PAD_INSET, TVBOARD_SUB);
		if (IS_ERR(inset))
			return inset;
		if (inset && path != TVBOARD_MAIN)
			return ERR_PTR(tvboard_refuse(board, trail->fwnode,
						      "impossible order: an inset in an inset"));
	}

	part = &board->parts[board->num_parts++];
	list_add_tail(&part->link, &board->order);
	part->fwnode = fwnode_handle_get(trail->fwnode);
	part->compatible = compatible;
	part->kind = kind;
	part->path = path;
	part->source = source;
	part->inset = inset;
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

	if (port >= (tvboard_is_connector(part) ? 1 : TVBOARD_NUM_PADS))
		return tvboard_refuse(board, endpoint, "the part has no such port");
	if (port != output_port(part))
		return 0;

	remote = far_end(board, endpoint);
	if (IS_ERR(remote))
		return PTR_ERR(remote);

	node = fwnode_graph_get_port_parent(remote);
	taker = find_part(board, node);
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
	u32 address, other;

	if (fwnode_property_read_u32(part->fwnode, "reg", &address))
		return tvboard_refuse(board, part->fwnode,
				      "%s is no connector or switch, and has no bus address",
				      part->compatible);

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
	return part->kind == TVBOARD_CHIP ? check_address(board, part) : 0;
}

/* Fills &tvboard.parts by walking upstream from the board's own port. */
int tvboard_read_graph(struct tvboard *board)
{
	const struct trail trail = { .fwnode = dev_fwnode(board->dev) };
	struct tvboard_part *part;
	bool has_chip = false;
	int ret;

	part = follow_port(board, &trail, TVBOARD_PAD_INPUT, TVBOARD_MAIN);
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

/* Says whether @part gives a sub-picture to the main path. */
bool tvboard_is_pip(struct tvboard *board, const struct tvboard_part *part)
{
	struct tvboard_part *taker;

	tvboard_for_each_part(board, taker)
		if (taker->inset == part)
			return true;
	return false;
}
EXPORT_SYMBOL_GPL(tvboard_is_pip);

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

/* Every part with an entity has an input pad 0 and an output pad 1. */
struct media_pad *tvboard_output_pad(const struct tvboard_part *part)
{
	return &part->entity->pads[TVBOARD_PAD_OUTPUT];
}
EXPORT_SYMBOL_GPL(tvboard_output_pad);

static const char *signal_name(const struct media_pad *pad)
{
	switch (pad->sig_type) {
	case PAD_SIGNAL_ANALOG:
		return "composite or Y/C";
	case PAD_SIGNAL_DV:
		return "a decoded picture";
	default:
		return "an inset";
	}
}

static int link_input(struct tvboard *board, struct tvboard_part *source,
		      struct tvboard_part *part, unsigned int index)
{
	struct media_pad *from, *to;

	if (!source)
		return 0;
	if (index >= part->entity->num_pads)
		return tvboard_refuse(board, part->fwnode, "the chip has no port %u", index);

	from = tvboard_output_pad(source);
	to = &part->entity->pads[index];
	if (from->sig_type != to->sig_type)
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: port %u takes %s, but %pfw gives %s",
				      index, signal_name(to), source->fwnode, signal_name(from));

	/* When one chip is bound again, the links between the others are still there. */
	if (media_entity_find_link(from, to))
		return 0;
	return media_create_pad_link(source->entity, from->index, part->entity, index,
				     MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
}

/* Joins the entities, once the drivers have said what their pads carry. */
int tvboard_link_graph(struct tvboard *board)
{
	struct tvboard_part *part;
	int ret;

	tvboard_for_each_part(board, part) {
		if (part->entity->num_pads <= TVBOARD_PAD_OUTPUT)
			return tvboard_refuse(board, part->fwnode, "the chip has no output pad");
		ret = link_input(board, part->source, part, TVBOARD_PAD_INPUT) ?:
		      link_input(board, part->inset, part, TVBOARD_PAD_INSET);
		if (ret)
			return ret;
	}

	part = tvboard_last_part(board);
	if (tvboard_output_pad(part)->sig_type == PAD_SIGNAL_DEFAULT)
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: an inset needs a main picture");
	return 0;
}
