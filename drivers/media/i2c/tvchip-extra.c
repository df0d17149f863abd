// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: what is needed only outside the kernel's tree. */

#include <linux/delay.h>
#include <linux/property.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-event.h>

#include "tvchip-priv.h"

/* More parts than a board may have, so that the walk of a loop ends */
#define TVCHIP_MAX_DEPTH	32

/* Keeps the ioctls of all the chips' nodes and unbinding apart */
DEFINE_MUTEX(tvchip_nodes_lock);
EXPORT_SYMBOL_GPL(tvchip_nodes_lock);

/* A tree may leave out a supply that is always on. */
bool tvchip_has_supply(struct tvchip *chip, const char *name)
{
	struct device *dev = &chip->client->dev;
	char property[32];

	snprintf(property, sizeof(property), "%s-supply", name);

	return device_property_present(dev, property);
}

/**
 * devm_tvchip_hold_supplies() - keep on the supplies that an older tree names pin by pin
 * @chip: a chip whose supply pins must rise and fall together
 * @names: the names of those pins' supplies
 * @count: how many
 *
 * No order of switching separate regulators is safe, so they are switched as
 * seldom as can be: on now, and off when the driver is unbound.
 *
 * Return: 0 or an error, which has been logged.
 */
int devm_tvchip_hold_supplies(struct tvchip *chip, const char * const *names, unsigned int count)
{
	struct device *dev = &chip->client->dev;
	const char *named[4];
	unsigned int found = 0;
	int ret;

	for (unsigned int i = 0; i < count && found < ARRAY_SIZE(named); i++)
		if (tvchip_has_supply(chip, names[i]))
			named[found++] = names[i];
	if (!found)
		return 0;

	ret = devm_regulator_bulk_get_enable(dev, found, named);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable the supplies\n");

	dev_warn(dev, "the supply pins must not differ: feed them from one %s-supply\n",
		 chip->desc->supplies[0]);
	fsleep(TVCHIP_STARTUP_US);

	return 0;
}
EXPORT_SYMBOL_GPL(devm_tvchip_hold_supplies);

/*
 * tvboard binds every chip of its graph itself, because that may hold switches
 * without a driver and outputs that feed two chips. Its parts are the only ones
 * with the vendor prefix "tvchips".
 */
bool tvchip_is_on_tvboard(struct tvchip *chip)
{
	struct fwnode_handle *node = fwnode_handle_get(dev_fwnode(&chip->client->dev));
	bool found = false;

	for (unsigned int i = 0; node && !found && i < TVCHIP_MAX_DEPTH; i++) {
		struct fwnode_handle *endpoint;
		const char *compatible;

		endpoint = fwnode_graph_get_endpoint_by_id(node, TVCHIP_PAD_OUTPUT, 0,
							   FWNODE_GRAPH_ENDPOINT_NEXT);
		fwnode_handle_put(node);
		node = endpoint ? fwnode_graph_get_remote_port_parent(endpoint) : NULL;
		fwnode_handle_put(endpoint);
		found = node && !fwnode_property_read_string(node, "compatible", &compatible) &&
			str_has_prefix(compatible, "tvchips,");
	}
	fwnode_handle_put(node);

	return found;
}

/**
 * tvchip_event_ioctl() - make an ioctl that takes events away from a file
 * @file: the file
 * @cmd: VIDIOC_DQEVENT or VIDIOC_UNSUBSCRIBE_EVENT
 * @arg: its argument
 * @lock: held by all such calls on @file
 * @ioctl: does the work
 *
 * Unregistering a node wakes the core's wait for an event, but that then sleeps
 * again for ever. So the wait is here, and @ioctl is asked only for an event
 * that it has.
 *
 * Return: the result of @ioctl, or -ENODEV once the node is unregistered.
 */
long tvchip_event_ioctl(struct file *file, unsigned int cmd, unsigned long arg, struct mutex *lock,
			long (*ioctl)(struct file *file, unsigned int cmd, unsigned long arg))
{
	struct v4l2_fh *fh = file->private_data;

	for (;;) {
		bool ready;
		long ret = -ENOENT;

		if (mutex_lock_interruptible(lock))
			return -ERESTARTSYS;
		ready = !tvchip_is_ioctl(cmd, VIDIOC_DQEVENT) || v4l2_event_pending(fh);
		if (ready)
			ret = ioctl(file, cmd, arg);
		mutex_unlock(lock);

		if (ready || file->f_flags & O_NONBLOCK)
			return ret;
		if (wait_event_interruptible(fh->wait,
					     v4l2_event_pending(fh) ||
					     !video_is_registered(fh->vdev)))
			return -ERESTARTSYS;
		if (!video_is_registered(fh->vdev))
			return -ENODEV;
	}
}
EXPORT_SYMBOL_GPL(tvchip_event_ioctl);

/* The core's operations for a sub-device node, and a copy with tvchip_node_ioctl() */
static const struct v4l2_file_operations *tvchip_core_fops;
static struct v4l2_file_operations tvchip_node_fops;
static DEFINE_SPINLOCK(tvchip_fops_lock);

static long tvchip_node_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct tvchip *chip = to_tvchip(vdev_to_v4l2_subdev(video_devdata(file)));

	if (tvchip_is_ioctl(cmd, VIDIOC_DQEVENT) || tvchip_is_ioctl(cmd, VIDIOC_UNSUBSCRIBE_EVENT))
		return tvchip_event_ioctl(file, cmd, arg, &chip->node_events_lock,
					  tvchip_core_fops->unlocked_ioctl);

	return tvchip_core_fops->unlocked_ioctl(file, cmd, arg);
}

/*
 * Makes a node that is being opened safe to unbind. In the kernel's tree that is
 * the core's to mend.
 *
 * The core's ioctls follow &v4l2_subdev.v4l2_dev, which unbinding clears, and it
 * makes the node without a lock. A bridge, or the last chip of a chain, unbinds
 * several chips in one call, so all share one lock.
 */
int tvchip_guard_node(struct v4l2_subdev *sd, struct v4l2_subdev_fh *fh)
{
	struct video_device *vdev = fh->vfh.vdev;

	spin_lock(&tvchip_fops_lock);
	if (!tvchip_core_fops) {
		tvchip_core_fops = vdev->fops;
		tvchip_node_fops = *vdev->fops;
		tvchip_node_fops.unlocked_ioctl = tvchip_node_ioctl;
	}
	vdev->fops = &tvchip_node_fops;
	vdev->lock = &tvchip_nodes_lock;
	spin_unlock(&tvchip_fops_lock);

	return 0;
}
