// SPDX-License-Identifier: GPL-2.0
/* tvchips fields: shows and sets register fields by name. */
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "i2c/bound.h"
#include "i2c/image.h"
#include "util/util.h"

static int without_driver(const char *bus_name, const struct chip *chip, unsigned int address,
			  bool reset, char **assignments)
{
	struct image image = { .chip = chip };
	struct i2cbus bus;
	int status;

	status = i2cbus_open(&bus, bus_name) ?: i2cbus_select(&bus, address, false) ?:
		 image_load(&image, bus.number, address, reset) ?:
		 (*assignments ? image_set(&image, &bus, assignments) : image_print(&image));
	i2cbus_close(&bus);
	free(image.path);
	return status;
}

int cmd_fields(int argc, char **argv)
{
	bool reset = false;
	const struct option_spec options[] = {
		{ "reset", 0, NULL, "forget what this command wrote; a driver sends its own values",
		  .flag = &reset },
		{ }
	};
	const struct usage usage = {
		"CHIP | BUS CHIP[@ADDRESS] [FIELD=VALUE]...",
		"Lists a chip's fields. With a bus, shows what was last written, or sets them.",
		1, -1, options,
	};
	char **operands = options_parse(&usage, argc, argv);
	unsigned int address;
	const struct chip *chip = chip_parse(operands[1] ?: operands[0], &address);
	struct i2cbus bus;
	char *driver;
	int status;

	if (!chip)
		return EXIT_USAGE;
	if (!operands[1]) {
		chip_print_fields(chip);
		return 0;
	}
	if (i2cbus_find(&bus, operands[0]))
		return -1;

	driver = i2cbus_driver(&bus, address);
	if (!driver)
		status = without_driver(operands[0], chip, address, reset, operands + 2);
	else if (strcmp(driver, chip->name))
		status = fail("the driver at %02x on i2c-%ld is %s, not %s", address, bus.number,
			      driver, chip->name);
	else
		status = bound_fields(&bus, chip, address, reset, operands + 2);
	free(driver);
	return status;
}
