// SPDX-License-Identifier: GPL-2.0
/* Makes the I2C clients of a bus's node, where the I2C core does not. */

#include <linux/i2c.h>
#include <linux/of.h>

#include "internal.h"
#include "load/load.h"

static const char *const own_chips[] = {
	"toshiba,ta8880", "toshiba,tc9083", "toshiba,tc90a11", "toshiba,tc90a67", "toshiba,tc90a80",
};

static const char *own_compatible(struct fwnode_handle *chip)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(own_chips); i++)
		if (tvboard_is_compatible(chip, own_chips[i]))
			return own_chips[i];
	return NULL;
}

/* Whether @chip is some other chip than those of this project, such as an EEPROM or a tuner. */
bool tvboard_is_foreign(struct fwnode_handle *chip)
{
	return !own_compatible(chip);
}

/* The string that a chip is known by, which may be a fallback, or else its first, or NULL. */
const char *tvboard_chip_compatible(struct fwnode_handle *chip)
{
	const char *compatible = own_compatible(chip);

	if (!compatible && fwnode_property_read_string(chip, "compatible", &compatible))
		return NULL;
	return compatible;
}
EXPORT_SYMBOL_GPL(tvboard_chip_compatible);

/* Nothing answers for a foreign chip on an emulated bus, so a loaded board leaves it out. */
bool tvboard_gets_client(struct fwnode_handle *chip)
{
	struct fwnode_handle *bus = fwnode_get_parent(chip);
	bool emulated = tvboard_is_compatible(bus, TVBOARD_EMULATED_I2C);

	fwnode_handle_put(bus);
	return !emulated || !tvboard_is_foreign(chip);
}

/* The name by which a driver knows a chip: its compatible string without the vendor. */
const char *tvboard_chip_type(struct fwnode_handle *chip)
{
	const char *compatible = tvboard_chip_compatible(chip), *comma;

	if (!compatible)
		return NULL;
	comma = strchr(compatible, ',');
	return comma ? comma + 1 : compatible;
}

/*
 * An adapter that goes takes its clients with it, and may be doing so now. The I2C
 * core removes those on this one list under a lock, so the clients are kept there:
 * whoever takes a client off the list unregisters it.
 */
static void list_client(struct i2c_client *client)
{
	struct i2c_adapter *adapter = client->adapter;

	mutex_lock_nested(&adapter->userspace_clients_lock, i2c_adapter_depth(adapter));
	if (device_is_registered(&client->dev))
		list_add_tail(&client->detected, &adapter->userspace_clients);
	mutex_unlock(&adapter->userspace_clients_lock);
}

static void remove_client(void *data)
{
	struct i2c_client *client = data, *listed;
	struct i2c_adapter *adapter = client->adapter;

	mutex_lock_nested(&adapter->userspace_clients_lock, i2c_adapter_depth(adapter));
	list_for_each_entry(listed, &adapter->userspace_clients, detected) {
		if (listed == client) {
			list_del(&client->detected);
			i2c_unregister_device(client);
			break;
		}
	}
	mutex_unlock(&adapter->userspace_clients_lock);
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
	list_client(client);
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
		ret = tvboard_gets_client(chip) ? add_client(dev, adapter, chip) : 0;
		if (ret) {
			fwnode_handle_put(chip);
			return ret;
		}
	}
	return 0;
}
EXPORT_SYMBOL_GPL(devm_tvboard_add_chips);
