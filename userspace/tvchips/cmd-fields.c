// SPDX-License-Identifier: GPL-2.0
/* tvchips fields: shows and sets register fields by name. */
#include <stdlib.h>

#include "commands.h"
#include "i2c/image.h"

int cmd_fields(int argc, char **argv)
{
	bool reset = false;
	const struct option_spec options[] = {
		{ "reset", 0, NULL, "forget what was written: the chip has been powered off",
		  .flag = &reset },
		{ }
	};
	const struct usage usage = {
		"CHIP | BUS CHIP[@ADDRESS] [FIELD=VALUE]...",
		"Lists a chip's fields. With a bus, shows or sets them on a chip without a driver.",
		1, -1, options,
	};
	char **operands = options_parse(&usage, argc, argv);
	unsigned int address;
	struct image image = { .chip = chip_parse(operands[1] ?: operands[0], &address) };
	struct i2cbus bus;
	int status;

	if (!image.chip)
		return EXIT_USAGE;
	if (!operands[1]) {
		chip_print_fields(image.chip);
		return 0;
	}

	status = i2cbus_open(&bus, operands[0]) ?: i2cbus_select(&bus, address, false) ?:
		 image_load(&image, bus.number, address, reset) ?:
		 (operands[2] ? image_set(&image, &bus, operands + 2) : image_print(&image));
	i2cbus_close(&bus);
	free(image.path);
	return status;
}
