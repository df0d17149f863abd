// SPDX-License-Identifier: GPL-2.0
/*
 * Helper for Toshiba's analog video chips: the sub-devices that feed a chip.
 *
 * A bridge knows only the last chip of a chain. Each chip binds, links and
 * starts what is on its own inputs.
 */

#include <linux/property.h>
#include <media/v4l2-mc.h>

#include "tvchip-priv.h"

/**
 * struct tvchip_input - a sub-device that a chip waits for
 * @asc:	the connection
 * @pad:	the chip's pad that it feeds
 */
struct tvchip_input {
	struct v4l2_async_connection asc;
	unsigned int pad;
};

/*
 * The pad that feeds @pad, or NULL. It is looked up for each use: when a source with
 * several takers goes, v4l2-async tells only the last of them, but all lose their links.
 */
static struct media_pad *tvchip_source(struct tvchip *chip, unsigned int pad)
{
	struct media_pad *source;

	if (!test_bit(pad, &chip->bound))
		return NULL;

	source = media_pad_remote_pad_unique(&chip->pads[pad]);

	return IS_ERR(source) ? NULL : source;
}

static void tvchip_stop_source(struct tvchip *chip, unsigned int pad)
{
	struct media_pad *source = tvchip_source(chip, pad);
	struct v4l2_subdev *sd;
	int ret;

	if (!__test_and_clear_bit(pad, &chip->started) || !source)
		return;

	sd = media_entity_to_v4l2_subdev(source->entity);
	ret = v4l2_subdev_disable_streams(sd, source->index, BIT(0));
	if (ret)
		dev_warn(chip->sd.dev, "cannot stop %s: %d\n", sd->name, ret);
}

static int tvchip_start_source(struct tvchip *chip, unsigned int pad)
{
	struct media_pad *source = tvchip_source(chip, pad);
	int ret;

	if (!source)
		return 0;

	ret = v4l2_subdev_enable_streams(media_entity_to_v4l2_subdev(source->entity), source->index,
					 BIT(0));
	if (!ret)
		__set_bit(pad, &chip->started);

	/* An analog source may run all the time, or for another chip too. */
	return ret == -ENOIOCTLCMD || ret == -EALREADY ? 0 : ret;
}

int tvchip_disable_streams(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			   u64 streams)
{
	for (unsigned int i = sd->entity.num_pads; i--;)
		tvchip_stop_source(to_tvchip(sd), i);

	return 0;
}

/* A chip passes its signal whenever it has power, so only its registers are seen to. */
int tvchip_enable_streams(struct v4l2_subdev *sd, struct v4l2_subdev_state *state, u32 pad,
			  u64 streams)
{
	struct tvchip *chip = to_tvchip(sd);
	int ret = tvchip_update(chip);

	for (unsigned int i = 0; !ret && i < sd->entity.num_pads; i++)
		ret = tvchip_start_source(chip, i);
	if (ret)
		tvchip_disable_streams(sd, state, pad, streams);

	return ret;
}

static int tvchip_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			struct v4l2_async_connection *asc)
{
	struct tvchip *chip = container_of(notifier, struct tvchip, notifier);
	unsigned int pad = container_of(asc, struct tvchip_input, asc)->pad;
	u32 flags = tvchip_link_flags(chip, pad);
	int ret;

	ret = v4l2_create_fwnode_links_to_pad(sd, &chip->pads[pad], flags);
	if (!ret && flags & MEDIA_LNK_FL_ENABLED)
		ret = PTR_ERR_OR_ZERO(media_pad_remote_pad_unique(&chip->pads[pad]));
	if (ret) {
		dev_err(chip->sd.dev, "cannot link %s to pad %u: %d\n", sd->name, pad, ret);
		return ret;
	}

	mutex_lock(&chip->lock);
	__set_bit(pad, &chip->bound);
	__clear_bit(pad, &chip->started);
	mutex_unlock(&chip->lock);

	return 0;
}

static void tvchip_unbind(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			  struct v4l2_async_connection *asc)
{
	struct tvchip *chip = container_of(notifier, struct tvchip, notifier);
	unsigned int pad = container_of(asc, struct tvchip_input, asc)->pad;

	mutex_lock(&chip->lock);
	tvchip_stop_source(chip, pad);
	__clear_bit(pad, &chip->bound);
	mutex_unlock(&chip->lock);
}

static const struct v4l2_async_notifier_operations tvchip_notifier_ops = {
	.bound = tvchip_bound,
	.unbind = tvchip_unbind,
};

/* A connector has no driver to wait for. */
static bool tvchip_has_driver(struct fwnode_handle *node)
{
	return node &&
	       fwnode_property_match_string(node, "compatible", "composite-video-connector") < 0 &&
	       fwnode_property_match_string(node, "compatible", "svideo-connector") < 0;
}

static int tvchip_add_input(struct tvchip *chip, unsigned int pad)
{
	struct fwnode_handle *endpoint, *source;
	struct tvchip_input *input = NULL;

	endpoint = fwnode_graph_get_endpoint_by_id(dev_fwnode(chip->sd.dev), pad, 0,
						   FWNODE_GRAPH_ENDPOINT_NEXT);
	if (!endpoint)
		return 0;

	source = fwnode_graph_get_remote_port_parent(endpoint);
	if (tvchip_has_driver(source))
		input = v4l2_async_nf_add_fwnode_remote(&chip->notifier, endpoint,
							struct tvchip_input);
	fwnode_handle_put(source);
	fwnode_handle_put(endpoint);
	if (!IS_ERR_OR_NULL(input))
		input->pad = pad;

	return PTR_ERR_OR_ZERO(input);
}

void tvchip_chain_unregister(struct tvchip *chip)
{
	v4l2_async_nf_unregister(&chip->notifier);
	v4l2_async_nf_cleanup(&chip->notifier);
}

int tvchip_chain_register(struct tvchip *chip)
{
	int ret = 0;

#ifndef TVCHIPS_IN_TREE
	if (tvchip_is_on_tvboard(chip))
		return 0;

#endif
	v4l2_async_subdev_nf_init(&chip->notifier, &chip->sd);
	chip->notifier.ops = &tvchip_notifier_ops;

	for (unsigned int pad = 0; !ret && pad < chip->sd.entity.num_pads; pad++)
		if (chip->pads[pad].flags & MEDIA_PAD_FL_SINK)
			ret = tvchip_add_input(chip, pad);
	if (!ret)
#ifdef TVCHIPS_OLD_NOTIFIER
		ret = v4l2_async_subdev_nf_register(&chip->sd, &chip->notifier);
#else
		ret = v4l2_async_nf_register(&chip->notifier);
#endif
	if (ret)
		v4l2_async_nf_cleanup(&chip->notifier);

	return ret;
}
