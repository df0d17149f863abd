// SPDX-License-Identifier: GPL-2.0
/* Looks for the chips on a bus. */
#include <stdio.h>
#include <stdlib.h>

#include "scan.h"
#include "util/util.h"

/* Returns the number of chips found. */
static int scan_address(const struct i2cbus *bus, unsigned int address)
{
	const struct chip *chip = chip_at(address);
	char *driver = i2cbus_driver(bus, address);
	int answers;

	if (driver) {
		printf("0x%02x  %-8s driver bound\n", address, driver);
		free(driver);
		return 1;
	}
	if (i2cbus_select(bus, address, false))
		return -1;
	if (chip->num_status && i2cbus_answers_read(bus)) {
		printf("0x%02x  %-8s answers a read\n", address, chip->name);
		return 1;
	}

	/* The other three cannot be read. Their address alone changes nothing in them. */
	if (chip == &chips[TC90A67])
		chip = &chips[TC9083];
	answers = chip->num_status ? 0 : i2cbus_answers_address(bus);
	if (answers < 0)
		notice("cannot look for a %s: the adapter sends no address without data",
		       chip->name);
	else if (answers)
		printf("0x%02x  %-8s acknowledges its address\n", address, chip->name);
	return answers > 0;
}

int scan_bus(const struct i2cbus *bus)
{
	int found = 0;

	for (unsigned int address = 0; address < 0x80 && found >= 0; address++) {
		int count = chip_at(address) ? scan_address(bus, address) : 0;

		found = count < 0 ? -1 : found + count;
	}
	if (!found)
		return fail("none of the chips answers on i2c-%ld", bus->number);
	return found < 0 ? -1 : 0;
}
