/* SPDX-License-Identifier: GPL-2.0 */
/* The registers of a chip, as they were last written. */
#ifndef TVCHIPS_IMAGE_H
#define TVCHIPS_IMAGE_H

#include "i2cbus.h"

/**
 * struct image - what a chip is believed to hold
 * @chip:	its kind
 * @path:	the file that remembers it
 * @regs:	the registers
 * @known:	for each, whether it has been written or has a power-on value
 * @given:	for each, the bits that the command line sets
 */
struct image {
	const struct chip *chip;
	char *path;
	uint16_t regs[TVCHIP_MAX_REGS];
	bool known[TVCHIP_MAX_REGS];
	uint16_t given[TVCHIP_MAX_REGS];
};

/* Needs @image->chip, and sets the rest; @image->path is to be freed. @reset forgets all. */
int image_load(struct image *image, long bus, unsigned int address, bool reset);

/* Puts each "FIELD=VALUE" into &image.regs and &image.given, and writes nothing. */
int image_assign(struct image *image, char **assignments);

/* Whether that has set a field in the group of registers that starts with @first. */
bool image_group_is_given(const struct image *image, unsigned int first);

/* Writes each "FIELD=VALUE" to the selected chip, and remembers what it has taken. */
int image_set(struct image *kept, const struct i2cbus *bus, char **assignments);

int image_print(const struct image *image);

#endif
