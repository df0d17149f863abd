// SPDX-License-Identifier: GPL-2.0
/* An I2C adapter with a chip model behind each child of its firmware node. */

#include <linux/debugfs.h>
#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <media/tvchips/compat.h>
#include <media/tvchips/tvboard.h>

#include "../board/circuits.h"
#include "../board/parts.h"
#include "bus.h"

static struct vicvbs_chip *find_chip(struct vicvbs_bus *bus, u32 address)
{
	for (unsigned int i = 0; i < bus->num_chips; i++)
		if (bus->chips[i].address == address)
			return &bus->chips[i];
	return NULL;
}

static void log_message(struct vicvbs_log *log, const struct i2c_msg *msg, u64 time_us, bool ack,
			const char *violation)
{
	struct vicvbs_message *entry = &log->messages[log->count++ & (log->size - 1)];

	entry->time_us = time_us;
	entry->violation = violation;
	entry->address = msg->addr;
	entry->read = msg->flags & I2C_M_RD;
	entry->nak = !ack;
	entry->len = entry->read && !ack ? 0 : msg->len;
	if (entry->len)
		memcpy(entry->bytes, msg->buf, min_t(size_t, entry->len, sizeof(entry->bytes)));
}

/* Logs a fault of the pins, as a message without bytes. */
void vicvbs_chip_log_violation(struct vicvbs_chip *chip, const char *violation)
{
	const struct i2c_msg none = { .addr = chip->address };

	log_message(&chip->bus->violations, &none, ktime_to_us(ktime_get()), true, violation);
}

static bool count_down(u32 *count)
{
	return *count && !--*count;
}

/* Says whether a NAK was ordered for the transfer that begins with @msg. */
static bool nak_is_due(struct vicvbs_chip *chip, const struct i2c_msg *msg)
{
	bool due = count_down(&chip->nak);

	if (!(msg->flags & I2C_M_RD) && msg->len >= 2)
		due |= count_down(&chip->nak_write);
	return due;
}

static bool deliver(struct chip *chip, struct i2c_msg *msg)
{
	const struct chip_model *model = chip->model;

	/* A master that minds the missing acknowledge stops after the address. */
	if (model->cannot_ack && model->cannot_ack(chip)) {
		if ((msg->flags & (I2C_M_IGNORE_NAK | I2C_M_RD)) == I2C_M_IGNORE_NAK)
			model->write(chip, msg->buf, msg->len);
		return false;
	}
	if (msg->flags & I2C_M_RD)
		return model->read && model->read(chip, msg->buf, msg->len);
	return model->write(chip, msg->buf, msg->len);
}

static bool send_message(struct vicvbs_bus *bus, struct i2c_msg *msg, bool restarted)
{
	struct vicvbs_chip *chip = msg->flags & I2C_M_TEN ? NULL : find_chip(bus, msg->addr);
	u64 now_us = ktime_to_us(ktime_get());
	const char *violation = NULL;
	bool ack = false;

	spin_lock(&bus->lock);
	if (chip && vicvbs_chip_is_running(chip) && (restarted || !nak_is_due(chip, msg))) {
		chip->chip.restarted = restarted;
		chip->chip.now_us = now_us;
		chip->chip.violation = NULL;
		ack = deliver(&chip->chip, msg);
		violation = chip->chip.violation;
	}
	log_message(&bus->log, msg, now_us, ack, violation);
	if (violation)
		log_message(&bus->violations, msg, now_us, ack, violation);
	spin_unlock(&bus->lock);
	return ack;
}

static int bus_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	for (int i = 0; i < num; i++) {
		bool restarted = i && !(msgs[i - 1].flags & I2C_M_STOP);

		if (msgs[i].flags & (I2C_M_RECV_LEN | I2C_M_REV_DIR_ADDR))
			return -EOPNOTSUPP;
		if (!send_message(i2c_get_adapdata(adapter), &msgs[i], restarted) &&
		    !(msgs[i].flags & I2C_M_IGNORE_NAK))
			return -ENXIO;
	}
	return num;
}

static u32 bus_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL | I2C_FUNC_PROTOCOL_MANGLING;
}

static const struct i2c_algorithm bus_algorithm = {
	TVCHIPS_I2C_XFER(bus_transfer),
	.functionality = bus_functionality,
};

struct vicvbs_chip *vicvbs_chip_of(struct device *dev)
{
	struct i2c_client *client = i2c_verify_client(dev);

	if (!client || client->adapter->algo != &bus_algorithm)
		return NULL;
	return find_chip(i2c_get_adapdata(client->adapter), client->addr);
}

void vicvbs_chip_get_config(struct vicvbs_chip *chip, struct chip_config *config)
{
	spin_lock(&chip->bus->lock);
	*config = chip->chip.config;
	spin_unlock(&chip->bus->lock);
}

/* Says whether the status is new. */
bool vicvbs_chip_set_status(struct vicvbs_chip *chip, const u16 *status)
{
	size_t size = chip->chip.model->num_status * sizeof(*status);
	bool changed;

	spin_lock(&chip->bus->lock);
	changed = memcmp(chip->chip.status, status, size);
	memcpy(chip->chip.status, status, size);
	spin_unlock(&chip->bus->lock);
	return changed;
}

void vicvbs_chip_set_pin(struct vicvbs_chip *chip, unsigned int pin, u32 level)
{
	spin_lock(&chip->bus->lock);
	chip->chip.config.pins[pin] = level;
	spin_unlock(&chip->bus->lock);
}

static u32 list_level(const struct chip_pin *pin, struct fwnode_handle *node)
{
	u32 entries[8], level = 0;
	int count = min_t(int, fwnode_property_count_u32(node, pin->property), ARRAY_SIZE(entries));

	if (count < 0 || fwnode_property_read_u32_array(node, pin->property, entries, count))
		return 0;
	for (int i = 0; i < count; i++)
		level |= pin->entry(entries[i]);
	return level;
}

/* The pins see the properties of the chip's node, and the rate of the clock that it names. */
static void strap_pins(struct chip *chip, struct fwnode_handle *node)
{
	struct fwnode_handle *clock = fwnode_find_reference(node, "clocks", 0);

	for (unsigned int i = 0; board_pin(chip->model, i); i++) {
		const struct chip_pin *pin = board_pin(chip->model, i);
		u32 *level = &chip->config.pins[i];

		if (!pin->property)
			continue;
		if (!IS_ERR(clock) && !strcmp(pin->property, "clock-frequency"))
			fwnode_property_read_u32(clock, pin->property, level);
		else if (!fwnode_property_present(node, pin->property))
			continue;
		else if (pin->entry)
			*level = list_level(pin, node);
		else if (fwnode_property_read_u32(node, pin->property, level))
			*level = 1;
	}
	if (!IS_ERR(clock))
		fwnode_handle_put(clock);
}

static int add_chip(struct device *dev, struct vicvbs_bus *bus, struct fwnode_handle *node)
{
	const char *compatible = tvboard_chip_compatible(node);
	const struct chip_model *model;
	struct vicvbs_chip *chip;
	u32 address;
	int ret;

	if (!compatible || fwnode_property_read_u32(node, "reg", &address))
		return dev_err_probe(dev, -EINVAL, "%pfw: needs compatible and reg\n", node);

	/* A real bus has other chips too. Here nothing answers for them. */
	model = board_find_model(compatible);
	if (!model || !model->write) {
		dev_info(dev, "%pfw: no model of %s\n", node, compatible);
		return 0;
	}
	if (!address || (address != model->addresses[0] && address != model->addresses[1]))
		return dev_err_probe(dev, -EINVAL, "%pfw: a %s cannot have address 0x%02x\n",
				     node, model->name, address);
	if (find_chip(bus, address))
		return dev_err_probe(dev, -EINVAL, "%pfw: two chips at one address, 0x%02x\n",
				     node, address);
	if (bus->num_chips == VICVBS_BUS_CHIPS)
		return dev_err_probe(dev, -EINVAL, "%pfw: more than %u chips\n",
				     node, VICVBS_BUS_CHIPS);

	chip = &bus->chips[bus->num_chips++];
	chip->bus = bus;
	chip->address = address;
	board_chip_init(&chip->chip, model);
	strap_pins(&chip->chip, node);
	ret = vicvbs_bus_read_circuits(dev, &chip->chip);
	if (ret)
		return ret;
	memcpy(chip->straps, chip->chip.config.pins, sizeof(chip->straps));
	/* Power-on values may depend on the straps. */
	chip_power_on(&chip->chip);
	return 0;
}

static int add_each(struct device *dev, struct vicvbs_bus *bus,
		    int (*add)(struct device *, struct vicvbs_bus *, struct fwnode_handle *))
{
	struct fwnode_handle *node;

	fwnode_for_each_available_child_node(dev_fwnode(dev), node) {
		int ret = add(dev, bus, node);

		if (ret) {
			fwnode_handle_put(node);
			return ret;
		}
	}
	return 0;
}

static void free_messages(void *messages)
{
	kvfree(messages);
}

static int init_log(struct device *dev, struct vicvbs_log *log, unsigned int size)
{
	log->size = size;
	log->messages = kvcalloc(size, sizeof(*log->messages), GFP_KERNEL);
	if (!log->messages)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, free_messages, log->messages);
}

static void remove_bus(void *data)
{
	struct vicvbs_bus *bus = data;

	debugfs_remove(bus->debugfs);
	i2c_del_adapter(&bus->adapter);
}

static int bus_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vicvbs_bus *bus;
	int ret;

	if (!tvboard_device_is(dev, TVBOARD_EMULATED_I2C))
		return dev_err_probe(dev, -ENODEV, "its firmware does not describe such a bus\n");

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	spin_lock_init(&bus->lock);
	bus->log.lock = &bus->lock;
	bus->violations.lock = &bus->lock;
	ret = init_log(dev, &bus->log, VICVBS_LOG_MESSAGES) ?:
	      init_log(dev, &bus->violations, VICVBS_LOG_VIOLATIONS) ?:
	      add_each(dev, bus, add_chip) ?: vicvbs_bus_add_lines(dev, bus);
	if (ret)
		return ret;

	ret = vicvbs_bus_add_interrupts(dev, bus);
	if (ret)
		return ret;

	bus->adapter.owner = THIS_MODULE;
	bus->adapter.algo = &bus_algorithm;
	bus->adapter.dev.parent = dev;
	if (dev->of_node)
		device_set_node(&bus->adapter.dev, dev_fwnode(dev));
	snprintf(bus->adapter.name, sizeof(bus->adapter.name), "vicvbs %s", dev_name(dev));
	i2c_set_adapdata(&bus->adapter, bus);

	ret = i2c_add_adapter(&bus->adapter);
	if (ret)
		return ret;

	vicvbs_bus_add_debugfs(bus);
	ret = devm_add_action_or_reset(dev, remove_bus, bus);

	/* The I2C core makes the clients of a device tree, but not those of a loaded board. */
	return ret || dev->of_node ? ret : devm_tvboard_add_chips(dev, &bus->adapter);
}

static const struct of_device_id bus_of_match[] = {
	{ .compatible = TVBOARD_EMULATED_I2C },
	{ }
};
MODULE_DEVICE_TABLE(of, bus_of_match);

struct platform_driver vicvbs_bus_driver = {
	.probe = bus_probe,
	.driver = {
		.name = "vicvbs-i2c",
		.of_match_table = bus_of_match,
	},
};
