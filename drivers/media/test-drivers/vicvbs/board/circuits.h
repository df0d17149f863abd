/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Board parts that stand beside a chip, not in the signal's path: the circuits that drive its
 * pins from the signal, and those that improve on it.
 */
#ifndef VICVBS_BOARD_CIRCUITS_H
#define VICVBS_BOARD_CIRCUITS_H

#include <linux/kernel.h>

#include "../chips/chip.h"

/**
 * struct board_circuits - the circuits at one kind of chip
 * @chip:	that kind
 * @ops:	what its model calls, as &stage.circuits
 * @state_size:	bytes of state for each stream
 * @pins:	their settings, which follow the chip's own in &chip_config.pins
 * @num_pins:	how many
 * @property:	the property of the emulated bus that lists the fitted circuits
 * @words:	for each of @pins, the word in that list that sets it, or NULL
 */
struct board_circuits {
	const struct chip_model *chip;
	const void *ops;
	size_t state_size;
	const struct chip_pin *pins;
	unsigned int num_pins;
	const char *property;
	const char *const *words;
};

extern const struct board_circuits comb_circuits;
extern const struct board_circuits dnr_circuits;

/* The first of the four settings of dnr_circuits that place the on-screen display */
extern const unsigned int dnr_osd_box;

/* Returns NULL if @model has none. */
const struct board_circuits *board_circuits_of(const struct chip_model *model);

/* Returns input @index among those of @model and then of its circuits, or NULL after the last. */
const struct chip_pin *board_pin(const struct chip_model *model, unsigned int index);

/* As chip_init(), with the chip's circuits at their defaults. */
void board_chip_init(struct chip *chip, const struct chip_model *model);

/* Returns the bytes of &stage.state that @model and its circuits need, a multiple of 64. */
size_t board_state_size(const struct chip_model *model);

/* Sets &stage.circuits for the stage's model. */
void board_attach_circuits(struct stage *stage);

static inline void *circuits_state(const struct stage *stage)
{
	return (u8 *)stage->state + ALIGN(stage->model->state_size, 64);
}

static inline const u32 *circuits_pins(const struct stage *stage)
{
	return stage->config.pins + stage->model->num_pins;
}

/* Returns true while a player's pseudo-V pulse covers vertical sync and its equalising pulses. */
bool circuits_pseudo_v(const struct dsp_line *line);

#endif
