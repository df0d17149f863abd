// SPDX-License-Identifier: GPL-2.0
/* tvchips status: reads a decoder's status, from the chip or through its driver. */
#include "board/board.h"
#include "commands.h"
#include "i2c/i2cbus.h"
#include "util/util.h"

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

	return board_get(&board, name) ?: board_print_status(&board);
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
