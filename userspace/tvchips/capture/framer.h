/* SPDX-License-Identifier: GPL-2.0 */
/* Keeps the fields of a raw stream at their place in buffers of a fixed size. */
#ifndef TVCHIPS_FRAMER_H
#define TVCHIPS_FRAMER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * struct framer - the state; places are in samples from the start of half a frame
 * @width:	samples in a line
 * @slice:	samples below this are sync
 * @place:	where the last vertical sync ended, or 0 if there was none
 * @wanted:	where it is to end
 * @slip:	samples to leave out of the next field, or to repeat if negative
 * @cut:	where
 */
struct framer {
	int width;
	uint16_t slice;
	long place;
	long wanted;
	int slip;
	size_t cut;
};

/* Takes half a frame, and plans the slip in the next. */
void framer_measure(struct framer *framer, const uint16_t *samples, size_t count);

/* Takes the next half up to the cut. Returns the slip, or 0 if sync has gone elsewhere. */
int framer_confirm(struct framer *framer, const uint16_t *samples);

#endif
