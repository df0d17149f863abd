// SPDX-License-Identifier: GPL-2.0
/* Turns a board's graph into plans for its paths, and refuses what cannot be emulated. */

#include <linux/property.h>
#include <linux/vicvbs.h>

#include "../board/parts.h"
#include "../bus/bus.h"
#include "route.h"

int vicvbs_stage_of(const struct vicvbs_path *path, const struct tvboard_part *part)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		if (path->parts[i] == part)
			return i;
	return -1;
}

/* Connectors and multiplexers, which are no stages, carry lines. */
static enum chip_signal signal_from(const struct vicvbs_path *path, const struct tvboard_part *part)
{
	int stage = vicvbs_stage_of(path, part);

	return stage < 0 ? CHIP_SIGNAL_LINES : path->plan.stages[stage].model->output;
}

static bool has_taker(const struct vicvbs_path *path, const struct tvboard_part *source)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		if (tvboard_source(path->parts[i]) == source)
			return true;
	return false;
}

/* Whatever the multiplexers ahead of it choose, @part gives the signal of a composite connector. */
static bool is_raw_composite(struct tvboard *board, const struct tvboard_part *part)
{
	unsigned long ahead = BIT(part - board->parts);

	for (; part >= board->parts; part--) {
		if (!(ahead & BIT(part - board->parts)) || part->kind == TVBOARD_COMPOSITE)
			continue;
		if (part->kind != TVBOARD_MUX)
			return false;
		for (unsigned int port = 0; port < part->output; port++)
			if (part->sources[port])
				ahead |= BIT(part->sources[port] - board->parts);
	}
	return true;
}

/* The insets are one stream, so all that takes its signal must take it from one place. */
static int check_inset_source(struct vicvbs_path *sub, struct tvboard_part *part)
{
	struct tvboard_part *source = tvboard_source(part);

	for (unsigned int i = 0; vicvbs_stage_of(sub, source) < 0 && i < sub->plan.num_stages;
	     i++) {
		struct tvboard_part *other = tvboard_source(sub->parts[i]);

		if (vicvbs_stage_of(sub, other) < 0 && other != source)
			return tvboard_refuse(sub->board, source->fwnode,
					      "an emulated board has one source for all its insets");
	}
	return 0;
}

static int check_stage(struct vicvbs_path *path, struct tvboard_part *part,
		       const struct chip_model *model)
{
	struct tvboard_part *source = tvboard_source(part);
	struct tvboard *board = path->board;

	if (path->plan.num_stages == PATH_MAX_STAGES)
		return tvboard_refuse(board, part->fwnode, "more than %u parts in one path",
				      PATH_MAX_STAGES);
	if (part->paths != BIT(part->path))
		return tvboard_refuse(board, part->fwnode,
				      "an emulated inset cannot come from the main picture's path");
	if (signal_from(path, source) != model->input)
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: it cannot take what %pfw gives",
				      source->fwnode);
	if (model == &yc_separator_model && !is_raw_composite(board, source))
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: it must follow a composite connector");
	if (model->input == CHIP_SIGNAL_ROWS && has_taker(path, source))
		return tvboard_refuse(board, source->fwnode,
				      "an emulated decoder can feed only one part");
	return path->id == TVBOARD_SUB ? check_inset_source(path, part) : 0;
}

/* Notes what drives the inset port of stage @index: a PIP chip, the RGB connector, or both. */
static int add_inset(struct vicvbs_path *path, const struct vicvbs_path *sub, unsigned int index)
{
	struct tvboard_part *part = path->parts[index], *pip = part->inset, *rgb = NULL;

	if (pip && pip->kind == TVBOARD_RGB) {
		swap(pip, rgb);
	} else if (pip && pip->kind == TVBOARD_SWITCH) {
		rgb = pip->inset;
		pip = tvboard_source(pip);
	}

	path->insets[index] = vicvbs_stage_of(sub, pip);
	if ((part->inset && !path->plan.stages[index].model->has_insert) ||
	    (pip && signal_from(sub, pip) != CHIP_SIGNAL_INSERT))
		return tvboard_refuse(path->board, part->fwnode,
				      "impossible order: it cannot take an inset from %pfw",
				      part->inset->fwnode);
	if (!rgb)
		return 0;
	if (path->rgb.connector)
		return tvboard_refuse(path->board, rgb->fwnode,
				      "an emulated board has one RGB input");
	path->rgb.connector = rgb;
	path->rgb.stage = index;
	return 0;
}

static int add_stage(struct vicvbs_path *path, const struct vicvbs_path *sub,
		     struct tvboard_part *part)
{
	const struct chip_model *model = board_find_model(part->compatible);
	struct vicvbs_chip *chip = part->sd ? vicvbs_chip_of(part->sd->dev) : NULL;
	unsigned int index = path->plan.num_stages;
	int ret;

	if (!model || (part->sd && (!chip || chip->chip.model != model)))
		return tvboard_refuse(path->board, part->fwnode, "not a chip on an emulated bus");

	ret = check_stage(path, part, model);
	if (ret)
		return ret;

	path->plan.stages[index].model = model;
	path->plan.num_stages++;
	path->parts[index] = part;
	path->chips[index] = chip;
	return add_inset(path, sub, index);
}

/* Connectors and multiplexers only route the signal, and so does a switch between two insets. */
static bool is_stage(const struct tvboard_part *part)
{
	return !tvboard_is_connector(part) && part->kind != TVBOARD_MUX &&
	       (part->sd || !tvboard_gives_inset(part));
}

/* The sub-picture's node has one buffer layout. */
static int check_inset_connectors(struct tvboard *board)
{
	struct tvboard_part *connector;

	for (unsigned int i = 1; (connector = tvboard_input(board, TVBOARD_SUB, i)); i++)
		if (connector->kind != tvboard_input(board, TVBOARD_SUB, 0)->kind)
			return tvboard_refuse(board, connector->fwnode,
					      "an emulated inset takes one kind of connector");
	return 0;
}

static enum path_end end_of(struct tvboard *board, const struct vicvbs_path *path)
{
	if (signal_from(path, tvboard_last_part(board)) == CHIP_SIGNAL_ROWS)
		return PATH_END_PICTURE;
	return device_property_read_bool(board->dev, "tvchips,svideo-output") ?
	       PATH_END_SVIDEO : PATH_END_COMPOSITE;
}

int vicvbs_wire_paths(struct tvboard *board, struct vicvbs_path paths[TVBOARD_NUM_PATHS])
{
	struct tvboard_part *part;
	struct path_plan plan;
	int ret;

	for (unsigned int id = 0; id < TVBOARD_NUM_PATHS; id++) {
		paths[id].board = board;
		paths[id].id = id;
		init_rwsem(&paths[id].rgb.lock);
	}

	tvboard_for_each_part(board, part) {
		ret = is_stage(part) ? add_stage(&paths[part->path], &paths[TVBOARD_SUB], part) : 0;
		if (ret)
			return ret;
	}
	paths[TVBOARD_MAIN].plan.end = end_of(board, &paths[TVBOARD_MAIN]);

	for (unsigned int id = 0; id < TVBOARD_NUM_PATHS; id++) {
		vicvbs_route(&paths[id], VICVBS_ROUTE_BY_DRIVERS, &plan);
		paths[id].plan = plan;
	}
	return check_inset_connectors(board);
}

const u32 *vicvbs_look_ahead_pin(const struct vicvbs_path *path, const struct path_plan *route)
{
	for (unsigned int stage = 0; stage < path->plan.num_stages; stage++) {
		const struct chip_model *model = path->plan.stages[stage].model;

		if (route && route->stages[stage].source == PATH_UNFED)
			continue;
		for (unsigned int i = 0; i < model->num_pins; i++)
			if (model->pins[i].id == V4L2_CID_VICVBS_LOOK_AHEAD)
				return &path->pins[stage][i];
	}
	return NULL;
}
