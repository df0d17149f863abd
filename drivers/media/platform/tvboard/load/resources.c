// SPDX-License-Identifier: GPL-2.0
/*
 * Supplies, clocks and GPIOs for the chips of a loaded description.
 *
 * The kernel follows such references only in a device tree. Here they become the
 * entries that a board file would make, under the names that the chips are about
 * to get. Whatever has no such form is refused, since a driver that finds nothing
 * would go on without.
 */

#include <linux/clk-provider.h>
#include <linux/clkdev.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/machine.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/slab.h>
#include <media/tvchips/compat.h>

#include "../internal.h"
#include "load.h"

#define SUPPLY		"regulator-fixed"
#define GPIO_LABEL	"tvchips,gpiochip-label"

#define MAX_CHIP_GPIOS	8
#define MAX_CHIP_CLOCKS	4
#define MAX_CONSUMERS	32	/* of a supply, on one bus */
#define MAX_CHAIN	4	/* supplies that feed a supply */

/* The regulator core sleeps through a supply's delays, and nothing can interrupt it. */
#define MAX_DELAY_US	(5 * USEC_PER_SEC)

/* The cell has the bits of &enum gpio_lookup_flags for polarity and bias, but not for drive. */
#define CELL_SINGLE_ENDED	BIT(1)
#define CELL_OPEN_DRAIN		BIT(2)

static const char *const only_in_device_trees[] = {
	"assigned-clocks", "interrupts", "interrupts-extended", "pinctrl-0", "power-domains",
	"resets",
};

/* The length of @name without @suffix, or 0 if it has another. */
static size_t stem(const char *name, const char *suffix)
{
	size_t length = strlen(name), tail = strlen(suffix);

	return length > tail && !strcmp(name + length - tail, suffix) ? length - tail : 0;
}

static size_t gpio_stem(const char *name)
{
	return stem(name, "-gpios") ?: stem(name, "-gpio");
}

/* The node that is found lives as long as the caller's own. */
static int follow_any(struct fwnode_handle *node, const char *name, const char *cells,
		      unsigned int index, struct fwnode_reference_args *args)
{
	if (fwnode_property_get_reference_args(node, name, cells, 0, index, args))
		return description_refuse(node, "%s is no valid reference", name);
	fwnode_handle_put(args->fwnode);

	if (!fwnode_device_is_available(args->fwnode))
		return description_refuse(node, "%s: %pfw is disabled", name, args->fwnode);
	return 0;
}

static int refuse_provider(struct fwnode_handle *node, const char *name, const char *compatible,
			   struct fwnode_handle *provider)
{
	return description_refuse(node, "%s: a loaded board can use a %s, but not %pfw",
				  name, compatible, provider);
}

static int follow(struct fwnode_handle *node, const char *name, unsigned int index,
		  const char *compatible, struct fwnode_reference_args *args)
{
	int ret = follow_any(node, name, NULL, index, args);

	if (ret || tvboard_is_compatible(args->fwnode, compatible))
		return ret;
	return refuse_provider(node, name, compatible, args->fwnode);
}

static int follow_gpio(struct fwnode_handle *node, const char *name, unsigned int index,
		       struct fwnode_reference_args *args)
{
	int ret = follow_any(node, name, "#gpio-cells", index, args);

	if (ret)
		return ret;
	if (!IS_ENABLED(CONFIG_GPIOLIB))
		return description_refuse(node, "%s: this kernel has no GPIOs", name);
	if (args->nargs != 2 || args->args[0] >= U16_MAX)
		return description_refuse(node, "%s must give one line and its flags", name);
	return 0;
}

static int check_controller(struct fwnode_handle *node, const char *name,
			    struct fwnode_handle *controller)
{
	const char *label;

	if (tvboard_is_compatible(controller, TVBOARD_EMULATED_I2C))
		return 0;
	if (!tvboard_is_compatible(controller, TVBOARD_NAMED_GPIO))
		return refuse_provider(node, name, TVBOARD_NAMED_GPIO, controller);
	if (fwnode_property_read_string(controller, GPIO_LABEL, &label))
		return description_refuse(controller, "needs " GPIO_LABEL);
	return 0;
}

static int check_gpio(struct fwnode_handle *node, const char *name)
{
	struct fwnode_reference_args args;
	int ret = follow_gpio(node, name, 0, &args);

	if (ret)
		return ret;
	if (fwnode_property_count_u32(node, name) != 3)
		return description_refuse(node, "%s must give one line and its flags", name);
	return check_controller(node, name, args.fwnode);
}

/* The lines of an emulated bus are labelled with the name of its device. */
static const char *gpio_label(struct device *dev, struct fwnode_handle *controller)
{
	struct device *bus;
	const char *label;

	if (!fwnode_property_read_string(controller, GPIO_LABEL, &label)) {
		/* It may yet come. Newer kernels wait for it without a word. */
		if (IS_ENABLED(CONFIG_GPIOLIB) && !tvchips_gpio_is_present(label))
			dev_warn(dev, "no GPIO controller is labelled %s\n", label);
		return label;
	}

	bus = bus_find_device_by_fwnode(&platform_bus_type, controller);
	if (!bus)
		return ERR_PTR(-EPROBE_DEFER);
	label = devm_kstrdup(dev, dev_name(bus), GFP_KERNEL);
	put_device(bus);
	return label ?: ERR_PTR(-ENOMEM);
}

/* A &gpiod_lookup.key that is set already names the controller. */
static int read_gpio(struct device *dev, struct fwnode_handle *node, const char *name,
		     unsigned int index, struct gpiod_lookup *line)
{
	struct fwnode_reference_args args;
	int ret;

	ret = follow_gpio(node, name, index, &args);
	if (ret)
		return ret;

	if (!line->key) {
		ret = check_controller(node, name, args.fwnode);
		if (ret)
			return ret;
		line->key = gpio_label(dev, args.fwnode);
	}
	line->chip_hwnum = args.args[0];
	line->flags = args.args[1] & ~(CELL_SINGLE_ENDED | CELL_OPEN_DRAIN);
	if (args.args[1] & CELL_SINGLE_ENDED)
		line->flags |= args.args[1] & CELL_OPEN_DRAIN ? GPIO_OPEN_DRAIN : GPIO_OPEN_SOURCE;
	return PTR_ERR_OR_ZERO(line->key);
}

static int read_clock(struct fwnode_handle *chip, unsigned int index, u32 *hz)
{
	struct fwnode_reference_args args;
	int ret;

	ret = follow(chip, "clocks", index, "fixed-clock", &args);
	if (ret)
		return ret;
	if (!IS_ENABLED(CONFIG_COMMON_CLK))
		return description_refuse(chip, "clocks: this kernel has no clock framework");
	if (index == MAX_CHIP_CLOCKS)
		return description_refuse(chip, "more than %u clocks", MAX_CHIP_CLOCKS);
	if (fwnode_property_read_u32(args.fwnode, "clock-frequency", hz))
		return description_refuse(args.fwnode, "needs clock-frequency");
	return 0;
}

/* The property with the line that switches a supply, or NULL. */
static const char *switch_of(struct fwnode_handle *supply)
{
	if (fwnode_property_present(supply, "gpios"))
		return "gpios";
	return fwnode_property_present(supply, "gpio") ? "gpio" : NULL;
}

static int check_delays(struct fwnode_handle *supply)
{
	static const char *const names[] = { "startup-delay-us", "off-on-delay-us" };
	u32 us;

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++)
		if (!fwnode_property_read_u32(supply, names[i], &us) && us > MAX_DELAY_US)
			return description_refuse(supply, "%s is over %ld", names[i], MAX_DELAY_US);
	return 0;
}

static int check_supply(struct fwnode_handle *chip, const char *name)
{
	struct fwnode_reference_args args;
	struct fwnode_handle *supply;
	int ret;

	ret = follow(chip, name, 0, SUPPLY, &args);
	if (ret)
		return ret;

	supply = args.fwnode;
	ret = check_delays(supply);
	if (ret)
		return ret;

	for (unsigned int i = 0; fwnode_property_present(args.fwnode, "vin-supply"); i++) {
		ret = follow(args.fwnode, "vin-supply", 0, SUPPLY, &args);
		if (ret)
			return ret;
		if (i == MAX_CHAIN || switch_of(args.fwnode))
			return description_refuse(supply,
						  "at most %u unswitched supplies may feed it",
						  MAX_CHAIN);
	}

	if (!switch_of(supply))
		return 0;
	if (!IS_ENABLED(CONFIG_REGULATOR))
		return description_refuse(supply, "this kernel cannot switch supplies");
	return check_gpio(supply, switch_of(supply));
}

/* Refuses a chip that could not be given all that it refers to. */
int tvboard_check_resources(struct fwnode_handle *chip)
{
	int clocks = fwnode_property_count_u32(chip, "clocks"), ret = 0;
	unsigned int gpios = 0;
	const char *name;
	u32 hz;

	for (unsigned int i = 0; (name = tvboard_description_property(chip, i)); i++) {
		if (match_string(only_in_device_trees, ARRAY_SIZE(only_in_device_trees), name) >= 0)
			ret = description_refuse(chip, "a loaded board cannot have %s", name);
		else if (gpio_stem(name) && ++gpios > MAX_CHIP_GPIOS)
			ret = description_refuse(chip, "more than %u GPIOs", MAX_CHIP_GPIOS);
		else if (gpio_stem(name))
			ret = check_gpio(chip, name);
		else if (stem(name, "-supply"))
			ret = check_supply(chip, name);
		else if (!strcmp(name, "clocks") && clocks <= 0)
			ret = description_refuse(chip, "clocks is no valid reference");
		if (ret)
			return ret;
	}
	for (int i = 0; i < clocks && !ret; i++)
		ret = read_clock(chip, i, &hz);
	return ret;
}

/* The name that the I2C core will give the chip. */
static const char *client_name(struct device *dev, struct i2c_adapter *adapter,
			       struct fwnode_handle *chip)
{
	u32 address = 0;

	fwnode_property_read_u32(chip, "reg", &address);
	return devm_kasprintf(dev, GFP_KERNEL, "%d-%04x", i2c_adapter_id(adapter), address);
}

static const char *copy_stem(struct device *dev, const char *name, size_t length)
{
	return devm_kasprintf(dev, GFP_KERNEL, "%.*s", (int)length, name);
}

static void remove_gpios(void *table)
{
	gpiod_remove_lookup_table(table);
}

static int add_gpios(struct device *dev, struct fwnode_handle *chip, const char *client)
{
	struct gpiod_lookup_table *table;
	struct gpiod_lookup *line;
	const char *name;
	int ret;

	table = devm_kzalloc(dev, struct_size(table, table, MAX_CHIP_GPIOS + 1), GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	table->dev_id = client;
	line = table->table;
	for (unsigned int i = 0; (name = tvboard_description_property(chip, i)); i++) {
		if (!gpio_stem(name))
			continue;
		line->con_id = copy_stem(dev, name, gpio_stem(name));
		ret = line->con_id ? read_gpio(dev, chip, name, 0, line++) : -ENOMEM;
		if (ret)
			return ret;
	}
	gpiod_add_lookup_table(table);
	return devm_add_action_or_reset(dev, remove_gpios, table);
}

static int add_clocks(struct device *dev, struct fwnode_handle *chip, const char *client)
{
	const char *ids[MAX_CHIP_CLOCKS] = {};
	int ret = 0;

	if (!IS_ENABLED(CONFIG_COMMON_CLK))
		return 0;

	fwnode_property_read_string_array(chip, "clock-names", ids, MAX_CHIP_CLOCKS);
	for (int i = 0; i < fwnode_property_count_u32(chip, "clocks") && !ret; i++) {
		struct clk_hw *clock;
		char name[32];
		u32 hz;

		ret = read_clock(chip, i, &hz);
		if (ret)
			return ret;
		snprintf(name, sizeof(name), "%s:%d", client, i);
		clock = devm_clk_hw_register_fixed_rate(dev, name, NULL, 0, hz);
		if (IS_ERR(clock))
			return PTR_ERR(clock);

		/* A driver that asks for no name gets the first. */
		if (ids[i])
			ret = devm_clk_hw_register_clkdev(dev, clock, ids[i], client);
		if (!ret && !i)
			ret = devm_clk_hw_register_clkdev(dev, clock, NULL, client);
	}
	return ret;
}

/* Gives @dev the line that @line describes. */
static struct gpio_desc *get_gpio(struct device *dev, const struct gpiod_lookup *line, bool on)
{
	struct gpiod_lookup_table *table;
	struct gpio_desc *gpio;

	table = kzalloc(struct_size(table, table, 2), GFP_KERNEL);
	if (!table)
		return ERR_PTR(-ENOMEM);

	table->dev_id = dev_name(dev);
	table->table[0] = *line;
	gpiod_add_lookup_table(table);
	gpio = gpiod_get(dev, NULL, on ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	gpiod_remove_lookup_table(table);
	kfree(table);
	return gpio;
}

/*
 * Gives @dev line @index of a property of @node, as an output that is off. @label
 * names its controller where the description cannot, and is otherwise NULL.
 */
struct gpio_desc *tvboard_description_gpio(struct device *dev, struct fwnode_handle *node,
					   const char *name, unsigned int index, const char *label)
{
	struct gpiod_lookup line = { .key = label };
	int ret = read_gpio(dev, node, name, index, &line);

	return ret ? ERR_PTR(ret) : get_gpio(dev, &line, false);
}

/* As for a "regulator-fixed" in a device tree, a flag gives the polarity, and the cell does not. */
static struct gpio_desc *get_switch(struct device *dev, struct fwnode_handle *supply, bool on)
{
	struct gpiod_lookup line = {};
	int ret = read_gpio(dev, supply, switch_of(supply), 0, &line);

	if (ret)
		return ERR_PTR(ret);

	line.flags &= ~GPIO_ACTIVE_LOW;
	if (!fwnode_property_present(supply, "enable-active-high"))
		line.flags |= GPIO_ACTIVE_LOW;
	if (fwnode_property_present(supply, "gpio-open-drain"))
		line.flags |= GPIO_OPEN_DRAIN;
	return get_gpio(dev, &line, on);
}

struct supply {
	struct regulator_desc desc;
	struct regulator_init_data init;
	struct regulator_consumer_supply consumers[MAX_CONSUMERS];
};

static int add_consumers(struct device *dev, struct i2c_adapter *adapter, struct supply *supply,
			 struct fwnode_handle *node, struct fwnode_handle *chip)
{
	struct regulator_consumer_supply *consumer;
	struct fwnode_reference_args args;
	const char *name;

	for (unsigned int i = 0; (name = tvboard_description_property(chip, i)); i++) {
		if (!stem(name, "-supply") || follow(chip, name, 0, SUPPLY, &args) ||
		    args.fwnode != node)
			continue;
		if (supply->init.num_consumer_supplies == MAX_CONSUMERS)
			return description_refuse(node, "more than %u consumers", MAX_CONSUMERS);

		consumer = &supply->consumers[supply->init.num_consumer_supplies++];
		consumer->dev_name = client_name(dev, adapter, chip);
		consumer->supply = copy_stem(dev, name, stem(name, "-supply"));
		if (!consumer->dev_name || !consumer->supply)
			return -ENOMEM;
	}
	return 0;
}

static int register_supply(struct device *dev, struct supply *supply, struct fwnode_handle *node)
{
	static const struct regulator_ops no_ops;
	struct regulation_constraints *constraints = &supply->init.constraints;
	struct regulator_config config = { .dev = dev, .init_data = &supply->init };
	struct regulator_desc *desc = &supply->desc;

	/* A bare name, such as "vcc", would be found by any driver on the machine. */
	desc->name = devm_kasprintf(dev, GFP_KERNEL, "%s:%s", dev_name(dev), fwnode_get_name(node));
	if (!desc->name)
		return -ENOMEM;

	/* No owner: the chips, which hold this, would keep the module that removes them. */
	desc->type = REGULATOR_VOLTAGE;
	desc->ops = &no_ops;
	fwnode_property_read_u32(node, "startup-delay-us", &desc->enable_time);
	fwnode_property_read_u32(node, "off-on-delay-us", &desc->off_on_delay);

	supply->init.consumer_supplies = supply->consumers;
	constraints->boot_on = fwnode_property_present(node, "regulator-boot-on");
	constraints->always_on = !switch_of(node) ||
				 fwnode_property_present(node, "regulator-always-on");
	if (!constraints->always_on)
		constraints->valid_ops_mask = REGULATOR_CHANGE_STATUS;

	if (switch_of(node)) {
		config.ena_gpiod = get_switch(dev, node, constraints->boot_on);
		if (IS_ERR(config.ena_gpiod))
			return dev_err_probe(dev, PTR_ERR(config.ena_gpiod),
					     "%pfw: cannot get its GPIO\n", node);
	}
	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

static int add_supply(struct device *dev, struct i2c_adapter *adapter, struct fwnode_handle *node)
{
	struct supply *supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	struct fwnode_handle *chip;

	if (!supply)
		return -ENOMEM;

	device_for_each_child_node(dev, chip) {
		int ret;

		if (!tvboard_gets_client(chip))
			continue;
		ret = add_consumers(dev, adapter, supply, node, chip);
		if (ret) {
			fwnode_handle_put(chip);
			return ret;
		}
	}
	return supply->init.num_consumer_supplies ? register_supply(dev, supply, node) : 0;
}

/* Provides for the children of @dev, which have passed tvboard_check_resources(). */
int devm_tvboard_add_resources(struct device *dev, struct i2c_adapter *adapter)
{
	struct fwnode_handle *bus = dev_fwnode(dev), *root, *node;
	int ret;

	/* The bus's node keeps the root alive. */
	root = fwnode_get_nth_parent(bus, fwnode_count_parents(bus));
	fwnode_handle_put(root);
	for (node = root; (node = tvboard_description_next(node));) {
		if (!IS_ENABLED(CONFIG_REGULATOR) || !tvboard_is_compatible(node, SUPPLY))
			continue;
		ret = add_supply(dev, adapter, node);
		if (ret)
			return ret;
	}

	device_for_each_child_node(dev, node) {
		const char *client;

		if (!tvboard_gets_client(node))
			continue;
		client = client_name(dev, adapter, node);
		ret = client ? add_gpios(dev, node, client) ?: add_clocks(dev, node, client) :
			       -ENOMEM;
		if (ret) {
			fwnode_handle_put(node);
			return ret;
		}
	}
	return 0;
}
