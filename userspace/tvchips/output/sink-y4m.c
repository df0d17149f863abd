// SPDX-License-Identifier: GPL-2.0
/* Writes pictures as YUV4MPEG2, in 4:2:2. */
#include <endian.h>
#include <string.h>

#include "sink.h"
#include "util/util.h"

#define MARKER		"FRAME\n"
#define MARKER_SIZE	(sizeof(MARKER) - 1)

static size_t frame_size(const struct sink *sink)
{
	return MARKER_SIZE + (sink->deep ? 4 : 2) * sink->pix.width * sink->pix.height;
}

static int start(struct sink *sink)
{
	unsigned int aspect[2];

	if (outfile_open(sink->files, sink->path))
		return -1;
	/* A frame then goes out at once, and in one system call. */
	setvbuf(sink->files->stream, NULL, _IONBF, 0);
	sink->scratch = xalloc(frame_size(sink));
	memcpy(sink->scratch, MARKER, MARKER_SIZE);
	sink_pixel_aspect(sink, aspect);
	fprintf(sink->files->stream, "YUV4MPEG2 W%u H%u %s A%u:%u C422%s XCOLORRANGE=LIMITED\n",
		sink->pix.width, sink->pix.height,
		sink->source->lines == 525 ? "F30000:1001 Ib" : "F25:1 It", aspect[0], aspect[1],
		sink->deep ? "p10" : "");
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

/* The device has the ten bits at the top of a word, and the file at the bottom. */
static uint16_t lowered(uint16_t word)
{
	return htole16(le16toh(word) >> 6);
}

static void split_deep(uint16_t *restrict y, uint16_t *restrict cb, uint16_t *restrict cr,
		       const uint16_t *restrict yuyv, size_t pairs)
{
	for (size_t i = 0; i < pairs; i++) {
		y[2 * i] = lowered(yuyv[4 * i]);
		cb[i] = lowered(yuyv[4 * i + 1]);
		y[2 * i + 1] = lowered(yuyv[4 * i + 2]);
		cr[i] = lowered(yuyv[4 * i + 3]);
	}
}

static int write_frame(struct sink *sink, const uint8_t *frame)
{
	size_t pixels = sink->pix.width * sink->pix.height;
	uint8_t *planes = (uint8_t *)sink->scratch + MARKER_SIZE;
	uint16_t *words = (uint16_t *)planes;

	if (sink->deep)
		split_deep(words, words + pixels, words + pixels * 3 / 2, (const uint16_t *)frame,
			   pixels / 2);
	else
		split(planes, planes + pixels, planes + pixels * 3 / 2, frame, pixels / 2);
	return outfile_write(sink->files, sink->scratch, frame_size(sink));
}

const struct sink_format sink_y4m = {
	"y4m", V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_Y210, start, write_frame, NULL
};
