// SPDX-License-Identifier: GPL-2.0
/* The list of all models. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "parts.h"

const struct chip_model *const board_models[] = {
	&tc90a80_model,
	&tc90a11_model,
	&ta8880_model,
	&tc9083_model,
	&tc90a67_model,
	&denoiser_model,
	&yc_separator_model,
	&ys_switch_model,
};

const unsigned int board_num_models = ARRAY_SIZE(board_models);

const struct chip_model *board_find_model(const char *compatible)
{
	for (unsigned int i = 0; i < board_num_models; i++)
		if (!strcmp(board_models[i]->compatible, compatible))
			return board_models[i];
	return NULL;
}
