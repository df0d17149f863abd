// SPDX-License-Identifier: GPL-2.0
/* Compiles a board's description with cpp and dtc, as the kernel's build does. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "dts.h"
#include "util/util.h"

/* Where the files are that a description may include */
enum folder { OWN, BOARDS, HEADERS, KERNEL_SOURCE, KERNEL_BUILD, NUM_FOLDERS };

bool dts_is_file(const char *name)
{
	return ends_with(name, ".dts") || ends_with(name, ".dtb") || ends_with(name, ".dtso");
}

void dts_print_string(FILE *stream, const char *text)
{
	putc('"', stream);
	for (const unsigned char *c = (const unsigned char *)text; *c; c++)
		fprintf(stream, *c < ' ' || *c > '~' || strchr("\"\\", *c) ? "\\x%02x" : "%c", *c);
	putc('"', stream);
}

static void find_folders(char *folders[NUM_FOLDERS], const char *path)
{
	char *program = realpath("/proc/self/exe", NULL), *copy = xasprintf("%s", path);
	const char *prefix = program ? dirname(dirname(program)) : "/usr";
	struct utsname kernel = {};

	uname(&kernel);
	folders[OWN] = xasprintf("%s", dirname(copy));
	folders[BOARDS] = xasprintf("%s/share/tvchips/boards", prefix);
	folders[HEADERS] = xasprintf("%s/share/tvchips/include", prefix);
	folders[KERNEL_SOURCE] = xasprintf("/lib/modules/%s/source/include", kernel.release);
	folders[KERNEL_BUILD] = xasprintf("/lib/modules/%s/build/include", kernel.release);
	free(program);
	free(copy);
}

/* Runs a program from one file to another. It prints its own messages, with their lines. */
static int spawn(const char *const *words, const char *package, const char *path, int in, int out)
{
	posix_spawn_file_actions_t actions;
	int error, status;
	pid_t child;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (error)
		return fail("cannot run %s, which is in the package %s: %s", words[0], package,
			    strerror(error));
	if (TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return fail_errno("cannot wait for %s", words[0]);
	return status ? fail("%s does not compile", path) : 0;
}

/* Writes the whole source, with what it includes, to @text. */
static int expand(const char *path, char *const *folders, int file, int text)
{
	const char *const cpp[] = {
		"cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
		"-I", folders[OWN], "-I", folders[BOARDS], "-I", folders[HEADERS],
		"-I", folders[KERNEL_SOURCE], "-I", folders[KERNEL_BUILD], path, NULL
	};
	const char *const dtc[] = { "dtc", "-q", "-I", "dtb", "-O", "dts", "-", NULL };

	if (ends_with(path, ".dtb"))
		return spawn(dtc, "device-tree-compiler", path, file, text);
	return spawn(cpp, "cpp", path, file, text);
}

static int add_name(FILE *text, const char *path)
{
	const char *slash = strrchr(path, '/');

	fseek(text, 0, SEEK_END);
	fputs("\n/ { tvchips,source = ", text);
	dts_print_string(text, slash ? slash + 1 : path);
	fputs("; };\n", text);
	if (fflush(text) || lseek(fileno(text), 0, SEEK_SET))
		return fail_errno("cannot write a temporary file");
	return 0;
}

/* The kernel checks the graph, with better messages than dtc's warnings. */
static int flatten(struct dts *dts, const char *path, char *const *folders, int text, int blob)
{
	const char *const dtc[] = {
		"dtc", "-q", "-I", "dts", "-O", "dtb", "-i", folders[OWN], "-i", folders[BOARDS],
		"-", NULL
	};

	if (spawn(dtc, "device-tree-compiler", path, text, blob))
		return -1;
	dts->size = lseek(blob, 0, SEEK_END);
	dts->blob = xalloc(dts->size + 1);
	if (pread(blob, dts->blob, dts->size, 0) != (ssize_t)dts->size)
		return fail_errno("cannot read a temporary file");
	return 0;
}

static int compile(struct dts *dts, const char *path, int file)
{
	FILE *text = fdopen(memfd_create("dts", MFD_CLOEXEC), "w");
	int blob = memfd_create("dtb", MFD_CLOEXEC), status;
	char *folders[NUM_FOLDERS];

	find_folders(folders, path);
	if (!text || blob < 0)
		status = fail_errno("cannot make a temporary file");
	else
		status = expand(path, folders, file, fileno(text)) ?: add_name(text, path) ?:
			 flatten(dts, path, folders, fileno(text), blob);

	for (unsigned int i = 0; i < NUM_FOLDERS; i++)
		free(folders[i]);
	if (text)
		fclose(text);
	if (blob >= 0)
		close(blob);
	return status;
}

int dts_compile(struct dts *dts, const char *path)
{
	/* cpp has no "--", and takes a name that begins with "@" for a file of options. */
	char *plain = xasprintf("%s%s", strchr("-@", *path) ? "./" : "", path);
	int file = open(path, O_RDONLY | O_CLOEXEC), status;

	if (file < 0)
		status = fail_errno("cannot read %s", path);
	else if (ends_with(path, ".dtso"))
		status = fail("%s is an overlay; a file to load is a whole tree", path);
	else
		status = compile(dts, plain, file);
	if (file >= 0)
		close(file);
	free(plain);
	return status;
}
