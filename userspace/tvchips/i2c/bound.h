/* SPDX-License-Identifier: GPL-2.0 */
/* The fields of a chip whose driver is bound. */
#ifndef TVCHIPS_BOUND_H
#define TVCHIPS_BOUND_H

#include "i2cbus.h"

/*
 * Sets each "FIELD=VALUE" through the driver, or without any prints all registers.
 * @reset first gives the forced registers back to the controls. @bus need not be open.
 */
int bound_fields(const struct i2cbus *bus, const struct chip *chip, unsigned int address,
		 bool reset, char **assignments);

#endif
