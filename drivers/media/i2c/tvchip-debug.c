// SPDX-License-Identifier: GPL-2.0
/*
 * Helper for Toshiba's analog video chips: direct access to registers, for debugging.
 *
 * A register's address is its message's sub-address plus its place in the message.
 */

#include "tvchip-priv.h"

unsigned int tvchip_address(struct tvchip *chip, unsigned int reg)
{
	const struct tvchip_desc *desc = chip->desc;
	unsigned int group = tvchip_group(chip);

	return desc->first_address + reg / group * (desc->address_step ?: group) + reg % group;
}

static u16 tvchip_max_value(struct tvchip *chip)
{
	return chip->desc->wide ? U16_MAX : U8_MAX;
}

/* What was last sent to a register. An image may have more bits, which never reach the bus. */
u16 tvchip_peek(struct tvchip *chip, unsigned int reg)
{
	lockdep_assert_held(&chip->lock);

	return chip->held[reg] & tvchip_max_value(chip);
}

/* Returns the index in the image of the register at @address, or -EINVAL. */
static int tvchip_find_register(struct tvchip *chip, u64 address)
{
	for (unsigned int i = 0; i < chip->desc->num_regs - chip->desc->num_hidden; i++)
		if (tvchip_address(chip, i) == address)
			return i;

	return -EINVAL;
}

/* Adds to @poke that the bits in @mask at @address become those of @value. */
int tvchip_poke_add(struct tvchip *chip, struct tvchip_poke *poke, u64 address, u64 value,
		    u16 mask)
{
	int reg = tvchip_find_register(chip, address);

	if (reg < 0)
		return reg;
	if (value > tvchip_max_value(chip))
		return -ERANGE;

	poke->mask[reg] |= mask;
	poke->value[reg] = (poke->value[reg] & ~mask) | (value & mask);

	return 0;
}

/**
 * tvchip_poke() - force registers, and send their messages
 * @chip: the chip, locked
 * @poke: the bits to set. The others keep the values that the chip is meant to hold.
 *
 * Return: 0 or an error, after which the messages that had gone out are undone as
 * by tvchip_update().
 */
int tvchip_poke(struct tvchip *chip, const struct tvchip_poke *poke)
{
	u32 forced = chip->forced, messages = 0;
	u16 before[TVCHIP_MAX_REGS];
	int ret;

	ret = tvchip_check_reachable(chip);
	if (ret)
		return ret;

	memcpy(before, chip->forced_regs, sizeof(before));
	for (unsigned int i = 0; i < chip->desc->num_regs; i++) {
		u16 old = forced & BIT(i) ? before[i] : chip->regs[i];

		if (!poke->mask[i])
			continue;

		chip->forced_regs[i] = (old & ~poke->mask[i]) | poke->value[i];
		chip->forced |= BIT(i);
		messages |= BIT(rounddown(i, tvchip_group(chip)));
	}

	ret = tvchip_resend(chip, messages);
	if (ret) {
		chip->forced = forced;
		memcpy(chip->forced_regs, before, sizeof(before));
		tvchip_restore(chip);
	}

	return ret;
}

#ifdef CONFIG_VIDEO_ADV_DEBUG
int tvchip_g_register(struct v4l2_subdev *sd, struct v4l2_dbg_register *reg)
{
	struct tvchip *chip = to_tvchip(sd);
	int index = tvchip_find_register(chip, reg->reg);

	if (index < 0)
		return index;

	mutex_lock(&chip->lock);
	if (!chip->warned)
		v4l2_info(sd, "registers cannot be read back: showing what was last written\n");
	chip->warned = true;
	reg->val = tvchip_peek(chip, index);
	mutex_unlock(&chip->lock);

	/*
	 * v4l2-dbg takes the size as the step to the next register's address, and would
	 * skip every other 16-bit register. It prints all of a wider value.
	 */
	reg->size = 1;

	return 0;
}

int tvchip_s_register(struct v4l2_subdev *sd, const struct v4l2_dbg_register *reg)
{
	struct tvchip *chip = to_tvchip(sd);
	struct tvchip_poke poke = {};
	int ret;

	ret = tvchip_poke_add(chip, &poke, reg->reg, reg->val, U16_MAX);
	if (ret)
		return ret;

	mutex_lock(&chip->lock);
	ret = tvchip_poke(chip, &poke);
	mutex_unlock(&chip->lock);

	return ret;
}
#endif
