/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the signal in a file of samples. */
#ifndef TVCHIPS_SIGHTING_H
#define TVCHIPS_SIGHTING_H

#include "infile.h"
#include "sidecar.h"
#include "survey.h"

/* Long enough for three vertical syncs, wherever it starts. */
#define SIGHTING_SECONDS	0.065

/* A capture may start before the tape does: so many stretches are tried. */
#define SIGHTING_TRIES		24

enum guess {
	GUESS_NOTHING,
	GUESS_SIGN,
	GUESS_TYPE,
};

/**
 * struct sighting - a stretch of a file that has sync
 * @type:	the file's samples
 * @guess:	how much of @type is for sighting_find() to correct
 * @raw:	the file is an unbroken stream, so it may be inverted
 * @fields:	the sidecar of a .tbc file, or NULL
 * @framed:	the file is known to be whole frames, so it can do without field sync
 * @length:	samples in a stretch
 * @inverted:	sync is positive in the file; @samples and @survey are negated
 * @offset:	where the stretch starts, in samples
 * @samples:	its samples; to be freed
 * @count:	how many
 * @survey:	their sync
 * @odd_lines:	lines in a frame of a signal that was seen, and that no television holds
 */
struct sighting {
	enum sample_type type;
	enum guess guess;
	bool raw;
	const struct sidecar *fields;
	bool framed;
	size_t length;

	bool inverted;
	off_t offset;
	float *samples;
	size_t count;
	struct survey survey;
	unsigned int odd_lines;
};

/* Takes the first of @tries stretches that will do. Returns 1, 0 if none does, or -1. */
int sighting_find(struct sighting *seen, struct infile *in, unsigned int tries);

/* The same for the one stretch at @offset. */
int sighting_at(struct sighting *seen, struct infile *in, off_t offset);

/* Reads up to @count samples at @offset as they are in the sighting. Returns how many, or -1. */
ssize_t sighting_read(const struct sighting *seen, struct infile *in, off_t offset, float *samples,
		      size_t count);

/* Whether the stretch wraps round, as signed samples do that are read as unsigned. Or -1. */
int sighting_wraps(const struct sighting *seen, struct infile *in);

/* Where in the file a line with sync starts, @share of the way through them. */
static inline off_t sighting_line(const struct sighting *seen, double share)
{
	return seen->offset + (off_t)seen->survey.edges[(size_t)(share * seen->survey.num_edges)];
}

#endif
