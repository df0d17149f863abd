// SPDX-License-Identifier: GPL-2.0
/* The preset "auto": noise reduction that follows the noise in a capture. */
#include <math.h>

#include "capture/noise.h"
#include "reducer.h"
#include "util/util.h"

#define INTERVAL	32

/* The controls stay as they are until the noise has changed by this factor. */
#define HYSTERESIS	1.2

/*
 * The noise, in IRE rms, below which each method has little to gain. The
 * TC90A11's field mode softens vertical detail, so it starts the latest.
 */
#define DENOISER_FROM	0.3
#define FRAME_MODE_FROM	0.5
#define FIELD_MODE_FROM	1.0

enum role { LEVEL, ENABLE, STRENGTH, OFFSET, SLOPE, ROLES };

static const struct {
	const char *name;
	enum role role;
} levers[] = {
	{ "Board Denoise Level", LEVEL },
	{ "DNR Enable", ENABLE },
	{ "DNR Luma Strength", STRENGTH },
	{ "DNR Chroma Strength", STRENGTH },
	{ "DNR Luma Motion Offset", OFFSET },
	{ "DNR Chroma Y Motion Offset", OFFSET },
	{ "DNR Chroma C Motion Offset", OFFSET },
	{ "DNR Cross-Color Motion Level", OFFSET },
	{ "DNR Luma Motion Slope", SLOPE },
	{ "DNR Chroma Y Motion Slope", SLOPE },
	{ "DNR Chroma C Motion Slope", SLOPE },
};

_Static_assert(ARRAY_SIZE(levers) <= REDUCER_CONTROLS, "struct reducer has room");

/*
 * The separator leaves the denoiser four fifths of the noise. A motion detector takes
 * what exceeds its offset for motion, so the offsets rise with the noise.
 */
static int value_of(const struct reducer *reducer, size_t lever)
{
	double noise = reducer->noise;
	const long values[ROLES] = {
		[LEVEL] = lround(8 * noise),
		[ENABLE] = !reducer->has_denoiser &&
			   noise >= (reducer->frame_mode ? FRAME_MODE_FROM : FIELD_MODE_FROM),
		[STRENGTH] = 10,
		[OFFSET] = lround(3 * noise),
		[SLOPE] = (noise > 1.5) + (noise > 3.5),
	};

	return fmin(values[levers[lever].role], reducer->controls[lever]->query.maximum);
}

void reducer_plan(struct reducer *reducer, struct controls *controls,
		  const struct settings *settings, const struct source *source)
{
	*reducer = (struct reducer){
		.has_denoiser = controls_find(controls, NULL, levers[0].name),
		.frame_mode = source->colour ? source->colour->std & V4L2_STD_NTSC :
					       source->lines == 525,
	};
	for (size_t i = 0; i < ARRAY_SIZE(levers); i++) {
		if (!settings_name(settings, levers[i].name))
			reducer->controls[i] = controls_find(controls, NULL, levers[i].name);
		if (reducer->controls[i])
			controls_plan_value(controls, reducer->controls[i], value_of(reducer, i));
	}
}

bool reducer_watch(struct reducer *reducer, const struct source *source, const uint16_t *frame)
{
	double noise;

	if (reducer->wait--)
		return false;
	reducer->wait = INTERVAL - 1;
	noise = noise_measure(source, frame);
	if (noise < 0)
		return false;
	if (noise < DENOISER_FROM)
		noise = 0;
	if (noise <= reducer->noise * HYSTERESIS && reducer->noise <= noise * HYSTERESIS)
		return false;
	reducer->noise = noise;
	return true;
}

int reducer_adjust(const struct reducer *reducer)
{
	for (size_t i = 0; i < ARRAY_SIZE(levers); i++)
		if (reducer->controls[i] && control_set(reducer->controls[i], value_of(reducer, i)))
			return -1;
	return 0;
}
