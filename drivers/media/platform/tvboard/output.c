// SPDX-License-Identifier: GPL-2.0
/*
 * The connector in which a real board ends, and the standard of its signal.
 *
 * The board names the connector by a phandle and not by an endpoint. A connector has
 * one port, and a decoder's driver such as tvp5150 wants that to lead to its own input.
 */

#include "internal.h"

#define CONNECTOR	"tvchips,output-connector"

static const struct {
	const char *compatible;
	enum tvboard_kind kind;
} connectors[] = {
	{ "composite-video-connector", TVBOARD_COMPOSITE },
	{ "svideo-connector", TVBOARD_SVIDEO },
	{ "tvchips,rgb-connector", TVBOARD_RGB },
};

/* Gives a reference to the node that @property names, which is outside the board's graph. */
static struct fwnode_handle *find_outsider(struct tvboard *board, const char *property)
{
	struct fwnode_handle *own = dev_fwnode(board->dev);
	struct fwnode_handle *node = fwnode_find_reference(own, property, 0);
	int ret;

	if (IS_ERR(node))
		return ERR_PTR(tvboard_refuse(board, own, "%s must be a phandle", property));
	if (node != own && node != board->output.fwnode && !tvboard_find_part(board, node))
		return node;

	ret = tvboard_refuse(board, own, "%s names %pfw, which is in the board's own graph",
			     property, node);
	fwnode_handle_put(node);
	return ERR_PTR(ret);
}

static int read_connector(struct tvboard *board)
{
	struct fwnode_handle *node = find_outsider(board, CONNECTOR);
	struct tvboard_part *output = &board->output;

	if (IS_ERR(node))
		return PTR_ERR(node);

	output->fwnode = node;
	output->output = TVBOARD_PAD_OUTPUT;
	output->norms = tvboard_connector_norms(node);
	if (!fwnode_device_is_available(node))
		return tvboard_refuse(board, node, "missing part: it is disabled");

	for (unsigned int i = 0; i < ARRAY_SIZE(connectors); i++) {
		if (tvboard_is_compatible(node, connectors[i].compatible)) {
			output->kind = connectors[i].kind;
			return 0;
		}
	}
	return tvboard_refuse(board, node,
			      CONNECTOR " needs a composite, S-Video or RGB connector");
}

static int check_capture(struct tvboard *board)
{
	struct fwnode_handle *own = dev_fwnode(board->dev), *node;
	bool has_device = fwnode_property_present(own, TVBOARD_CAPTURE_DEVICE);
	bool has_name = fwnode_property_present(own, TVBOARD_CAPTURE_NAME);
	const char *name;

	if ((has_device || has_name) && !board->output.fwnode)
		return tvboard_refuse(board, own, "a capture device needs " CONNECTOR);
	if (has_device && has_name)
		return tvboard_refuse(board, own, "give " TVBOARD_CAPTURE_DEVICE " or "
				      TVBOARD_CAPTURE_NAME ", not both");
	/* An empty name would match any sub-device. */
	if (has_name && (fwnode_property_read_string(own, TVBOARD_CAPTURE_NAME, &name) || !*name))
		return tvboard_refuse(board, own, TVBOARD_CAPTURE_NAME " must be a name");
	if (!has_device)
		return 0;

	node = find_outsider(board, TVBOARD_CAPTURE_DEVICE);
	if (IS_ERR(node))
		return PTR_ERR(node);
	fwnode_handle_put(node);
	return 0;
}

/* Fills &tvboard.output. Its firmware node is held after a failure too. */
int tvboard_output_read(struct tvboard *board)
{
	if (!device_property_present(board->dev, CONNECTOR))
		return check_capture(board);
	if (!tvboard_device_is(board->dev, TVBOARD_REAL))
		return tvboard_refuse(board, dev_fwnode(board->dev),
				      CONNECTOR " is for a real board, a " TVBOARD_REAL);
	return read_connector(board) ?: check_capture(board);
}

static bool gives_picture(const struct tvboard_part *part)
{
	return tvboard_output_pad(part)->sig_type == PAD_SIGNAL_DV;
}

/* A composite or S-Video connector on a board with a decoder takes what feeds the decoder. */
int tvboard_output_link(struct tvboard *board)
{
	struct tvboard_part *output = &board->output, *source = tvboard_last_part(board);
	struct media_pad *from;

	if (!output->entity)
		return 0;
	if (output->kind == TVBOARD_RGB && !gives_picture(source))
		return tvboard_refuse(board, output->fwnode,
				      "impossible order: it takes a decoded picture, but %pfw gives composite or Y/C",
				      source->fwnode);
	while (output->kind != TVBOARD_RGB && gives_picture(source))
		source = source->sources[TVBOARD_PAD_INPUT];

	/* When another chip is bound again, this link is still there. */
	from = tvboard_output_pad(source);
	if (media_entity_find_link(from, &output->pads[TVBOARD_PAD_INPUT]))
		return 0;
	return media_create_pad_link(from->entity, from->index, output->entity, TVBOARD_PAD_INPUT,
				     MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
}

/* The standards that all chips on the present route are set to, if they have one field rate. */
static v4l2_std_id std_of_chips(struct tvboard *board)
{
	v4l2_std_id std = board->std[TVBOARD_MAIN];
	struct tvboard_part *part;

	for (part = tvboard_last_part(board); part; part = tvboard_source(part))
		if (part->sd && part->std)
			std &= part->std;
	return std & V4L2_STD_525_60 && std & V4L2_STD_625_50 ? V4L2_STD_UNKNOWN : std;
}

/*
 * Takes the main path's standard. Where nothing has set or found one, the chips may still
 * leave no choice: a TC90A80 knows only NTSC.
 */
void tvboard_output_follow(struct tvboard *board, v4l2_std_id std)
{
	lockdep_assert_held(&board->lock);
	if (!board->output.entity)
		return;

	board->output_std = std ?: std_of_chips(board);
	tvboard_capture_update(board);
}
