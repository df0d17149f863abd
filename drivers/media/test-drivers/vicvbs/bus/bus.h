/* SPDX-License-Identifier: GPL-2.0 */
/* The emulated I2C bus and the chips on it. */
#ifndef VICVBS_BUS_H
#define VICVBS_BUS_H

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "../chips/chip.h"

#define VICVBS_BUS_CHIPS	8
#define VICVBS_LOG_MESSAGES	2048
#define VICVBS_LOG_VIOLATIONS	64
#define VICVBS_LOG_BYTES	64

struct irq_domain;
struct vicvbs_bus;

/**
 * struct vicvbs_chip - a chip on an emulated bus
 * @bus:	its bus, whose lock protects all that follows
 * @address:	its address
 * @chip:	the model
 * @straps:	the levels that firmware gives its pins
 * @wired:	a bit for each of its power lines that the board drives
 * @levels:	their levels
 * @nak:	transfers until one is NAKed, or 0
 * @nak_write:	the same, counting only transfers that write two bytes or more
 */
struct vicvbs_chip {
	struct vicvbs_bus *bus;
	u16 address;
	struct chip chip;
	u32 straps[CHIP_MAX_PINS];
	u8 wired;
	u8 levels;
	u32 nak;
	u32 nak_write;
};

/**
 * struct vicvbs_message - a logged message
 * @time_us:	when it was sent
 * @violation:	the rule that it broke, or NULL
 * @address:	where it was sent
 * @len:	its length, which may be more than @bytes holds
 * @read:	it was a read
 * @nak:	it was not acknowledged
 * @bytes:	its first bytes
 */
struct vicvbs_message {
	u64 time_us;
	const char *violation;
	u16 address;
	u16 len;
	bool read;
	bool nak;
	u8 bytes[VICVBS_LOG_BYTES];
};

/**
 * struct vicvbs_log - the latest messages
 * @lock:	the lock of its bus
 * @messages:	a ring
 * @size:	its size, a power of two
 * @count:	messages since the log was cleared
 */
struct vicvbs_log {
	spinlock_t *lock; /* see above */
	struct vicvbs_message *messages;
	unsigned int size;
	u64 count;
};

/**
 * struct vicvbs_bus - an emulated bus
 * @adapter:	its adapter
 * @lock:	protects the chips and the logs
 * @chips:	the chips
 * @num_chips:	how many
 * @log:	all messages
 * @violations:	the messages that broke a rule
 * @debugfs:	its directory
 * @lines:	the chips' supply and reset pins, and spare lines
 * @spare_levels: the levels of the latter
 * @interrupts:	their interrupt pins, or NULL
 */
struct vicvbs_bus {
	struct i2c_adapter adapter;
	spinlock_t lock; /* see above */
	struct vicvbs_chip chips[VICVBS_BUS_CHIPS];
	unsigned int num_chips;
	struct vicvbs_log log;
	struct vicvbs_log violations;
	struct dentry *debugfs;
	struct gpio_chip lines;
	u8 spare_levels;
	struct irq_domain *interrupts;
};

extern struct platform_driver vicvbs_bus_driver;
extern struct dentry *vicvbs_debugfs;

/* The chip is there for as long as a driver is bound to @dev. */
struct vicvbs_chip *vicvbs_chip_of(struct device *dev);

void vicvbs_chip_get_config(struct vicvbs_chip *chip, struct chip_config *config);
bool vicvbs_chip_set_status(struct vicvbs_chip *chip, const u16 *status);
void vicvbs_chip_set_pin(struct vicvbs_chip *chip, unsigned int pin, u32 level);
void vicvbs_chip_interrupt(struct vicvbs_chip *chip);

/* Sets the circuits at @chip as the node of the bus @dev lists them. */
int vicvbs_bus_read_circuits(struct device *dev, struct chip *chip);

int vicvbs_bus_add_lines(struct device *dev, struct vicvbs_bus *bus);
int vicvbs_bus_add_interrupts(struct device *dev, struct vicvbs_bus *bus);

/* These need the bus's lock. */
bool vicvbs_chip_is_running(const struct vicvbs_chip *chip);
void vicvbs_chip_log_violation(struct vicvbs_chip *chip, const char *violation);

void vicvbs_bus_add_debugfs(struct vicvbs_bus *bus);

#endif
