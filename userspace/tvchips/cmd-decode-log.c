// SPDX-License-Identifier: GPL-2.0
/* tvchips decode-log: names the fields in a log of an I2C bus. */
#include "commands.h"
#include "i2c/explain.h"
#include "util/util.h"

int cmd_decode_log(int argc, char **argv)
{
	const char *pip_name = NULL, *addresses = NULL;
	const struct option_spec options[] = {
		{ "addresses", 0, "7|8", "bits in the log's addresses (default: from the log)",
		  .text = &addresses },
		{ "pip", 0, "CHIP", "tc9083 or tc90a67, which share an address (default: likewise)",
		  .text = &pip_name },
		{ }
	};
	const struct usage usage = {
		"[FILE] [OPTION]...",
		"Names the fields in kernel i2c tracepoints, sigrok's I2C output, or plain hex.",
		0, 1, options,
	};
	const char *path = options_parse(&usage, argc, argv)[0] ?: "-";
	unsigned int address = chips[TC9083].addresses[0];
	const struct chip *pip = pip_name ? chip_parse(pip_name, &address) : NULL;
	struct i2clog log = {};
	struct text text;
	long bits = 0;
	int status;

	if ((pip_name && !pip) ||
	    (addresses && parse_integer("--addresses", addresses, 7, 8, &bits)))
		return EXIT_USAGE;
	if (address != chips[TC9083].addresses[0]) {
		fail("--pip must be tc9083 or tc90a67");
		return EXIT_USAGE;
	}
	status = text_open(&text, path) ?: i2clog_parse(&log, &text, bits);
	if (!status)
		explain_log(&log, pip);
	i2clog_free(&log);
	text_close(&text);
	return status;
}
