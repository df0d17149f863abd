// SPDX-License-Identifier: GPL-2.0
/*
 * Helper for Toshiba's analog video chips: supplies, clock, reset and system sleep.
 *
 * No input may rise above the supply, so every line to a chip is low, and its
 * clock is stopped, while it has no power. That holds for a reset line of either
 * polarity: the reset is a pulse after the power has come.
 */

#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>

#include "tvchip-priv.h"

static int tvchip_power_on(struct tvchip *chip)
{
	int ret;

	ret = regulator_bulk_enable(chip->num_supplies, chip->supplies);
	if (ret)
		return ret;

	ret = clk_prepare_enable(chip->clk);
	if (ret) {
		regulator_bulk_disable(chip->num_supplies, chip->supplies);
		return ret;
	}

	if (chip->num_supplies || chip->clk || chip->reset)
		fsleep(TVCHIP_STARTUP_US);

	if (chip->reset) {
		gpiod_set_value_cansleep(chip->reset, 1);
		fsleep(chip->desc->reset_us);
		gpiod_set_value_cansleep(chip->reset, 0);
		/* No datasheet gives a recovery time, so the chip gets as long again. */
		fsleep(chip->desc->reset_us);
	}
	gpiod_set_value_cansleep(chip->enable, 1);

	chip->powered = true;

	return 0;
}

void tvchip_power_off(struct tvchip *chip)
{
	if (!chip->powered)
		return;

	chip->powered = false;
	gpiod_set_value_cansleep(chip->enable, 0);
	gpiod_set_raw_value_cansleep(chip->reset, 0);
	clk_disable_unprepare(chip->clk);
	regulator_bulk_disable(chip->num_supplies, chip->supplies);
}

/* Powers the chip and writes every register. */
int tvchip_start(struct tvchip *chip)
{
	int ret;

	ret = tvchip_power_on(chip);
	if (ret)
		return ret;

	ret = tvchip_restart(chip);
	/* This reset is the driver's own doing, and says nothing of the other chips. */
	chip->saw_reset = false;

	return ret;
}

static int tvchip_suspend(struct device *dev)
{
	struct tvchip *chip = to_tvchip(dev_get_drvdata(dev));

	mutex_lock(&chip->lock);
	tvchip_power_off(chip);
	mutex_unlock(&chip->lock);

	return 0;
}

static int tvchip_resume(struct device *dev)
{
	struct tvchip *chip = to_tvchip(dev_get_drvdata(dev));
	int ret;

	mutex_lock(&chip->lock);
	ret = tvchip_start(chip);
	mutex_unlock(&chip->lock);

	return ret;
}

const struct dev_pm_ops tvchip_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(tvchip_suspend, tvchip_resume)
};
EXPORT_SYMBOL_GPL(tvchip_pm_ops);

static int tvchip_get_reset(struct tvchip *chip)
{
	chip->reset = devm_gpiod_get_optional(&chip->client->dev, "reset", GPIOD_ASIS);
	if (IS_ERR_OR_NULL(chip->reset))
		return PTR_ERR_OR_ZERO(chip->reset);

	return gpiod_direction_output_raw(chip->reset, 0);
}

int tvchip_power_init(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;
	struct device *dev = &chip->client->dev;
	int ret;

	for (unsigned int i = 0; i < TVCHIP_MAX_SUPPLIES && desc->supplies[i]; i++) {
#ifndef TVCHIPS_IN_TREE
		if (!tvchip_has_supply(chip, desc->supplies[i]))
			continue;
#endif
		chip->supplies[chip->num_supplies].supply = desc->supplies[i];
		chip->num_supplies++;
	}

	ret = devm_regulator_bulk_get(dev, chip->num_supplies, chip->supplies);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the supplies\n");

	chip->clk = desc->has_clock ? devm_clk_get_optional(dev, NULL) : NULL;
	if (IS_ERR(chip->clk))
		return dev_err_probe(dev, PTR_ERR(chip->clk), "cannot get the clock\n");

	ret = desc->reset_us ? tvchip_get_reset(chip) : 0;
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the reset GPIO\n");

	if (desc->has_enable)
		chip->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(chip->enable))
		return dev_err_probe(dev, PTR_ERR(chip->enable), "cannot get the enable GPIO\n");

	return 0;
}
