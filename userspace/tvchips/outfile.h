/* SPDX-License-Identifier: GPL-2.0 */
/* An output file that takes its name only when it is complete. */
#ifndef TVCHIPS_OUTFILE_H
#define TVCHIPS_OUTFILE_H

#include <stdio.h>

/**
 * struct outfile - an output in the making
 * @stream:	where to write
 * @name:	its name in messages
 * @path:	the name that it will take, or NULL for a pipe or a device
 * @temporary:	the name that it has until then
 */
struct outfile {
	FILE *stream;
	char *name;
	char *path;
	char *temporary;
};

/* "-" is standard output. Pipes and devices are written in place. */
int outfile_open(struct outfile *out, const char *path);
int outfile_write(struct outfile *out, const void *data, size_t size);

/* Reports any earlier error on @stream, such as a full disk. */
int outfile_flush(struct outfile *out);

/*
 * Closes the file. With @status 0 it replaces the old one; otherwise it is
 * removed. Returns @status, or -1 if the file could not be completed.
 * A zeroed or closed @out is left alone.
 */
int outfile_close(struct outfile *out, int status);

#endif
