// SPDX-License-Identifier: GPL-2.0
/* tvchips scan: finds the chips on an I2C bus. */
#include "commands.h"
#include "i2c/scan.h"

int cmd_scan(int argc, char **argv)
{
	static const struct usage usage = {
		"BUS", "Looks for the five chips at their addresses, and sends them no data.",
		1, 1, NULL,
	};
	struct i2cbus bus;
	int status;

	status = i2cbus_open(&bus, options_parse(&usage, argc, argv)[0]) ?: scan_bus(&bus);
	i2cbus_close(&bus);
	return status;
}
