// SPDX-License-Identifier: GPL-2.0
/* Looks for the chips on a bus. */
#include <stdlib.h>
#include <string.h>

#include "scan.h"
#include "util/util.h"

/* Sets @chip to what answers at the selected address, and returns how it does. */
static const char *ask(const struct i2cbus *bus, const struct chip **chip)
{
	int answers;

	if ((*chip)->num_status && i2cbus_answers_read(bus))
		return "answers a read";

	/* The other three cannot be read. Their address alone changes nothing in them. */
	if (*chip == &chips[TC90A67])
		*chip = &chips[TC9083];
	answers = (*chip)->num_status ? 0 : i2cbus_answers_address(bus);
	if (answers < 0)
		notice("cannot look for a %s: the adapter sends no address without data",
		       (*chip)->name);
	return answers > 0 ? "acknowledges its address" : NULL;
}

/* Returns 1 for a find. A report also names a driver that is none of ours. */
static int scan_address(struct scan *scan, const struct i2cbus *bus, unsigned int address,
			FILE *report)
{
	const struct chip *chip = chip_at(address);
	char *driver = i2cbus_driver(bus, address);
	const char *how;

	if (!driver && i2cbus_select(bus, address, false))
		return -1;
	how = driver ? "driver bound" : ask(bus, &chip);
	for (const struct chip *kind = chips; how && kind < chips + NUM_CHIPS; kind++)
		if (!strcmp(kind->name, driver ?: chip->name))
			scan->at[address] = kind;

	if (how && report)
		fprintf(report, "0x%02x  %-8s %s\n", address, driver ?: chip->name, how);
	free(driver);
	return report ? !!how : !!scan->at[address];
}

int scan_bus(struct scan *scan, const struct i2cbus *bus, FILE *report)
{
	int found = 0;

	*scan = (struct scan){};
	for (unsigned int address = 0; address < SCAN_ADDRESSES && found >= 0; address++) {
		int count = chip_at(address) ? scan_address(scan, bus, address, report) : 0;

		found = count < 0 ? -1 : found + count;
	}
	if (!found)
		return fail("none of the chips answers on i2c-%ld", bus->number);
	return found < 0 ? -1 : 0;
}
