// SPDX-License-Identifier: GPL-2.0
/* Controls, standards and inputs, asked for as a device node would be asked. */
#include "board.h"
#include "player/verdict.h"

static int request_of_path(struct engine_board *board, enum tvboard_path id, unsigned long request,
			   void *argument)
{
	v4l2_std_id known = tvboard_tvnorms(board->tvboard, id);
	struct v4l2_standard *standard = argument;
	v4l2_std_id *std = argument;

	switch (request) {
	case VIDIOC_ENUMINPUT:
		return tvboard_enum_input(board->tvboard, id, argument);
	case VIDIOC_ENUMSTD:
		standard->id = known;
		return standard->index ? -EINVAL : 0;
	case VIDIOC_G_STD:
		*std = tvboard_g_std(board->tvboard, id);
		return 0;
	case VIDIOC_S_STD:
		return tvboard_s_std(board->tvboard, id, *std & known);
	case VIDIOC_QUERYSTD:
		return vicvbs_path_querystd(&board->paths[id], std);
	default:
		return -ENOTTY;
	}
}

static int request_of_chip(struct v4l2_subdev *chip, unsigned long request, void *argument)
{
	struct v4l2_standard *standard = argument;
	v4l2_std_id *std = argument;

	switch (request) {
	case VIDIOC_ENUMSTD:
		return standard->index ? -EINVAL :
					 v4l2_subdev_call(chip, video, g_tvnorms, &standard->id);
	case VIDIOC_G_STD:
		return v4l2_subdev_call(chip, video, g_std, std);
	case VIDIOC_S_STD:
		return v4l2_subdev_call(chip, video, s_std, *std);
	case VIDIOC_QUERYSTD:
		return v4l2_subdev_call(chip, video, querystd, std);
	default:
		return -ENOTTY;
	}
}

/* The paths are the first nodes, in the order of &enum tvboard_path. */
int engine_request(struct engine_board *board, unsigned int node, unsigned long request,
		   void *argument)
{
	struct v4l2_ctrl_handler *controls;
	struct v4l2_subdev *chip;
	int ret;

	if (node >= board->info.num_nodes)
		return -ENOTTY;
	chip = board->chips[node];
	controls = chip ? chip->ctrl_handler : &board->controls[node].all;

	switch (request) {
	case VIDIOC_QUERYCTRL:
		return v4l2_queryctrl(controls, argument);
	case VIDIOC_QUERYMENU:
		return v4l2_querymenu(controls, argument);
	case VIDIOC_G_CTRL:
		return v4l2_g_ctrl(controls, argument);
	case VIDIOC_S_CTRL:
		return v4l2_s_ctrl(NULL, controls, argument);
	default:
		ret = chip ? request_of_chip(chip, request, argument) :
			     request_of_path(board, node, request, argument);
		return ret == -ENOIOCTLCMD ? -ENOTTY : ret;
	}
}
