/* SPDX-License-Identifier: GPL-2.0 */
/* An output file that takes its name only when it is complete. */
#ifndef TVCHIPS_OUTFILE_H
#define TVCHIPS_OUTFILE_H

#include <stdbool.h>
#include <stdio.h>

/**
 * struct outfile - an output in the making
 * @stream:	where to write
 * @name:	its name in messages
 * @path:	the name that it will take, or NULL for a pipe or a device
 * @temporary:	the name that it has until then
 * @replaces:	there is an old file of that name
 */
struct outfile {
	FILE *stream;
	char *name;
	char *path;
	char *temporary;
	bool replaces;
};

/* From now on no output may replace the file @path, which is an input. "-" is standard input. */
void outfile_protect(const char *path);

/* Fails if @path is such a file, under any name. outfile_open() does this too. */
int outfile_check(const char *path);

/* "-" is standard output. Pipes and devices are written in place. */
int outfile_open(struct outfile *out, const char *path);
/* The same for a name that has just been made, which it frees. */
int outfile_open_named(struct outfile *out, char *path);
int outfile_write(struct outfile *out, const void *data, size_t size);

/* Reports any earlier error on @stream, such as a full disk. */
int outfile_flush(struct outfile *out);

/* Ends the writing, but does not yet replace the old file. Returns as outfile_close(). */
int outfile_finish(struct outfile *out, int status);

/*
 * Closes the file. With @status 0 it replaces the old one; otherwise it is
 * removed. Returns @status, or -1 if the file could not be completed.
 * A zeroed or closed @out is left alone.
 */
int outfile_close(struct outfile *out, int status);

/* The same for files that belong together: none replaces an old one until all are complete. */
int outfile_close_all(struct outfile *files, size_t count, int status);

#endif
