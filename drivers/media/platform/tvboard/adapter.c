// SPDX-License-Identifier: GPL-2.0
/* Puts a device tree's chips on an I2C adapter that has no node there, such as one on USB. */

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "internal.h"

/* Gives the adapter's number plus one if its name begins with @name. */
static int match_adapter(struct device *dev, void *name)
{
	struct i2c_adapter *adapter = i2c_verify_adapter(dev);

	return adapter && str_has_prefix(adapter->name, name) ? adapter->nr + 1 : 0;
}

/* An adapter that has gone took its clients with it. */
static void remove_client(void *data)
{
	struct i2c_client *client = data;

	if (device_is_registered(&client->dev))
		i2c_unregister_device(client);
	put_device(&client->dev);
}

static int add_client(struct device *dev, struct i2c_adapter *adapter, struct device_node *node)
{
	struct i2c_board_info info;
	struct i2c_client *client;
	int ret;

	ret = of_i2c_get_board_info(dev, node, &info);
	if (ret)
		return ret;

	client = i2c_new_client_device(adapter, &info);
	if (IS_ERR(client))
		return dev_err_probe(dev, PTR_ERR(client), "%pOF: cannot have its address on %s\n",
				     node, adapter->name);
	get_device(&client->dev);
	return devm_add_action_or_reset(dev, remove_client, client);
}

static int adapter_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct i2c_adapter *adapter;
	struct device_node *node;
	const char *name;
	int ret;

	ret = device_property_read_string(dev, "tvchips,adapter-name", &name);
	if (ret)
		return dev_err_probe(dev, ret, "needs tvchips,adapter-name\n");

	ret = i2c_for_each_dev((void *)name, match_adapter);
	adapter = ret > 0 ? i2c_get_adapter(ret - 1) : NULL;
	if (!adapter)
		return dev_err_probe(dev, -EPROBE_DEFER, "no adapter is called \"%s\"\n", name);

	ret = 0;
	for_each_available_child_of_node(dev->of_node, node) {
		ret = add_client(dev, adapter, node);
		if (ret) {
			of_node_put(node);
			break;
		}
	}
	i2c_put_adapter(adapter);
	return ret;
}

static const struct of_device_id adapter_of_match[] = {
	{ .compatible = "tvchips,named-i2c" },
	{ }
};
MODULE_DEVICE_TABLE(of, adapter_of_match);

struct platform_driver tvboard_adapter_driver = {
	.probe = adapter_probe,
	.driver = {
		.name = "tvboard-i2c",
		.of_match_table = adapter_of_match,
	},
};
