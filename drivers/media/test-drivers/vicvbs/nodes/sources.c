// SPDX-License-Identifier: GPL-2.0
/* The controls of a board that has several inputs. */

#include <linux/vicvbs.h>

#include "sources.h"

static enum tvboard_path path_of(const struct v4l2_ctrl *ctrl)
{
	return ctrl->id == V4L2_CID_VICVBS_INPUT ? TVBOARD_MAIN : TVBOARD_SUB;
}

/* A media link or the button can change a path's input, so the board is asked. */
static int g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	struct vicvbs_sources *sources = ctrl->priv;

	ctrl->val = tvboard_g_input(sources->board, path_of(ctrl));
	return 0;
}

static int s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct vicvbs_sources *sources = ctrl->priv;

	if (ctrl->id == V4L2_CID_VICVBS_PIP_SWAP)
		return tvboard_swap(sources->board);
	return tvboard_s_input(sources->board, path_of(ctrl), ctrl->val);
}

static const struct v4l2_ctrl_ops ops = {
	.g_volatile_ctrl = g_volatile_ctrl,
	.s_ctrl = s_ctrl,
};

static int add_menu(struct vicvbs_sources *sources, struct v4l2_ctrl_handler *handler,
		    enum tvboard_path path)
{
	struct v4l2_ctrl_config config = {
		.ops = &ops,
		.id = path == TVBOARD_MAIN ? V4L2_CID_VICVBS_INPUT : V4L2_CID_VICVBS_PIP_SOURCE,
		.name = path == TVBOARD_MAIN ? "Input" : "PIP Source",
		.type = V4L2_CTRL_TYPE_MENU,
		.flags = V4L2_CTRL_FLAG_VOLATILE | V4L2_CTRL_FLAG_EXECUTE_ON_WRITE,
		.qmenu = sources->menus[path],
	};
	const struct tvboard_part *connector;
	unsigned int count;

	for (count = 0; (connector = tvboard_input(sources->board, path, count)); count++)
		sources->menus[path][count] = connector->name;
	config.max = count - 1;

	if (!v4l2_ctrl_new_custom(handler, &config, sources))
		return handler->error ?: -ENOMEM;
	return 0;
}

static int add_main_controls(struct vicvbs_sources *sources, struct v4l2_ctrl_handler *handler)
{
	struct v4l2_ctrl_config config = {
		.id = V4L2_CID_VICVBS_SVIDEO_INPUTS,
		.name = "Board S-Video Inputs",
		.type = V4L2_CTRL_TYPE_BITMASK,
		.flags = V4L2_CTRL_FLAG_READ_ONLY,
	};
	const struct tvboard_part *connector;
	unsigned int count;

	for (count = 0; (connector = tvboard_input(sources->board, TVBOARD_MAIN, count)); count++)
		if (connector->kind == TVBOARD_SVIDEO)
			config.def |= BIT(count);
	if (count < 2)
		return 0;

	config.max = BIT(count) - 1;
	if (!v4l2_ctrl_new_custom(handler, &config, NULL))
		return handler->error ?: -ENOMEM;
	return add_menu(sources, handler, TVBOARD_MAIN);
}

/* The inset has a choice of its own if a selector serves it alone. */
static bool inset_can_choose(struct tvboard *board)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		if (part->path == TVBOARD_SUB && tvboard_is_selector(part))
			return true;
	return false;
}

static int add_inset_controls(struct vicvbs_sources *sources, struct v4l2_ctrl_handler *handler)
{
	static const struct v4l2_ctrl_config swap = {
		.ops = &ops,
		.id = V4L2_CID_VICVBS_PIP_SWAP,
		.name = "PIP Swap",
		.type = V4L2_CTRL_TYPE_BUTTON,
	};
	const struct tvboard_part *connector;
	unsigned int shared = 0;
	int ret;

	for (unsigned int i = 0; (connector = tvboard_input(sources->board, TVBOARD_SUB, i)); i++)
		shared += connector->path == TVBOARD_MAIN;

	ret = add_menu(sources, handler, TVBOARD_SUB);
	if (ret || shared < 2)
		return ret;

	sources->swap = v4l2_ctrl_new_custom(handler, &swap, sources);
	if (!sources->swap)
		return handler->error ?: -ENOMEM;
	vicvbs_sources_update(sources);
	return 0;
}

int vicvbs_sources_add(struct vicvbs_sources *sources, struct tvboard *board,
		       struct v4l2_ctrl_handler *handler)
{
	int ret;

	sources->board = board;
	ret = add_main_controls(sources, handler);
	if (ret || !inset_can_choose(board))
		return ret;
	return add_inset_controls(sources, handler);
}

void vicvbs_sources_update(struct vicvbs_sources *sources)
{
	if (!sources->swap)
		return;

	v4l2_ctrl_lock(sources->swap);
	v4l2_ctrl_activate(sources->swap, tvboard_can_swap(sources->board));
	v4l2_ctrl_unlock(sources->swap);
}
