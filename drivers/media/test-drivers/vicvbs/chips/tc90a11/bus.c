// SPDX-License-Identifier: GPL-2.0
/* The TC90A11's side of the I2C bus. It cannot be read. */

#include "tc90a11.h"

/* The bits of each register that belong to a field, or to a test mode that the datasheet offers */
static const u8 field_bits[TC90A11_NUM_REGS] = {
	0xff, 0xff, 0xfc, 0xfc, 0xfc, 0xff, 0xfd, 0x01,
	0xfe, 0x3f, 0xff, 0x02, 0x03, 0x40, 0x48, 0xe2,
	0x3e, 0xfc, 0xfe, 0xfc, 0xf3, 0x06, 0xee,
};

static const u8 fixed_ones[TC90A11_NUM_REGS] = TC90A11_FIXED_ONES;

static bool exceeds(const struct chip *chip, unsigned int reg, unsigned int field,
		    unsigned int highest)
{
	return reg == tvchip_field_reg(field) &&
	       tvchip_field_get(chip->config.regs, field) > highest;
}

static bool has_wrong_delay(const struct chip *chip, unsigned int reg)
{
	const u16 *regs = chip->config.regs;
	bool c_mode = tvchip_field_get(regs, TC90A11_C_DELAY_MODE);

	return (reg == tvchip_field_reg(TC90A11_C_DELAY_MODE) ||
		reg == tvchip_field_reg(TC90A11_DELAYS)) &&
	       tvchip_field_get(regs, c_mode ? TC90A11_Y_DELAY : TC90A11_C_DELAY);
}

static void write_register(struct chip *chip, unsigned int sub_address, u8 value)
{
	unsigned int reg = sub_address - TC90A11_FIRST_REG;

	if (reg >= TC90A11_NUM_REGS) {
		chip->violation = "sub-address outside 0x40..0x5d";
		return;
	}

	chip->config.regs[reg] = value;
	if ((value ^ fixed_ones[reg]) & ~field_bits[reg])
		chip->violation = "a fixed or test bit has the wrong value";
	else if (exceeds(chip, reg, TC90A11_YNR_K, TC90A11_K_MAX) ||
		 exceeds(chip, reg, TC90A11_CNR_K, TC90A11_K_MAX))
		chip->violation = "K has only 14 steps";
	else if (exceeds(chip, reg, TC90A11_YNR_Y_SLOPE, TC90A11_SLOPE_GENTLE) ||
		 exceeds(chip, reg, TC90A11_CNR_Y_SLOPE, TC90A11_SLOPE_GENTLE) ||
		 exceeds(chip, reg, TC90A11_CNR_C_SLOPE, TC90A11_SLOPE_GENTLE))
		chip->violation = "a slope has only 3 steps";
	else if (exceeds(chip, reg, TC90A11_Y_DELAY, 0) && exceeds(chip, reg, TC90A11_C_DELAY, 0))
		chip->violation = "Y and C are both delayed";
	else if (has_wrong_delay(chip, reg))
		chip->violation = "a delay is set that the delay mode does not select";
	else if (reg == tvchip_field_reg(TC90A11_CLOCK_FSC) && !tc90a11_carriers(&chip->config))
		chip->violation = "the selected clock source is not fitted";
}

/* The data pin only receives. */
bool tc90a11_cannot_ack(const struct chip *chip)
{
	return chip->config.pins[TC90A11_PIN_NO_ACK];
}

bool tc90a11_write(struct chip *chip, const u8 *bytes, unsigned int len)
{
	if (!len)
		return true;

	if (bytes[0] & TC90A11_AUTO_INCREMENT) {
		for (unsigned int i = 1; i < len; i++)
			write_register(chip, bytes[0] - TC90A11_AUTO_INCREMENT + i - 1, bytes[i]);
		if (len > 1)
			return true;
	} else {
		for (unsigned int i = 1; i < len; i += 2)
			write_register(chip, bytes[i - 1], bytes[i]);
	}
	if (len % 2)
		chip->violation = "a sub-address without data";
	return true;
}
