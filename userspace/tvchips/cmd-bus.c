// SPDX-License-Identifier: GPL-2.0
/* The commands that only look: scan, status and decode-log. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board/board.h"
#include "commands.h"
#include "i2c/explain.h"
#include "i2c/i2cbus.h"
#include "util/options.h"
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

int cmd_scan(int argc, char **argv)
{
	static const struct usage usage = {
		"BUS", "Looks for the five chips at their addresses, and sends them no data.",
		1, 1, NULL,
	};
	struct i2cbus bus;
	int found = i2cbus_open(&bus, options_parse(&usage, argc, argv)[0]);

	for (unsigned int address = 0; address < 0x80 && found >= 0; address++) {
		int count = chip_at(address) ? scan_address(&bus, address) : 0;

		found = count < 0 ? -1 : found + count;
	}
	i2cbus_close(&bus);
	if (!found)
		return fail("none of the chips answers on i2c-%ld", bus.number);
	return found < 0 ? -1 : 0;
}

static int chip_status(const char *bus_name, const char *chip_name, bool force)
{
	unsigned int address;
	const struct chip *chip = chip_parse(chip_name, &address);
	struct i2cbus bus;
	int status;

	if (!chip)
		return EXIT_USAGE;
	if (!chip->num_status)
		return fail("the %s has no status: it can only be written", chip->name);
	status = i2cbus_open(&bus, bus_name) ?: i2cbus_select(&bus, address, force);
	for (unsigned int i = 0; !status && i < chip->num_status; i++) {
		int word = i2cbus_read_status(&bus, chip, i);

		if (word < 0)
			status = -1;
		else
			chip_print_status(chip, i, word);
	}
	i2cbus_close(&bus);
	return status;
}

static int board_status(const char *name)
{
	struct board board;

	if (board_get(&board, name))
		return -1;
	for (const struct node *node = board.nodes; node < board.nodes + board.num_nodes; node++) {
		struct v4l2_input input = {};
		v4l2_std_id std;
		int fd = node_open(node);

		if (fd < 0)
			return -1;
		xioctl(fd, VIDIOC_ENUMINPUT, &input);
		if (!xioctl(fd, VIDIOC_QUERYSTD, &std))
			printf("%-12s %s\n", node->label,
			       input.status & V4L2_IN_ST_NO_SIGNAL ? "no signal" : std_name(std));
		close(fd);
	}
	return 0;
}

int cmd_status(int argc, char **argv)
{
	const char *board = NULL;
	bool force = false;
	const struct option_spec options[] = {
		{ "board", 'b', "BOARD", "the board whose drivers to ask", .text = &board },
		{ "force", 0, NULL, "read a chip that has a driver", .flag = &force },
		{ }
	};
	const struct usage usage = {
		"[BUS CHIP[@ADDRESS]]",
		"Reads a chip's status over i2c-dev. Without operands, asks a board's drivers.",
		0, 2, options,
	};
	char **operands = options_parse(&usage, argc, argv);

	if (!operands[0])
		return board_status(board);
	if (!operands[1] || board) {
		fail("status takes BUS and CHIP, or else --board");
		return EXIT_USAGE;
	}
	return chip_status(operands[0], operands[1], force);
}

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
