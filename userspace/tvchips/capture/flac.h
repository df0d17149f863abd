/* SPDX-License-Identifier: GPL-2.0 */
/* A FLAC or Ogg FLAC stream, as the bytes of unsigned 16-bit samples. */
#ifndef TVCHIPS_FLAC_H
#define TVCHIPS_FLAC_H

#include "infile.h"

/* So many bytes tell whether a file is one. */
#define FLAC_MAGIC_SIZE	33

bool flac_is(const char magic[FLAC_MAGIC_SIZE]);

/* Takes over @coded, from which nothing has been read, whether this fails or not. */
struct flac *flac_open(const struct infile *coded);
void flac_close(struct flac *flac);

/* The bytes that it holds, or -1 for a pipe. */
off_t flac_size(const struct flac *flac);

/* The rate in its header. */
unsigned int flac_rate(const struct flac *flac);

/* As pread(). A pipe ignores @offset. A place that damage hides reads as the end. */
ssize_t flac_read(struct flac *flac, off_t offset, char *data, size_t size);

#endif
