// SPDX-License-Identifier: GPL-2.0
/*
 * Somebody else's capture bridge, and a tuner for the far end of its chain. The
 * bridge knows only the sub-device on its own endpoint.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <media/media-device.h>
#include <media/tvchips/compat.h>
#include <media/v4l2-device.h>
#include <media/v4l2-mc.h>

struct tuner {
	struct v4l2_subdev sd;
	struct media_pad pad;
	bool streaming;
};

static int tuner_s_stream(struct v4l2_subdev *sd, int enable)
{
	container_of(sd, struct tuner, sd)->streaming = enable;
	return 0;
}

static int tuner_get_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			 struct v4l2_subdev_format *fmt)
{
	fmt->format = (struct v4l2_mbus_framefmt){
		.code = MEDIA_BUS_FMT_FIXED, .width = 720, .height = 480,
		.field = V4L2_FIELD_INTERLACED,
	};
	return 0;
}

static const struct v4l2_subdev_video_ops tuner_video_ops = { .s_stream = tuner_s_stream };
static const struct v4l2_subdev_pad_ops tuner_pad_ops = { .get_fmt = tuner_get_fmt };
static const struct v4l2_subdev_ops tuner_ops = {
	.video = &tuner_video_ops,
	.pad = &tuner_pad_ops,
};

static ssize_t streaming_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct tuner *tuner = dev_get_drvdata(dev);

	return sysfs_emit(text, "%d\n", tuner->streaming);
}
static DEVICE_ATTR_RO(streaming);

static struct attribute *tuner_attrs[] = { &dev_attr_streaming.attr, NULL };
ATTRIBUTE_GROUPS(tuner);

static void tuner_remove(void *sd)
{
	v4l2_async_unregister_subdev(sd);
}

static int tuner_probe(struct platform_device *pdev)
{
	struct tuner *tuner = devm_kzalloc(&pdev->dev, sizeof(*tuner), GFP_KERNEL);

	if (!tuner)
		return -ENOMEM;

	platform_set_drvdata(pdev, tuner);
	v4l2_subdev_init(&tuner->sd, &tuner_ops);
	strscpy(tuner->sd.name, "tuner", sizeof(tuner->sd.name));
	tuner->sd.dev = &pdev->dev;
	tuner->sd.entity.function = MEDIA_ENT_F_TUNER;
	tuner->pad.flags = MEDIA_PAD_FL_SOURCE;

	return media_entity_pads_init(&tuner->sd.entity, 1, &tuner->pad) ?:
	       v4l2_async_register_subdev(&tuner->sd) ?:
	       devm_add_action_or_reset(&pdev->dev, tuner_remove, &tuner->sd);
}

struct bridge {
	struct v4l2_device v4l2_dev;
	struct media_device mdev;
	struct v4l2_async_notifier notifier;
	struct media_entity entity;
	struct media_pad pad;
	struct media_pipeline pipeline;
};

static int bridge_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			struct v4l2_async_connection *connection)
{
	struct bridge *bridge = container_of(notifier, struct bridge, notifier);

	return v4l2_create_fwnode_links_to_pad(sd, &bridge->pad,
					       MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
}

static int bridge_complete(struct v4l2_async_notifier *notifier)
{
	return v4l2_device_register_subdev_nodes(notifier->v4l2_dev);
}

static const struct v4l2_async_notifier_operations notifier_ops = {
	.bound = bridge_bound,
	.complete = bridge_complete,
};

/* Takes 1 and 0 by turns. */
static ssize_t stream_store(struct device *dev, struct device_attribute *attribute,
			    const char *text, size_t count)
{
	struct bridge *bridge = dev_get_drvdata(dev);
	struct media_pad *source = media_pad_remote_pad_unique(&bridge->pad);
	struct v4l2_subdev *sd;
	int ret;

	if (IS_ERR(source))
		return PTR_ERR(source);
	sd = media_entity_to_v4l2_subdev(source->entity);

	if (*text == '1') {
		ret = media_pipeline_start(&bridge->pad, &bridge->pipeline);
		if (ret)
			return ret;
		ret = v4l2_subdev_enable_streams(sd, source->index, BIT(0));
		if (!ret)
			return count;
	} else {
		ret = v4l2_subdev_disable_streams(sd, source->index, BIT(0));
	}
	media_pipeline_stop(&bridge->pad);
	return ret ?: count;
}
static DEVICE_ATTR_WO(stream);

static struct attribute *bridge_attrs[] = { &dev_attr_stream.attr, NULL };
ATTRIBUTE_GROUPS(bridge);

static void bridge_remove(void *data)
{
	struct bridge *bridge = data;

	v4l2_async_nf_unregister(&bridge->notifier);
	v4l2_async_nf_cleanup(&bridge->notifier);
	media_device_unregister(&bridge->mdev);
	v4l2_device_unregister(&bridge->v4l2_dev);
	media_device_cleanup(&bridge->mdev);
}

static int bridge_wait(struct bridge *bridge, struct device *dev)
{
	struct fwnode_handle *endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);
	struct v4l2_async_connection *connection;

	connection = v4l2_async_nf_add_fwnode_remote(&bridge->notifier, endpoint,
						     struct v4l2_async_connection);
	fwnode_handle_put(endpoint);
	return PTR_ERR_OR_ZERO(connection) ?:
	       tvchips_async_nf_register(&bridge->notifier, &bridge->v4l2_dev);
}

static int bridge_probe(struct platform_device *pdev)
{
	struct bridge *bridge = devm_kzalloc(&pdev->dev, sizeof(*bridge), GFP_KERNEL);
	int ret;

	if (!bridge)
		return -ENOMEM;

	platform_set_drvdata(pdev, bridge);
	bridge->mdev.dev = &pdev->dev;
	strscpy(bridge->mdev.model, "bridge", sizeof(bridge->mdev.model));
	media_device_init(&bridge->mdev);
	bridge->v4l2_dev.mdev = &bridge->mdev;
	ret = v4l2_device_register(&pdev->dev, &bridge->v4l2_dev);
	if (ret)
		return ret;

	bridge->entity.name = "bridge";
	bridge->entity.function = MEDIA_ENT_F_VID_IF_BRIDGE;
	bridge->pad.flags = MEDIA_PAD_FL_SINK;
	tvchips_async_nf_init(&bridge->notifier, &bridge->v4l2_dev);
	bridge->notifier.ops = &notifier_ops;

	return media_device_register(&bridge->mdev) ?:
	       devm_add_action_or_reset(&pdev->dev, bridge_remove, bridge) ?:
	       media_entity_pads_init(&bridge->entity, 1, &bridge->pad) ?:
	       media_device_register_entity(&bridge->mdev, &bridge->entity) ?:
	       bridge_wait(bridge, &pdev->dev);
}

static const struct of_device_id tuner_match[] = { { .compatible = "test,tuner" }, { } };
static const struct of_device_id bridge_match[] = { { .compatible = "test,bridge" }, { } };

static struct platform_driver tuner_driver = {
	.probe = tuner_probe,
	.driver = { .name = "tuner", .of_match_table = tuner_match, .dev_groups = tuner_groups },
};

static struct platform_driver bridge_driver = {
	.probe = bridge_probe,
	.driver = { .name = "bridge", .of_match_table = bridge_match, .dev_groups = bridge_groups },
};

static struct platform_driver *const drivers[] = { &bridge_driver, &tuner_driver };

static int __init bridge_init(void)
{
	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(bridge_init);

static void __exit bridge_exit(void)
{
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}
module_exit(bridge_exit);

MODULE_DESCRIPTION("A capture bridge and a tuner, for testing a chain of sub-devices");
MODULE_LICENSE("GPL");
