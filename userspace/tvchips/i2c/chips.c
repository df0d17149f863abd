// SPDX-License-Identifier: GPL-2.0
/* The five chips as the bus sees them. Their fields come from the drivers' register maps. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "chips.h"
#include "fields.inc"
#include "util/util.h"

#define LIST(fields)	((const struct field[]){ fields { } })

const struct chip chips[NUM_CHIPS] = {
	[TC90A80] = {
		.name = "tc90a80", .addresses = { 0x5a },
		.num_regs = TC90A80_NUM_REGS, .reg_bytes = 1, .group = TC90A80_NUM_REGS,
		.fields = LIST(TC90A80_FIELDS),
		.power_on = (const uint16_t[]){ 0, 0, 0, 0 },
	},
	[TC90A11] = {
		.name = "tc90a11", .addresses = { 0x5f },
		.num_regs = TC90A11_NUM_REGS, .reg_bytes = 1, .group = 1,
		.first_sub = TC90A11_FIRST_REG, .sub_step = 1,
		.fields = LIST(TC90A11_FIELDS),
		.fixed_ones = TC90A11_FIXED_ONES,
	},
	[TA8880] = {
		.name = "ta8880", .addresses = { 0x44, 0x45 },
		.num_regs = TA8880_NUM_REGS, .reg_bytes = 1, .group = 1, .sub_step = 1,
		.fields = LIST(TA8880_FIELDS),
		.status = LIST(TA8880_STATUS), .num_status = 1,
		.power_on = (const uint16_t[]){ 0x40, 0x40, 0x40, 0x40, 0x20, 0x10, 0x40, 0x10,
						0x88, 0x00 },
	},
	[TC90A67] = {
		.name = "tc90a67", .addresses = { 0x17 },
		.num_regs = TC90A67_NUM_REGS, .reg_bytes = 2, .group = 1,
		.first_sub = TC90A67_FIRST_SUBADDRESS, .sub_step = 1,
		.fields = LIST(TC90A67_FIELDS),
		.status = LIST(TC90A67_STATUS), .num_status = TC90A67_NUM_STATUS,
		.fixed_ones = TC90A67_FIXED_ONES,
	},
	[TC9083] = {
		.name = "tc9083", .addresses = { 0x17 },
		.num_regs = TC9083_NUM_REGS, .reg_bytes = 1, .group = TC9083_GROUP,
		.first_sub = TC9083_SUB_MODE, .sub_step = TC9083_SUB_TRIM - TC9083_SUB_MODE,
		.fields = LIST(TC9083_FIELDS),
		.fixed_ones = { [1] = 0x02 },
		.power_on = (const uint16_t[]){ 0xc0, 0x02, 0x60, 0, 0, 0, 0x57, 0x98, 0xb2 },
	},
};

/* The codes of the two-bit fields that tell what a decoder does or has found. */
static const struct {
	enum chip_id chip;
	const char *field;
	const char *codes[4];
} meanings[] = {
	{ TA8880, "system", { "monochrome", "PAL", "NTSC", "SECAM" } },
	{ TA8880, "color_system", { "auto", "PAL", "NTSC", "SECAM" } },
	{ TA8880, "xtal", { NULL, "4.43", "3.58", "M/N" } },
	{ TA8880, "xtal_mode", { "auto", "4.43", "3.58", "M/N" } },
	{ TA8880, "mute", { "off", "RGB", "Y", "Y+C" } },
	{ TC90A67, "bcf", { "PAL-N", "PAL-M", "NTSC", "4.43" } },
	{ TC90A67, "fssel", { "PAL-N", "PAL-M", "NTSC", "4.43" } },
	{ TC90A80, "function", { "YCS", "NR" } },
};

static bool has_address(const struct chip *chip, unsigned int address)
{
	return address && (address == chip->addresses[0] || address == chip->addresses[1]);
}

const struct chip *chip_at(unsigned int address)
{
	for (const struct chip *chip = chips; chip < chips + NUM_CHIPS; chip++)
		if (has_address(chip, address))
			return chip;
	return NULL;
}

const struct chip *chip_parse(const char *text, unsigned int *address)
{
	const char *at = strchr(text, '@');
	char *end = NULL;

	for (const struct chip *chip = chips; chip < chips + NUM_CHIPS; chip++) {
		if (strncasecmp(text, chip->name, strlen(chip->name)))
			continue;
		*address = at ? strtoul(at + 1, &end, 16) : chip->addresses[0];
		if (has_address(chip, *address) && !(end && *end))
			return chip;
		fail("the %s has the 7-bit address %02x%s, not '%s'", chip->name,
		     chip->addresses[0], chip->addresses[1] ? " or the next" : "", at + 1);
		return NULL;
	}
	fail("'%s' is none of tc90a80, tc90a11, ta8880, tc9083 and tc90a67", text);
	return NULL;
}

unsigned int chip_sub_address(const struct chip *chip, unsigned int reg)
{
	return chip->first_sub + reg / chip->group * chip->sub_step;
}

size_t chip_encode(const struct chip *chip, const uint16_t *regs, unsigned int reg,
		   uint8_t message[CHIP_MAX_MESSAGE])
{
	size_t len = 0;

	if (chip->sub_step)
		message[len++] = chip_sub_address(chip, reg);
	regs += reg - reg % chip->group;
	for (unsigned int i = 0; i < chip->group; i++) {
		if (chip->reg_bytes == 2)
			message[len++] = regs[i] >> 8;
		message[len++] = regs[i];
	}
	return len;
}

bool chip_field_applies(const struct chip *chip, const struct field *field, const uint16_t *regs)
{
	if (chip != &chips[TC90A80] ||
	    tvchip_field_reg(field->bits) != tvchip_field_reg(TC90A80_YNR_MODE))
		return true;
	return !strncmp(field->name, "ynr", 3) ==
	       (tvchip_field_get(regs, TC90A80_FUNCTION) == TC90A80_FUNCTION_NR);
}

void chip_print_field(const struct chip *chip, const struct field *field, const uint16_t *regs)
{
	unsigned int value = tvchip_field_get(regs, field->bits);

	printf(" %s=%u", field->name, value);
	for (size_t i = 0; i < ARRAY_SIZE(meanings); i++)
		if (chip == &chips[meanings[i].chip] && !strcmp(field->name, meanings[i].field) &&
		    meanings[i].codes[value])
			printf(" (%s)", meanings[i].codes[value]);
}

/* Returns the bits that the fields cover. */
static unsigned int print_fields(const struct chip *chip, const struct field *field,
				 const uint16_t *regs, unsigned int reg)
{
	unsigned int covered = 0;

	for (; field->name; field++) {
		if (tvchip_field_reg(field->bits) != reg || !chip_field_applies(chip, field, regs))
			continue;
		covered |= tvchip_field_mask(field->bits);
		chip_print_field(chip, field, regs);
	}
	return covered;
}

void chip_print_register(const struct chip *chip, const uint16_t *regs, unsigned int reg)
{
	unsigned int wrong;

	if (!chip->sub_step)
		printf("  data%u:", reg + 1);
	else if (chip->group > 1)
		printf("  %02x/%u:", chip_sub_address(chip, reg), reg % chip->group + 1);
	else
		printf("  %02x:", chip_sub_address(chip, reg));

	wrong = (regs[reg] ^ chip->fixed_ones[reg]) & ~print_fields(chip, chip->fields, regs, reg);
	if (wrong)
		printf(" [fixed or test bits differ from the datasheet: %0*x]",
		       2 * chip->reg_bytes, wrong);
	putchar('\n');
}

void chip_print_status(const struct chip *chip, unsigned int index, uint16_t word)
{
	uint16_t words[TVCHIP_MAX_REGS] = {};

	words[index] = word;
	if (chip->num_status > 1)
		printf("  status %u:", index);
	else
		printf("  status:");
	print_fields(chip, chip->status, words, index);
	putchar('\n');
}

void chip_print_fields(const struct chip *chip)
{
	for (const struct field *field = chip->fields; field->name; field++) {
		unsigned int reg = tvchip_field_reg(field->bits);

		printf("%-20s 0..%-5u", field->name, (1 << tvchip_field_width(field->bits)) - 1);
		if (chip->sub_step)
			printf(" sub-address %02x,", chip_sub_address(chip, reg));
		if (chip->group > 1)
			printf(" byte %u,", reg % chip->group + 1);
		printf(" mask %0*x\n", 2 * chip->reg_bytes, tvchip_field_mask(field->bits));
	}
}
