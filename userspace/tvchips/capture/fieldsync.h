/* SPDX-License-Identifier: GPL-2.0 */
/* Puts field sync back into frames whose layout says where it belongs. */
#ifndef TVCHIPS_FIELDSYNC_H
#define TVCHIPS_FIELDSYNC_H

#include <stdint.h>

#include "sighting.h"

/**
 * struct fieldsync - where sync lies in the frames of a time-base corrected file
 * @width:	samples in a line; 0 if the place is not known
 * @lines:	525 or 625
 * @edge:	the leading edge of line sync, in samples after the start of a line
 * @depth:	the usual depth of sync
 */
struct fieldsync {
	int width;
	int lines;
	int edge;
	float depth;
};

/*
 * @frame_size is the samples of a frame in the file, with any padding. Returns
 * false, and will do nothing, if @seen shows field sync at another place.
 */
bool fieldsync_init(struct fieldsync *sync, const struct sighting *seen, unsigned int width,
		    unsigned int lines, size_t frame_size);

/* Reads a few hundred samples of a sound frame, and writes none. @chroma may be NULL. */
void fieldsync_restore(const struct fieldsync *sync, uint16_t *luma, uint16_t *chroma);

#endif
