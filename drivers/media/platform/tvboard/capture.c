// SPDX-License-Identifier: GPL-2.0
/*
 * Ties a real board to the capture device that is plugged into its output connector.
 *
 * That device is a sub-device of somebody else's bridge. A sub-device has one bridge, so
 * the board cannot bind it, and a media link cannot leave its media device. The board
 * therefore watches for the device's node. The V4L2 core adds that after the bridge has
 * bound the sub-device, and removes it before either goes. While the node is there, the
 * board passes on its standard and has an entity that stands for the device.
 */

#include <linux/slab.h>
#include <media/tvchips/compat.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-ioctl.h>

#include "internal.h"

/* No event tells of the end of another bridge's stream. */
#define RETRY_MS	250

/**
 * struct tvboard_capture - a running board's tie to its capture device
 * @link:	its place in the list
 * @board:	the board
 * @fwnode:	the device's firmware node, or NULL
 * @wanted:	otherwise, the start of its name
 * @work:	follows the board and the device. It alone uses the members below.
 * @postponed:	the device is streaming at another field rate than the board has
 * @name:	the device's name while @entity is registered, or else empty
 * @entity:	stands for the device in the board's media graph
 * @pad:	its input
 */
struct tvboard_capture {
	struct list_head link;
	struct tvboard *board;
	struct fwnode_handle *fwnode;
	const char *wanted;
	struct delayed_work work;
	bool postponed;
	char name[sizeof_field(struct video_device, name)];
	struct media_entity entity;
	struct media_pad pad;
};

/* A sub-device node of any driver */
struct known_node {
	struct list_head link;
	struct video_device *vdev;
};

/* Protects both lists. A listed node's sub-device may be called while it is held. */
static DEFINE_MUTEX(nodes_lock);
static LIST_HEAD(nodes);
static LIST_HEAD(captures);

/* Protects the number of ties, for which the nodes are watched. */
static DEFINE_MUTEX(watch_lock);
static unsigned int watchers;

static bool is_capture(const struct tvboard_capture *capture, struct video_device *vdev)
{
	struct v4l2_subdev *sd = vdev_to_v4l2_subdev(vdev);

	if (vdev->v4l2_dev == &capture->board->v4l2_dev)
		return false;
	if (!capture->fwnode)
		return strstarts(vdev->name, capture->wanted);
	return sd->dev && dev_fwnode(sd->dev) == capture->fwnode;
}

static void wake(struct tvboard_capture *capture)
{
	mod_delayed_work(system_freezable_wq, &capture->work, 0);
}

static void wake_for(struct video_device *vdev)
{
	struct tvboard_capture *capture;

	list_for_each_entry(capture, &captures, link)
		if (is_capture(capture, vdev))
			wake(capture);
}

static int node_added(TVCHIPS_CLASS_PARAMETERS)
{
	struct video_device *vdev = to_video_device(dev);
	struct known_node *node;

	if (vdev->vfl_type != VFL_TYPE_SUBDEV)
		return 0;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;

	node->vdev = vdev;
	mutex_lock(&nodes_lock);
	list_add_tail(&node->link, &nodes);
	wake_for(vdev);
	mutex_unlock(&nodes_lock);
	return 0;
}

static void node_removed(TVCHIPS_CLASS_PARAMETERS)
{
	struct known_node *node;

	mutex_lock(&nodes_lock);
	list_for_each_entry(node, &nodes, link) {
		if (&node->vdev->dev == dev) {
			wake_for(node->vdev);
			list_del(&node->link);
			kfree(node);
			break;
		}
	}
	mutex_unlock(&nodes_lock);
}

static struct class_interface watcher = { .add_dev = node_added, .remove_dev = node_removed };

/* The V4L2 core does not export its class, so that is taken from a chip's node. */
static int watch(struct tvboard *board)
{
	struct tvboard_part *part;
	int ret;

	mutex_lock(&watch_lock);
	tvboard_for_each_part(board, part)
		if (!watcher.class && part->sd && part->sd->devnode)
			watcher.class = part->sd->devnode->dev.class;
	ret = watchers ? 0 : class_interface_register(&watcher);
	if (!ret)
		watchers++;
	mutex_unlock(&watch_lock);
	return ret;
}

static void unwatch(void)
{
	mutex_lock(&watch_lock);
	if (!--watchers)
		class_interface_unregister(&watcher);
	mutex_unlock(&watch_lock);
}

/*
 * The likeliest colour system in @std. Drivers such as tvp5150 and adv7180 compare the
 * rarer ones for equality, and so do not understand a set that has two of them.
 */
static v4l2_std_id one_system(v4l2_std_id std)
{
	static const v4l2_std_id systems[] = {
		V4L2_STD_NTSC, V4L2_STD_PAL, V4L2_STD_SECAM, V4L2_STD_PAL_M,
		V4L2_STD_625_50 & ~(V4L2_STD_PAL | V4L2_STD_SECAM | V4L2_STD_PAL_N),	/* PAL-Nc */
		V4L2_STD_PAL_N, V4L2_STD_NTSC_443, V4L2_STD_PAL_60,
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(systems); i++)
		if (std & systems[i])
			return std & systems[i];
	return V4L2_STD_UNKNOWN;
}

/*
 * A device that is set to some of @std is left alone, so that a signal without colour does
 * not change its system. Returns -EBUSY if the bridge is filling buffers for other rows.
 */
static int give_std(struct v4l2_subdev *sd, v4l2_std_id std)
{
	v4l2_std_id present;

	if (v4l2_subdev_call(sd, video, g_std, &present))
		present = V4L2_STD_UNKNOWN;
	if (present && !(present & ~std))
		return 0;
	if (media_entity_is_streaming(&sd->entity) &&
	    (!present || !(present & V4L2_STD_525_60) != !(std & V4L2_STD_525_60)))
		return -EBUSY;
	return v4l2_subdev_call(sd, video, s_std, one_system(std));
}

static void pass_std(struct tvboard_capture *capture, struct v4l2_subdev *sd, v4l2_std_id std)
{
	struct tvboard *board = capture->board;
	v4l2_std_id carried = std & board->output.norms;
	const char *name = v4l2_norm_to_name(one_system(carried ?: std));
	int ret = carried ? give_std(sd, carried) : 0;

	if (!carried)
		dev_warn_ratelimited(board->dev, "%s does not carry %s, so %s is not given it\n",
				     board->output.name, name, sd->name);
	else if (ret == -EBUSY && !capture->postponed)
		dev_notice(board->dev, "%s gets %s when its stream ends\n", sd->name, name);
	else if (ret && ret != -EBUSY)
		dev_warn_ratelimited(board->dev, "%s did not take %s: %pe\n", sd->name, name,
				     ERR_PTR(ret));

	capture->postponed = ret == -EBUSY;
	if (capture->postponed)
		queue_delayed_work(system_freezable_wq, &capture->work, msecs_to_jiffies(RETRY_MS));
}

static void hide(struct tvboard_capture *capture)
{
	if (*capture->name)
		media_device_unregister_entity(&capture->entity);
	*capture->name = '\0';
}

static int show(struct tvboard_capture *capture, const char *name)
{
	struct media_entity *entity = &capture->entity;
	struct tvboard *board = capture->board;
	int ret;

	strscpy(capture->name, name, sizeof(capture->name));
	*entity = (struct media_entity){ .name = capture->name };
	entity->function = MEDIA_ENT_F_ATV_DECODER;
	capture->pad = (struct media_pad){ .flags = MEDIA_PAD_FL_SINK };
	ret = media_entity_pads_init(entity, 1, &capture->pad) ?:
	      media_device_register_entity(&board->mdev, entity);
	if (ret) {
		*capture->name = '\0';
		return ret;
	}

	mutex_lock(&board->mdev.graph_mutex);
	ret = media_create_pad_link(board->output.entity, TVBOARD_PAD_OUTPUT, entity, 0,
				    MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
	mutex_unlock(&board->mdev.graph_mutex);
	if (ret)
		hide(capture);
	return ret;
}

static void follow(struct work_struct *work)
{
	struct tvboard_capture *capture = container_of(work, struct tvboard_capture, work.work);
	struct tvboard *board = capture->board;
	char name[sizeof(capture->name)] = "";
	struct known_node *node;
	v4l2_std_id std;

	mutex_lock(&board->lock);
	std = board->output_std;
	mutex_unlock(&board->lock);

	mutex_lock(&nodes_lock);
	list_for_each_entry(node, &nodes, link) {
		if (!is_capture(capture, node->vdev))
			continue;
		strscpy(name, node->vdev->name, sizeof(name));
		if (std != V4L2_STD_UNKNOWN)
			pass_std(capture, vdev_to_v4l2_subdev(node->vdev), std);
		break;
	}
	mutex_unlock(&nodes_lock);

	if (!strcmp(name, capture->name))
		return;
	hide(capture);
	if (*name && show(capture, name))
		dev_warn(board->dev, "cannot add %s to the media graph\n", name);
}

/* &tvboard.output_std has been set. */
void tvboard_capture_update(struct tvboard *board)
{
	lockdep_assert_held(&board->lock);
	if (board->capture)
		wake(board->capture);
}

/* Needs the chips' nodes. The board does not wait for its capture device. */
int tvboard_capture_start(struct tvboard *board)
{
	struct fwnode_handle *own = dev_fwnode(board->dev), *fwnode = NULL;
	struct tvboard_capture *capture;
	const char *wanted = NULL;
	int ret;

	if (fwnode_property_present(own, TVBOARD_CAPTURE_DEVICE))
		fwnode = fwnode_find_reference(own, TVBOARD_CAPTURE_DEVICE, 0);
	else if (fwnode_property_read_string(own, TVBOARD_CAPTURE_NAME, &wanted))
		return 0;
	if (IS_ERR(fwnode))
		return PTR_ERR(fwnode);

	capture = kzalloc(sizeof(*capture), GFP_KERNEL);
	ret = capture ? watch(board) : -ENOMEM;
	if (ret) {
		kfree(capture);
		fwnode_handle_put(fwnode);
		return ret;
	}

	capture->board = board;
	capture->fwnode = fwnode;
	capture->wanted = wanted;
	INIT_DELAYED_WORK(&capture->work, follow);

	mutex_lock(&nodes_lock);
	list_add_tail(&capture->link, &captures);
	mutex_unlock(&nodes_lock);

	mutex_lock(&board->lock);
	board->capture = capture;
	wake(capture);
	mutex_unlock(&board->lock);
	return 0;
}

void tvboard_capture_stop(struct tvboard *board)
{
	struct tvboard_capture *capture;

	mutex_lock(&board->lock);
	capture = board->capture;
	board->capture = NULL;
	mutex_unlock(&board->lock);
	if (!capture)
		return;

	mutex_lock(&nodes_lock);
	list_del(&capture->link);
	mutex_unlock(&nodes_lock);

	cancel_delayed_work_sync(&capture->work);
	unwatch();
	hide(capture);
	fwnode_handle_put(capture->fwnode);
	kfree(capture);
}
