// SPDX-License-Identifier: GPL-2.0
/* A board's media device and lifetime. */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <media/tvchips/compat.h>
#include <media/tvchips/tvchip.h>

#include "internal.h"
#include "load/load.h"

/* A driver may come at any time, but after this long its absence is reported. */
#define OVERDUE_MS	3000

struct connection {
	struct v4l2_async_connection async;
	struct tvboard_part *part;
};

static struct tvboard *to_board(struct v4l2_async_notifier *notifier)
{
	return container_of(notifier, struct tvboard, notifier);
}

static int chip_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
		      struct v4l2_async_connection *async)
{
	struct tvboard_part *part = container_of(async, struct connection, async)->part;

	part->entity = &sd->entity;
	WRITE_ONCE(part->sd, sd);
	return 0;
}

static void stop(struct tvboard *board)
{
	if (!board->running)
		return;
	tvboard_capture_stop(board);
	tvboard_refresh_stop(board);
	tvboard_standards_run(board, false);
	board->ops->stop(board);
	tvboard_inputs_stop(board);
}

static void chip_unbind(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			struct v4l2_async_connection *async)
{
	struct tvboard_part *part = container_of(async, struct connection, async)->part;

	stop(to_board(notifier));
	WRITE_ONCE(part->sd, NULL);
	part->entity = NULL;
}

static int chips_complete(struct v4l2_async_notifier *notifier)
{
	struct tvboard *board = to_board(notifier);
	int ret;

	ret = tvboard_link_graph(board) ?: tvboard_output_link(board);
	if (ret)
		return ret;

	ret = tvboard_inputs_start(board);
	if (ret)
		return ret;

	tvboard_standards_run(board, true);
	ret = board->ops->start(board);
	if (ret) {
		tvboard_standards_run(board, false);
		tvboard_inputs_stop(board);
		return ret;
	}

	tvboard_refresh_start(board);
	ret = v4l2_device_register_subdev_nodes(&board->v4l2_dev) ?: tvboard_capture_start(board);
	if (!ret && !media_devnode_is_registered(board->mdev.devnode))
		ret = media_device_register(&board->mdev);
	if (ret)
		stop(board);
	return ret;
}

static const struct v4l2_async_notifier_operations notifier_ops = {
	.bound = chip_bound,
	.unbind = chip_unbind,
	.complete = chips_complete,
};

void tvboard_report_missing(struct tvboard *board, struct tvboard_part *part)
{
	dev_err(board->dev, "%pfw: missing chip: no driver has bound to this %s\n",
		part->fwnode, part->compatible);
}

static void report_overdue(struct work_struct *work)
{
	struct tvboard *board = container_of(work, struct tvboard, overdue.work);
	struct tvboard_part *part;

	if (media_devnode_is_registered(board->mdev.devnode))
		return;
	tvboard_for_each_part(board, part)
		if (tvboard_is_missing(part))
			tvboard_report_missing(board, part);
}

const char *tvboard_node_label(struct fwnode_handle *fwnode)
{
	const char *label;

	if (fwnode_property_read_string(fwnode, "label", &label))
		return fwnode_get_name(fwnode);
	return label;
}

/* A device from a device tree is named after its node, and any other after its driver. */
const char *tvboard_name(struct device *dev)
{
	if (dev->of_node && !device_property_present(dev, "label"))
		return dev_name(dev);
	return tvboard_node_label(dev_fwnode(dev));
}

static int add_chip(struct tvboard *board, struct tvboard_part *part)
{
	struct connection *connection;

	connection = v4l2_async_nf_add_fwnode(&board->notifier, part->fwnode, struct connection);
	if (IS_ERR(connection))
		return PTR_ERR(connection);
	connection->part = part;
	return 0;
}

static u32 passive_function(const struct tvboard_part *part)
{
	switch (part->kind) {
	case TVBOARD_COMPOSITE:
	case TVBOARD_SVIDEO:
	case TVBOARD_RGB:
		/* MEDIA_ENT_F_CONN_* are not part of the user-space interface. */
		return MEDIA_ENT_F_VID_IF_BRIDGE;
	case TVBOARD_SWITCH:
		return MEDIA_ENT_F_PROC_VIDEO_COMPOSER;
	case TVBOARD_PLAIN_DECODER:
		return MEDIA_ENT_F_ATV_DECODER;
	case TVBOARD_MUX:
		return MEDIA_ENT_F_VID_MUX;
	default:
		return MEDIA_ENT_F_PROC_VIDEO_ISP;
	}
}

/* Analog is composite or Y/C, DV is a decoded picture, and the default is an inset. */
static enum media_pad_signal_type passive_signal(const struct tvboard_part *part, unsigned int pad)
{
	switch (part->kind) {
	case TVBOARD_RGB:
		return PAD_SIGNAL_DEFAULT;
	case TVBOARD_SWITCH:
		return pad == TVBOARD_PAD_INSET ? PAD_SIGNAL_DEFAULT : PAD_SIGNAL_DV;
	case TVBOARD_PLAIN_DECODER:
		return pad == TVBOARD_PAD_OUTPUT ? PAD_SIGNAL_DV : PAD_SIGNAL_ANALOG;
	case TVBOARD_DENOISER:
		return PAD_SIGNAL_DV;
	default:
		return PAD_SIGNAL_ANALOG;
	}
}

/* A connector's input pad is the plug: an emulated board feeds its samples there. */
static int add_passive(struct tvboard *board, struct tvboard_part *part)
{
	unsigned int num_pads = part->kind == TVBOARD_SWITCH ? TVBOARD_NUM_PADS : part->output + 1;
	struct media_entity *entity = &part->passive;
	int ret;

	strscpy(part->name, tvboard_node_label(part->fwnode), sizeof(part->name));
	entity->name = part->name;
	entity->function = passive_function(part);
	if (tvboard_is_connector(part) || part->kind == TVBOARD_RGB)
		entity->flags = MEDIA_ENT_FL_CONNECTOR;

	for (unsigned int i = 0; i < num_pads; i++) {
		part->pads[i].flags = i == part->output ? MEDIA_PAD_FL_SOURCE : MEDIA_PAD_FL_SINK;
		part->pads[i].sig_type = passive_signal(part, i);
	}

	ret = media_entity_pads_init(entity, num_pads, part->pads);
	if (!ret)
		ret = media_device_register_entity(&board->mdev, entity);
	if (!ret)
		part->entity = entity;
	return ret;
}

static void release(struct v4l2_device *v4l2_dev)
{
	struct tvboard *board = container_of(v4l2_dev, struct tvboard, v4l2_dev);

	cancel_work_sync(&board->follow);
	media_device_cleanup(&board->mdev);
	mutex_destroy(&board->lock);
	put_device(board->dev);
	kfree(board);
}

static void unregister(void *data)
{
	struct tvboard *board = data;
	struct tvboard_part *part;

	cancel_delayed_work_sync(&board->overdue);
	mutex_lock(&tvchip_nodes_lock);
	v4l2_async_nf_unregister(&board->notifier);
	mutex_unlock(&tvchip_nodes_lock);
	v4l2_async_nf_cleanup(&board->notifier);
	tvboard_for_each_part(board, part)
		if (part->entity)
			media_device_unregister_entity(part->entity);
	if (board->output.entity)
		media_device_unregister_entity(board->output.entity);
	media_device_unregister(&board->mdev);
	fwnode_handle_put(board->output.fwnode);
	tvboard_put_graph(board);
	v4l2_device_unregister(&board->v4l2_dev);
	v4l2_device_put(&board->v4l2_dev);
}

static struct tvboard *alloc_board(struct device *dev, const struct tvboard_ops *ops)
{
	struct tvboard *board = kzalloc(sizeof(*board), GFP_KERNEL);

	if (!board)
		return NULL;

	board->dev = get_device(dev);
	board->ops = ops;
	INIT_LIST_HEAD(&board->order);
	mutex_init(&board->lock);
	INIT_DELAYED_WORK(&board->overdue, report_overdue);

	strscpy(board->mdev.model, tvboard_name(dev), sizeof(board->mdev.model));
	board->mdev.dev = dev;
	board->mdev.ops = &tvboard_media_ops;
	media_device_init(&board->mdev);

	board->v4l2_dev.mdev = &board->mdev;
	board->v4l2_dev.release = release;
	/* This fails only without a device. */
	WARN_ON(v4l2_device_register(dev, &board->v4l2_dev));
	tvboard_standards_init(board);

	tvchips_async_nf_init(&board->notifier, &board->v4l2_dev);
	board->notifier.ops = &notifier_ops;
	return board;
}

/*
 * Whether @dev has a node with @compatible, in a device tree or a loaded description.
 * A probe must ask, because driver_override offers a driver any device at all.
 */
bool tvboard_device_is(struct device *dev, const char *compatible)
{
	struct fwnode_handle *fwnode = dev_fwnode(dev);

	return (is_of_node(fwnode) || tvboard_is_description(fwnode)) &&
	       tvboard_is_compatible(fwnode, compatible);
}
EXPORT_SYMBOL_GPL(tvboard_device_is);

int devm_tvboard_register(struct device *dev, const struct tvboard_ops *ops)
{
	struct tvboard_part *part;
	struct tvboard *board;
	int ret;

	if (!tvboard_device_is(dev, TVBOARD_REAL) && !tvboard_device_is(dev, TVBOARD_EMULATED))
		return dev_err_probe(dev, -ENODEV, "its firmware does not describe a board\n");

	board = alloc_board(dev, ops);
	if (!board)
		return -ENOMEM;

	ret = devm_add_action_or_reset(dev, unregister, board) ?: tvboard_read_graph(board);
	if (ret)
		return ret;

	ret = tvboard_refresh_init(board) ?: tvboard_output_read(board);
	if (!ret && board->output.fwnode)
		ret = add_passive(board, &board->output);
	if (ret)
		return ret;

	tvboard_for_each_part(board, part) {
		ret = part->kind == TVBOARD_CHIP ? add_chip(board, part) : add_passive(board, part);
		if (ret)
			return ret;
	}

	ret = tvchips_async_nf_register(&board->notifier, &board->v4l2_dev);
	if (!ret)
		schedule_delayed_work(&board->overdue, msecs_to_jiffies(OVERDUE_MS));
	return ret;
}
EXPORT_SYMBOL_GPL(devm_tvboard_register);
