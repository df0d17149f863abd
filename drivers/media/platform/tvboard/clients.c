// SPDX-License-Identifier: GPL-2.0
/* Makes the I2C clients of a bus's node, where the I2C core does not. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>

#include "internal.h"
#include "load/load.h"

/* The name by which a driver knows a chip: its compatible string without the vendor. */
const char *tvboard_chip_type(struct fwnode_handle *chip)
{
	const char *compatible, *comma;

	if (fwnode_property_read_string(chip, "compatible", &compatible))
		return NULL;
	comma = strchr(compatible, ',');
	return comma ? comma + 1 : compatible;
}

/* An adapter that goes takes its clients with it, and may be doing so now. */
static void remove_client(void *data)
{
	struct i2c_client *client = data;
	bool ours;

	device_lock(&client->dev);
	ours = kill_device(&client->dev);
	device_unlock(&client->dev);
	if (ours)
		i2c_unregister_device(client);
	while (device_is_registered(&client->dev))
		fsleep(USEC_PER_MSEC);
	put_device(&client->dev);
}

static int get_board_info(struct device *dev, struct fwnode_handle *chip,
			  struct i2c_board_info *info)
{
	const char *type = tvboard_chip_type(chip);
	u32 address;

	if (is_of_node(chip))
		return of_i2c_get_board_info(dev, to_of_node(chip), info);
	if (!type || fwnode_property_read_u32(chip, "reg", &address) || address > 0x7f)
		return dev_err_probe(dev, -EINVAL, "%pfw: needs compatible, and 7 bits in reg\n",
				     chip);

	*info = (struct i2c_board_info){ .addr = address, .fwnode = chip };
	strscpy(info->type, type, sizeof(info->type));
	return 0;
}

static int add_client(struct device *dev, struct i2c_adapter *adapter, struct fwnode_handle *chip)
{
	struct i2c_board_info info;
	struct i2c_client *client;
	int ret;

	ret = get_board_info(dev, chip, &info);
	if (ret)
		return ret;

	client = i2c_new_client_device(adapter, &info);
	if (IS_ERR(client))
		return dev_err_probe(dev, PTR_ERR(client), "%pfw: cannot have its address on %s\n",
				     chip, adapter->name);
	get_device(&client->dev);
	return devm_add_action_or_reset(dev, remove_client, client);
}

/* Puts the children of the node of @dev on @adapter, until @dev is unbound. */
int devm_tvboard_add_chips(struct device *dev, struct i2c_adapter *adapter)
{
	struct fwnode_handle *chip;
	int ret;

	ret = dev->of_node ? 0 : devm_tvboard_add_resources(dev, adapter);
	if (ret)
		return ret;

	device_for_each_child_node(dev, chip) {
		ret = add_client(dev, adapter, chip);
		if (ret) {
			fwnode_handle_put(chip);
			return ret;
		}
	}
	return 0;
}
EXPORT_SYMBOL_GPL(devm_tvboard_add_chips);
