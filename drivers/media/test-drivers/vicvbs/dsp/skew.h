/* SPDX-License-Identifier: GPL-2.0 */
/* A skew corrector: evens out jumps of line phase with a delay of 0 to 0.8 lines. */
#ifndef VICVBS_DSP_SKEW_H
#define VICVBS_DSP_SKEW_H

#include "gate.h"

/**
 * struct dsp_skew - the corrector's state; starts as zeros
 * @burst:	the last burst that went out, with its phase counted from the
 *		stream's sample 0
 * @sync:	where the last line with a sync pulse started, before the delay
 * @steps:	the delay, in fifths of a line
 * @tracking:	@sync is valid
 * @stepped:	the delay has changed since @burst
 * @inverted:	chroma goes out inverted
 */
struct dsp_skew {
	struct dsp_vector burst;
	u32 sync;
	u8 steps;
	bool tracking;
	bool stepped;
	bool inverted;
};

/*
 * Delays @line, which is Y/C, by moving its start; @hold keeps the delay as it
 * is. Returns true if the caller must invert its chroma: a fifth of a line is
 * 45.5 cycles, and the subcarrier is to run on unbroken.
 */
bool dsp_skew_correct(struct dsp_skew *skew, struct dsp_line *line, unsigned int width, bool hold);

#endif
