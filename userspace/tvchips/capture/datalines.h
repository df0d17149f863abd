/* SPDX-License-Identifier: GPL-2.0 */
/* The data lines of a capture, in the format of a board's raw VBI node. */
#ifndef TVCHIPS_DATALINES_H
#define TVCHIPS_DATALINES_H

#include <libzvbi.h>

#include "source.h"

#define DATALINES_SAMPLES	1488
#define DATALINES_MOST		36

/**
 * struct datalines - those of one frame
 * @lines:	525 or 625
 * @rows:	the first field's lines, and straight after them the second's
 */
struct datalines {
	unsigned int lines;
	uint8_t rows[DATALINES_MOST][DATALINES_SAMPLES];
};

/**
 * struct datalines_reader - follows a source's frames; it begins as zeroes
 * @window:	the end of the last frame, and then this one
 * @survey:	their sync
 */
struct datalines_reader {
	float *window;
	struct survey survey;
};

/* The bytes of @data->rows that are in use. */
size_t datalines_size(const struct datalines *data);

/* Takes each frame that source_read() has given, in order. A field without sync is blank. */
void datalines_read(struct datalines_reader *reader, const struct source *source,
		    const uint16_t *frame, struct datalines *data);
void datalines_reader_free(struct datalines_reader *reader);

/* Has libzvbi find @services, and returns the number of lines that had one. */
unsigned int datalines_slice(struct datalines *data, unsigned int services,
			     vbi_sliced sliced[DATALINES_MOST]);

/* Whether wide-screen signalling in @seen says that the picture is squeezed from 16:9. */
bool datalines_say_wide(const struct sighting *seen);

#endif
