/* SPDX-License-Identifier: GPL-2.0 */
/* The back-porch clamp and the gain control, which sync depth keys. */
#ifndef VICVBS_DSP_CLAMP_H
#define VICVBS_DSP_CLAMP_H

#include "kernel.h"
#include "pulse.h"

/**
 * struct dsp_clamp - levels of a stream, in 1/256 of a raw sample's unit
 * @blank:	blanking
 * @drift:	its change from line to line, as hum makes it
 * @depth:	of sync
 * @ripple:	the mean of &dsp_pulse.ripple
 * @count:	pulses in @depth's average, up to its time constant
 * @odd:	pulses in a row whose depth was not believed
 */
struct dsp_clamp {
	s32 blank;
	s32 drift;
	s32 depth;
	s32 ripple;
	u16 count;
	u16 odd;
};

/**
 * struct dsp_levels - turns raw samples into a line's
 * @zero:	is taken off first
 * @low:	then the least value
 * @high:	and the greatest
 * @shift:	then a shift to the left
 * @gain:	and a gain in 1/32768
 */
struct dsp_levels {
	s16 zero;
	s16 low;
	s16 high;
	u16 shift;
	s16 gain;
};

static inline s32 dsp_clamp_blank(const struct dsp_clamp *clamp)
{
	return (clamp->blank + 128) >> 8;
}

static inline s32 dsp_clamp_depth(const struct dsp_clamp *clamp)
{
	return clamp->depth >> 8;
}

/* Half way down to the sync tip. */
static inline s32 dsp_clamp_middle(const struct dsp_clamp *clamp)
{
	return dsp_clamp_blank(clamp) - dsp_clamp_depth(clamp) / 2;
}

void dsp_clamp_init(struct dsp_clamp *clamp);
void dsp_clamp_set(struct dsp_clamp *clamp, const struct dsp_pulse *pulse);
void dsp_clamp_track(struct dsp_clamp *clamp, const struct dsp_pulse *pulse);
struct dsp_levels dsp_clamp_levels(const struct dsp_clamp *clamp, bool chroma);

/* Each takes any @count from DSP_BLOCK up, and gives samples of 0 to 32767. */
DSP_KERNEL(void, dsp_unpack_y16, s16 *out, const u8 *in, unsigned int count);
DSP_KERNEL(void, dsp_unpack_grey, s16 *out, const u8 *in, unsigned int count);

/* @count is a multiple of DSP_BLOCK. */
DSP_KERNEL(void, dsp_apply_levels, s16 *out, const s16 *in, unsigned int count,
	   const struct dsp_levels *levels);

#endif
