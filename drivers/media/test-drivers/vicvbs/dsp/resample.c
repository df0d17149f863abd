// SPDX-License-Identifier: GPL-2.0
/* The resampler's tables. */

#include <linux/string.h>

#include "maths.h"
#include "resample.h"

#define PROTOTYPE_PHASES	(2 * DSP_RESAMPLE_PHASES)

/*
 * A sinc under a Hann window seven samples wide: flat within 1.5% to a quarter
 * of the sample rate, and 4% down at 0.3 of it at the worst phase.
 */
static s32 interpolator(s32 distance)
{
	u32 angle = (u32)distance * (DSP_HALF_TURN / PROTOTYPE_PHASES);
	s32 window = 32768 + dsp_cos((u32)distance * (DSP_HALF_TURN / PROTOTYPE_PHASES * 2 / 7));

	if (!distance)
		return 32768;
	return (dsp_sin(angle) * 113 * PROTOTYPE_PHASES / (355 * distance)) * (s64)window >> 16;
}

void dsp_resampler_init(struct dsp_resampler *resampler)
{
	for (int phase = 0; phase < PROTOTYPE_PHASES; phase++) {
		s32 taps[DSP_RESAMPLE_TAPS], sum = 0;

		for (int k = 0; k < DSP_RESAMPLE_TAPS; k++) {
			taps[k] = interpolator((k - 2) * PROTOTYPE_PHASES - phase);
			sum += taps[k];
		}
		for (int k = 0; k < DSP_RESAMPLE_TAPS; k++)
			resampler->prototype[phase][k] = min(taps[k] * 32768 / sum, 32767);
	}
	resampler->step = 0;
	dsp_resampler_tune(resampler, 65536);
}

/*
 * Prepares for a grid with @step. That takes as long as several lines do, so
 * call it once a field; small changes of step need no new table.
 */
void dsp_resampler_tune(struct dsp_resampler *resampler, u32 step)
{
	s32 drift = clamp_t(s32, step, 58982, 98304) - 65536;
	s32 last = drift * (DSP_BLOCK - 1);
	int low = min(last, 0) >> 16, high = (max(last, 0) + 65535) >> 16;
	s16 *weights = resampler->weights;

	if (abs((s32)(step - resampler->step)) < 48)
		return;
	resampler->step = step;
	resampler->lead = low - 2;
	resampler->band = DSP_RESAMPLE_TAPS + high - low;
	memset(weights, 0, DSP_RESAMPLE_PHASES * resampler->band * DSP_BLOCK * sizeof(*weights));
	for (int phase = 0; phase < DSP_RESAMPLE_PHASES; phase++) {
		for (int lane = 0; lane < DSP_BLOCK; lane++) {
			s32 at = phase * (65536 / DSP_RESAMPLE_PHASES) + lane * drift + 256;
			int fraction = (at & 65535) * PROTOTYPE_PHASES >> 16;
			const s16 *taps = resampler->prototype[fraction];
			int skip = (at >> 16) - low;

			resampler->skip[phase][lane] = skip;
			for (int k = 0; k < DSP_RESAMPLE_TAPS; k++)
				weights[(skip + k) * DSP_BLOCK + lane] = taps[k];
		}
		weights += resampler->band * DSP_BLOCK;
	}
}
