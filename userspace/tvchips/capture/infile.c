// SPDX-License-Identifier: GPL-2.0
/* A file or pipe of samples that can be looked at before it is read. */
#include <endian.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "flac.h"
#include "infile.h"
#include "util/util.h"

const char * const sample_names[SAMPLE_TYPES] = {
	[SAMPLE_U16] = "u16",
	[SAMPLE_S16] = "s16",
	[SAMPLE_U8] = "u8",
	[SAMPLE_S8] = "s8",
};

void samples_to_float(float *out, const void *in, size_t count, enum sample_type type)
{
	const uint16_t *words = in;
	const uint8_t *bytes = in;

	if (type == SAMPLE_U8)
		for (size_t i = 0; i < count; i++)
			out[i] = bytes[i];
	else if (type == SAMPLE_S8)
		for (size_t i = 0; i < count; i++)
			out[i] = (int8_t)bytes[i];
	else if (type == SAMPLE_S16)
		for (size_t i = 0; i < count; i++)
			out[i] = (int16_t)le16toh(words[i]);
	else
		for (size_t i = 0; i < count; i++)
			out[i] = le16toh(words[i]);
}

int infile_open(struct infile *in, const char *path)
{
	bool standard = !strcmp(path, "-");
	int fd = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
	struct stat status;

	if (fd < 0 || fstat(fd, &status))
		return fail_errno("cannot read %s", path);
	*in = (struct infile){
		.name = standard ? "standard input" : path,
		.fd = fd,
		.size = S_ISREG(status.st_mode) && !lseek(fd, 0, SEEK_CUR) ? status.st_size : -1,
	};
	if (isatty(fd))
		return fail("%s is a terminal, not a file of samples", in->name);
	posix_fadvise(fd, 0, 0, POSIX_FADV_SEQUENTIAL);
	return 0;
}

int infile_unpack(struct infile *in)
{
	char magic[FLAC_MAGIC_SIZE] = {};
	const char *name = in->name;
	struct flac *flac;

	if (infile_peek(in, 0, magic, sizeof(magic)) < 0)
		return -1;
	if (!flac_is(magic))
		return 0;
	flac = flac_open(in);
	*in = (struct infile){};
	if (!flac)
		return -1;
	*in = (struct infile){ .name = name, .fd = -1, .size = flac_size(flac), .flac = flac };
	return 0;
}

void infile_close(struct infile *in)
{
	if (in->flac)
		flac_close(in->flac);
	else if (in->name)
		close(in->fd);
	free(in->head);
	*in = (struct infile){};
}

/* A pipe ignores @offset. */
static ssize_t read_fully(struct infile *in, off_t offset, char *data, size_t size)
{
	size_t done = 0;

	if (in->flac)
		return flac_read(in->flac, offset, data, size);
	while (done < size) {
		ssize_t got = in->size < 0 ? read(in->fd, data + done, size - done) :
			      pread(in->fd, data + done, size - done, offset + done);

		if (got < 0)
			return fail_errno("cannot read %s", in->name);
		if (!got)
			break;
		done += got;
	}
	return done;
}

static size_t copy_head(struct infile *in, off_t offset, void *data, size_t size)
{
	if (offset >= (off_t)in->head_len)
		return 0;
	size = MIN(size, in->head_len - offset);
	memcpy(data, in->head + offset, size);
	return size;
}

ssize_t infile_peek(struct infile *in, off_t offset, void *data, size_t size)
{
	if (in->size >= 0)
		return read_fully(in, offset, data, size);

	if (offset + size > in->head_len) {
		ssize_t got;

		in->head = xrealloc(in->head, offset + size);
		got = read_fully(in, 0, in->head + in->head_len, offset + size - in->head_len);
		if (got < 0)
			return -1;
		in->head_len += got;
	}
	return copy_head(in, offset, data, size);
}

ssize_t infile_read(struct infile *in, void *data, size_t size)
{
	size_t kept = copy_head(in, in->position, data, size);
	ssize_t got = read_fully(in, in->position + kept, (char *)data + kept, size - kept);

	if (got < 0)
		return -1;
	in->position += kept + got;
	if (in->head && in->position >= (off_t)in->head_len) {
		free(in->head);
		in->head = NULL;
		in->head_len = 0;
	}
	return kept + got;
}

int infile_skip(struct infile *in, size_t size)
{
	void *data = xalloc(size);
	ssize_t got = infile_read(in, data, size);

	free(data);
	return got < 0 ? -1 : 0;
}

void infile_forget(struct infile *in, size_t size)
{
	size = MIN(size, in->head_len);
	in->head_len -= size;
	if (size)
		memmove(in->head, in->head + size, in->head_len);
}
