// SPDX-License-Identifier: GPL-2.0
/* The I2C core. */
#include <standins/all.h>

static void release_client(struct device *dev)
{
	kfree(container_of(dev, struct i2c_client, dev));
}

struct i2c_client *i2c_verify_client(struct device *dev)
{
	return dev->release == release_client ? container_of(dev, struct i2c_client, dev) : NULL;
}

struct i2c_adapter *i2c_verify_adapter(struct device *dev)
{
	return dev->bus == &i2c_bus_type && !i2c_verify_client(dev) ? to_i2c_adapter(dev) : NULL;
}

static bool match(struct device *dev, const struct device_driver *driver)
{
	const struct i2c_device_id *id = container_of(driver, struct i2c_driver, driver)->id_table;
	struct i2c_client *client = i2c_verify_client(dev);

	for (; client && id->name; id++)
		if (!strcmp(id->name, client->name))
			return true;
	return false;
}

static int probe(struct device *dev)
{
	return container_of(dev->driver, struct i2c_driver, driver)->probe(i2c_verify_client(dev));
}

const struct bus_type i2c_bus_type = { match, probe };

void i2c_add_driver(struct i2c_driver *driver)
{
	driver->driver.bus = &i2c_bus_type;
	driver_register(&driver->driver);
}

static int has_number(struct device *dev, const void *number)
{
	return i2c_verify_adapter(dev) && to_i2c_adapter(dev)->nr == *(const int *)number;
}

static void release_adapter(struct device *dev)
{
	complete(&to_i2c_adapter(dev)->released);
}

/* An adapter gets the lowest number that is free. */
int i2c_add_adapter(struct i2c_adapter *adapter)
{
	struct device *other;

	for (adapter->nr = 0;
	     (other = bus_find_device(&i2c_bus_type, NULL, &adapter->nr, has_number));
	     adapter->nr++)
		put_device(other);
	mutex_init(&adapter->bus_lock);
	mutex_init(&adapter->userspace_clients_lock);
	INIT_LIST_HEAD(&adapter->userspace_clients);
	snprintf(adapter->dev.name, sizeof(adapter->dev.name), "i2c-%d", adapter->nr);
	adapter->dev.bus = &i2c_bus_type;
	adapter->dev.release = release_adapter;
	init_completion(&adapter->released);
	device_register(&adapter->dev);
	return 0;
}

/* Whoever made the adapter's clients has removed them. Another thread may still look at it. */
void i2c_del_adapter(struct i2c_adapter *adapter)
{
	device_unregister(&adapter->dev);
	wait_for_completion(&adapter->released);
}

struct i2c_client *i2c_new_client_device(struct i2c_adapter *adapter,
					 const struct i2c_board_info *info)
{
	struct i2c_client *client = kzalloc(sizeof(*client), GFP_KERNEL);

	if (!client)
		return ERR_PTR(-ENOMEM);

	client->adapter = adapter;
	client->addr = info->addr;
	strscpy(client->name, info->type, sizeof(client->name));
	snprintf(client->dev.name, sizeof(client->dev.name), "%d-%04x", adapter->nr, info->addr);
	client->dev.bus = &i2c_bus_type;
	client->dev.parent = &adapter->dev;
	client->dev.fwnode = info->fwnode;
	client->dev.release = release_client;
	device_register(&client->dev);
	return client;
}

bool i2c_check_functionality(struct i2c_adapter *adapter, u32 functions)
{
	return (adapter->algo->functionality(adapter) & functions) == functions;
}

int i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	int ret;

	mutex_lock(&adapter->bus_lock);
	ret = adapter->algo->xfer(adapter, msgs, num);
	mutex_unlock(&adapter->bus_lock);
	return ret;
}

int i2c_transfer_buffer_flags(const struct i2c_client *client, char *bytes, int count, u16 flags)
{
	struct i2c_msg msg = { .addr = client->addr, .flags = flags, .len = count, .buf = bytes };
	int ret = i2c_transfer(client->adapter, &msg, 1);

	return ret < 0 ? ret : count;
}

int i2c_smbus_read_byte(const struct i2c_client *client)
{
	u8 byte;
	int ret = i2c_master_recv(client, &byte, 1);

	return ret < 0 ? ret : byte;
}

int i2c_smbus_write_i2c_block_data(const struct i2c_client *client, u8 command, u8 length,
				   const u8 *values)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };

	if (length > I2C_SMBUS_BLOCK_MAX)
		return -EINVAL;
	memcpy(bytes + 1, values, length);
	return min(i2c_master_send(client, bytes, 1 + length), 0);
}

int i2c_smbus_write_byte_data(const struct i2c_client *client, u8 command, u8 value)
{
	return i2c_smbus_write_i2c_block_data(client, command, 1, &value);
}

int i2c_smbus_write_word_swapped(const struct i2c_client *client, u8 command, u16 value)
{
	const u8 bytes[] = { value >> 8, value };

	return i2c_smbus_write_i2c_block_data(client, command, sizeof(bytes), bytes);
}
