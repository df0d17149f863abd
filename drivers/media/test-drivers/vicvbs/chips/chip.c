// SPDX-License-Identifier: GPL-2.0
/* What all chip models do alike. */

#include <linux/string.h>

#include "chip.h"

/* Returns @chip to its power-on state, as a reset pulse or a supply glitch does. */
void chip_power_on(struct chip *chip)
{
	memset(chip->config.regs, 0, sizeof(chip->config.regs));
	chip->config.cleared = false;
	memset(chip->status, 0, sizeof(chip->status));
	memset(chip->bus, 0, sizeof(chip->bus));
	if (chip->model->reset)
		chip->model->reset(chip);
}

/* Makes a powered @chip with its pins at their defaults. */
void chip_init(struct chip *chip, const struct chip_model *model)
{
	memset(chip, 0, sizeof(*chip));
	chip->model = model;
	for (unsigned int i = 0; i < model->num_pins; i++)
		chip->config.pins[i] = model->pins[i].def;
	chip_power_on(chip);
}
