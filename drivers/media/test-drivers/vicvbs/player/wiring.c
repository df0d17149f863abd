// SPDX-License-Identifier: GPL-2.0
/* Turns a board's graph into plans for its paths, and refuses what cannot be emulated. */

#include <linux/property.h>
#include <linux/vicvbs.h>

#include "../board/parts.h"
#include "../bus/bus.h"
#include "wiring.h"

static int stage_of(const struct vicvbs_path *path, const struct tvboard_part *part)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		if (path->parts[i] == part)
			return i;
	return -1;
}

static enum chip_signal signal_from(const struct vicvbs_path *path, int stage)
{
	return stage < 0 ? CHIP_SIGNAL_LINES : path->plan.stages[stage].model->output;
}

static bool has_taker(const struct vicvbs_path *path, int source)
{
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		if (path->plan.stages[i].source == source)
			return true;
	return false;
}

static int add_connector(struct tvboard *board, struct vicvbs_path *path,
			 struct tvboard_part *part)
{
	if (path->connector)
		return tvboard_refuse(board, part->fwnode,
				      "an emulated board has one connector for all its insets");
	path->connector = part;
	path->plan.svideo = part->kind == TVBOARD_SVIDEO;
	return 0;
}

static int add_stage(struct vicvbs_path *path, const struct vicvbs_path *sub,
		     struct tvboard_part *part)
{
	const struct chip_model *model = board_find_model(part->compatible);
	struct vicvbs_chip *chip = part->sd ? vicvbs_chip_of(part->sd->dev) : NULL;
	unsigned int index = path->plan.num_stages;
	int source = stage_of(path, part->source);
	int inset = stage_of(sub, part->inset);
	struct tvboard *board = path->board;

	if (!model || (part->sd && (!chip || chip->chip.model != model)))
		return tvboard_refuse(board, part->fwnode, "not a chip on an emulated bus");
	if (index == PATH_MAX_STAGES)
		return tvboard_refuse(board, part->fwnode, "more than %u parts in one path",
				      PATH_MAX_STAGES);
	if (part->source->path != part->path)
		return tvboard_refuse(board, part->fwnode,
				      "an emulated inset cannot come from the main picture's path");
	if (signal_from(path, source) != model->input)
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: it cannot take what %pfw gives",
				      part->source->fwnode);
	if (part->inset && (!model->has_insert || signal_from(sub, inset) != CHIP_SIGNAL_INSERT))
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: it cannot take an inset from %pfw",
				      part->inset->fwnode);
	if (model == &yc_separator_model && part->source->kind != TVBOARD_COMPOSITE)
		return tvboard_refuse(board, part->fwnode,
				      "impossible order: it must follow a composite connector");
	if (model->input == CHIP_SIGNAL_ROWS && has_taker(path, source))
		return tvboard_refuse(board, part->source->fwnode,
				      "an emulated decoder can feed only one part");

	path->plan.stages[index].model = model;
	path->plan.stages[index].source = source;
	path->plan.num_stages++;
	path->parts[index] = part;
	path->chips[index] = chip;
	path->insets[index] = inset;
	return 0;
}

static int choose_end(struct tvboard *board, struct vicvbs_path *path)
{
	switch (signal_from(path, path->plan.num_stages - 1)) {
	case CHIP_SIGNAL_ROWS:
		path->plan.end = PATH_END_PICTURE;
		return 0;
	case CHIP_SIGNAL_LINES:
		path->plan.end = device_property_read_bool(board->dev, "tvchips,svideo-output") ?
				 PATH_END_SVIDEO : PATH_END_COMPOSITE;
		return 0;
	default:
		return tvboard_refuse(board, tvboard_last_part(board)->fwnode,
				      "impossible order: it gives neither picture nor samples");
	}
}

int vicvbs_wire_paths(struct tvboard *board, struct vicvbs_path paths[TVBOARD_NUM_PATHS])
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part) {
		struct vicvbs_path *path = &paths[part->path];
		int ret;

		path->board = board;
		path->id = part->path;
		ret = tvboard_is_connector(part) ? add_connector(board, path, part) :
						   add_stage(path, &paths[TVBOARD_SUB], part);
		if (ret)
			return ret;
	}
	return choose_end(board, &paths[TVBOARD_MAIN]);
}

const u32 *vicvbs_look_ahead_pin(const struct vicvbs_path *path)
{
	for (unsigned int stage = 0; stage < path->plan.num_stages; stage++) {
		const struct chip_model *model = path->plan.stages[stage].model;

		for (unsigned int i = 0; i < model->num_pins; i++)
			if (model->pins[i].id == V4L2_CID_VICVBS_LOOK_AHEAD)
				return &path->pins[stage][i];
	}
	return NULL;
}
