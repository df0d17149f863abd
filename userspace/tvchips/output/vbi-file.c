// SPDX-License-Identifier: GPL-2.0
/* Writes the raw VBI of each picture of a conversion. */
#include "vbi-file.h"

int vbi_file_open(struct vbi_file *vbi)
{
	return vbi->path ? outfile_open(&vbi->file, vbi->path) : 0;
}

void vbi_file_take(struct vbi_file *vbi, const struct source *source, const uint16_t *frame)
{
	if (vbi->path)
		datalines_read(&vbi->reader, source, frame, &vbi->frames[vbi->taken++ % 2]);
}

int vbi_file_write(struct vbi_file *vbi)
{
	const struct datalines *data = &vbi->frames[vbi->written++ % 2];

	return vbi->path ? outfile_write(&vbi->file, data->rows, datalines_size(data)) : 0;
}

int vbi_file_finish(struct vbi_file *vbi, int status)
{
	return outfile_finish(&vbi->file, status);
}

int vbi_file_close(struct vbi_file *vbi, int status)
{
	datalines_reader_free(&vbi->reader);
	return outfile_close(&vbi->file, status);
}
