/* SPDX-License-Identifier: GPL-2.0 */
/* The I2C core: adapters, clients, and SMBus transfers made of plain messages. */
#ifndef STANDINS_I2C_H
#define STANDINS_I2C_H

#include <linux/i2c.h>

#include "device.h"

#define I2C_NAME_SIZE	20

struct i2c_adapter;

struct i2c_algorithm {
	int (*xfer)(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num);
	u32 (*functionality)(struct i2c_adapter *adapter);
};

struct i2c_adapter {
	struct module *owner;
	const struct i2c_algorithm *algo;
	struct device dev;
	int nr;
	char name[48];
	struct mutex bus_lock; /* held for a transfer */
	struct mutex userspace_clients_lock; /* protects the list below */
	struct list_head userspace_clients;
	struct completion released;
};

struct i2c_client {
	unsigned short addr;
	char name[I2C_NAME_SIZE];
	struct i2c_adapter *adapter;
	struct device dev;
	int irq;
	struct list_head detected;
};

struct i2c_board_info {
	char type[I2C_NAME_SIZE];
	unsigned short addr;
	struct fwnode_handle *fwnode;
};

struct i2c_device_id {
	const char *name;
};

struct i2c_driver {
	int (*probe)(struct i2c_client *client);
	const struct i2c_device_id *id_table;
	struct device_driver driver;
};

extern const struct bus_type i2c_bus_type;

void i2c_add_driver(struct i2c_driver *driver);

#define module_i2c_driver(name)				\
	static void __constructor name##_add(void)	\
	{						\
		i2c_add_driver(&(name));		\
	}

#define to_i2c_adapter(device)		container_of(device, struct i2c_adapter, dev)
#define i2c_adapter_id(adapter)		((adapter)->nr)
#define i2c_get_adapdata(adapter)	dev_get_drvdata(&(adapter)->dev)
#define i2c_set_adapdata(adapter, data)	dev_set_drvdata(&(adapter)->dev, data)
#define i2c_unregister_device(client)	device_unregister(&(client)->dev)

int i2c_add_adapter(struct i2c_adapter *adapter);
void i2c_del_adapter(struct i2c_adapter *adapter);
struct i2c_adapter *i2c_verify_adapter(struct device *dev);
struct i2c_client *i2c_verify_client(struct device *dev);
struct i2c_client *i2c_new_client_device(struct i2c_adapter *adapter,
					 const struct i2c_board_info *info);
bool i2c_check_functionality(struct i2c_adapter *adapter, u32 functions);

int i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num);
int i2c_transfer_buffer_flags(const struct i2c_client *client, char *bytes, int count, u16 flags);

/* The tool also links libi2c, which has other functions of these names. */
#define i2c_smbus_read_byte		standin_smbus_read_byte
#define i2c_smbus_write_i2c_block_data	standin_smbus_write_i2c_block_data
#define i2c_smbus_write_byte_data	standin_smbus_write_byte_data

int i2c_smbus_read_byte(const struct i2c_client *client);
int i2c_smbus_write_i2c_block_data(const struct i2c_client *client, u8 command, u8 length,
				   const u8 *values);
int i2c_smbus_write_byte_data(const struct i2c_client *client, u8 command, u8 value);
int i2c_smbus_write_word_swapped(const struct i2c_client *client, u8 command, u16 value);

#define i2c_master_send(client, bytes, count) \
	i2c_transfer_buffer_flags(client, (char *)(bytes), count, 0)
#define i2c_master_recv(client, bytes, count) \
	i2c_transfer_buffer_flags(client, bytes, count, I2C_M_RD)

#endif
