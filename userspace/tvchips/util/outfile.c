// SPDX-License-Identifier: GPL-2.0
/* An output file that takes its name only when it is complete. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "outfile.h"
#include "util.h"

static struct stat *inputs;
static size_t num_inputs;

void outfile_protect(const char *path)
{
	struct stat file;

	if ((strcmp(path, "-") ? stat(path, &file) : fstat(STDIN_FILENO, &file)) ||
	    !S_ISREG(file.st_mode))
		return;
	inputs = xrealloc(inputs, (num_inputs + 1) * sizeof(*inputs));
	inputs[num_inputs++] = file;
}

int outfile_check(const char *path)
{
	bool standard = !strcmp(path, "-");
	struct stat file;

	if (standard ? fstat(STDOUT_FILENO, &file) : stat(path, &file))
		return 0;
	for (size_t i = 0; i < num_inputs; i++)
		if (file.st_dev == inputs[i].st_dev && file.st_ino == inputs[i].st_ino)
			return fail("%s is both an input and the output",
				    standard ? "standard output" : path);
	return 0;
}

static mode_t new_file_mode(void)
{
	mode_t mask = umask(0);

	umask(mask);
	return 0666 & ~mask;
}

static FILE *open_temporary(struct outfile *out, const char *path, mode_t mode)
{
	int fd;

	/* Replace the file that a symbolic link names, not the link. */
	out->path = realpath(path, NULL) ?: xasprintf("%s", path);
	out->replaces = !access(out->path, F_OK);
	out->temporary = xasprintf("%s.part-XXXXXX", out->path);
	fd = mkstemp(out->temporary);
	if (fd < 0) {
		free(out->temporary);
		out->temporary = NULL;
		return NULL;
	}
	fchmod(fd, mode);
	return fdopen(fd, "w");
}

int outfile_open(struct outfile *out, const char *path)
{
	bool standard = !strcmp(path, "-");
	struct stat old;

	*out = (struct outfile){};
	if (outfile_check(path))
		return -1;
	out->name = xasprintf("%s", standard ? "standard output" : path);
	if (standard)
		out->stream = fdopen(dup(STDOUT_FILENO), "w");
	else if (stat(path, &old))
		out->stream = open_temporary(out, path, new_file_mode());
	else if (!S_ISREG(old.st_mode))
		out->stream = fopen(path, "w");
	else if (!access(path, W_OK))
		out->stream = open_temporary(out, path, old.st_mode & 0777);

	if (!out->stream)
		return outfile_close(out, fail_errno("cannot write %s", out->name));
	return 0;
}

int outfile_open_named(struct outfile *out, char *path)
{
	int status = outfile_open(out, path);

	free(path);
	return status;
}

int outfile_write(struct outfile *out, const void *data, size_t size)
{
	if (fwrite(data, 1, size, out->stream) != size)
		return fail_errno("cannot write %s", out->name);
	return 0;
}

int outfile_flush(struct outfile *out)
{
	if (fflush(out->stream) || ferror(out->stream))
		return fail_errno("cannot write %s", out->name);
	return 0;
}

int outfile_finish(struct outfile *out, int status)
{
	if (!out->stream)
		return status;
	status = status ?: outfile_flush(out);
	/* Some file systems find only now that they are full. */
	if (!status && out->replaces && fdatasync(fileno(out->stream)) && errno != EINVAL)
		status = fail_errno("cannot write %s", out->name);
	if (fclose(out->stream) && !status)
		status = fail_errno("cannot write %s", out->name);
	out->stream = NULL;
	return status;
}

int outfile_close(struct outfile *out, int status)
{
	status = outfile_finish(out, status);
	if (out->temporary) {
		if (!status && rename(out->temporary, out->path))
			status = fail_errno("cannot write %s", out->name);
		if (status)
			unlink(out->temporary);
	}
	free(out->name);
	free(out->path);
	free(out->temporary);
	*out = (struct outfile){};
	return status;
}

int outfile_close_all(struct outfile *files, size_t count, int status)
{
	for (size_t i = 0; i < count; i++)
		status = outfile_finish(&files[i], status);
	for (size_t i = 0; i < count; i++)
		status = outfile_close(&files[i], status);
	return status;
}
