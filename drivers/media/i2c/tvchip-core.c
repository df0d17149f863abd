// SPDX-License-Identifier: GPL-2.0
/* Helper for Toshiba's analog video chips: the register image, and a chip's lifetime. */

#include <linux/module.h>
#include <linux/slab.h>
#include <media/v4l2-async.h>

#include "tvchip-priv.h"

/* Chips whose drivers have gone, and whose nodes may still be open */
static LIST_HEAD(tvchip_unbound);
static DEFINE_MUTEX(tvchip_unbound_lock);

int tvchip_write_byte(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	return i2c_smbus_write_byte_data(chip->client, first, regs[first]);
}
EXPORT_SYMBOL_GPL(tvchip_write_byte);

static bool tvchip_message_differs(struct tvchip *chip, const u16 *a, const u16 *b,
				   unsigned int first)
{
	return memcmp(&a[first], &b[first], tvchip_group(chip) * sizeof(*a));
}

/* Sends the message that starts with register @first. */
static int tvchip_write_message(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	int ret;

	ret = chip->desc->write(chip, regs, first);
	if (ret) {
		/* The chip may have taken a part of the message. */
		chip->stale |= BIT(first);
		return ret;
	}

	memcpy(&chip->held[first], &regs[first], tvchip_group(chip) * sizeof(*regs));
	chip->stale &= ~BIT(first);

	return 0;
}

/* The same, unless the chip is known to hold the message. */
static int tvchip_send_message(struct tvchip *chip, const u16 *regs, unsigned int first)
{
	if (!(chip->stale & BIT(first)) && !tvchip_message_differs(chip, regs, chip->held, first))
		return 0;

	return tvchip_write_message(chip, regs, first);
}

static unsigned int tvchip_message_of(struct tvchip *chip, unsigned int field)
{
	return rounddown(tvchip_field_reg(field), tvchip_group(chip));
}

u32 tvchip_message_bit(struct tvchip *chip, unsigned int field)
{
	return BIT(tvchip_message_of(chip, field));
}

static bool tvchip_holds(struct tvchip *chip, unsigned int field, unsigned int value)
{
	return !(chip->stale & tvchip_message_bit(chip, field)) &&
	       tvchip_field_get(chip->held, field) == value;
}

/* Clears &tvchip_desc.interlock ahead of a change of its key. */
static int tvchip_open_interlock(struct tvchip *chip, const u16 *regs)
{
	unsigned int field = chip->desc->interlock, key = chip->desc->interlock_key;
	u16 open[TVCHIP_MAX_REGS];

	if (!field || tvchip_holds(chip, field, 0) ||
	    tvchip_holds(chip, key, tvchip_field_get(regs, key)))
		return 0;

	memcpy(open, regs, sizeof(open));
	tvchip_field_set(open, field, 0);

	return tvchip_send_message(chip, open, tvchip_message_of(chip, field));
}

/* The forced registers that stay so with @image: those in which it equals the last. */
static u32 tvchip_still_forced(struct tvchip *chip, const u16 *image)
{
	u32 forced = chip->forced;

	for (unsigned int i = 0; i < chip->desc->num_regs; i++)
		if (image[i] != chip->regs[i])
			forced &= ~BIT(i);

	return forced;
}

/* Gives in @regs what the chip is to hold for @image. */
static void tvchip_apply_forced(struct tvchip *chip, const u16 *image, u16 *regs)
{
	u32 forced = tvchip_still_forced(chip, image);

	for (unsigned int i = 0; i < TVCHIP_MAX_REGS; i++)
		regs[i] = forced & BIT(i) ? chip->forced_regs[i] : image[i];
}

static int tvchip_send(struct tvchip *chip, const u16 *image)
{
	u16 regs[TVCHIP_MAX_REGS];
	int ret;

	tvchip_apply_forced(chip, image, regs);
	ret = tvchip_open_interlock(chip, regs);
	for (unsigned int i = 0; !ret && i < chip->desc->num_regs; i += tvchip_group(chip))
		ret = tvchip_send_message(chip, regs, i);

	return ret;
}

/* Sends again what the chip may not hold of the last image. */
int tvchip_restore(struct tvchip *chip)
{
	return tvchip_send(chip, chip->regs);
}

/*
 * Sends @messages of the last image, although the chip should hold them. The
 * interlock stays closed, since opening it would show in the picture.
 */
int tvchip_resend(struct tvchip *chip, u32 messages)
{
	u16 regs[TVCHIP_MAX_REGS];
	int ret;

	if (chip->gone)
		return -ENODEV;
	if (!chip->powered)
		return 0;

	/* tvchip_restore() sends those that differ. */
	tvchip_apply_forced(chip, chip->regs, regs);
	for (unsigned int i = 0; i < chip->desc->num_regs; i += tvchip_group(chip))
		if (tvchip_message_differs(chip, regs, chip->held, i))
			messages &= ~BIT(i);

	ret = tvchip_restore(chip);
	for (unsigned int i = 0; !ret && i < chip->desc->num_regs; i += tvchip_group(chip))
		if (messages & BIT(i))
			ret = tvchip_write_message(chip, regs, i);

	return ret;
}

/* The same for a user's request, which also takes back the forced registers in @messages. */
int tvchip_reassert(struct tvchip *chip, u32 messages)
{
	for (unsigned int i = 0; i < chip->desc->num_regs; i++)
		if (messages & BIT(rounddown(i, tvchip_group(chip))))
			chip->forced &= ~BIT(i);

	return tvchip_resend(chip, messages);
}

static int tvchip_compose(struct tvchip *chip, u16 *regs)
{
	const struct tvchip_desc *desc = chip->desc;

	memcpy(regs, chip->fixed, sizeof(chip->fixed));
	tvchip_ctrls_compose(chip, regs);
	if (desc->gpio_name)
		tvchip_field_set(regs, desc->gpio_field, chip->gpio_level);

	return desc->derive ? desc->derive(chip, regs) : 0;
}

/* The messages that tvchip_update() would change now. A trial value shows what depends on it. */
u32 tvchip_changed_messages(struct tvchip *chip)
{
	u16 regs[TVCHIP_MAX_REGS];
	u32 messages = 0;

	if (tvchip_compose(chip, regs))
		return 0;

	for (unsigned int i = 0; i < chip->desc->num_regs; i += tvchip_group(chip))
		if (tvchip_message_differs(chip, regs, chip->regs, i))
			messages |= BIT(i);

	return messages;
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
	int ret;

	lockdep_assert_held(&chip->lock);

	if (chip->gone)
		return -ENODEV;

	ret = tvchip_compose(chip, regs);
	if (ret)
		return ret;

	/* Without power the image waits for tvchip_start(). */
	ret = chip->powered ? tvchip_send(chip, regs) : 0;
	if (ret) {
		if (memcmp(chip->held, chip->regs, desc->num_regs * sizeof(*regs)))
			tvchip_restore(chip);
		return ret;
	}

	chip->forced = tvchip_still_forced(chip, regs);
	memcpy(chip->regs, regs, sizeof(regs));
	tvchip_ctrls_activate(chip);
	tvchip_update_state(chip, v4l2_subdev_get_locked_active_state(&chip->sd));

	return 0;
}
EXPORT_SYMBOL_GPL(tvchip_update);

/* May run after the chip's own module has gone, so it leaves &tvchip.desc alone. */
static void tvchip_free(struct tvchip *chip)
{
	v4l2_subdev_cleanup(&chip->sd);
	v4l2_ctrl_handler_free(&chip->hdl);
	media_entity_cleanup(&chip->sd.entity);
	mutex_destroy(&chip->event_lock);
	mutex_destroy(&chip->lock);
	lockdep_unregister_key(&chip->lock_key);
	kfree(chip->ctrls);
	kfree(chip);
}

/*
 * A node needs its chip until the last close. The sub-device's release operation
 * comes too early to free it, as the core clears &v4l2_subdev.devnode afterwards.
 * So an unbound chip waits in a list until that is seen to have happened.
 */
static void tvchip_free_unbound(void)
{
	struct tvchip *chip, *next;

	mutex_lock(&tvchip_unbound_lock);
	list_for_each_entry_safe(chip, next, &tvchip_unbound, unbound) {
		if (READ_ONCE(chip->sd.devnode))
			continue;

		list_del(&chip->unbound);
		tvchip_free(chip);
	}
	mutex_unlock(&tvchip_unbound_lock);
}

static void tvchip_drop(void *data)
{
	struct tvchip *chip = data;

	mutex_lock(&tvchip_unbound_lock);
	list_add(&chip->unbound, &tvchip_unbound);
	mutex_unlock(&tvchip_unbound_lock);

	tvchip_free_unbound();
}

/**
 * devm_tvchip_alloc() - make a chip's sub-device and controls, and get its resources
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

	/* Not managed memory: an open node may outlast the binding. */
	chip = kzalloc(max(desc->size, sizeof(*chip)), GFP_KERNEL);
	if (!chip)
		return ERR_PTR(-ENOMEM);

	/* A chip takes the locks of those that feed it while it holds its own. */
	lockdep_register_key(&chip->lock_key);
	mutex_init(&chip->lock);
	lockdep_set_class(&chip->lock, &chip->lock_key);
	mutex_init(&chip->event_lock);
#ifndef TVCHIPS_IN_TREE
	mutex_init(&chip->node_events_lock);
#endif
	chip->client = client;
	chip->desc = desc;
	chip->tvnorms = desc->tvnorms;
	if (desc->fixed)
		memcpy(chip->fixed, desc->fixed, desc->num_regs * sizeof(*desc->fixed));
	tvchip_poll_init(chip);

	ret = devm_add_action_or_reset(dev, tvchip_drop, chip);
	if (!ret)
		ret = tvchip_ctrls_init(chip);
	if (!ret)
		ret = tvchip_subdev_init(chip);
	if (!ret)
		ret = tvchip_power_init(chip);

	return ret ? ERR_PTR(ret) : chip;
}
EXPORT_SYMBOL_GPL(devm_tvchip_alloc);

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

#ifndef TVCHIPS_IN_TREE
	mutex_lock(&tvchip_nodes_lock);
#endif
	tvchip_chain_unregister(chip);
	v4l2_async_unregister_subdev(&chip->sd);
#ifndef TVCHIPS_IN_TREE
	mutex_unlock(&tvchip_nodes_lock);
#endif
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

	ret = devm_add_action_or_reset(dev, tvchip_stop, chip);
	if (ret)
		return ret;

	mutex_lock(&chip->lock);
	chip->std = chip->desc->std ?: chip->tvnorms;
	chip->is_50hz = tvchip_std_is_50hz(chip->std);
	ret = tvchip_update(chip) ?: tvchip_start(chip);
	/* The first status is not a change. */
	chip->signal_changed = false;
	mutex_unlock(&chip->lock);
	if (ret)
		return dev_err_probe(dev, ret, "cannot power the chip and write its registers\n");

	ret = tvchip_gpio_register(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the output pin\n");

	ret = tvchip_irq_register(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the interrupt\n");

#ifndef TVCHIPS_IN_TREE
	ret = tvchip_sysfs_register(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the registers to sysfs\n");

#endif
	ret = tvchip_chain_register(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot wait for what feeds the chip\n");

	/* The bridge is to hold the chip's own module, and not this one. */
	ret = __v4l2_async_register_subdev(&chip->sd, dev->driver->owner);
	if (ret) {
		tvchip_chain_unregister(chip);
		return dev_err_probe(dev, ret, "cannot register the sub-device\n");
	}

	if (chip->desc->read_status)
		tvchip_poll_soon(chip);

	return devm_add_action_or_reset(dev, tvchip_unregister, chip);
}
EXPORT_SYMBOL_GPL(devm_tvchip_register);

/* An open node holds the module, so this frees all that is left. */
static void __exit tvchip_exit(void)
{
	tvchip_free_unbound();
}
module_exit(tvchip_exit);

MODULE_DESCRIPTION("Helper for Toshiba analog video chip drivers");
MODULE_LICENSE("GPL");
