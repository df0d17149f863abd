// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: an output pin as a GPIO. */

#include "tvchip-priv.h"

static int tvchip_gpio_get_direction(struct gpio_chip *gpio, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int tvchip_gpio_get(struct gpio_chip *gpio, unsigned int offset)
{
	struct tvchip *chip = container_of(gpio, struct tvchip, gpio);
	bool level;

	mutex_lock(&chip->lock);
	level = chip->gpio_level;
	mutex_unlock(&chip->lock);

	return level;
}

static int tvchip_gpio_output(struct gpio_chip *gpio, unsigned int offset, int value)
{
	struct tvchip *chip = container_of(gpio, struct tvchip, gpio);
	bool old;
	int ret;

	mutex_lock(&chip->lock);
	old = chip->gpio_level;
	chip->gpio_level = value;
	ret = tvchip_update(chip);
	if (ret) {
		chip->gpio_level = old;
		dev_err_ratelimited(gpio->parent, "cannot set %s: %d\n", gpio->names[0], ret);
	}
	mutex_unlock(&chip->lock);

	return ret;
}

#ifdef TVCHIPS_OLD_GPIO_SET
static void tvchip_gpio_set(struct gpio_chip *gpio, unsigned int offset, int value)
{
	tvchip_gpio_output(gpio, offset, value);
}

#endif
int tvchip_gpio_register(struct tvchip *chip)
{
	struct device *dev = &chip->client->dev;

	if (!IS_ENABLED(CONFIG_GPIOLIB) || !chip->desc->gpio_name)
		return 0;

	chip->gpio.label = chip->sd.name;
	chip->gpio.parent = dev;
	chip->gpio.owner = dev->driver->owner;
	chip->gpio.base = -1;
	chip->gpio.ngpio = 1;
	chip->gpio.names = &chip->desc->gpio_name;
	chip->gpio.can_sleep = true;
	chip->gpio.get_direction = tvchip_gpio_get_direction;
	chip->gpio.direction_output = tvchip_gpio_output;
	chip->gpio.get = tvchip_gpio_get;
#ifdef TVCHIPS_OLD_GPIO_SET
	chip->gpio.set = tvchip_gpio_set;
#else
	chip->gpio.set = tvchip_gpio_output;
#endif

	return devm_gpiochip_add_data(dev, &chip->gpio, chip);
}
