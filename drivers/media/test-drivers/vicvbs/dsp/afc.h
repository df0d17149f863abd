/* SPDX-License-Identifier: GPL-2.0 */
/* A horizontal AFC: the line phase that a decoder shows its picture with. */
#ifndef VICVBS_DSP_AFC_H
#define VICVBS_DSP_AFC_H

#include "signal.h"

/**
 * struct dsp_afc - the loop; times are in 1/65536 samples
 * @fast:	setting: twice the detector current
 * @phase:	the oscillator's edge, after the last line's sample 0
 * @start:	the last line's position in the stream
 * @range:	the greatest step that the detector follows at once
 * @spread:	for dsp_follow()
 * @pulling:	it is recovering from a greater step
 * @locked:	the last line had a signal
 */
struct dsp_afc {
	bool fast;
	s32 phase;
	u32 start;
	s32 range;
	u32 spread;
	bool pulling;
	bool locked;
};

void dsp_afc_init(struct dsp_afc *afc, const struct dsp_stream *stream);

/*
 * Returns the oscillator's edge after sample 0 of @line: within half a line of
 * the sync edge while &dsp_afc.pulling, and else within DSP_AFC_NEAR of it.
 */
s32 dsp_afc_step(struct dsp_afc *afc, const struct dsp_line *line);

#define DSP_AFC_NEAR		(2 << 16)

#endif
