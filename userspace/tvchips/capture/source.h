/* SPDX-License-Identifier: GPL-2.0 */
/* A capture file, as frames of 16-bit samples that the video device takes. */
#ifndef TVCHIPS_SOURCE_H
#define TVCHIPS_SOURCE_H

#include <stdint.h>

#include "framer.h"
#include "infile.h"
#include "sidecar.h"
#include "survey.h"

/* Sample value of no chroma. */
#define CHROMA_ZERO	32768

/**
 * struct source_options - what the command line says of an input
 * @path:	the composite signal, or luma with sync
 * @chroma:	its chroma; NULL to look beside @path
 * @sidecar:	its sidecar; NULL to look beside @path
 * @no_sidecar:	do not look for one
 * @no_chroma:	do not look for chroma
 * @raw:	the file is an unbroken stream, not a .tbc file
 * @type:	its samples
 * @rate:	its rate; 0 to take it from the line length
 * @likely_rate: the rate to take then, if the line length agrees
 * @prefix:	what the names of its options start with, for messages
 */
struct source_options {
	const char *path;
	const char *chroma;
	const char *sidecar;
	bool no_sidecar;
	bool no_chroma;
	bool raw;
	enum sample_type type;
	double rate;
	double likely_rate;
	const char *prefix;
};

enum source_setup {
	SETUP_UNKNOWN,
	SETUP_NONE,
	SETUP_7_5,
};

struct resampler;

/**
 * struct source - an open input
 * @planes:	the files: composite or luma, then chroma
 * @num_planes:	1 or 2
 * @chroma_path: name of the chroma file, or NULL
 * @sidecar_path: name of the sidecar, or NULL
 * @width:	samples in a line of a frame
 * @lines:	525 or 625
 * @height:	lines in a frame, with any padding
 * @colour:	the colour system that the burst shows, or NULL
 * @blanking:	sample value of blanking in a frame
 * @setup:	whether black lies above blanking
 * @aligned:	frames and lines start where those of a .tbc file would
 * @frames:	frames expected, or 0 for a pipe
 * @sidecar:	the sidecar; without one, only the parity of the first field
 * @field:	fields read from a .tbc file
 * @unpaired:	those that had no partner
 * @raw:	for each plane of a raw file, its converter
 * @framer:	keeps its frames in their place
 * @apart:	the last frame's planes, if they are being mixed
 * @read:	the reader for the kind of file
 */
struct source {
	struct infile planes[2];
	unsigned int num_planes;
	char *chroma_path;
	char *sidecar_path;
	unsigned int width;
	unsigned int lines;
	unsigned int height;
	const struct raster *colour;
	uint16_t blanking;
	enum source_setup setup;
	bool aligned;
	unsigned long frames;

	struct sidecar sidecar;
	size_t field;
	size_t unpaired;

	struct resampler *raw[2];
	struct framer framer;

	uint16_t *apart;
	int (*read)(struct source *source, uint16_t *frame, const uint16_t *previous);
};

/* Close @source whether this fails or not. */
int source_open(struct source *source, const struct source_options *options);
void source_close(struct source *source);

static inline size_t source_plane_size(const struct source *source)
{
	return (size_t)source->width * source->height;
}

/*
 * Fills @frame with the planes, without gaps, and returns 1; 0 at the end; -1
 * after an error. What the file lacks of a frame is taken from @previous, which
 * is NULL for the first.
 */
int source_read(struct source *source, uint16_t *frame, const uint16_t *previous);

/* From here on frames are one plane, with any chroma added to luma, for a composite input. */
void source_mix_chroma(struct source *source);

static inline size_t source_frame_size(const struct source *source)
{
	return (source->apart ? 1 : source->num_planes) * source_plane_size(source);
}

/* Passes over frames, before the first is read. */
int source_skip(struct source *source, unsigned long frames);

/* Fills in the kind of file from --raw and --rate, which may be NULL, and from its name. */
int source_options_kind(struct source_options *options, const char *raw, const char *rate);

/* For the two readers. */

/**
 * struct sighting - the first stretch of a file that has sync
 * @offset:	where it starts, in samples
 * @samples:	its samples
 * @count:	how many
 * @survey:	their sync
 */
struct sighting {
	off_t offset;
	float *samples;
	size_t count;
	struct survey survey;
};

/* Lines from the start of a first field to the end of its last broad pulse. */
static inline double vertical_end(unsigned int lines)
{
	/* That is 4.7 us before line 7, or before the middle of line 3. */
	return (lines == 525 ? 6 : 2.5) - 0.074;
}

/* Sets @source->colour, as survey_burst(). Leaves the chroma in @seen, if there is any. */
int source_find_colour(struct source *source, struct sighting *seen, enum sample_type type,
		       double *rate);

/* Completes the last frame, of which @have samples were read. Returns as source_read(). */
int source_complete(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have);
void source_fill(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have);
int source_planes_differ(struct source *source);

int tbc_start(struct source *source, const struct source_options *options,
	      struct sighting *seen);
int raw_start(struct source *source, const struct source_options *options,
	      struct sighting *seen);

#endif
