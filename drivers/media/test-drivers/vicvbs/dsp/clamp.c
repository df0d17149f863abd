// SPDX-License-Identifier: GPL-2.0
/* The back-porch clamp and the gain control. */

#include "clamp.h"
#include "maths.h"

#define GAIN_LINES		256	/* time constant */
#define MIN_DEPTH		256

/* Copy protection alters fewer lines in a row than this. */
#define MAX_ODD_LINES		32

/* Until there is sync, the levels are those of an NTSC .tbc file. */
void dsp_clamp_init(struct dsp_clamp *clamp)
{
	*clamp = (struct dsp_clamp){ .blank = 7680 << 8, .depth = 7168 << 8 };
}

/* Forgets the past and takes the levels of @pulse. */
void dsp_clamp_set(struct dsp_clamp *clamp, const struct dsp_pulse *pulse)
{
	*clamp = (struct dsp_clamp){
		.blank = pulse->blank * 256,
		.depth = max(pulse->blank - pulse->tip, MIN_DEPTH) * 256,
		.ripple = pulse->ripple * 256,
		.count = 1,
	};
}

/* A second-order loop: it passes under 4% of mains hum, and 0.4 of a line's noise. */
static void follow_blanking(struct dsp_clamp *clamp, s32 error)
{
	clamp->drift += error * 4;
	clamp->drift -= clamp->drift / 256;
	clamp->blank = clamp(clamp->blank + error * 64 + clamp->drift, 0, 32767 << 8);
}

/* Takes a line sync pulse, or NULL for a line without one. */
void dsp_clamp_track(struct dsp_clamp *clamp, const struct dsp_pulse *pulse)
{
	s32 depth = dsp_clamp_depth(clamp);
	s32 blank_error, tip_error, tolerance;

	if (!pulse) {
		clamp->drift -= clamp->drift / 16;
		follow_blanking(clamp, 0);
		return;
	}
	blank_error = pulse->blank - dsp_clamp_blank(clamp);
	tip_error = pulse->tip - (dsp_clamp_blank(clamp) - depth);
	tolerance = depth / 12 + (clamp->ripple >> 10);

	if (abs(blank_error - tip_error) > tolerance) {
		/* A pulse on the porch, or shortened sync: trust the level that stayed. */
		s32 error = abs(blank_error) < abs(tip_error) ? blank_error : tip_error;

		if (++clamp->odd > MAX_ODD_LINES || clamp->count < 4)
			dsp_clamp_set(clamp, pulse);
		else
			follow_blanking(clamp, abs(error) > tolerance ? 0 : error);
		return;
	}

	clamp->odd = 0;
	clamp->count = min(clamp->count + 1, GAIN_LINES);
	clamp->depth += ((pulse->blank - pulse->tip) * 256 - clamp->depth) / clamp->count;
	clamp->depth = max(clamp->depth, MIN_DEPTH * 256);
	clamp->ripple += (pulse->ripple * 256 - clamp->ripple) / min_t(int, clamp->count, 64);
	if (abs(blank_error) > depth / 4)
		clamp->blank = pulse->blank * 256;
	else
		follow_blanking(clamp, blank_error);
}

/* Chroma of an S-Video input is centred in the range, and has luma's gain. */
struct dsp_levels dsp_clamp_levels(const struct dsp_clamp *clamp, bool chroma)
{
	u32 gain = (DSP_SYNC * 32768U * 16) / (clamp->depth >> 4);
	s32 depth = dsp_clamp_depth(clamp);
	struct dsp_levels levels = {
		.zero = chroma ? 16384 : dsp_clamp_blank(clamp),
		.low = -min(2 * depth - 2, 32767),
		.high = min((chroma ? 2 : 4) * (depth - 1), 32767),
	};

	while (gain > 32767) {
		gain /= 2;
		levels.shift++;
	}
	levels.gain = gain;
	return levels;
}
