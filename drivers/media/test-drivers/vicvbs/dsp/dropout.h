/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The board's dropout detector, and the switch that conceals what it finds.
 *
 * A recorder watches the envelope of the FM carrier, which a baseband stream no
 * longer has. But a demodulator without a carrier runs out of the video range,
 * and that is what this detector looks for.
 */
#ifndef VICVBS_DSP_DROPOUT_H
#define VICVBS_DSP_DROPOUT_H

#include "kernel.h"
#include "signal.h"

/* The pulse begins and ends this many samples outside the fault. */
#define DSP_DROPOUT_GUARD	8

/**
 * struct dsp_dropout - a dropout detector
 * @fault:	all ones at the samples that have dropped out
 * @lines:	for how many lines each place has been out of range
 * @pulse:	all ones at the samples to replace
 */
struct dsp_dropout {
	struct dsp_buf fault;
	s16 lines[DSP_MAX_SPAN];
	s16 pulse[DSP_MAX_SPAN];
};

/* Looks at the picture part of a line. Without a dropout it returns false and no pulse. */
DSP_KERNEL(bool, dsp_dropout_find, struct dsp_dropout *dropout, const s16 *y, int white,
	   unsigned int count);

DSP_KERNEL(void, dsp_dropout_conceal, const struct dsp_dropout *dropout, s16 *samples,
	   const s16 *delayed, unsigned int count);

#endif
