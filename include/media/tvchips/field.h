/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A register field as one integer constant, so that a chip's register map is
 * written once for its driver, its model and the command-line tool.
 */
#ifndef _MEDIA_TVCHIPS_FIELD_H
#define _MEDIA_TVCHIPS_FIELD_H

#include <linux/types.h>

/*
 * Bits @msb to @lsb of register @reg. Registers count from the chip's first,
 * whatever sub-address that has on the bus.
 */
#define TVCHIP_FIELD(reg, msb, lsb)	((reg) << 8 | (msb) << 4 | (lsb))

#define TVCHIP_MAX_REGS			32

static inline unsigned int tvchip_field_reg(unsigned int field)
{
	return field >> 8;
}

static inline unsigned int tvchip_field_shift(unsigned int field)
{
	return field & 15;
}

static inline unsigned int tvchip_field_width(unsigned int field)
{
	return (field >> 4 & 15) - tvchip_field_shift(field) + 1;
}

static inline unsigned int tvchip_field_mask(unsigned int field)
{
	return ((1U << tvchip_field_width(field)) - 1) << tvchip_field_shift(field);
}

static inline unsigned int tvchip_field_get(const __u16 *regs, unsigned int field)
{
	return (regs[tvchip_field_reg(field)] & tvchip_field_mask(field)) >>
	       tvchip_field_shift(field);
}

/* For a field that holds a two's complement number. */
static inline int tvchip_field_get_signed(const __u16 *regs, unsigned int field)
{
	int sign = 1 << (tvchip_field_width(field) - 1);

	return ((int)tvchip_field_get(regs, field) ^ sign) - sign;
}

static inline void tvchip_field_set(__u16 *regs, unsigned int field, unsigned int value)
{
	unsigned int mask = tvchip_field_mask(field);
	__u16 *reg = &regs[tvchip_field_reg(field)];

	*reg = (*reg & ~mask) | (value << tvchip_field_shift(field) & mask);
}

#endif
