// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: register image, power and lifetime. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>
#include <media/v4l2-async.h>

#include "tvchip-priv.h"

/* No datasheet gives a start-up time. This is ample for a crystal oscillator. */
#define TVCHIP_STARTUP_US	10000

int tvchip_write_byte(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	return i2c_smbus_write_byte_data(chip->client, first, regs[first]);
}
EXPORT_SYMBOL_GPL(tvchip_write_byte);

/*
 * Sends the messages of @regs that are stale or differ from the last image.
 * @sent collects those that the chip took in place of the last image's.
 */
static int tvchip_send(struct tvchip *chip, const u16 *regs, u32 *sent)
{
	unsigned int group = chip->desc->group ?: 1;

	for (unsigned int first = 0; first < chip->desc->num_regs; first += group) {
		bool differs = memcmp(&regs[first], &chip->regs[first], group * sizeof(*regs));
		int ret;

		if (!differs && !(chip->stale & BIT(first)))
			continue;

		ret = chip->desc->write(chip, regs, first);
		if (ret) {
			/* The chip may have taken a part of the message. */
			chip->stale |= BIT(first);
			return ret;
		}

		chip->stale &= ~BIT(first);
		if (differs)
			*sent |= BIT(first);
	}

	return 0;
}

/* Sends again what the chip may not hold of the last image. */
int tvchip_restore(struct tvchip *chip)
{
	u32 sent = 0;

	return tvchip_send(chip, chip->regs, &sent);
}

/**
 * tvchip_update() - bring the chip in line with the controls and the driver's state
 * @chip: the chip, locked
 *
 * After a failure the last image still stands, and the caller takes back its
 * change of state. Messages that had gone out are undone at once if the bus
 * allows, and otherwise with the next update.
 *
 * Return: 0, or the error of the bus or of &tvchip_desc.derive.
 */
int tvchip_update(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;
	u16 regs[TVCHIP_MAX_REGS];
	u32 sent = 0;
	int ret;

	lockdep_assert_held(&chip->lock);

	if (chip->gone)
		return -ENODEV;

	memcpy(regs, chip->fixed, sizeof(regs));
	tvchip_ctrls_compose(chip, regs);
	if (desc->gpio_name)
		tvchip_field_set(regs, desc->gpio_field, chip->gpio_level);
	ret = desc->derive ? desc->derive(chip, regs) : 0;
	if (ret)
		return ret;

	/* Without power the image waits for tvchip_start(). */
	ret = chip->powered ? tvchip_send(chip, regs, &sent) : 0;
	if (ret) {
		chip->stale |= sent;
		if (sent)
			tvchip_restore(chip);
		return ret;
	}

	memcpy(chip->regs, regs, sizeof(regs));
	tvchip_ctrls_activate(chip);

	return 0;
}
EXPORT_SYMBOL_GPL(tvchip_update);

static void tvchip_disable_supplies(struct tvchip *chip, unsigned int count)
{
	while (count--)
		if (chip->supplies[count])
			regulator_disable(chip->supplies[count]);
}

static int tvchip_power_on(struct tvchip *chip)
{
	bool switched = chip->reset;

	for (unsigned int i = 0; i < TVCHIP_MAX_SUPPLIES; i++) {
		int ret;

		if (!chip->supplies[i])
			continue;

		ret = regulator_enable(chip->supplies[i]);
		if (ret) {
			tvchip_disable_supplies(chip, i);
			return ret;
		}
		switched = true;
	}

	if (chip->reset) {
		fsleep(chip->desc->reset_us);
		gpiod_set_value_cansleep(chip->reset, 0);
	}
	if (switched)
		fsleep(TVCHIP_STARTUP_US);

	chip->powered = true;

	return 0;
}

static void tvchip_power_off(struct tvchip *chip)
{
	if (!chip->powered)
		return;

	chip->powered = false;
	gpiod_set_value_cansleep(chip->reset, 1);
	tvchip_disable_supplies(chip, TVCHIP_MAX_SUPPLIES);
}

/* Powers the chip and writes every register. What fails here stays stale. */
static int tvchip_start(struct tvchip *chip)
{
	int ret;

	ret = tvchip_power_on(chip);
	if (ret)
		return ret;

	chip->stale = U32_MAX;

	/* Reading first clears a power-on flag, and then writes what is stale. */
	return chip->desc->read_status ? tvchip_read_status(chip) : tvchip_restore(chip);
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

/* May run after the chip's own module has gone, so it leaves &tvchip.desc alone. */
void tvchip_release(struct kref *ref)
{
	struct tvchip *chip = container_of(ref, struct tvchip, ref);

	v4l2_ctrl_handler_free(&chip->hdl);
	media_entity_cleanup(&chip->sd.entity);
	mutex_destroy(&chip->event_lock);
	mutex_destroy(&chip->node_lock);
	mutex_destroy(&chip->lock);
	kfree(chip->ctrls);
	kfree(chip);
}

/**
 * tvchip_get() - keep a chip's sub-device and controls in memory
 * @sd: a sub-device that is bound
 *
 * Once the driver is unbound, whatever needs the chip fails with -ENODEV.
 *
 * Return: the chip, for tvchip_put(), or NULL if @sd is not one or its module is leaving.
 */
struct tvchip *tvchip_get(struct v4l2_subdev *sd)
{
	struct tvchip *chip = to_tvchip(sd);

	if (!tvchip_owns(sd) || !try_module_get(chip->owner))
		return NULL;

	kref_get(&chip->ref);

	return chip;
}
EXPORT_SYMBOL_GPL(tvchip_get);

void tvchip_put(struct tvchip *chip)
{
	struct module *owner;

	if (!chip)
		return;

	owner = chip->owner;
	kref_put(&chip->ref, tvchip_release);
	module_put(owner);
}
EXPORT_SYMBOL_GPL(tvchip_put);

static void tvchip_drop(void *data)
{
	struct tvchip *chip = data;

	kref_put(&chip->ref, tvchip_release);
}

/**
 * devm_tvchip_alloc() - make a chip's state, sub-device and controls
 * @client: its I2C client
 * @desc: its kind
 *
 * Return: the chip, at the start of &tvchip_desc.size zeroed bytes, or an error pointer.
 */
struct tvchip *devm_tvchip_alloc(struct i2c_client *client, const struct tvchip_desc *desc)
{
	struct device *dev = &client->dev;
	struct tvchip *chip;
	int ret;

	if (!i2c_check_functionality(client->adapter, desc->i2c_funcs))
		return ERR_PTR(dev_err_probe(dev, -EOPNOTSUPP,
					     "the adapter cannot make this chip's transfers\n"));

	/* Not managed memory: an open node or a bridge may outlast the binding. */
	chip = kzalloc(max(desc->size, sizeof(*chip)), GFP_KERNEL);
	if (!chip)
		return ERR_PTR(-ENOMEM);

	kref_init(&chip->ref);
	mutex_init(&chip->lock);
	mutex_init(&chip->node_lock);
	mutex_init(&chip->event_lock);
	chip->client = client;
	chip->desc = desc;
	chip->owner = dev->driver->owner;
	chip->tvnorms = desc->tvnorms;
	if (desc->fixed)
		memcpy(chip->fixed, desc->fixed, desc->num_regs * sizeof(*desc->fixed));
	tvchip_poll_init(chip);

	ret = devm_add_action_or_reset(dev, tvchip_drop, chip);
	if (!ret)
		ret = tvchip_subdev_init(chip);
	if (!ret)
		ret = tvchip_ctrls_init(chip);

	return ret ? ERR_PTR(ret) : chip;
}
EXPORT_SYMBOL_GPL(devm_tvchip_alloc);

static int tvchip_get_resources(struct tvchip *chip)
{
	const struct tvchip_desc *desc = chip->desc;
	struct device *dev = &chip->client->dev;

	for (unsigned int i = 0; i < TVCHIP_MAX_SUPPLIES && desc->supplies[i]; i++) {
		struct regulator *supply = devm_regulator_get_optional(dev, desc->supplies[i]);

		if (!IS_ERR(supply))
			chip->supplies[i] = supply;
		else if (PTR_ERR(supply) != -ENODEV)
			return dev_err_probe(dev, PTR_ERR(supply), "cannot get the %s supply\n",
					     desc->supplies[i]);
	}

	if (!desc->reset_us)
		return 0;

	chip->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(chip->reset))
		return dev_err_probe(dev, PTR_ERR(chip->reset), "cannot get the reset GPIO\n");

	return 0;
}

static void tvchip_stop(void *data)
{
	struct tvchip *chip = data;

	mutex_lock(&chip->lock);
	chip->gone = true;
	tvchip_power_off(chip);
	mutex_unlock(&chip->lock);

	cancel_delayed_work_sync(&chip->poll);
}

static void tvchip_unregister(void *data)
{
	struct tvchip *chip = data;

	mutex_lock(&chip->node_lock);
	v4l2_async_unregister_subdev(&chip->sd);
	mutex_unlock(&chip->node_lock);
}

/**
 * devm_tvchip_register() - power a chip, write its registers and offer it to a bridge
 * @chip: the chip
 *
 * Return: 0 or an error, which has been logged.
 */
int devm_tvchip_register(struct tvchip *chip)
{
	struct device *dev = &chip->client->dev;
	int ret;

	/*
	 * A connector has no driver, so it keeps the link to this chip that the graph
	 * gave it. Linux 6.12 would have it wait for an asynchronous resume of the chip,
	 * which in turn waits for a bus that may come after the connector.
	 */
	device_disable_async_suspend(dev);

	ret = tvchip_get_resources(chip);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, tvchip_stop, chip);
	if (ret)
		return ret;

	mutex_lock(&chip->lock);
	chip->std = chip->desc->std ?: chip->tvnorms;
	ret = tvchip_update(chip) ?: tvchip_start(chip);
	/* The first status is not a change. */
	chip->signal_changed = false;
	mutex_unlock(&chip->lock);
	if (ret)
		return dev_err_probe(dev, ret, "cannot power the chip and write its registers\n");

	ret = tvchip_gpio_register(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the output pin\n");

	ret = v4l2_async_register_subdev(&chip->sd);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the sub-device\n");

	tvchip_poll_start(chip);

	return devm_add_action_or_reset(dev, tvchip_unregister, chip);
}
EXPORT_SYMBOL_GPL(devm_tvchip_register);

MODULE_DESCRIPTION("Helper for Toshiba analog video chip drivers");
MODULE_LICENSE("GPL");
