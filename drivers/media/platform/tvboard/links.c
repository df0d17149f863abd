// SPDX-License-Identifier: GPL-2.0
/* Joins a board's entities by media links, once the drivers have said what their pads carry. */

#include "internal.h"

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

/* A Ys switch that takes an inset puts an RGB connector's picture over that, and gives an inset. */
static void fit_switch(struct tvboard_part *part)
{
	if (part->kind != TVBOARD_SWITCH || !tvboard_gives_inset(part->sources[TVBOARD_PAD_INPUT]))
		return;
	part->pads[TVBOARD_PAD_INPUT].sig_type = PAD_SIGNAL_DEFAULT;
	part->pads[TVBOARD_PAD_OUTPUT].sig_type = PAD_SIGNAL_DEFAULT;
}

/* Checks what arrives at @port, and notes whether it is a picture or an inset. */
static int check_port(struct tvboard *board, struct tvboard_part *part, unsigned int port)
{
	struct tvboard_part *source = part->sources[port];
	struct media_pad *from = tvboard_output_pad(source), *to;

	if (port >= part->entity->num_pads)
		return tvboard_refuse(board, part->fwnode, "the chip has no port %u", port);

	to = &part->entity->pads[port];
	if (from->sig_type != to->sig_type)
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: port %u takes %s, but %pfw gives %s",
				      port, signal_name(to), source->fwnode, signal_name(from));

	if (port == TVBOARD_PAD_INSET && to->sig_type == PAD_SIGNAL_DEFAULT)
		part->inset = source;
	else
		__set_bit(port, &part->inputs);
	return 0;
}

/* A connector of @kind that feeds @part's input @port, directly or through multiplexers. */
static struct tvboard_part *connector_ahead(struct tvboard *board, struct tvboard_part *part,
					    unsigned int port, enum tvboard_kind kind)
{
	unsigned long ahead = part->sources[port] ? BIT(part->sources[port] - board->parts) : 0;

	while (part-- > board->parts) {
		if (!(ahead & BIT(part - board->parts)))
			continue;
		if (part->kind == kind)
			return part;
		for (unsigned int i = 0; part->kind == TVBOARD_MUX && i < part->output; i++)
			if (part->sources[i])
				ahead |= BIT(part->sources[i] - board->parts);
	}
	return NULL;
}

/*
 * A pad does not tell composite from Y/C. A PIP chip with its own decoder has one pin for its
 * signal, and a chip with two inputs has one for each kind. Such a board runs, without colour.
 */
static void check_connectors(struct tvboard *board, struct tvboard_part *part)
{
	bool has_both = part->sd && tvboard_is_selector(part);
	struct tvboard_part *wrong;

	if (!has_both && !tvboard_is_pip(part))
		return;

	wrong = connector_ahead(board, part, TVBOARD_PAD_INPUT, TVBOARD_SVIDEO);
	if (wrong) {
		dev_warn(board->dev, "%pfw: wrong connector: S-Video, but port 0 of %pfw takes composite\n",
			 wrong->fwnode, part->fwnode);
		return;
	}

	wrong = connector_ahead(board, part, TVBOARD_PAD_INSET, TVBOARD_COMPOSITE);
	if (wrong)
		dev_warn(board->dev, "%pfw: wrong connector: composite, but port 2 of %pfw takes Y/C\n",
			 wrong->fwnode, part->fwnode);
}

static int link_port(struct tvboard_part *part, unsigned int port)
{
	struct media_pad *from = tvboard_output_pad(part->sources[port]);
	u32 flags = MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE;

	/* When one chip is bound again, the links between the others are still there. */
	if (media_entity_find_link(from, &part->entity->pads[port]))
		return 0;
	if (tvboard_is_selector(part))
		flags = 0;
	return media_create_pad_link(from->entity, from->index, part->entity, port, flags);
}

static int link_part(struct tvboard *board, struct tvboard_part *part)
{
	int ret = 0;

	if (part->entity->num_pads <= part->output)
		return tvboard_refuse(board, part->fwnode, "the chip has no output pad");

	fit_switch(part);
	for (unsigned int port = 0; !ret && port < TVBOARD_MAX_PORTS; port++)
		if (part->sources[port])
			ret = check_port(board, part, port);
	if (!ret)
		check_connectors(board, part);
	for (unsigned int port = 0; !ret && port < TVBOARD_MAX_PORTS; port++)
		if (part->sources[port])
			ret = link_port(part, port);
	return ret;
}

/* The main path is what the board reaches through inputs alone. The rest is behind an inset. */
static int assign_paths(struct tvboard *board)
{
	tvboard_last_part(board)->paths = BIT(TVBOARD_MAIN);

	for (struct tvboard_part *part = board->parts + board->num_parts; part-- > board->parts;) {
		part->path = part->paths & BIT(TVBOARD_MAIN) ? TVBOARD_MAIN : TVBOARD_SUB;
		if (part->inset && part->path != TVBOARD_MAIN &&
		    !(tvboard_gives_inset(part) && part->inset->kind == TVBOARD_RGB))
			return tvboard_refuse(board, part->fwnode,
					      "impossible order: an inset in an inset");

		if (part->inset)
			part->inset->paths |= BIT(TVBOARD_SUB);
		for (unsigned int port = 0; port < TVBOARD_MAX_PORTS; port++)
			if (part->inputs & BIT(port))
				part->sources[port]->paths |= part->paths;
	}
	return 0;
}

int tvboard_link_graph(struct tvboard *board)
{
	struct tvboard_part *part;
	int ret;

	tvboard_for_each_part(board, part) {
		ret = link_part(board, part);
		if (ret)
			return ret;
	}

	part = tvboard_last_part(board);
	if (tvboard_gives_inset(part))
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: an inset needs a main picture");
	return assign_paths(board);
}
