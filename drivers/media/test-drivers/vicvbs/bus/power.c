// SPDX-License-Identifier: GPL-2.0
/*
 * The supply and reset pins of a bus's chips, as GPIO lines that a device tree
 * gives to its fixed regulators and to reset-gpios. Each chip has eight lines.
 * A supply pin that no line drives has power, and such a reset pin is idle.
 * Eight more lines, from 64 on, lead to no chip: they are for multiplexers.
 */

#include <linux/property.h>
#include <media/tvchips/compat.h>

#include "bus.h"

enum {
	LINE_RESET,
	LINE_ALL_SUPPLIES,
	LINE_FIRST_SUPPLY,
	LINES_PER_CHIP = 8,
	FIRST_SPARE_LINE = VICVBS_BUS_CHIPS * LINES_PER_CHIP,
	NUM_SPARE_LINES = 8,
};

static unsigned int all_supplies(const struct vicvbs_chip *chip)
{
	return BIT(chip->chip.model->power.supplies ?: 1) - 1;
}

/* A bit for each group of supply pins that has power. */
static unsigned int live_supplies(const struct vicvbs_chip *chip)
{
	unsigned int low = chip->wired & ~chip->levels;

	return low & BIT(LINE_ALL_SUPPLIES) ? 0 : all_supplies(chip) & ~(low >> LINE_FIRST_SUPPLY);
}

bool vicvbs_chip_is_running(const struct vicvbs_chip *chip)
{
	const struct chip_power *power = &chip->chip.model->power;
	bool in_reset = power->has_reset && chip->wired & BIT(LINE_RESET) &&
			!!(chip->levels & BIT(LINE_RESET)) == power->reset_high;

	return !in_reset && live_supplies(chip) == all_supplies(chip);
}

static const char *exceeded_rating(const struct vicvbs_chip *chip)
{
	unsigned int live = live_supplies(chip);

	if (live == all_supplies(chip))
		return NULL;
	if (live && chip->chip.model->power.tied)
		return "the supply pins differ by more than 0.4 V";
	if (chip->levels & BIT(LINE_RESET))
		return "the reset pin is above the supply";
	return NULL;
}

static int drive_line(struct gpio_chip *lines, unsigned int offset, int value)
{
	struct vicvbs_bus *bus = gpiochip_get_data(lines);
	u8 line = BIT(offset % LINES_PER_CHIP);
	struct vicvbs_chip *chip;
	const char *violation;

	if (offset >= FIRST_SPARE_LINE) {
		spin_lock(&bus->lock);
		bus->spare_levels = value ? bus->spare_levels | line : bus->spare_levels & ~line;
		spin_unlock(&bus->lock);
		return 0;
	}
	if (offset / LINES_PER_CHIP >= bus->num_chips)
		return -EINVAL;

	chip = &bus->chips[offset / LINES_PER_CHIP];
	spin_lock(&bus->lock);
	chip->wired |= line;
	chip->levels = value ? chip->levels | line : chip->levels & ~line;
	violation = exceeded_rating(chip);
	if (violation)
		vicvbs_chip_log_violation(chip, violation);
	if (!vicvbs_chip_is_running(chip))
		chip_power_on(&chip->chip);
	spin_unlock(&bus->lock);
	return 0;
}

#ifdef TVCHIPS_OLD_GPIO_SET
static void set_line(struct gpio_chip *lines, unsigned int offset, int value)
{
	drive_line(lines, offset, value);
}
#else
#define set_line	drive_line
#endif

static int get_line(struct gpio_chip *lines, unsigned int offset)
{
	struct vicvbs_bus *bus = gpiochip_get_data(lines);
	const u8 *levels = offset >= FIRST_SPARE_LINE ? &bus->spare_levels :
							&bus->chips[offset / LINES_PER_CHIP].levels;

	return READ_ONCE(*levels) >> offset % LINES_PER_CHIP & 1;
}

static void remove_lines(void *lines)
{
	gpiochip_remove(lines);
}

int vicvbs_bus_add_lines(struct device *dev, struct vicvbs_bus *bus)
{
	int ret;

	if (!IS_ENABLED(CONFIG_GPIOLIB) || !bus->num_chips ||
	    !device_property_present(dev, "gpio-controller"))
		return 0;

	/*
	 * There is neither owner nor parent, whose driver would be the owner. A board that
	 * holds a line would keep the module that removes the board. In Linux 7,
	 * devm_gpiochip_add_data() would make @dev the parent.
	 */
	bus->lines.label = dev_name(dev);
	bus->lines.fwnode = dev_fwnode(dev);
	bus->lines.base = -1;
	bus->lines.ngpio = FIRST_SPARE_LINE + NUM_SPARE_LINES;
	bus->lines.can_sleep = true;
	bus->lines.direction_output = drive_line;
	bus->lines.set = set_line;
	bus->lines.get = get_line;
	ret = gpiochip_add_data(&bus->lines, bus);
	if (ret)
		return ret;
	return devm_add_action_or_reset(dev, remove_lines, &bus->lines);
}
