/* SPDX-License-Identifier: GPL-2.0 */
/* Integer trigonometry, time, and a loop filter that adapts to noise. */
#ifndef VICVBS_DSP_MATHS_H
#define VICVBS_DSP_MATHS_H

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "signal.h"

/* A whole turn is 2^32, so angles wrap by themselves. */
#define DSP_DEGREES(d)		((s32)((d) * 11930465LL))
#define DSP_HALF_TURN		0x80000000U
#define DSP_QUARTER_TURN	0x40000000U

/* Gains have 12 fractional bits. */
#define DSP_UNITY		4096

/* Both give -32767 to 32767, within 2 of the true value. */
s32 dsp_sin(u32 angle);

static inline s32 dsp_cos(u32 angle)
{
	return dsp_sin(angle + DSP_QUARTER_TURN);
}

/* The direction of (@x, @y), within 0.01 degrees. */
u32 dsp_angle(s64 x, s64 y);

/* The length of (@x, @y), whose direction is @angle. */
static inline s32 dsp_length(s32 x, s32 y, u32 angle)
{
	return ((s64)x * dsp_cos(angle) + (s64)y * dsp_sin(angle)) >> 15;
}

/* The size of an angle, taken the shorter way round. */
static inline u32 dsp_angle_size(u32 angle)
{
	return angle > DSP_HALF_TURN ? -angle : angle;
}

/* The angle by which a tone of @hz turns from one sample to the next. */
static inline u32 dsp_phase_step(const struct dsp_stream *stream, u32 hz)
{
	return div_u64(((u64)hz << 32) + stream->rate / 2, stream->rate);
}

/* A time in 1/65536 samples, and in whole samples. */
static inline s32 dsp_time(const struct dsp_stream *stream, s32 ns)
{
	return div_s64((s64)ns * stream->rate * 128, 1953125);
}

static inline s32 dsp_samples(const struct dsp_stream *stream, s32 ns)
{
	return (dsp_time(stream, ns) + 32768) >> 16;
}

s32 dsp_follow(u32 *spread, s32 error, u32 noise, unsigned int slowest);

#endif
