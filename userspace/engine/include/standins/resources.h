/* SPDX-License-Identifier: GPL-2.0 */
/* GPIOs, fixed supplies and fixed clocks, found by the name of the device that uses them. */
#ifndef STANDINS_RESOURCES_H
#define STANDINS_RESOURCES_H

#include "device.h"

#define GPIO_LINE_DIRECTION_OUT	0

enum gpio_lookup_flags { GPIO_ACTIVE_LOW = 1, GPIO_OPEN_DRAIN = 2, GPIO_OPEN_SOURCE = 4 };
enum gpiod_flags { GPIOD_ASIS, GPIOD_OUT_LOW, GPIOD_OUT_HIGH };

struct gpio_chip {
	const char *label;
	struct device *parent;
	struct fwnode_handle *fwnode;
	struct module *owner;
	int base;
	u16 ngpio;
	const char *const *names;
	bool can_sleep;
	int (*get_direction)(struct gpio_chip *chip, unsigned int offset);
	int (*direction_output)(struct gpio_chip *chip, unsigned int offset, int value);
	int (*get)(struct gpio_chip *chip, unsigned int offset);
	int (*set)(struct gpio_chip *chip, unsigned int offset, int value);
	void *data;
	struct list_head link;
};

struct gpiod_lookup {
	const char *key;
	u16 chip_hwnum;
	const char *con_id;
	unsigned long flags;
};

struct gpiod_lookup_table {
	struct list_head list;
	const char *dev_id;
	struct gpiod_lookup table[];
};

struct gpio_desc;
struct gpio_device;

#define gpiochip_get_data(chip)		((chip)->data)
#define gpio_device_put(device)		((void)(device))
#define gpiod_put(line)			((void)(line))
#define fwnode_gpiod_get_index(...)	ERR_PTR(-ENOENT)
#define gpiod_direction_output		gpiod_set_value_cansleep
#define gpiod_direction_output_raw	gpiod_set_raw_value_cansleep

int gpiochip_add_data(struct gpio_chip *chip, void *data);
void gpiochip_remove(struct gpio_chip *chip);
int devm_gpiochip_add_data(struct device *dev, struct gpio_chip *chip, void *data);
struct gpio_device *gpio_device_find_by_label(const char *label);
void gpiod_add_lookup_table(struct gpiod_lookup_table *table);
void gpiod_remove_lookup_table(struct gpiod_lookup_table *table);

/* A line is held until @dev is unbound, whichever of these gave it. */
struct gpio_desc *gpiod_get(struct device *dev, const char *name, enum gpiod_flags flags);
struct gpio_desc *devm_gpiod_get_optional(struct device *dev, const char *name,
					  enum gpiod_flags flags);
int gpiod_set_raw_value_cansleep(struct gpio_desc *line, int value);
int gpiod_set_value_cansleep(struct gpio_desc *line, int value);

enum { REGULATOR_VOLTAGE, REGULATOR_CHANGE_STATUS };

struct regulator_ops {
};

struct regulator_desc {
	const char *name;
	int type;
	const struct regulator_ops *ops;
	unsigned int enable_time;
	unsigned int off_on_delay;
};

struct regulation_constraints {
	bool boot_on;
	bool always_on;
	unsigned int valid_ops_mask;
};

struct regulator_consumer_supply {
	const char *dev_name;
	const char *supply;
};

struct regulator_init_data {
	struct regulation_constraints constraints;
	int num_consumer_supplies;
	struct regulator_consumer_supply *consumer_supplies;
};

struct regulator_config {
	struct device *dev;
	const struct regulator_init_data *init_data;
	struct gpio_desc *ena_gpiod;
};

struct regulator_bulk_data {
	const char *supply;
	struct regulator_dev *consumer;
};

struct regulator_dev *devm_regulator_register(struct device *dev, const struct regulator_desc *desc,
					      const struct regulator_config *config);
int devm_regulator_bulk_get(struct device *dev, int count, struct regulator_bulk_data *supplies);
int devm_regulator_bulk_get_enable(struct device *dev, int count, const char * const *names);
int regulator_bulk_enable(int count, struct regulator_bulk_data *supplies);
void regulator_bulk_disable(int count, struct regulator_bulk_data *supplies);

/* A fixed clock always runs, and its provider's handle is its consumer's too. */
#define clk_hw				clk
#define clk_prepare_enable(clock)	((void)(clock), 0)
#define clk_disable_unprepare(clock)	((void)(clock))
#define devm_clk_get_optional_enabled	devm_clk_get_optional

struct clk *devm_clk_hw_register_fixed_rate(struct device *dev, const char *name,
					    const char *parent, unsigned long flags,
					    unsigned long rate);
int devm_clk_hw_register_clkdev(struct device *dev, struct clk *clock, const char *name,
				const char *consumer);
struct clk *devm_clk_get_optional(struct device *dev, const char *name);
unsigned long clk_get_rate(struct clk *clock);

/* tvboard refuses a description that has interrupts. */
typedef enum { IRQ_HANDLED } irqreturn_t;

#define IRQF_TRIGGER_RISING		1
#define IRQF_ONESHOT			0
#define irq_get_trigger_type(irq)	0
#define devm_request_threaded_irq(dev, irq, handler, thread, flags, name, data) \
	((void)(thread), (void)(flags), -ENXIO)

#endif
