/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the controls with which the drivers write given registers. */
#ifndef TVCHIPS_FIT_H
#define TVCHIPS_FIT_H

#include "board/controls.h"
#include "chips.h"

#define FIT_MAX_GOALS	8

/**
 * struct goal - the registers that a chip is to hold
 * @chip:	its kind
 * @node:	its number on the board
 * @regs:	the registers
 * @mask:	the bits in them that count
 */
struct goal {
	const struct chip *chip;
	unsigned int node;
	uint16_t regs[TVCHIP_MAX_REGS];
	uint16_t mask[TVCHIP_MAX_REGS];
};

/* Bits in the registers of each goal */
struct bits {
	uint16_t of[FIT_MAX_GOALS][TVCHIP_MAX_REGS];
};

/**
 * struct knob - a chip's control, or a path's standard
 * @control:	the control
 * @reach:	the bits of the goals that it has been seen to change
 * @acts:	there are any
 */
struct knob {
	const struct control *control;
	struct bits reach;
	bool acts;
};

/**
 * struct fit - a search
 * @controls:	those of a board in the embedded engine
 * @goals:	what its chips are to hold
 * @num_goals:	how many
 * @knobs:	what the search may change, in the order of @controls; to be freed
 * @num_knobs:	how many
 * @reach:	the bits that any of them changes
 * @trials:	values that have been tried
 */
struct fit {
	const struct controls *controls;
	struct goal goals[FIT_MAX_GOALS];
	unsigned int num_goals;
	struct knob *knobs;
	size_t num_knobs;
	struct bits reach;
	unsigned long trials;
};

/* Needs the controls and the goals. Leaves the board with the best values that it has found. */
void fit_run(struct fit *fit);

#endif
