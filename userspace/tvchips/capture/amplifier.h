/* SPDX-License-Identifier: GPL-2.0 */
/* Gives sync the depth that suits the picture, since the device sets its gain by that. */
#ifndef TVCHIPS_AMPLIFIER_H
#define TVCHIPS_AMPLIFIER_H

#include <stdint.h>

#include "levels.h"

/**
 * struct amplifier - the state; levels are those of a frame's samples
 * @width:	samples in a line; 0 if there is nothing to do
 * @gain:	applied to all samples first, if sync would not fit under them otherwise
 * @offset:	and then this
 * @stretch:	the factor on the depth of sync
 * @depth:	or the depth to give it, if that is known for the whole file
 * @lift:	added to the whole blanking interval
 * @blanking:	the level that the signal has now
 * @sync:	the depth that it has now
 * @surprises:	pulses in a row that had quite another
 * @lost:	those levels must be measured anew
 */
struct amplifier {
	int width;
	float gain;
	float offset;
	float stretch;
	float depth;
	float lift;
	float blanking;
	float sync;
	unsigned int surprises;
	bool lost;
};

/* @levels are those of the frames. They become what the result will have. */
void amplifier_init(struct amplifier *amplifier, struct levels *levels, unsigned int width);

/* Takes the next @count samples of each. @chroma is NULL if @luma is composite. */
void amplifier_run(struct amplifier *amplifier, uint16_t *luma, uint16_t *chroma, size_t count);

#endif
