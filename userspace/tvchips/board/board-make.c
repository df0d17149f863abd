// SPDX-License-Identifier: GPL-2.0
/* Loads modules, and makes and removes boards. */
#include <errno.h>
#include <fcntl.h>
#include <libkmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "board.h"
#include "dts.h"
#include "kmsg.h"
#include "util/util.h"

#define DRIVER		"/sys/bus/platform/drivers/vicvbs/"
#define LOADER		"/sys/bus/platform/drivers/tvboard/"
#define LOADER_NODE	"/dev/tvboard"

/* Chip drivers may be loaded by udev, some time after the board is made. */
#define WAIT_STEP_US	20000
#define WAIT_STEPS	500

int module_load(const char *name)
{
	struct kmod_ctx *context = kmod_new(NULL, NULL);
	struct kmod_list *list = NULL, *entry;
	int error;

	if (!context)
		return -ENOMEM;
	kmod_set_log_priority(context, 0);
	error = kmod_module_new_from_lookup(context, name, &list) < 0 || !list ? -ENOENT : 0;
	kmod_list_foreach(entry, list) {
		struct kmod_module *module = kmod_module_get_module(entry);

		error = error ?: kmod_module_probe_insert_module(module, 0, NULL, NULL, NULL, NULL);
		kmod_module_unref(module);
	}
	kmod_module_unref_list(list);
	kmod_unref(context);
	return error > 0 ? -EIO : error;
}

static int send_driver(const char *file, const void *data, size_t size)
{
	int fd = open(file, O_WRONLY | O_CLOEXEC);
	int error = fd < 0 || write(fd, data, size) < 0 ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

static int tell_driver(const char *file, const char *name)
{
	return send_driver(file, name, strlen(name));
}

/* A real board needs only tvboard, and so no mem2mem support in the kernel. */
static int load_modules(bool emulated)
{
	int error = 0;

	if (access(emulated ? DRIVER : LOADER, F_OK))
		error = module_load(emulated ? "vicvbs" : "tvboard");

	/* A driver that is missing shows as a board that does not come up. */
	for (size_t i = 0; !error && chip_drivers[i]; i++)
		module_load(chip_drivers[i]);
	return error;
}

static bool find_named(struct board *board, const char *name)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	size_t count = boards_find(boards, NULL);
	bool found = false;

	for (size_t i = 0; i < count && !found; i++) {
		found = board_is(&boards[i], name) && board_node(&boards[i], "main") &&
			!boards[i].claimed;
		if (found)
			*board = boards[i];
	}
	free(boards);
	return found;
}

static int explain(int error, const char *name, const char *why)
{
	bool loaded = !access(DRIVER, F_OK);

	if (error == -EACCES || error == -EPERM || error == -EROFS)
		fail("%srun 'sudo tvchips load %s'", why, name);
	else if (error == -ENOENT && !loaded)
		fail("%s%s: in the source tree run '%s && sudo tvchips load %s', or %s%s -- %s'",
		     why, "the modules are not installed", "make && sudo make install", name,
		     "'userspace/lab/run --board ", name, "tvchips ...");
	else if (error == -EKEYREJECTED || error == -ENOKEY)
		fail("%sthe kernel takes only signed modules: see 'Secure Boot' in the manual",
		     why);
	else if (loaded && error == -EINVAL && !dts_is_file(name))
		board_refuse_name(name);
	else
		fail("cannot make the board %s: %s (dmesg says more)", name, strerror(-error));
	return -1;
}

static int make(struct board *board, const char *name, const char *why)
{
	int error;

	if (find_named(board, name))
		return 0;
	error = tell_driver(DRIVER "new_board", name);
	if (error)
		return explain(error, name, why);

	for (int i = 0; i < WAIT_STEPS; i++) {
		if (find_named(board, name))
			return 1;
		usleep(WAIT_STEP_US);
	}
	tell_driver(DRIVER "delete_board", name);
	return fail("the board %s did not come up; dmesg says why", name);
}

/* Counts the loaded boards for which @each is true: all, or @only those from one file. */
static unsigned int each_loaded(bool (*each)(const char *name, bool ready, struct board *board),
				const char *only, struct board *board)
{
	FILE *file = fopen(LOADER "loaded", "r");
	unsigned int count = 0;
	char line[512];

	while (file && fgets(line, sizeof(line), file)) {
		char *rest = line, *name = strsep(&rest, "\t"), *state = strsep(&rest, "\t");
		char *source = strsep(&rest, "\n");

		if (source && (!only || !strcmp(source, only)))
			count += each(name, !strcmp(state, "ready"), board);
	}
	if (file)
		fclose(file);
	return count;
}

static bool print_waiting(const char *name, bool ready, struct board *unused)
{
	if (!ready)
		printf("%s: waiting for its I2C adapter or its chips\n", name);
	return !ready;
}

static bool print_loaded(const char *name, bool ready, struct board *board)
{
	if (!print_waiting(name, ready, NULL) && !board_get(board, name))
		board_print(board);
	return true;
}

unsigned int boards_print_waiting(void)
{
	return each_loaded(print_waiting, NULL, NULL);
}

static int send_description(const struct dts *dts, const char *path)
{
	static const char emulated[] = "tvchips,vicvbs";
	int error = load_modules(memmem(dts->blob, dts->size, emulated, strlen(emulated)));
	unsigned int told;
	int log;

	if (error)
		return explain(error, path, "");
	if (access(LOADER "loaded", F_OK))
		return fail("the modules in the kernel are older than this program: %s",
			    "run 'sudo modprobe -r vicvbs tvboard', and try again");

	log = kmsg_open();
	error = send_driver(LOADER_NODE, dts->blob, dts->size);
	if (dts->explained && (error == -EINVAL || error == -ENODEV)) {
		close(log);
		return -1;
	}
	told = kmsg_report(log, path);
	if (error == -ENOENT)
		return fail(LOADER_NODE " is missing");
	if (error)
		return told ? -1 : explain(error, path, "");
	return 0;
}

static int load_file(const char *path)
{
	struct dts dts = {};
	int status;

	/* Before the file is compiled, so that nobody mends it only to be turned away. */
	if (geteuid())
		return explain(-EPERM, path, "");
	status = dts_compile(&dts, path);
	if (!status)
		status = send_description(&dts, path);
	free(dts.blob);
	return status;
}

int board_load(const char *path)
{
	struct board board;

	if (load_file(path))
		return -1;
	each_loaded(print_loaded, basename(path), &board);
	return 0;
}

static bool take_first(const char *name, bool ready, struct board *board)
{
	return !*board->name && ready && find_named(board, name);
}

static int make_from_file(struct board *board, const char *path)
{
	*board = (struct board){};
	if (load_file(path))
		return -1;
	if (each_loaded(take_first, basename(path), board))
		return 1;
	board_remove(path);
	return fail("%s has no emulated board", path);
}

/* Whoever makes a board holds this alone until it is claimed, so that nobody finds it before. */
static int lock_boards(int how)
{
	int folder = open(DRIVER, O_RDONLY | O_CLOEXEC);

	if (folder >= 0)
		TEMP_FAILURE_RETRY(flock(folder, how));
	return folder;
}

/* A claim is a lock on the media device. It ends with its process, however that ends. */
static int claim_board(const struct board *board)
{
	int fd = open(board->media, O_RDONLY | O_CLOEXEC);

	if (fd >= 0 && !TEMP_FAILURE_RETRY(flock(fd, LOCK_EX)))
		return fd;
	fail_errno("cannot lock %s", board->media);
	board_give_up(board, fd);
	return -1;
}

int board_make(struct board *board, const char *name, const char *why, int *claim)
{
	int error = load_modules(true), folder, made;

	if (error)
		return explain(error, name, why);

	folder = lock_boards(LOCK_EX);
	made = claim && dts_is_file(name) ? make_from_file(board, name) : make(board, name, why);
	if (made > 0 && claim) {
		*claim = claim_board(board);
		made = *claim < 0 ? -1 : 1;
	}
	if (folder >= 0)
		close(folder);
	return made;
}

/* Copies of a shipped board have one name, but each has its own device. */
void board_give_up(const struct board *board, int claim)
{
	int error = tell_driver(DRIVER "delete_board", board->device);

	if (error && error != -ENODEV)
		notice("cannot remove the board %s: %s", board->name, strerror(-error));
	if (claim >= 0)
		close(claim);
}

size_t boards_find_free(struct board boards[MAX_BOARDS], bool *denied)
{
	int folder = lock_boards(LOCK_SH);
	size_t count = boards_find(boards, denied), kept = 0;

	for (size_t i = 0; i < count; i++)
		if (!boards[i].claimed)
			boards[kept++] = boards[i];
	if (folder >= 0)
		close(folder);
	return kept;
}

int board_remove(const char *name)
{
	const char *file = access(DRIVER, F_OK) ? LOADER "delete_board" : DRIVER "delete_board";
	int error = tell_driver(file, dts_is_file(name) ? basename(name) : name);

	if (error == -EACCES || error == -EPERM)
		return fail("run 'sudo tvchips unload %s'", name);
	if (error == -ENOENT || error == -ENODEV || error == -EINVAL)
		return fail("no board %s has been loaded; one from the device tree stays", name);
	return error ? fail("cannot remove the board %s: %s", name, strerror(-error)) : 0;
}
