// SPDX-License-Identifier: GPL-2.0
/* Sub-devices, and their binding to a bridge by firmware node. */
#include <standins/all.h>

static LIST_HEAD(subdevs);
static DEFINE_MUTEX(subdevs_lock);

int media_entity_pads_init(struct media_entity *entity, u16 num_pads, struct media_pad *pads)
{
	if (num_pads > SUBDEV_MAX_PADS)
		return -E2BIG;

	entity->num_pads = num_pads;
	entity->pads = pads;
	for (unsigned int i = 0; i < num_pads; i++) {
		pads[i].entity = entity;
		pads[i].index = i;
	}
	return 0;
}

void v4l2_i2c_subdev_init(struct v4l2_subdev *sd, struct i2c_client *client,
			  const struct v4l2_subdev_ops *ops)
{
	sd->ops = ops;
	sd->dev = &client->dev;
	sd->entity.name = sd->name;
	scnprintf(sd->name, sizeof(sd->name), "%s %s", sd->dev->driver->name, dev_name(sd->dev));
	dev_set_drvdata(sd->dev, sd);
}

int v4l2_subdev_init_finalize(struct v4l2_subdev *sd)
{
	struct v4l2_subdev_state *state = kzalloc(sizeof(*state), GFP_KERNEL);
	int ret;

	if (!state)
		return -ENOMEM;

	mutex_lock(sd->state_lock);
	ret = sd->internal_ops->init_state(sd, state);
	sd->active_state = state;
	mutex_unlock(sd->state_lock);
	return ret;
}

void v4l2_subdev_notify(struct v4l2_subdev *sd, unsigned int notification, void *arg)
{
	if (sd->v4l2_dev && sd->v4l2_dev->notify)
		sd->v4l2_dev->notify(sd, notification, arg);
}

int v4l2_device_register(struct device *dev, struct v4l2_device *v4l2_dev)
{
	v4l2_dev->dev = dev;
	dev_set_drvdata(dev, v4l2_dev);
	return 0;
}

int v4l2_async_register_subdev(struct v4l2_subdev *sd)
{
	mutex_lock(&subdevs_lock);
	list_add_tail(&sd->async_list, &subdevs);
	mutex_unlock(&subdevs_lock);
	return 0;
}

void v4l2_async_unregister_subdev(struct v4l2_subdev *sd)
{
	WARN_ON(sd->v4l2_dev);
	mutex_lock(&subdevs_lock);
	list_del(&sd->async_list);
	mutex_unlock(&subdevs_lock);
}

void v4l2_async_nf_init(struct v4l2_async_notifier *notifier, struct v4l2_device *v4l2_dev)
{
	notifier->v4l2_dev = v4l2_dev;
	INIT_LIST_HEAD(&notifier->connections);
}

/* Gives @size bytes that start with the connection. */
void *v4l2_async_nf_add(struct v4l2_async_notifier *notifier, struct fwnode_handle *node,
			size_t size)
{
	struct v4l2_async_connection *connection = kzalloc(size, GFP_KERNEL);

	if (!connection)
		return ERR_PTR(-ENOMEM);
	connection->fwnode = node;
	list_add_tail(&connection->link, &notifier->connections);
	return connection;
}

static struct v4l2_subdev *find_free(const struct fwnode_handle *node)
{
	struct v4l2_subdev *sd, *found = NULL;

	mutex_lock(&subdevs_lock);
	list_for_each_entry(sd, &subdevs, async_list)
		if (dev_fwnode(sd->dev) == node && !sd->v4l2_dev)
			found = sd;
	mutex_unlock(&subdevs_lock);
	return found;
}

static int bind_subdev(struct v4l2_async_notifier *notifier,
		       struct v4l2_async_connection *connection, struct v4l2_subdev *sd)
{
	int ret;

	connection->sd = sd;
	sd->v4l2_dev = notifier->v4l2_dev;
	ret = sd->internal_ops->registered(sd);
	if (ret)
		return ret;
	return notifier->ops->bound(notifier, sd, connection);
}

/* A chip's own notifier waits for a bridge that is no tvboard, and none ever comes. */
int v4l2_async_nf_register(struct v4l2_async_notifier *notifier)
{
	struct v4l2_async_connection *connection;
	bool has_all = true;
	int ret = 0;

	if (!notifier->v4l2_dev)
		return 0;

	list_for_each_entry(connection, &notifier->connections, link) {
		struct v4l2_subdev *sd = find_free(connection->fwnode);

		if (!sd)
			has_all = false;
		else if (!ret)
			ret = bind_subdev(notifier, connection, sd);
	}
	if (!ret && has_all)
		ret = notifier->ops->complete(notifier);
	if (ret)
		v4l2_async_nf_unregister(notifier);
	return ret;
}

void v4l2_async_nf_unregister(struct v4l2_async_notifier *notifier)
{
	struct v4l2_async_connection *connection;

	if (!notifier->connections.next)
		return;

	list_for_each_entry(connection, &notifier->connections, link) {
		struct v4l2_subdev *sd = connection->sd;

		if (!sd)
			continue;
		notifier->ops->unbind(notifier, sd, connection);
		sd->internal_ops->unregistered(sd);
		sd->v4l2_dev = NULL;
		connection->sd = NULL;
	}
}

void v4l2_async_nf_cleanup(struct v4l2_async_notifier *notifier)
{
	struct v4l2_async_connection *connection, *next;

	if (!notifier->connections.next)
		return;

	list_for_each_entry_safe(connection, next, &notifier->connections, link)
		kfree(connection);
	INIT_LIST_HEAD(&notifier->connections);
}
