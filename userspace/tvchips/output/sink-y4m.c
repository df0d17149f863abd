// SPDX-License-Identifier: GPL-2.0
/* Writes pictures as YUV4MPEG2, in 4:2:2. */
#include <string.h>

#include "sink.h"
#include "util/util.h"

#define MARKER		"FRAME\n"
#define MARKER_SIZE	(sizeof(MARKER) - 1)

static int start(struct sink *sink)
{
	unsigned int aspect[2];

	if (outfile_open(sink->files, sink->path))
		return -1;
	/* A frame then goes out at once, and in one system call. */
	setvbuf(sink->files->stream, NULL, _IONBF, 0);
	sink->scratch = xalloc(MARKER_SIZE + 2 * sink->pix.width * sink->pix.height);
	memcpy(sink->scratch, MARKER, MARKER_SIZE);
	sink_pixel_aspect(sink, aspect);
	fprintf(sink->files->stream, "YUV4MPEG2 W%u H%u %s A%u:%u C422 XCOLORRANGE=LIMITED\n",
		sink->pix.width, sink->pix.height,
		sink->source->lines == 525 ? "F30000:1001 Ib" : "F25:1 It", aspect[0], aspect[1]);
	return 0;
}

static void split(uint8_t *restrict y, uint8_t *restrict cb, uint8_t *restrict cr,
		  const uint8_t *restrict yuyv, size_t pairs)
{
	for (size_t i = 0; i < pairs; i++) {
		y[2 * i] = yuyv[4 * i];
		cb[i] = yuyv[4 * i + 1];
		y[2 * i + 1] = yuyv[4 * i + 2];
		cr[i] = yuyv[4 * i + 3];
	}
}

static int write_frame(struct sink *sink, const uint8_t *frame)
{
	size_t pixels = sink->pix.width * sink->pix.height;
	uint8_t *planes = (uint8_t *)sink->scratch + MARKER_SIZE;

	split(planes, planes + pixels, planes + pixels * 3 / 2, frame, pixels / 2);
	return outfile_write(sink->files, sink->scratch, MARKER_SIZE + 2 * pixels);
}

const struct sink_format sink_y4m = { "y4m", V4L2_PIX_FMT_YUYV, start, write_frame, NULL };
