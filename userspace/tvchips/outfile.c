// SPDX-License-Identifier: GPL-2.0
/* An output file that takes its name only when it is complete. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "outfile.h"
#include "util.h"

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

	*out = (struct outfile){ .name = xasprintf("%s", standard ? "standard output" : path) };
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

int outfile_close(struct outfile *out, int status)
{
	if (out->stream) {
		status = status ?: outfile_flush(out);
		if (fclose(out->stream) && !status)
			status = fail_errno("cannot write %s", out->name);
	}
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
