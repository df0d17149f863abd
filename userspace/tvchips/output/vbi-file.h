/* SPDX-License-Identifier: GPL-2.0 */
/* Writes the raw VBI of each picture of a conversion. */
#ifndef TVCHIPS_VBI_FILE_H
#define TVCHIPS_VBI_FILE_H

#include "capture/datalines.h"
#include "util/outfile.h"

/**
 * struct vbi_file - the output; it begins as zeroes, and without @path does nothing
 * @path:	its name
 * @file:	the file
 * @reader:	finds the lines
 * @frames:	those of the last two frames, as a picture may be a frame behind its samples
 * @taken:	frames of samples so far
 * @written:	frames in the file
 */
struct vbi_file {
	const char *path;
	struct outfile file;
	struct datalines_reader reader;
	struct datalines frames[2];
	unsigned long taken;
	unsigned long written;
};

int vbi_file_open(struct vbi_file *vbi);
void vbi_file_take(struct vbi_file *vbi, const struct source *source, const uint16_t *frame);

/* Writes the lines of the next picture. */
int vbi_file_write(struct vbi_file *vbi);

/* As outfile_finish() and outfile_close(). */
int vbi_file_finish(struct vbi_file *vbi, int status);
int vbi_file_close(struct vbi_file *vbi, int status);

#endif
