// SPDX-License-Identifier: GPL-2.0
/* Filter design by the window method, for whatever rate the stream has. */

#include "fir.h"
#include "maths.h"

/* Tap @i of an ideal low-pass under a cosine window, in 1/32768. */
static s32 windowed_sinc(unsigned int i, unsigned int reach, u32 cutoff)
{
	s32 ideal = i ? dsp_sin(i * cutoff) * 113 / (355 * (s32)i) : (s32)(cutoff >> 16);

	return ideal * dsp_cos(i * (DSP_HALF_TURN / (2 * reach + 2))) >> 15;
}

/*
 * Half amplitude at about @cutoff. The even and the odd taps each add up to a
 * half, which gives unity at DC and a null at half the sample rate.
 */
void dsp_fir_lowpass(struct dsp_fir *fir, unsigned int reach, u32 cutoff)
{
	s32 taps[DSP_FIR_MAX_REACH + 1], sum[2] = { };

	*fir = (struct dsp_fir){ .reach = reach };
	for (unsigned int i = 0; i <= reach; i++) {
		taps[i] = windowed_sinc(i, reach, cutoff);
		sum[i & 1] += i ? 2 * taps[i] : taps[i];
	}
	for (unsigned int i = 0; i <= reach; i++)
		fir->taps[i] = taps[i] * 16384 / sum[i & 1];
}

/*
 * A low-pass moved to @centre, with unity there and a null at DC. Near a quarter
 * of the sample rate it is centred on that, where every other tap is 0.
 */
void dsp_fir_bandpass(struct dsp_fir *fir, unsigned int reach, u32 centre, u32 half_width)
{
	s32 taps[DSP_FIR_MAX_REACH + 1], dc = 0, gain = 0;
	bool quarter = dsp_angle_size(centre - DSP_QUARTER_TURN) < DSP_DEGREES(1);
	unsigned int spacing = quarter ? 2 : 1;

	*fir = (struct dsp_fir){ .reach = reach };
	if (quarter)
		centre = DSP_QUARTER_TURN;
	for (unsigned int i = 0; i <= reach; i += spacing) {
		taps[i] = windowed_sinc(i, reach, half_width) * dsp_cos(i * centre) >> 14;
		dc += i ? 2 * taps[i] : taps[i];
	}
	for (unsigned int i = 0; i <= reach; i += spacing) {
		taps[i] -= dc / (s32)(reach / spacing * 2 + 1);
		gain += (i ? 2 : 1) * (taps[i] * dsp_cos(i * centre) >> 15);
	}
	dc = 0;
	for (unsigned int i = spacing; i <= reach; i += spacing) {
		fir->taps[i] = taps[i] * 32768 / gain;
		dc += 2 * fir->taps[i];
	}
	fir->taps[0] = -dc;
}
