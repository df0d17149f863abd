// SPDX-License-Identifier: GPL-2.0
/*
 * Puts a board's chips on an I2C adapter that has no node, such as one on USB.
 * The device that stands for the adapter is bound while the adapter is there.
 */

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "internal.h"

#define NAME	"tvchips,adapter-name"
#define NUMBER	"tvchips,adapter-number"

static int is_adapter_of(struct device *dev, const void *bus)
{
	struct i2c_adapter *adapter = i2c_verify_adapter(dev);
	const char *name;
	u32 number;

	if (!adapter || fwnode_property_read_string(bus, NAME, &name))
		return false;
	return strstarts(adapter->name, name) &&
	       (fwnode_property_read_u32(bus, NUMBER, &number) || number == adapter->nr);
}

static int is_same(struct device *dev, const void *other)
{
	return dev == other;
}

/* Says whether the I2C core has an adapter or a client that matches. */
bool tvboard_i2c_has(const void *data, int (*match)(struct device *, const void *))
{
	struct device *dev = bus_find_device(&i2c_bus_type, NULL, data, match);

	put_device(dev);
	return dev;
}

static const char *adapter_name(struct fwnode_handle *bus)
{
	const char *name;

	/* An empty name would put the chips on any adapter. */
	return fwnode_property_read_string(bus, NAME, &name) || !*name ? NULL : name;
}

/* Says whether a "tvchips,named-i2c" names an adapter that is not there at present. */
bool tvboard_adapter_is_absent(struct fwnode_handle *bus)
{
	return adapter_name(bus) && !tvboard_i2c_has(bus, is_adapter_of);
}

static void put_adapter(void *adapter)
{
	put_device(adapter);
}

static int adapter_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev, *adapter;
	const char *name;

	if (!tvboard_device_is(dev, TVBOARD_NAMED_I2C))
		return dev_err_probe(dev, -ENODEV, "its firmware does not name an adapter\n");

	name = adapter_name(dev_fwnode(dev));
	if (!name)
		return dev_err_probe(dev, -EINVAL, "%pfw: needs " NAME "\n", dev_fwnode(dev));

	/* The adapter's removal waits for this reference, which follow_adapter() then drops. */
	adapter = bus_find_device(&i2c_bus_type, NULL, dev_fwnode(dev), is_adapter_of);
	if (!adapter)
		return dev_err_probe(dev, -EPROBE_DEFER, "no adapter is called \"%s\"\n", name);

	dev_set_drvdata(dev, adapter);
	return devm_add_action_or_reset(dev, put_adapter, adapter) ?:
	       devm_tvboard_add_chips(dev, to_i2c_adapter(adapter));
}

static const struct of_device_id adapter_of_match[] = {
	{ .compatible = TVBOARD_NAMED_I2C },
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

static int follow_adapter(struct device *dev, void *unused)
{
	bool gone;

	/* Not by its firmware node: that of a loaded board may be freed at any time. */
	if (!strstarts(dev_name(dev), tvboard_adapter_driver.driver.name) &&
	    !(dev->of_node && of_device_is_compatible(dev->of_node, TVBOARD_NAMED_I2C)))
		return 0;

	device_lock(dev);
	gone = dev->driver == &tvboard_adapter_driver.driver &&
	       !tvboard_i2c_has(dev_get_drvdata(dev), is_same);
	device_unlock(dev);

	if (gone)
		device_release_driver(dev);
	if (device_attach(dev) < 0)
		dev_dbg(dev, "no adapter yet\n");
	return 0;
}

static void follow_adapters(struct work_struct *work)
{
	bus_for_each_dev(&platform_bus_type, NULL, NULL, follow_adapter);
}

static DECLARE_WORK(adapters_changed, follow_adapters);

/* Clients cannot be added or removed from within a notification of their own bus. */
static int i2c_changed(struct notifier_block *block, unsigned long action, void *dev)
{
	if ((action == BUS_NOTIFY_ADD_DEVICE || action == BUS_NOTIFY_REMOVED_DEVICE) &&
	    i2c_verify_adapter(dev))
		queue_work(system_long_wq, &adapters_changed);
	return NOTIFY_DONE;
}

static struct notifier_block i2c_notifier = { .notifier_call = i2c_changed };

int __init tvboard_adapters_watch(void)
{
	return bus_register_notifier(&i2c_bus_type, &i2c_notifier);
}

void tvboard_adapters_unwatch(void)
{
	bus_unregister_notifier(&i2c_bus_type, &i2c_notifier);
	cancel_work_sync(&adapters_changed);
}
