/* SPDX-License-Identifier: GPL-2.0 */
/* A capture file, as frames of 16-bit samples that the video device takes. */
#ifndef TVCHIPS_SOURCE_H
#define TVCHIPS_SOURCE_H

#include <stdint.h>

#include "amplifier.h"
#include "fieldsync.h"
#include "framer.h"

#define RAW_MIN_RATE		13.5e6
#define RAW_MAX_RATE		80e6
#define RAW_RATES		"13.5M to 80M"
#define RAW_TYPES		"u8, s8, u16 or s16"

/* Where the rate is not known, a stretch is as long as it would be at this one. */
#define RAW_UNKNOWN_RATE	54e6

/**
 * struct source_options - what the command line says of an input
 * @path:	the composite signal, or luma with sync
 * @chroma:	its chroma; NULL to look beside @path
 * @sidecar:	its sidecar; NULL to look beside @path
 * @no_sidecar:	do not look for one
 * @no_chroma:	do not look for chroma
 * @no_conceal:	leave dropouts as they are
 * @doc:	mark them for the board's DOC pin instead
 * @levels:	what is to tell the level
 * @raw:	the file is an unbroken stream, not a .tbc file
 * @type:	its samples
 * @rate:	its rate; 0 to take it from the file
 * @likely_rate: the rate to take if the file states none, and the line length agrees
 * @prefix:	what the names of its options start with, for messages
 */
struct source_options {
	const char *path;
	const char *chroma;
	const char *sidecar;
	bool no_sidecar;
	bool no_chroma;
	bool no_conceal;
	bool doc;
	enum level_source levels;
	bool raw;
	enum sample_type type;
	double rate;
	double likely_rate;
	const char *prefix;
};

/* The files of a source that it may have found by itself */
enum source_file {
	FILE_LUMA,
	FILE_CHROMA,
	FILE_SIDECAR,
	FILE_OTHER_SIDECAR,
	FILE_DROPOUTS,
	SOURCE_FILES,
};

struct concealer;
struct resampler;

/**
 * struct source - an open input
 * @options:	as given, and completed from the files
 * @planes:	the files: composite or luma, then chroma
 * @num_planes:	1 or 2
 * @paths:	the name of each &enum source_file, or NULL
 * @width:	samples in a line of a frame
 * @lines:	525 or 625
 * @height:	lines in a frame, with any padding
 * @colour:	the colour system that most of it shows, or NULL
 * @systems:	a bit for each &enum raster_id that it shows or is said to have
 * @blanking:	sample value of blanking in a frame
 * @setup:	whether black lies above blanking
 * @aligned:	frames and lines start where those of a .tbc file would
 * @frames:	frames expected, or 0 for a pipe
 * @sighted:	a frame that has been seen to have sync
 * @concealed:	dropouts concealed so far
 * @sidecar:	the sidecar; without one, only the parity of the first field
 * @stated_rate: the rate in a raw file's header or sidecar, or 0
 * @field:	fields read from a .tbc file, or frames from a CVBS file
 * @origin:	where in each plane the first frame starts
 * @rewound:	it is being read once more, so its faults have been told
 * @forgotten:	fields of padding that have been taken off the start of a pipe
 * @unpaired:	fields that had no partner
 * @raw:	for each plane of a raw file, its converter
 * @framer:	keeps its frames in their place
 * @spare:	samples in each frame of a CVBS file beyond its whole lines
 * @amplifier:	sets the depth of sync
 * @fieldsync:	restores field sync
 * @concealer:	hides dropouts, or NULL
 * @apart:	the last frame's planes, if they are being mixed
 * @read:	the reader for the kind of file
 */
struct source {
	struct source_options options;
	struct infile planes[2];
	unsigned int num_planes;
	char *paths[SOURCE_FILES];
	unsigned int width;
	unsigned int lines;
	unsigned int height;
	const struct raster *colour;
	unsigned int systems;
	uint16_t blanking;
	enum source_setup setup;
	bool aligned;
	unsigned long frames;
	unsigned long sighted;
	unsigned long concealed;

	struct sidecar sidecar;
	double stated_rate;
	size_t field;
	off_t origin[2];
	bool rewound;
	size_t forgotten;
	size_t unpaired;

	struct resampler *raw[2];
	struct framer framer;
	size_t spare;

	struct amplifier amplifier;
	struct fieldsync fieldsync;
	struct concealer *concealer;
	uint16_t *apart;
	int (*read)(struct source *source, uint16_t *frame, const uint16_t *previous);
};

/* Close @source whether this fails or not. Gives EXIT_USAGE if options and file do not fit. */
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

/* Goes back to the first frame of a file. */
void source_rewind(struct source *source);

/* Passes over frames, before the first is read. */
int source_skip(struct source *source, unsigned long frames);

/* The colour system in a field of a frame that source_read() has given, or NULL. */
const struct raster *source_identify(const struct source *source, const uint16_t *frame,
				     unsigned int field);

/* Fills in the kind of file from --raw and --rate, which may be NULL, and from its name. */
int source_options_kind(struct source_options *options, const char *raw, const char *rate);

/* Takes the value of --levels, which may be NULL. */
int source_options_levels(struct source_options *options, const char *name);

/* For the parts of the reader. */

/* Opens the files that belong together, and completes @source->options from them. */
int source_open_files(struct source *source, struct sighting *seen);

/* Looks along the file, and sets the colour systems. @rate is as stated. */
int source_tour(struct source *source, const struct sighting *seen, double rate, struct tour *tour);
int source_weigh(struct source *source, const struct tour *tour, struct levels *levels);

/* @levels are those of the frames. Without @places, a list of dropouts does not fit them. */
void source_start_mending(struct source *source, struct levels *levels, bool places);

/* The chroma that goes with @luma in a frame whose planes are apart, or NULL. */
static inline uint16_t *source_chroma(const struct source *source, uint16_t *luma)
{
	return source->num_planes == 2 ? luma + source_plane_size(source) : NULL;
}

/* Notes the dropouts of field or frame @index, which is samples @from to @to of the frame. */
void source_mark(struct source *source, size_t index, size_t from, size_t to);

/* Completes the last frame, of which @have samples were read. Returns as source_read(). */
int source_complete(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have);
void source_fill(struct source *source, uint16_t *frame, const uint16_t *previous, size_t have);

/* Chroma has ended and luma has gone on for a field. Fails if there is a second. */
int source_check_end(struct source *source);

/* Takes the aspect from the WSS in @seen, unless the sidecar has given it. */
void source_find_aspect(struct source *source, const struct sighting *seen);

/* Takes leading padding off a pipe, so that the signal behind it can be seen. */
int tbc_pass_padding(struct source *source);
int tbc_start(struct source *source, struct sighting *seen);
int raw_start(struct source *source, struct sighting *seen);

#endif
