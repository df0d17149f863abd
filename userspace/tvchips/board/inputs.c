// SPDX-License-Identifier: GPL-2.0
/* A board's inputs, and the nodes that feed their connectors. */
#include <fcntl.h>
#include <linux/vicvbs.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "board.h"
#include "util/names.h"
#include "util/util.h"

static void use(struct board *board, unsigned int index)
{
	board->input = index;
	board->svideo = board->inputs[index].svideo;
	board->std = board->inputs[index].std;
}

/* The mem2mem node lists only the present input. The live node, where there is one, lists all. */
static struct v4l2_input describe(const struct board *board, int handle, unsigned int index)
{
	const struct node *main = board_node(board, "main"), *live = board_node(board, "live");
	struct v4l2_input input = { .index = index };
	int fd = live && board->num_inputs > 1 ? open(live->path, O_RDWR | O_CLOEXEC) : -1;

	if (fd >= 0 ? xioctl(fd, VIDIOC_ENUMINPUT, &input) :
		      node_request(main, handle, VIDIOC_ENUMINPUT, &input)) {
		input.index = 0;
		node_request(main, handle, VIDIOC_ENUMINPUT, &input);
	}
	if (fd >= 0)
		close(fd);
	return input;
}

void board_read_inputs(struct board *board, int handle, bool svideo)
{
	const struct node *main = board_node(board, "main");
	struct v4l2_control kinds = { V4L2_CID_VICVBS_SVIDEO_INPUTS, svideo };
	struct v4l2_control shown = { .id = V4L2_CID_VICVBS_INPUT };
	struct v4l2_queryctrl menu = { .id = V4L2_CID_VICVBS_INPUT };

	/* A board with one input does not have these controls. */
	node_request(main, handle, VIDIOC_G_CTRL, &kinds);
	node_request(main, handle, VIDIOC_G_CTRL, &shown);
	node_request(main, handle, VIDIOC_QUERYCTRL, &menu);
	board->num_inputs = MIN(menu.maximum + 1, BOARD_MAX_INPUTS);

	for (unsigned int i = 0; i < board->num_inputs; i++) {
		struct v4l2_querymenu item = { .id = menu.id, .index = i };
		struct v4l2_input input = describe(board, handle, i);
		struct board_input *known = &board->inputs[i];

		if (node_request(main, handle, VIDIOC_QUERYMENU, &item))
			memcpy(item.name, input.name, sizeof(item.name));
		snprintf(known->name, sizeof(known->name), "%.31s", item.name);
		known->svideo = kinds.value >> i & 1;
		/* The comb filter's delay lines are NTSC's, whatever its decoder knows. */
		known->std = board_node(board, "tc90a80") ? input.std & V4L2_STD_NTSC : input.std;
		board->all_std |= input.std;
	}
	board->shown = (unsigned int)shown.value < board->num_inputs ? shown.value : 0;
	use(board, board->shown);
}

void board_prefer_kind(struct board *board, bool svideo)
{
	for (unsigned int i = 0; i < board->num_inputs && board->svideo != svideo; i++)
		if (board->inputs[i].svideo == svideo)
			use(board, i);
}

bool board_use_input(struct board *board, const char *name)
{
	long number;

	for (unsigned int i = 0; i < board->num_inputs; i++) {
		if (name_matches(board->inputs[i].name, name)) {
			use(board, i);
			return true;
		}
	}
	if (!is_integer(name, &number) || number < 0 || number >= board->num_inputs)
		return false;
	use(board, number);
	return true;
}

/* The sub-picture's node serves only a connector that has no node of its own. */
const struct node *board_feeder(const struct board *board, const char *connector)
{
	const struct node *sub = board_node(board, "sub");

	for (const struct node *node = board->nodes; node < board->nodes + board->num_nodes; node++)
		if (!strncmp(node->label, "live-in", strlen("live-in")) &&
		    name_matches(node->connector, connector))
			return node;
	return sub && name_matches(sub->connector, connector) ? sub : NULL;
}

int board_refuse_input(const struct board *board, const char *name)
{
	char names[BOARD_MAX_INPUTS * (sizeof(board->inputs->name) + 8)] = "";

	for (unsigned int i = 0; i < board->num_inputs; i++)
		snprintf(names + strlen(names), sizeof(names) - strlen(names), "%s%u (%s)",
			 i ? ", " : "", i, board->inputs[i].name);
	return fail("the board %s has no input '%s'; it has %s", board->name, name, names);
}
