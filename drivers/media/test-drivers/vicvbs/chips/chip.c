// SPDX-License-Identifier: GPL-2.0
/* What all chip models do alike. */

#include <linux/string.h>

#include "chip.h"

/* Returns @chip to its power-on state, as a reset pulse or a supply glitch does. */
void chip_power_on(struct chip *chip)
{
	memset(chip->config.regs, 0, sizeof(chip->config.regs));
	chip->config.cleared = false;
	memset(chip->status, 0, sizeof(chip->status));
	memset(chip->bus, 0, sizeof(chip->bus));
	if (chip->model->reset)
		chip->model->reset(chip);
}

/* Makes a powered @chip with its pins at their defaults. */
void chip_init(struct chip *chip, const struct chip_model *model)
{
	memset(chip, 0, sizeof(*chip));
	chip->model = model;
	for (unsigned int i = 0; i < model->num_pins; i++)
		chip->config.pins[i] = model->pins[i].def;
	chip_power_on(chip);
}

bool stage_take_insert(struct stage *stage, const struct dsp_row *row, struct chip_insert *insert)
{
	const u8 *text = stage->overlay ? dsp_overlay_row(stage->overlay, row) : NULL;
	bool has_inset = stage->insert && stage->insert->model->overlay(stage->insert, row, insert);

	stage->raster = (struct chip_raster){ true, row->is_60hz, row->standard, row->locked };
	insert->has_overlay = text;
	if (!text)
		return has_inset;

	for (unsigned int x = 0; x < DSP_ROW_WIDTH; x++)
		insert->ys[x] = has_inset && x >= insert->left && x < insert->right;
	dsp_overlay_draw(stage->overlay, text, &insert->pixels, insert->ys);
	return true;
}

void chip_insert_show(struct dsp_row *row, const struct chip_insert *insert)
{
	if (insert->has_overlay)
		dsp_row_switch(row, &insert->pixels, insert->ys);
	else
		dsp_row_copy(row, &insert->pixels, insert->left, insert->right);
}
