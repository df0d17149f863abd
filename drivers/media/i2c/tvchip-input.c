// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: the switch between a chip's two inputs. */

#include <linux/property.h>

#include "tvchip-priv.h"

/* A chip has its second input pad only if firmware wires that port. */
void tvchip_input_init(struct tvchip *chip)
{
	struct fwnode_handle *endpoint;

	if (!chip->desc->input_switch)
		return;

	endpoint = fwnode_graph_get_endpoint_by_id(dev_fwnode(&chip->client->dev),
						   TVCHIP_PAD_SECOND_INPUT, 0,
						   FWNODE_GRAPH_ENDPOINT_NEXT);
	if (!endpoint)
		return;

	fwnode_handle_put(endpoint);
	chip->input_switch = tvchip_find(chip, chip->desc->input_switch);
	chip->input_switch->flags &= ~V4L2_CTRL_FLAG_EXECUTE_ON_WRITE;
	chip->input_switch->flags |= V4L2_CTRL_FLAG_READ_ONLY;
}

/* The flags for a new link to @pad. */
u32 tvchip_link_flags(struct tvchip *chip, unsigned int pad)
{
	bool second;

	if (!chip->input_switch)
		return MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE;

	mutex_lock(&chip->lock);
	second = chip->input_switch->cur.val;
	mutex_unlock(&chip->lock);

	return second == (pad == TVCHIP_PAD_SECOND_INPUT) ? MEDIA_LNK_FL_ENABLED : 0;
}

/* @input is the number of a pad. */
int tvchip_s_routing(struct v4l2_subdev *sd, u32 input, u32 output, u32 config)
{
	struct tvchip *chip = to_tvchip(sd);

	if (!chip->input_switch)
		return input == TVCHIP_PAD_INPUT ? 0 : -EINVAL;
	if (input != TVCHIP_PAD_INPUT && input != TVCHIP_PAD_SECOND_INPUT)
		return -EINVAL;

	return v4l2_ctrl_s_ctrl(chip->input_switch, input == TVCHIP_PAD_SECOND_INPUT);
}

/* The switch has no position for "off", so disabling a link leaves it where it is. */
int tvchip_link_setup(struct media_entity *entity, const struct media_pad *local,
		      const struct media_pad *remote, u32 flags)
{
	struct tvchip *chip = to_tvchip(media_entity_to_v4l2_subdev(entity));
	unsigned int other = local->index == TVCHIP_PAD_INPUT ? TVCHIP_PAD_SECOND_INPUT :
								TVCHIP_PAD_INPUT;

	if (!chip->input_switch || local->index == TVCHIP_PAD_OUTPUT ||
	    !(flags & MEDIA_LNK_FL_ENABLED))
		return 0;
	if (media_pad_remote_pad_first(&chip->pads[other]))
		return -EBUSY;

	return tvchip_s_routing(&chip->sd, local->index, 0, 0);
}
