// SPDX-License-Identifier: GPL-2.0
/* Any messages, at any times, into every chip model. */
#include <string.h>

#include "board/parts.h"
#include "fuzz.h"

static void check_bounds(const struct chip *chip, const struct chip *before)
{
	const struct chip_model *model = before->model;

	fuzz_require(chip->model == model, "a chip keeps its model");
	fuzz_require(!memcmp(chip->config.pins, before->config.pins, sizeof(chip->config.pins)),
		     "messages leave the pins alone");
	for (unsigned int i = model->num_regs; i < TVCHIP_MAX_REGS; i++)
		fuzz_require(!chip->config.regs[i], "messages reach only the chip's registers");
	if (chip->violation)
		fuzz_require(strlen(chip->violation), "a violation has a text");
}

/* The message has an allocation of its own, so that one byte too far is caught. */
static void transfer(struct chip *chip, struct fuzz_input *in, bool read)
{
	unsigned int length = fuzz_take(in, 1);
	u8 *message = malloc(length);
	struct chip before = *chip;

	chip->violation = NULL;
	if (read && chip->model->read) {
		chip->model->read(chip, message, length);
		fuzz_require(!memcmp(&chip->config, &before.config, sizeof(chip->config)),
			     "a read changes no register");
	} else if (!read) {
		for (unsigned int i = 0; i < length; i++)
			message[i] = fuzz_take(in, 1);
		chip->model->write(chip, message, length);
	}
	check_bounds(chip, &before);
	free(message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fuzz_input in = { data, size };
	const struct chip_model *model = board_models[fuzz_take(&in, 1) % board_num_models];
	struct chip chip;

	if (!model || !model->write)
		return 0;

	chip_init(&chip, model);
	while (in.left) {
		unsigned int action = fuzz_take(&in, 1) % 8;

		if (action == 0)
			chip_power_on(&chip);
		else if (action == 1)
			chip.now_us += fuzz_take(&in, 4);
		else if (action == 2)
			chip.status[fuzz_take(&in, 1) % CHIP_MAX_STATUS] = fuzz_take(&in, 2);
		else
			transfer(&chip, &in, action == 3);
	}
	return 0;
}
