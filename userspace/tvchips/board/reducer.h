/* SPDX-License-Identifier: GPL-2.0 */
/* The preset "auto": noise reduction that follows the noise in a capture. */
#ifndef TVCHIPS_REDUCER_H
#define TVCHIPS_REDUCER_H

#include "capture/source.h"
#include "controls.h"

#define REDUCER_CONTROLS	16

/**
 * struct reducer - the preset at work
 * @controls:	those that it sets; NULL where the board lacks one or the user has set it
 * @has_denoiser:	the board has one, which then works in place of the TC90A11
 * @frame_mode:	the TC90A11 can compare frames, not just fields
 * @noise:	what the controls are set for, in IRE rms
 * @wait:	frames until the next measurement
 */
struct reducer {
	const struct control *controls[REDUCER_CONTROLS];
	bool has_denoiser;
	bool frame_mode;
	double noise;
	unsigned int wait;
};

/* Plans no noise reduction to begin with. It leaves alone what @settings name. */
void reducer_plan(struct reducer *reducer, struct controls *controls,
		  const struct settings *settings, const struct source *source);

/* Takes each frame before it is played, and says if the controls should change for it. */
bool reducer_watch(struct reducer *reducer, const struct source *source, const uint16_t *frame);
int reducer_adjust(const struct reducer *reducer);

#endif
