/* SPDX-License-Identifier: GPL-2.0 */
/* What the TC90A80 model asks of the board around it. */
#ifndef VICVBS_CHIPS_TC90A80_H
#define VICVBS_CHIPS_TC90A80_H

#include "chip.h"

/* The three input levels of KIPVIN, pin 11 */
enum tc90a80_level {
	TC90A80_LOW,
	TC90A80_MIDDLE,
	TC90A80_HIGH,
};

/**
 * struct tc90a80_inputs - what the board gives the chip during one line
 * @kipvin:	the level on pin 11
 * @csync:	pin 14 gets the signal's composite sync
 * @bypass:	the board takes this line round the blocks that work between lines
 * @takes_mix:	the board treats YOUT as composite while the chip's mixer is on
 */
struct tc90a80_inputs {
	enum tc90a80_level kipvin;
	bool csync;
	bool bypass;
	bool takes_mix;
};

/**
 * struct tc90a80_circuits - the type of a TC90A80's &stage.circuits
 * @drive:	returns the inputs for @line, which has not been processed yet
 * @inverts:	takes each line that leaves the skew corrector, whose delay has
 *		just changed if @stepped. Returns true to have its chroma inverted.
 */
struct tc90a80_circuits {
	struct tc90a80_inputs (*drive)(struct stage *stage, const struct dsp_line *line);
	bool (*inverts)(struct stage *stage, const struct dsp_line *line, bool stepped);
};

#endif
