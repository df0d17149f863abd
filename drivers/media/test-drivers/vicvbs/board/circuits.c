// SPDX-License-Identifier: GPL-2.0
/* Joins chips to the circuits beside them. */

#include "circuits.h"

/* The &dsp_place.line after the last equalising pulse */
#define EQUALISED_60HZ		6
#define EQUALISED_50HZ		5

const struct board_circuits *board_circuits_of(const struct chip_model *model)
{
	static const struct board_circuits *const all[] = { &comb_circuits, &dnr_circuits };

	for (unsigned int i = 0; i < ARRAY_SIZE(all); i++)
		if (all[i]->chip == model)
			return all[i];
	return NULL;
}

const struct chip_pin *board_pin(const struct chip_model *model, unsigned int index)
{
	const struct board_circuits *circuits = board_circuits_of(model);

	if (index < model->num_pins)
		return &model->pins[index];
	index -= model->num_pins;
	return circuits && index < circuits->num_pins ? &circuits->pins[index] : NULL;
}

void board_chip_init(struct chip *chip, const struct chip_model *model)
{
	chip_init(chip, model);
	for (unsigned int i = model->num_pins; board_pin(model, i); i++)
		chip->config.pins[i] = board_pin(model, i)->def;
}

size_t board_state_size(const struct chip_model *model)
{
	const struct board_circuits *circuits = board_circuits_of(model);

	return ALIGN(model->state_size, 64) + (circuits ? ALIGN(circuits->state_size, 64) : 0);
}

void board_attach_circuits(struct stage *stage)
{
	const struct board_circuits *circuits = board_circuits_of(stage->model);

	stage->circuits = circuits ? circuits->ops : NULL;
}

bool circuits_pseudo_v(const struct dsp_line *line)
{
	const struct dsp_place *place = &line->place;

	if (line->flags & DSP_LINE_BROAD)
		return true;
	/* The separator finds a new line phase only in line sync, so the interval is over. */
	if (!place->locked || line->flags & DSP_LINE_FOUND)
		return false;
	return place->line < (place->is_60hz ? EQUALISED_60HZ : EQUALISED_50HZ) ||
	       place->line >= place->top + dsp_field_rows(place->is_60hz);
}
