/* SPDX-License-Identifier: GPL-2.0 */
/* A count-down vertical oscillator: finds each line's place in the raster. */
#ifndef VICVBS_DSP_VERTICAL_H
#define VICVBS_DSP_VERTICAL_H

#include "signal.h"

/* Field lengths in half lines */
#define DSP_FIELD_60HZ		525
#define DSP_FIELD_50HZ		625

/**
 * struct dsp_vertical - the oscillator; times are in half lines
 * @place:	of the last line
 * @fixed:	setting: run free with this field length, or 0 to follow sync
 * @deaf:	setting: take four broad pulses for vertical sync, not three
 * @period:	the field length that the flywheel runs at
 * @age:	time since the field began
 * @silence:	time since vertical sync was last seen
 * @restart:	time since the stream began again, until sync is seen; else 0
 * @run:	broad pulses in a row
 * @steady:	fields in a row of the same length
 * @mid:	the field began in the middle of a line
 * @adrift:	line sync has moved since vertical sync was last followed
 */
struct dsp_vertical {
	struct dsp_place place;
	u16 fixed;
	bool deaf;
	u16 period;
	u16 age;
	u16 silence;
	u16 restart;
	u8 run;
	u8 steady;
	bool mid;
	bool adrift;
};

void dsp_vertical_init(struct dsp_vertical *vertical, const struct dsp_stream *stream);

/* Takes a line's flags. Returns true if a new field has begun. */
bool dsp_vertical_step(struct dsp_vertical *vertical, unsigned int flags);

#endif
