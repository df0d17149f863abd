// SPDX-License-Identifier: GPL-2.0
/*
 * Helper for Toshiba's analog video chips: the attribute "registers", for "tvchips fields".
 *
 * Distributions build their kernels without the VIDIOC_DBG_* ioctls, and a chip has
 * no node for them while its board is incomplete. Documentation/chips/drivers.rst
 * gives the format.
 */

#include <linux/sysfs.h>

#include "tvchip-priv.h"

#ifdef CONFIG_SYSFS
static ssize_t registers_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct tvchip *chip = to_tvchip(dev_get_drvdata(dev));
	const struct tvchip_desc *desc = chip->desc;
	int len = 0;

	mutex_lock(&chip->lock);
	for (unsigned int i = 0; i < desc->num_regs - desc->num_hidden; i++)
		len += sysfs_emit_at(text, len, "%02x: %0*x%s\n", tvchip_address(chip, i),
				     desc->wide ? 4 : 2, tvchip_peek(chip, i),
				     chip->forced & BIT(i) ? " forced" : "");
	mutex_unlock(&chip->lock);

	return len;
}

static int tvchip_parse_poke(struct tvchip *chip, const char *text, struct tvchip_poke *poke)
{
	do {
		unsigned int address, value, mask;
		int len, ret;

		/* The widths keep a longer number from wrapping into a valid one. */
		if (sscanf(text, "%8x: %8x/%8x%n", &address, &value, &mask, &len) != 3 ||
		    mask > U16_MAX || (text[len] && text[len] != '\n'))
			return -EINVAL;

		ret = tvchip_poke_add(chip, poke, address, value, mask);
		if (ret)
			return ret;

		text = skip_spaces(text + len);
	} while (*text);

	return 0;
}

static ssize_t registers_store(struct device *dev, struct device_attribute *attr,
			       const char *text, size_t count)
{
	struct tvchip *chip = to_tvchip(dev_get_drvdata(dev));
	struct tvchip_poke poke = {};
	int ret;

	mutex_lock(&chip->lock);
	if (sysfs_streq(text, "reset")) {
		chip->forced = 0;
		ret = tvchip_update(chip);
	} else {
		ret = tvchip_parse_poke(chip, text, &poke) ?: tvchip_poke(chip, &poke);
	}
	mutex_unlock(&chip->lock);

	return ret ?: count;
}
static DEVICE_ATTR_RW(registers);

static void tvchip_sysfs_unregister(void *dev)
{
	device_remove_file(dev, &dev_attr_registers);
}

int tvchip_sysfs_register(struct tvchip *chip)
{
	struct device *dev = &chip->client->dev;

	return device_create_file(dev, &dev_attr_registers) ?:
	       devm_add_action_or_reset(dev, tvchip_sysfs_unregister, dev);
}
#endif
