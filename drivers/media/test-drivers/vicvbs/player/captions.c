// SPDX-License-Identifier: GPL-2.0
/* Reads captions from the sub-picture's slicer after each field, and pairs the fields. */

#include <linux/ktime.h>

#include "captions.h"

struct tvboard_part *vicvbs_slicer_chip(struct tvboard *board)
{
	struct tvboard_part *chip = tvboard_slicer(board);

	return chip && chip->path == TVBOARD_SUB ? chip : NULL;
}

void vicvbs_slicer_reset(struct vicvbs_slicer *slicer)
{
	slicer->frame.fields = 0;
	slicer->num_fields = 0;
}

static void end_frame(struct vicvbs_slicer *slicer)
{
	slicer->frame.timestamp = ktime_get_ns();
	slicer->frame_ended(slicer);
	vicvbs_slicer_reset(slicer);
}

void vicvbs_slicer_field(struct vicvbs_slicer *slicer)
{
	struct vicvbs_captions *frame = &slicer->frame;
	struct v4l2_sliced_vbi_data line = { };

	if (!v4l2_subdev_call(slicer->chip->sd, vbi, g_vbi_data, &line) &&
	    line.id == V4L2_SLICED_CAPTION_525 && line.field < VICVBS_NUM_FIELDS) {
		/* The stream began in mid-frame, or has jumped: keep the data in order. */
		if (frame->fields >> line.field)
			end_frame(slicer);
		frame->fields |= BIT(line.field);
		frame->lines[line.field] = line.line;
		memcpy(frame->data[line.field], line.data, sizeof(frame->data[0]));
	}
	if (++slicer->num_fields == VICVBS_NUM_FIELDS)
		end_frame(slicer);
}

void vicvbs_slicer_flush(struct vicvbs_slicer *slicer)
{
	if (slicer->frame.fields)
		end_frame(slicer);
	vicvbs_slicer_reset(slicer);
}

void vicvbs_captions_to_lines(const struct vicvbs_captions *frame,
			      struct v4l2_sliced_vbi_data lines[VICVBS_NUM_FIELDS])
{
	memset(lines, 0, VICVBS_NUM_FIELDS * sizeof(*lines));
	for (unsigned int field = 0; field < VICVBS_NUM_FIELDS; field++) {
		lines[field].field = field;
		lines[field].line = frame->lines[field];
		if (frame->fields & BIT(field)) {
			lines[field].id = V4L2_SLICED_CAPTION_525;
			memcpy(lines[field].data, frame->data[field], sizeof(frame->data[field]));
		}
	}
}
