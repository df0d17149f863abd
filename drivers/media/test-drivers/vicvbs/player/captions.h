/* SPDX-License-Identifier: GPL-2.0 */
/* Reads captions from the sub-picture's slicer after each field, and pairs the fields. */
#ifndef VICVBS_PLAYER_CAPTIONS_H
#define VICVBS_PLAYER_CAPTIONS_H

#include <media/tvchips/tvboard.h>

#define VICVBS_NUM_FIELDS	2

/**
 * struct vicvbs_captions - one frame's caption data
 * @timestamp:	when the frame ended
 * @fields:	a bit for each field that had data
 * @lines:	the line of each field that had them
 * @data:	the data
 */
struct vicvbs_captions {
	u64 timestamp;
	u8 fields;
	u8 lines[VICVBS_NUM_FIELDS];
	u8 data[VICVBS_NUM_FIELDS][2];
};

/**
 * struct vicvbs_slicer - a slicer that is being read
 * @chip:	the chip
 * @frame_ended: is called when @frame is whole
 * @frame:	the frame being gathered
 * @num_fields:	fields that it has seen
 */
struct vicvbs_slicer {
	struct tvboard_part *chip;
	void (*frame_ended)(struct vicvbs_slicer *slicer);
	struct vicvbs_captions frame;
	unsigned int num_fields;
};

/* The chip that slices the sub-picture's captions, or NULL. */
struct tvboard_part *vicvbs_slicer_chip(struct tvboard *board);

/* A field's vertical interval has passed the chip. */
void vicvbs_slicer_field(struct vicvbs_slicer *slicer);

/* Both begin a new frame. The first ends one that has data, and the second forgets it. */
void vicvbs_slicer_flush(struct vicvbs_slicer *slicer);
void vicvbs_slicer_reset(struct vicvbs_slicer *slicer);

void vicvbs_captions_to_lines(const struct vicvbs_captions *frame,
			      struct v4l2_sliced_vbi_data lines[VICVBS_NUM_FIELDS]);

#endif
