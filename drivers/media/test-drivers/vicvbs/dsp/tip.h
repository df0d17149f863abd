/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sync tips that carry something, such as a PAL LaserDisc's pilot. It may reach
 * above blanking, and be clipped below. Samples are raw, from 0 to 32767.
 */
#ifndef VICVBS_DSP_TIP_H
#define VICVBS_DSP_TIP_H

#include "pulse.h"

/* Is the tip of the pulse near @edge much less quiet than the front porch before it? */
bool dsp_tip_is_laden(const struct dsp_pulse_shape *shape, const s16 *edge, s32 depth);

/* The level that @count samples swing about. */
s32 dsp_tip_centre(const s16 *x, int count);

/* Do sixteen samples lie, or swing about a level, below @middle? */
bool dsp_tip_is_low(const s16 *x, s32 middle);

/* dsp_pulse_near() for such a pulse. */
bool dsp_tip_measure(struct dsp_pulse *pulse, const struct dsp_pulse_shape *shape, const s16 *x,
		     int at, s32 tip, s32 blank);

#endif
