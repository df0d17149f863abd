/* SPDX-License-Identifier: GPL-2.0 */
/* A file or pipe of samples that can be looked at before it is read. */
#ifndef TVCHIPS_INFILE_H
#define TVCHIPS_INFILE_H

#include <stdbool.h>
#include <sys/types.h>

/* All are little-endian. */
enum sample_type {
	SAMPLE_U16,
	SAMPLE_S16,
	SAMPLE_U8,
	SAMPLE_S8,
	SAMPLE_TYPES,
};

extern const char * const sample_names[SAMPLE_TYPES];

static inline size_t sample_size(enum sample_type type)
{
	return type == SAMPLE_U8 || type == SAMPLE_S8 ? 1 : 2;
}

/* The bytes of @count samples as numbers. */
void samples_to_float(float *out, const void *in, size_t count, enum sample_type type);

/**
 * struct infile - an input
 * @name:	its name in messages; NULL if it is not open
 * @fd:		its descriptor
 * @size:	its length in bytes, or -1 for a pipe
 * @position:	bytes read so far
 * @head:	the start of a pipe, kept by infile_peek()
 * @head_len:	its length
 * @flac:	the decoder that the bytes come from, which then has the descriptor
 */
struct infile {
	const char *name;
	int fd;
	off_t size;
	off_t position;
	char *head;
	size_t head_len;
	struct flac *flac;
};

/* "-" is standard input. */
int infile_open(struct infile *in, const char *path);
void infile_close(struct infile *in);

/* If @in is FLAC, it gives its samples as SAMPLE_U16 from here on. Call before any read. */
int infile_unpack(struct infile *in);

/* These return less than @size only at the end. Peek before the first read. */
ssize_t infile_peek(struct infile *in, off_t offset, void *data, size_t size);
ssize_t infile_read(struct infile *in, void *data, size_t size);
int infile_skip(struct infile *in, size_t size);

/* Leaves out what has been peeked of a pipe, up to @size bytes, as if it began after them. */
void infile_forget(struct infile *in, size_t size);

#endif
