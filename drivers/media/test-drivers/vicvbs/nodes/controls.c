// SPDX-License-Identifier: GPL-2.0
/* The controls of a path's nodes: its chips' controls, aliases for some, and the board's own. */

#include <linux/tc90a67.h>
#include <linux/vicvbs.h>

#include "../board/circuits.h"
#include "../bus/bus.h"
#include "aliases.h"
#include "controls.h"

static const char *const setup_menu[] = {
	[V4L2_VICVBS_BLACK_SETUP_AUTO] = "Auto",
	[V4L2_VICVBS_BLACK_SETUP_0_IRE] = "0 IRE",
	[V4L2_VICVBS_BLACK_SETUP_7_5_IRE] = "7.5 IRE",
	NULL
};

static const enum chip_setup setups[] = {
	[V4L2_VICVBS_BLACK_SETUP_AUTO] = CHIP_SETUP_AUTO,
	[V4L2_VICVBS_BLACK_SETUP_0_IRE] = CHIP_SETUP_NONE,
	[V4L2_VICVBS_BLACK_SETUP_7_5_IRE] = CHIP_SETUP_7_5,
};

static void set_pin(struct vicvbs_path *path, const struct vicvbs_lever *lever, u32 level)
{
	if (path->chips[lever->stage])
		vicvbs_chip_set_pin(path->chips[lever->stage], lever->pin, level);
	else
		WRITE_ONCE(path->pins[lever->stage][lever->pin], level);
}

/*
 * A strap may lie between two of the control's values, or outside them. The
 * default therefore stands for the strap itself.
 */
static u32 pin_level(const struct vicvbs_path *path, const struct v4l2_ctrl *ctrl)
{
	const struct vicvbs_lever *lever = ctrl->priv;
	const struct chip_pin *pin = board_pin(path->plan.stages[lever->stage].model, lever->pin);

	return ctrl->val == ctrl->default_value ? lever->strap : ctrl->val * (pin->scale ?: 1);
}

/* Returns the value of @pin's control that is nearest to @level. */
static u32 pin_value(const struct chip_pin *pin, u32 level)
{
	u32 step = pin->step ?: 1;
	u32 value = clamp(level / (pin->scale ?: 1), pin->min, pin->max ?: 1);

	return pin->min + (value - pin->min + step / 2) / step * step;
}

static int own_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct vicvbs_controls *set = container_of(ctrl->handler, struct vicvbs_controls, own);
	struct vicvbs_lever *lever = ctrl->priv;
	int ret;

	if (lever) {
		set_pin(set->path, lever, pin_level(set->path, ctrl));
		return 0;
	}

	/* The TC90A67 has no board part behind it. Its driver has a menu with the same items. */
	ret = set->chip_setup ? v4l2_ctrl_s_ctrl(set->chip_setup, ctrl->val) : 0;
	if (!ret)
		WRITE_ONCE(set->path->setup, setups[ctrl->val]);
	return ret;
}

static const struct v4l2_ctrl_ops own_ops = {
	.s_ctrl = own_s_ctrl,
};

static const struct v4l2_ctrl_config setup_config = {
	.ops = &own_ops,
	.id = V4L2_CID_VICVBS_BLACK_SETUP,
	.name = "Board Black Set-up",
	.type = V4L2_CTRL_TYPE_MENU,
	.max = ARRAY_SIZE(setups) - 1,
	.qmenu = setup_menu,
};

static struct vicvbs_lever *new_lever(struct vicvbs_controls *set)
{
	return set->num_levers < VICVBS_MAX_LEVERS ? &set->levers[set->num_levers++] : NULL;
}

static int add_own(struct vicvbs_controls *set, const struct v4l2_ctrl_config *config,
		   struct vicvbs_lever *lever)
{
	return v4l2_ctrl_new_custom(&set->own, config, lever) ? 0 : set->own.error ?: -ENOMEM;
}

static int add_pins(struct vicvbs_controls *set, unsigned int stage)
{
	const struct chip_model *model = set->path->plan.stages[stage].model;
	const struct vicvbs_chip *chip = set->path->chips[stage];

	for (unsigned int i = 0; board_pin(model, i); i++) {
		const struct chip_pin *pin = board_pin(model, i);
		u32 strap = chip ? chip->straps[i] : pin->def;
		const struct v4l2_ctrl_config config = {
			.ops = &own_ops,
			.id = pin->id,
			.name = pin->name,
			.type = pin->max ? V4L2_CTRL_TYPE_INTEGER : V4L2_CTRL_TYPE_BOOLEAN,
			.min = pin->min,
			.max = pin->max ?: 1,
			.step = pin->step ?: 1,
			.def = pin_value(pin, strap),
		};
		struct vicvbs_lever *lever;
		int ret;

		if (!pin->name || v4l2_ctrl_find(&set->own, pin->id))
			continue;
		lever = new_lever(set);
		if (!lever)
			return -ENOSPC;
		lever->stage = stage;
		lever->pin = i;
		lever->strap = strap;
		set_pin(set->path, lever, strap);
		ret = add_own(set, &config, lever);
		if (ret)
			return ret;
	}
	return 0;
}

static bool is_private(const struct v4l2_ctrl *ctrl)
{
	return V4L2_CTRL_DRIVER_PRIV(ctrl->id);
}

/* A @guest is a chip of the other path. Its standard controls would mislead under their names. */
static int add_chip(struct vicvbs_controls *set, struct list_head *aliases, struct v4l2_subdev *sd,
		    bool guest)
{
	int ret;

	if (!sd->ctrl_handler)
		return 0;

	ret = vicvbs_aliases_add(aliases, &set->all, sd->ctrl_handler, guest);
	if (ret)
		return ret;
	return v4l2_ctrl_add_handler(&set->all, sd->ctrl_handler, guest ? is_private : NULL,
				     true);
}

/* The decoder that makes the path's picture has first claim on the standard IDs. */
static int add_chips(struct vicvbs_controls *set, struct list_head *aliases, bool first_claim)
{
	struct tvboard *board = set->path->board;
	struct tvboard_part *part;

	tvboard_for_each_part(board, part) {
		bool pip = tvboard_is_pip(part), guest = part->path != set->path->id;
		int ret;

		if (!part->sd || (guest && !pip) ||
		    first_claim != (tvboard_is_decoder(part) && !pip))
			continue;
		ret = add_chip(set, aliases, part->sd, guest);
		if (ret)
			return ret;
	}
	return 0;
}

int vicvbs_controls_init(struct vicvbs_controls *set, struct vicvbs_path *path,
			 struct list_head *aliases)
{
	int ret;

	set->path = path;

	/*
	 * Black set-up takes a chip's lock while it holds its own, and adding a
	 * chip's controls takes the node's lock while it holds the chip's. So the
	 * board's controls need a handler, and a lock, apart from the node's.
	 */
	ret = v4l2_ctrl_handler_init(&set->all, 64);
	if (ret)
		return ret;
	ret = v4l2_ctrl_handler_init(&set->own, 8);
	if (ret)
		return ret;

	ret = add_chips(set, aliases, true) ?: add_chips(set, aliases, false);
	if (path->id == TVBOARD_SUB)
		set->chip_setup = v4l2_ctrl_find(&set->all, V4L2_CID_TC90A67_BLACK_SETUP);
	/* Set-up is removed behind a decoder. */
	if (!ret && (path->plan.end == PATH_END_PICTURE || path->plan.end == PATH_END_NONE))
		ret = add_own(set, &setup_config, NULL);
	for (unsigned int i = 0; !ret && i < path->plan.num_stages; i++)
		ret = add_pins(set, i);
	if (!ret && path->id == TVBOARD_MAIN)
		ret = vicvbs_sources_add(&set->sources, path->board, &set->own);
	return ret ?: v4l2_ctrl_add_handler(&set->all, &set->own, NULL, false);
}

void vicvbs_controls_free(struct vicvbs_controls *set)
{
	v4l2_ctrl_handler_free(&set->all);
	v4l2_ctrl_handler_free(&set->own);
}
