// SPDX-License-Identifier: GPL-2.0
/* tvchips scan: finds the chips on an I2C bus. */
#include "commands.h"
#include "i2c/scan.h"

int cmd_scan(int argc, char **argv)
{
	bool as_dts = false;
	const struct option_spec options[] = {
		{ "dts", 0, NULL, "print a starting file for 'tvchips load'", .flag = &as_dts },
		{ }
	};
	const struct usage usage = {
		"BUS [OPTION]...",
		"Looks for the five chips at their addresses, and sends them no data.",
		1, 1, options,
	};
	struct i2cbus bus;
	struct scan scan;
	int status;

	status = i2cbus_open(&bus, options_parse(&usage, argc, argv)[0]) ?:
		 scan_bus(&scan, &bus, as_dts ? NULL : stdout) ?:
		 (as_dts ? scan_print_dts(&scan, &bus) : 0);
	i2cbus_close(&bus);
	return status;
}
