// SPDX-License-Identifier: GPL-2.0
/* Integer trigonometry, and a loop filter that adapts to noise. */

#include "maths.h"

/* An odd polynomial of degree 7, fitted over a quarter turn by least squares. */
s32 dsp_sin(u32 angle)
{
	s64 x, square, sum;

	if ((angle + DSP_QUARTER_TURN) & DSP_HALF_TURN)
		angle = DSP_HALF_TURN - angle;
	x = (s32)angle >> 10;
	square = x * x >> 20;
	sum = 83331 - (4558 * square >> 20);
	sum = -677284 + (sum * square >> 20);
	sum = 1647094 + (sum * square >> 20);
	return clamp_t(s32, (sum * x + (1 << 24)) >> 25, -32767, 32767);
}

/* Likewise, of degree 9 for the arc tangent over the first octant. */
u32 dsp_angle(s64 x, s64 y)
{
	u64 ax = x < 0 ? -(u64)x : x, ay = y < 0 ? -(u64)y : y;
	u64 small = min(ax, ay), large = max(ax, ay);
	s64 t, square, sum;
	u32 angle;

	if (!large)
		return 0;
	while (large >> 40) {
		large >>= 8;
		small >>= 8;
	}
	t = div64_u64(small << 20, large);
	square = t * t >> 20;
	sum = -58193963 + (14242151 * square >> 20);
	sum = 123138132 + (sum * square >> 20);
	sum = -225781269 + (sum * square >> 20);
	sum = 683473678 + (sum * square >> 20);
	angle = sum * t >> 20;
	if (ay > ax)
		angle = DSP_QUARTER_TURN - angle;
	if (x < 0)
		angle = DSP_HALF_TURN - angle;
	return y < 0 ? -angle : angle;
}

/**
 * dsp_follow() - how far a loop should move towards a measurement
 * @spread:	the loop's state: the mean size of recent errors
 * @error:	the measurement less the prediction
 * @noise:	the mean size of error that noise alone would give
 * @slowest:	the least share of @error to follow is 1 / 2^@slowest
 *
 * Errors that noise explains are averaged, and the rest is followed at once, as
 * a Kalman filter would. A clean signal is thus tracked line by line, and a
 * noisy one gives a steady picture.
 *
 * Return: the share of @error to apply.
 */
s32 dsp_follow(u32 *spread, s32 error, u32 noise, unsigned int slowest)
{
	u64 size = error < 0 ? -(s64)error : error;
	u64 explained = (u64)noise * 3 / 2;
	u32 ratio;

	/* One jump must not pass for lasting jitter. */
	*spread += ((s64)min(size, 8 * (u64)noise) - *spread) / 32;
	if (size > 7 * (u64)noise)
		return error;
	if (*spread <= explained)
		return error >> slowest;
	ratio = div_u64(explained << 8, *spread);
	return (s64)error * max(65536 - ratio * ratio, 65536U >> slowest) >> 16;
}
