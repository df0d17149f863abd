/* SPDX-License-Identifier: GPL-2.0 */
/* The files that a conversion writes. */
#ifndef TVCHIPS_SINK_H
#define TVCHIPS_SINK_H

#include "capture/source.h"
#include "util/outfile.h"

#ifndef V4L2_PIX_FMT_Y210
#define V4L2_PIX_FMT_Y210	v4l2_fourcc('Y', '2', '1', '0')
#define V4L2_PIX_FMT_Y216	v4l2_fourcc('Y', '2', '1', '6')
#endif

struct sink;

/**
 * struct sink_format - a kind of output
 * @name:	its name, which is also its files' suffix
 * @fourcc:	what it needs from the device
 * @deep_fourcc:	what it needs for more than eight bits; 0 if it has no choice
 * @start:	opens the files
 * @write:	takes a frame
 * @finish:	follows the last frame. Optional.
 */
struct sink_format {
	const char *name;
	uint32_t fourcc;
	uint32_t deep_fourcc;
	int (*start)(struct sink *sink);
	int (*write)(struct sink *sink, const uint8_t *frame);
	int (*finish)(struct sink *sink);
};

extern const struct sink_format sink_y4m, sink_png, sink_tbc, sink_u16;

/**
 * struct sink - an output
 * @format:	its kind
 * @path:	its name
 * @deep:	it is to have more than eight bits
 * @source:	the main input
 * @pix:	the device's frames
 * @frames:	how many have been written
 * @files:	the output, and any chroma file and sidecar
 * @held:	complete files of a series that will replace old ones at the end
 * @num_held:	how many
 * @scratch:	for the format's own use; freed at the end
 */
struct sink {
	const struct sink_format *format;
	const char *path;
	bool deep;
	const struct source *source;
	struct v4l2_pix_format pix;
	unsigned long frames;
	struct outfile files[3];
	struct outfile *held;
	size_t num_held;
	void *scratch;
};

/* The format that is named, or else the one that @path's suffix stands for. */
const struct sink_format *sink_format(const char *name, const char *path);

/* Takes the value of --depth, which may be NULL, once the format is known. */
int sink_depth(struct sink *sink, const char *depth);

static inline uint32_t sink_fourcc(const struct sink *sink)
{
	return sink->deep ? sink->format->deep_fourcc : sink->format->fourcc;
}

/* Whether a PNG's name has a %d, so that each frame gets a file. */
bool sink_is_series(const char *path);

int sink_write(struct sink *sink, const void *frame);

/* Whether keeping the files would replace an old one. */
bool sink_replaces(const struct sink *sink);

/* Keeps the files only if @status is 0. Returns as outfile_close(). */
int sink_close(struct sink *sink, int status);

/* The width of a pixel is @ratio[0] / @ratio[1] of its height. */
void sink_pixel_aspect(const struct sink *sink, unsigned int ratio[2]);

#endif
