// SPDX-License-Identifier: GPL-2.0
/* Captions without a slicer chip: libzvbi slices line 21. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "capture/datalines.h"
#include "rawcaptions.h"
#include "util/interrupt.h"
#include "util/util.h"

#define BUFFERS		16

static int pass_on(struct captions *captions, const vbi_sliced *sliced, size_t count)
{
	struct v4l2_sliced_vbi_data lines[2] = {};

	for (size_t i = 0; i < count; i++) {
		bool second = sliced[i].line > 262;

		lines[second].id = V4L2_SLICED_CAPTION_525;
		lines[second].field = second;
		memcpy(lines[second].data, sliced[i].data, 2);
	}
	captions_frame(captions, lines, ARRAY_SIZE(lines));
	return ferror(stdout) ? fail("cannot write standard output") : 0;
}

int rawcaptions_read(struct captions *captions, struct source *source)
{
	uint16_t *frame = xalloc(source_frame_size(source) * sizeof(*frame));
	struct datalines_reader reader = {};
	vbi_sliced sliced[DATALINES_MOST];
	struct datalines data;
	int status = 0;

	/* What the last frame lacks is blank: repeated, its letters would be doubled. */
	while (!status && !interrupted() && (status = source_read(source, frame, NULL)) > 0) {
		datalines_read(&reader, source, frame, &data);
		status = pass_on(captions, sliced,
				 datalines_slice(&data, VBI_SLICED_CAPTION_525, sliced));
	}
	datalines_reader_free(&reader);
	free(frame);
	return status;
}

int rawcaptions_follow(struct captions *captions, const char *path)
{
	unsigned int services = VBI_SLICED_CAPTION_525;
	char *why = NULL;
	vbi_capture *capture = vbi_capture_v4l2_new(path, BUFFERS, &services, 1, &why, FALSE);
	int status = capture ? 0 : fail("no captions of 525 lines from %s: %s", path, why ?: "");

	while (!status && !interrupted()) {
		struct timeval limit = { .tv_usec = 200000 };
		vbi_capture_buffer *buffer;
		int got = vbi_capture_pull_sliced(capture, &buffer, &limit);

		if (got > 0)
			status = pass_on(captions, buffer->data, buffer->size / sizeof(vbi_sliced));
		else if (got < 0 && errno != EINTR)
			status = fail_errno("cannot read %s", path);
	}
	vbi_capture_delete(capture);
	free(why);
	return status;
}
