/* SPDX-License-Identifier: GPL-2.0 */
/* A skew corrector: evens out jumps of line phase with a delay of 0 to 0.8 lines. */
#ifndef VICVBS_DSP_SKEW_H
#define VICVBS_DSP_SKEW_H

#include "gate.h"

/**
 * struct dsp_skew - the corrector's state; starts as zeros
 * @sync:	where the last line with a sync pulse started, before the delay
 * @steps:	the delay, in fifths of a line
 * @tracking:	@sync is valid
 */
struct dsp_skew {
	u32 sync;
	u8 steps;
	bool tracking;
};

/*
 * Delays @line by moving its start. With @hold the detector stops and the delay stays.
 * Returns true if the delay has changed.
 */
bool dsp_skew_correct(struct dsp_skew *skew, struct dsp_line *line, unsigned int width, bool hold);

/**
 * struct dsp_skew_phase - follows the subcarrier behind a corrector; starts as zeros
 * @burst:	the last burst that went out, with its phase counted from the
 *		stream's sample 0
 * @stepped:	the delay has changed since @burst
 * @inverted:	chroma goes out inverted
 */
struct dsp_skew_phase {
	struct dsp_vector burst;
	bool stepped;
	bool inverted;
};

/*
 * Takes a corrected Y/C line. Returns true if its chroma must be inverted for the subcarrier
 * to run on unbroken: a fifth of a line is 45.5 cycles.
 */
bool dsp_skew_inverts(struct dsp_skew_phase *phase, const struct dsp_line *line, bool stepped);

#endif
