// SPDX-License-Identifier: GPL-2.0
/* What all nodes do alike: their lifetime, their standard, their input and their events. */

#include <linux/module.h>
#include <linux/slab.h>
#include <media/tvchips/tvchip.h>

#include "../player/verdict.h"
#include "aliases.h"
#include "node.h"

struct vicvbs *vicvbs_alloc(struct tvboard *board, struct workqueue_struct *workqueue)
{
	struct vicvbs *dev = kvzalloc(sizeof(*dev), GFP_KERNEL);

	if (!dev)
		return NULL;

	kref_init(&dev->ref);
	init_rwsem(&dev->gate);
	INIT_LIST_HEAD(&dev->aliases);
	INIT_LIST_HEAD(&dev->nodes);
	dev->board = board;
	dev->workqueue = workqueue;
	return dev;
}

/* Nodes use one another until their last file is closed, so all are freed together. */
static void free_nodes(struct kref *ref)
{
	struct vicvbs *dev = container_of(ref, struct vicvbs, ref);
	struct vicvbs_node *node, *next;

	if (dev->live)
		dev->free_live(dev->live);
	list_for_each_entry_safe(node, next, &dev->nodes, link)
		node->ops->free(node);
	kvfree(dev);
}

void vicvbs_put(struct vicvbs *dev)
{
	kref_put(&dev->ref, free_nodes);
}

static void release_node(struct video_device *vdev)
{
	vicvbs_put(container_of(vdev, struct vicvbs_node, vdev)->dev);
}

/* From here on @dev owns @node, even if it is never registered. */
void vicvbs_node_init(struct vicvbs_node *node, struct vicvbs *dev, enum tvboard_path id,
		      const char *name, const struct vicvbs_node_ops *ops)
{
	struct video_device *vdev = &node->vdev;

	list_add_tail(&node->link, &dev->nodes);
	node->dev = dev;
	node->ops = ops;
	node->path = &dev->paths[id];
	mutex_init(&node->events_lock);
	mutex_init(&node->lock);
	spin_lock_init(&node->buffers_lock);
	INIT_LIST_HEAD(&node->buffers);

	strscpy(vdev->name, name, sizeof(vdev->name));
	vdev->v4l2_dev = &dev->board->v4l2_dev;
	vdev->ctrl_handler = &dev->controls[id].all;
	vdev->tvnorms = tvboard_tvnorms(dev->board, id);
	vdev->release = release_node;
}

/* If &vicvbs_node.queue has been filled in, it becomes the node's. */
int vicvbs_node_register(struct vicvbs_node *node, enum vfl_devnode_type type)
{
	struct video_device *vdev = &node->vdev;
	int ret;

	if (node->queue.ops) {
		node->queue.dev = &vdev->dev;
		ret = vb2_queue_init(&node->queue);
		if (ret)
			return ret;
		vdev->queue = &node->queue;
		vdev->lock = &node->lock;
	}

	/* Only the live stream's speed is tied to its standard. */
	if (!node->is_viewer)
		v4l2_disable_ioctl(vdev, VIDIOC_G_PARM);

	node->pad.flags = vdev->vfl_dir == VFL_DIR_RX ? MEDIA_PAD_FL_SINK : MEDIA_PAD_FL_SOURCE;
	ret = media_entity_pads_init(&vdev->entity, 1, &node->pad) ?:
	      video_register_device_no_warn(vdev, type, node->first_number);
	if (ret)
		return ret;
	kref_get(&node->dev->ref);

	/* The core does not report a failure to register the entity. */
	return vdev->vfl_dir == VFL_DIR_M2M || vdev->entity.graph_obj.mdev ? 0 : -ENOMEM;
}

/* Needs the gate for writing, which also keeps files from being opened and closed. */
void vicvbs_node_unregister(struct vicvbs_node *node)
{
	struct video_device *vdev = &node->vdev;
	struct v4l2_fh *fh;

	if (!video_is_registered(vdev))
		return;

	if (node->ops->stop)
		node->ops->stop(node);

	/* Subscriptions hang on the chips' controls, which will not wait for the files. */
	list_for_each_entry(fh, &vdev->fh_list, list) {
		v4l2_event_unsubscribe_all(fh);
		fh->ctrl_handler = NULL;
	}
	if (vdev->queue)
		vb2_queue_error(vdev->queue);
	media_device_unregister_entity(&vdev->entity);
	video_unregister_device(vdev);
}

int vicvbs_node_open(struct file *file, int (*open)(struct file *file))
{
	struct vicvbs *dev = vicvbs_node_of(file)->dev;
	int ret;

	down_read(&dev->gate);
	if (atomic_inc_return(&dev->files) > VICVBS_MAX_FILES)
		ret = -EMFILE;
	else
		ret = READ_ONCE(dev->gone) ? -ENODEV : open(file);
	if (ret)
		atomic_dec(&dev->files);
	up_read(&dev->gate);
	return ret;
}

int vicvbs_node_release(struct file *file, int (*release)(struct file *file))
{
	struct vicvbs *dev = vicvbs_node_of(file)->dev;
	int ret;

	down_read(&dev->gate);
	ret = release(file);
	atomic_dec(&dev->files);
	up_read(&dev->gate);
	return ret;
}

static int fop_open(struct file *file)
{
	return vicvbs_node_open(file, v4l2_fh_open);
}

static int fop_release(struct file *file)
{
	return vicvbs_node_release(file, vb2_fop_release);
}

static long through_gate(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct vicvbs *dev = vicvbs_node_of(file)->dev;
	long ret;

	down_read(&dev->gate);
	ret = READ_ONCE(dev->gone) ? -ENODEV : video_ioctl2(file, cmd, arg);
	up_read(&dev->gate);
	return ret;
}

long vicvbs_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	/* This may wait for ever, and uses no chip. */
	if (tvchip_is_ioctl(cmd, VIDIOC_DQBUF))
		return video_ioctl2(file, cmd, arg);
	if (tvchip_is_ioctl(cmd, VIDIOC_DQEVENT) || tvchip_is_ioctl(cmd, VIDIOC_UNSUBSCRIBE_EVENT))
		return tvchip_event_ioctl(file, cmd, arg, &vicvbs_node_of(file)->events_lock,
					  through_gate);
	return through_gate(file, cmd, arg);
}

const struct v4l2_file_operations vicvbs_queue_fops = {
	.owner = THIS_MODULE,
	.open = fop_open,
	.release = fop_release,
	.unlocked_ioctl = vicvbs_ioctl,
	.read = vb2_fop_read,
	.write = vb2_fop_write,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
};

int vicvbs_querycap(struct file *file, void *priv, struct v4l2_capability *cap)
{
	struct vicvbs *dev = vicvbs_node_of(file)->dev;

	strscpy(cap->driver, KBUILD_MODNAME, sizeof(cap->driver));
	strscpy(cap->card, dev->board->mdev.model, sizeof(cap->card));
	return 0;
}

int vicvbs_g_std(struct file *file, void *priv, v4l2_std_id *std)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	*std = tvboard_g_std(node->dev->board, node->path->id);
	return 0;
}

int vicvbs_s_std(struct file *file, void *priv, v4l2_std_id std)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	return tvboard_s_std(node->dev->board, node->path->id, std);
}

int vicvbs_querystd(struct file *file, void *priv, v4l2_std_id *std)
{
	return vicvbs_path_querystd(vicvbs_node_of(file)->path, std);
}

/* Asks the node that feeds @connector whether sync pulses are arriving. */
static bool is_fed(struct vicvbs *dev, const struct tvboard_part *connector)
{
	struct vicvbs_node *node;

	list_for_each_entry(node, &dev->nodes, link)
		if (node->connector == connector && node->ops->has_signal)
			return node->ops->has_signal(node);
	return false;
}

/* Returns 1 for the present input, whose status is left to the caller. */
int vicvbs_describe_input(const struct vicvbs_node *node, struct v4l2_input *input)
{
	struct tvboard *board = node->dev->board;
	struct tvboard_part *connector = tvboard_input(board, node->path->id, input->index);
	int ret = tvboard_enum_input(board, node->path->id, input);

	if (ret)
		return ret;
	if (connector == vicvbs_node_connector(node))
		return 1;
	if (!is_fed(node->dev, connector))
		input->status = V4L2_IN_ST_NO_SIGNAL;
	return 0;
}

int vicvbs_enum_input(struct file *file, void *priv, struct v4l2_input *input)
{
	struct vicvbs_node *node = vicvbs_node_of(file);
	int ret = vicvbs_describe_input(node, input);

	if (ret <= 0)
		return ret;

	ret = tvboard_input_status(node->dev->board, node->path->id, &input->status);

	/* v4l2-compliance takes these two flags for invalid ones. */
	if (input->status & V4L2_IN_ST_NO_V_LOCK)
		input->status |= V4L2_IN_ST_NO_SYNC;
	if (input->status & V4L2_IN_ST_NO_STD_LOCK)
		input->status |= V4L2_IN_ST_NO_COLOR;
	input->status &= ~(V4L2_IN_ST_NO_V_LOCK | V4L2_IN_ST_NO_STD_LOCK);
	if (!READ_ONCE(node->path->has_signal))
		input->status |= V4L2_IN_ST_NO_SIGNAL;
	return ret;
}

int vicvbs_g_input(struct file *file, void *priv, unsigned int *index)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	*index = tvboard_g_input(node->dev->board, node->path->id);
	return 0;
}

int vicvbs_s_input(struct file *file, void *priv, unsigned int index)
{
	struct vicvbs_node *node = vicvbs_node_of(file);

	return tvboard_s_input(node->dev->board, node->path->id, index);
}

/* Links a node that gives samples to the plug of each connector that it can feed. */
int vicvbs_link_connectors(struct vicvbs_node *node)
{
	struct tvboard_part *part;

	tvboard_for_each_part(node->dev->board, part) {
		int ret;

		if (node->connector ? part != node->connector :
		    !tvboard_is_connector(part) || !(part->paths & BIT(node->path->id)))
			continue;
		ret = media_create_pad_link(&node->vdev.entity, 0, part->entity, TVBOARD_PAD_INPUT,
					    VICVBS_FIXED_LINK);
		if (ret)
			return ret;
	}
	return 0;
}

int vicvbs_log_status(struct file *file, void *priv)
{
	struct vicvbs_node *node = vicvbs_node_of(file);
	struct vicvbs_path *path = node->path;
	struct vicvbs_controls *controls = &node->dev->controls[path->id];
	struct v4l2_fh *fh = file->private_data;
	const char *prefix = node->vdev.v4l2_dev->name;
	bool signal = node->ops->has_signal ? node->ops->has_signal(node) :
					      READ_ONCE(path->has_signal);

	v4l2_info(node->vdev.v4l2_dev, "%s: %s\n", vicvbs_node_connector(node)->name,
		  signal ? "signal" : "no signal");
	if (fh->ctrl_handler != &controls->all)
		v4l2_ctrl_handler_log_status(fh->ctrl_handler, prefix);
	v4l2_ctrl_handler_log_status(node->own_controls, prefix);
	v4l2_ctrl_handler_log_status(&controls->own, prefix);
	vicvbs_aliases_log(&node->dev->aliases, &controls->all, prefix);
	for (unsigned int i = 0; i < path->plan.num_stages; i++)
		v4l2_subdev_call(path->parts[i]->sd, core, log_status);
	return 0;
}

int vicvbs_subscribe_event(struct v4l2_fh *fh, const struct v4l2_event_subscription *sub)
{
	if (sub->type == V4L2_EVENT_SOURCE_CHANGE && fh->vdev->vfl_dir != VFL_DIR_TX)
		return sub->id ? -EINVAL : v4l2_src_change_event_subscribe(fh, sub);
	return v4l2_ctrl_subscribe_event(fh, sub);
}

/* An output node has no such event: the sub path's goes to the VBI node. */
static void send_source_change(struct vicvbs *dev, enum tvboard_path id, bool to_viewers)
{
	static const struct v4l2_event event = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};
	struct vicvbs_node *node;

	list_for_each_entry(node, &dev->nodes, link)
		if (node->path->id == id && node->vdev.vfl_dir != VFL_DIR_TX &&
		    node->is_viewer == to_viewers && video_is_registered(&node->vdev))
			v4l2_event_queue(&node->vdev, &event);
}

void vicvbs_source_changed(struct vicvbs *dev, enum tvboard_path id)
{
	send_source_change(dev, id, false);
}

void vicvbs_live_source_changed(struct vicvbs *dev)
{
	send_source_change(dev, TVBOARD_MAIN, true);
}
