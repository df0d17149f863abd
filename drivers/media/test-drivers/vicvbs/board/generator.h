/* SPDX-License-Identifier: GPL-2.0 */
/* The board's test signal generator. */
#ifndef VICVBS_BOARD_GENERATOR_H
#define VICVBS_BOARD_GENERATOR_H

#include "path.h"

enum generator_picture {
	GENERATOR_BARS,
	GENERATOR_RAMP,
	GENERATOR_MULTIBURST,
};

#define GENERATOR_MAX_NOISE	500

/**
 * struct generator_settings - the signal to make
 * @picture:	what it shows
 * @system:	its index in tv_systems[]
 * @noise:	white noise on each plane, in 0.1 IRE rms, up to GENERATOR_MAX_NOISE
 * @no_signal:	leaves only the blanking level and the noise
 * @no_burst:	leaves out the burst, or SECAM's subcarrier on the back porch
 */
struct generator_settings {
	enum generator_picture picture;
	unsigned int system;
	unsigned int noise;
	bool no_signal;
	bool no_burst;
};

/* The most that a frame takes: two planes of 16-bit samples */
#define GENERATOR_MAX_BYTES	(2 * 2 * DSP_MAX_WIDTH * 625)

/* Bytes of work space that generator_frame() needs. It keeps nothing there. */
size_t generator_work_size(void);

struct path_format generator_format(const struct generator_settings *settings);

/*
 * Writes frame @number of the signal to @samples, in generator_format(). Frames with consecutive
 * numbers make an unbroken signal. With @svideo, the C plane follows the Y plane.
 */
void generator_frame(const struct generator_settings *settings, u32 number, bool svideo,
		     void *work, u8 *samples);

#endif
