// SPDX-License-Identifier: GPL-2.0
/* The way that a signal takes through a path's selectors. */

#include "../bus/bus.h"
#include "route.h"

static bool register_bit(const struct tvboard_part *part, bool output_pin)
{
	struct vicvbs_chip *chip = vicvbs_chip_of(part->sd->dev);
	const struct chip_model *model = chip->chip.model;
	struct chip_config config;

	vicvbs_chip_get_config(chip, &config);
	return tvchip_field_get(config.regs, output_pin ? model->output_pin : model->input_switch);
}

/* A line that is no chip's pin has the level that the board's driver gave it. */
static unsigned int mux_port(const struct tvboard_part *mux)
{
	unsigned int port = READ_ONCE(mux->selected);

	for (unsigned int i = 0; i < mux->num_lines; i++) {
		const struct tvboard_line *line = &mux->lines[i];

		if (!line->chip)
			continue;
		port &= ~BIT(i);
		port |= (register_bit(line->chip, true) != line->active_low) << i;
	}
	return port;
}

/* Gives NULL if @part has been switched to a port that has nothing on it. */
static struct tvboard_part *source_of(const struct tvboard_part *part, enum vicvbs_route_by by)
{
	if (by == VICVBS_ROUTE_BY_DRIVERS || !tvboard_is_selector(part))
		return tvboard_source(part);
	if (part->kind == TVBOARD_MUX)
		return part->sources[mux_port(part)];
	return part->sources[register_bit(part, false) ? TVBOARD_PAD_INSET : TVBOARD_PAD_INPUT];
}

/* Joins the stages from @part upstream, and returns the connector that it comes to. */
static struct tvboard_part *join_upstream(const struct vicvbs_path *path, enum vicvbs_route_by by,
					  struct path_plan *plan, struct tvboard_part *part)
{
	int taker = -1;

	for (; part && !tvboard_is_connector(part); part = source_of(part, by)) {
		int stage = vicvbs_stage_of(path, part);

		if (stage < 0)
			continue;
		if (taker >= 0)
			plan->stages[taker].source = stage;
		plan->stages[stage].source = PATH_CONNECTOR;
		taker = stage;
	}
	return part;
}

struct tvboard_part *vicvbs_route(struct vicvbs_path *path, enum vicvbs_route_by by,
				  struct path_plan *plan)
{
	struct tvboard_part *connector = NULL;

	memcpy(plan, &path->plan, sizeof(*plan));
	for (unsigned int i = 0; i < plan->num_stages; i++)
		plan->stages[i].source = PATH_UNFED;

	if (path->id == TVBOARD_MAIN)
		connector = join_upstream(path, by, plan, tvboard_last_part(path->board));
	for (unsigned int i = 0; i < plan->num_stages; i++)
		if (tvboard_is_pip(path->parts[i]))
			connector = join_upstream(path, by, plan, path->parts[i]);

	plan->svideo = connector && connector->kind == TVBOARD_SVIDEO;
	return connector;
}
