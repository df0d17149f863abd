// SPDX-License-Identifier: GPL-2.0
/* Reads a description. Source goes through cpp and dtc, as in the kernel's build. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "flat.h"
#include "listing.h"
#include "steps.h"

/* A machine's tree has some hundred kilobytes. */
#define MAX_BYTES	(16 << 20)

#define DTC		"device-tree-compiler"

/* A zero byte follows @data, which is in the pool. */
struct content {
	char *data;
	size_t size;
};

static int read_all(struct content *content, int file)
{
	char *data = xalloc(MAX_BYTES + 1);
	size_t size = 0;
	ssize_t more;

	while ((more = TEMP_FAILURE_RETRY(read(file, data + size, MAX_BYTES + 1 - size))) > 0)
		size += more;
	*content = (struct content){ pool_copy(data, size), size };
	free(data);
	if (size > MAX_BYTES)
		errno = EFBIG;
	return more < 0 || size > MAX_BYTES ? -1 : 0;
}

static int read_back(struct content *content, int file)
{
	return lseek(file, 0, SEEK_SET) ? -1 : read_all(content, file);
}

/* Returns the program's exit status, or -1. @files are its three standard ones. */
static int spawn(const char *const *words, const char *package, const int files[3])
{
	posix_spawn_file_actions_t actions;
	int error, status;
	pid_t child;

	posix_spawn_file_actions_init(&actions);
	for (int i = 0; i < 3; i++)
		posix_spawn_file_actions_adddup2(&actions, files[i], i);
	error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (error)
		return fail("cannot run %s, which is in the package %s: %s", words[0], package,
			    strerror(error));
	if (TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return fail_errno("cannot wait for %s", words[0]);
	return status;
}

/* Runs a program from @in to @out. If it refuses, its complaints become findings. */
static int filter(struct check *check, const char *path, const char *const *words,
		  const char *package, const struct content *in, struct content *out)
{
	struct content said;
	int files[3], status;

	for (int i = 0; i < 3; i++)
		files[i] = memfd_create("dts", MFD_CLOEXEC);
	if (files[0] < 0 || files[1] < 0 || files[2] < 0 ||
	    pwrite(files[0], in->data, in->size, 0) != (ssize_t)in->size)
		status = fail_errno("cannot make a temporary file");
	else
		status = spawn(words, package, files);

	if (status >= 0 && (read_back(out, files[1]) || read_back(&said, files[2])))
		status = fail_errno("cannot read what %s made of %s", words[0], path);
	if (status > 0)
		listing_report_errors(check, path, said.data, in->data);
	for (int i = 0; i < 3; i++)
		if (files[i] >= 0)
			close(files[i]);
	return status ? -1 : 0;
}

/* Where the tool is installed, or built */
static const char *prefix(void)
{
	char *program = realpath("/proc/self/exe", NULL);
	const char *folder = pool_printf("%s", program ? dirname(dirname(program)) : "/usr");

	free(program);
	return folder;
}

/* Replaces the source in @content by the flattened tree. */
static int compile(struct check *check, const char *path, const struct words *includes,
		   struct content *content, struct content *listing)
{
	const char *own = dirname(pool_printf("%s", path));
	const char *boards = pool_printf("%s/share/tvchips/boards", prefix());
	const char *const start[] = {
		"cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp", "-I", own,
		"-I", boards,
	};
	/* dtc's warnings say less than the check, and its graph checks abort on a wrong type. */
	const char *const flatten[] = {
		"dtc", "-q", "-Wno-graph_nodes", "-i", own, "-i", boards, "-I", "dts", "-O", "dtb",
		"-", NULL
	};
	const char *const annotate[] = {
		"dtc", "-q", "-Wno-graph_nodes", "-i", own, "-i", boards, "-I", "dts", "-O", "dts",
		"-T", "-T", "-", NULL
	};
	const char **cpp = pool_alloc(sizeof(start) + (includes->count + 5) * sizeof(*cpp));
	const char **word = mempcpy(cpp, start, sizeof(start));
	struct utsname kernel = {};
	struct content text;
	struct stat status;

	uname(&kernel);
	for (unsigned int i = 0; i < includes->count; i++)
		*word++ = pool_printf("-I%s/", includes->word[i]);
	*word++ = pool_printf("-I%s/share/tvchips/include", prefix());
	*word++ = pool_printf("-I/lib/modules/%s/source/include", kernel.release);
	*word++ = pool_printf("-I/lib/modules/%s/build/include", kernel.release);
	/* What came from a pipe cannot be read again. */
	*word = !stat(path, &status) && S_ISREG(status.st_mode) ? path : "-";

	return filter(check, path, cpp, "cpp", content, &text) ?:
	       filter(check, path, flatten, DTC, &text, content) ?:
	       filter(check, path, annotate, DTC, &text, listing);
}

static bool is_compiled(const char *path, const struct content *content)
{
	return flat_is_tree(content->data, content->size) || ends_with(path, ".dtb") ||
	       ends_with(path, ".dtbo");
}

struct dt_node *check_read(struct check *check, const char *path, const struct words *includes)
{
	/* cpp has no "--", and takes a name that begins with "@" for a file of options. */
	const char *plain = pool_printf("%s%s", strchr("-@", *path) ? "./" : "", path), *wrong;
	int file = open(path, O_RDONLY | O_CLOEXEC), status = 0;
	struct content content, listing = {};
	const struct place place = { .file = path };
	struct dt_node *root;

	if (file < 0 || read_all(&content, file))
		status = fail_errno("cannot read %s", path);
	if (file >= 0)
		close(file);
	if (status ||
	    (!is_compiled(path, &content) && compile(check, plain, includes, &content, &listing)))
		return NULL;

	wrong = flat_read(&root, content.data, content.size, place);
	if (wrong) {
		report_at(check, place, NULL, "%s; compile it anew with dtc", wrong);
		return NULL;
	}
	if (listing.data)
		listing_read_places(root, listing.data);
	return root;
}
